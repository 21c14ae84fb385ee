local editor = require('editor')

local function inserted(filetype, name)
  vim.cmd.enew({ bang = true })
  vim.bo.syntax = filetype
  vim.cmd.LrlensSnippet(name)
  editor.keys('<Esc>')
  vim.snippet.stop()
  return editor.text()
end

for _, filetype in pairs(require('lrlens.dialect').filetypes) do
  vim.bo.syntax = filetype
  local names = vim.fn.getcompletion('LrlensSnippet ', 'cmdline')
  assert(#names >= 3, filetype)
  for _, name in ipairs(names) do
    local text = inserted(filetype, name)
    assert(#text > 10 and not text:find('${', 1, true), text)
  end
end
editor.equal(inserted('lemon', 'list'), 'list ::= item.\nlist ::= list COMMA item.')
editor.equal(inserted('yacc', 'grammar'), '%token NUM\n\n%%\n\ninput: NUM ;')
assert(inserted('happy', 'grammar'):find('input : number { $1 }', 1, true))
