local editor = require('editor')

local function group_of(text)
  local line, column = unpack(vim.fn.searchpos([[\C\V]] .. text, 'cnw'))
  assert(line > 0, text)
  return vim.fn.synIDattr(vim.fn.synID(line, column, true), 'name')
end

local function check(file, filetype, groups)
  vim.cmd.edit(file)
  editor.equal({ vim.bo.filetype, vim.bo.commentstring }, { filetype, '// %s' })
  for text, group in pairs(groups) do
    editor.equal({ text, group_of(text) }, { text, group })
  end
end

check('native.grammar', 'grammar', {
  remark = 'grammarComment',
  ['%token'] = 'grammarDirective',
  ['0-9'] = 'grammarPattern',
  Start = 'grammarRule',
  ['→'] = 'grammarArrow',
  [' "quoted'] = '',
  quoted = 'grammarString',
  plain = '',
  ['ε'] = 'grammarEmpty',
})
check('lezer.grammar', 'lezer', {
  remark = 'lezerComment',
  ['@top'] = 'lezerKeyword',
  Start = 'lezerRule',
  quoted = 'lezerString',
  ['!tight'] = 'lezerMarker',
  ['a-z'] = 'lezerSet',
})
for _, file in ipairs({ 'bison.y', 'bison.grammar' }) do
  check(file, 'yacc', { remark = 'yaccComment', token = 'yaccDirective', after = 'yaccRule', ['$1'] = 'yaccValue' })
end
for _, extension in ipairs({ 'yy', 'ypp', 'yacc', 'bison' }) do
  editor.equal(vim.filetype.match({ filename = 'parser.' .. extension }), 'yacc')
end

-- A new file's highlighting follows what is typed into it.
check('new.grammar', 'grammar', {})
editor.keys('i%token A<CR>%%<CR>s: A ;<Esc>')
editor.await(function()
  return vim.bo.syntax
end, 'yacc')
