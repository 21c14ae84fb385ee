local editor = require('editor')

local function group_of(text)
  local line, column = unpack(vim.fn.searchpos([[\C\V]] .. text, 'cnw'))
  assert(line > 0, text)
  return vim.fn.synIDattr(vim.fn.synID(line, column, true), 'name')
end

local function check(file, filetype, groups)
  vim.cmd.edit(file)
  editor.equal({ vim.bo.filetype, vim.bo.commentstring }, { filetype, filetype == 'happy' and '-- %s' or '// %s' })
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
check('dialect.lalrpop', 'lalrpop', {
  remark = 'lalrpopComment',
  grammar = 'lalrpopStatement',
  Start = 'lalrpopRule',
  ['a-z'] = 'lalrpopPattern',
  ['<>'] = 'lalrpopValue',
  After = 'lalrpopRule',
})
check('dialect-lemon.y', 'lemon', { remark = 'lemonComment', token_type = 'lemonDirective', ['return'] = 'lemonStatement', after = 'lemonRule' })
local happy = { tokentype = 'happyDirective', ["'q'"] = 'happyString', ['$1'] = 'happyValue', after = 'happyRule' }
check('dialect-happy.y', 'happy', vim.tbl_extend('error', happy, { remark = 'happyComment' }))
check('dialect.ly', 'happy', vim.tbl_extend('error', happy, { remark = 'happyProse', aside = 'happyProse' }))
vim.cmd.edit('music.ly')
editor.equal(vim.bo.filetype, 'lilypond')

-- A new file's highlighting follows what is typed into it.
check('new.grammar', 'grammar', {})
editor.keys('i%token A<CR>%%<CR>s: A ;<Esc>')
editor.await(function()
  return vim.bo.syntax
end, 'yacc')

check('new.y', 'yacc', {})
editor.keys('i%tokentype { T }<Esc>')
editor.await(function()
  return { vim.bo.syntax, vim.bo.commentstring }
end, { 'happy', '-- %s' })
