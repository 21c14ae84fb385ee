local editor = require('editor')

local function is_nullable(line)
  local token = vim.lsp.semantic_tokens.get_at_pos(0, line, 0)
  return token and token[1] and token[1].modifiers.nullable == true
end

editor.open('nullable.grammar')
editor.await(function()
  return { is_nullable(0), is_nullable(1) }
end, { false, true })
vim.cmd.colorscheme('habamax')
editor.equal(vim.api.nvim_get_hl(0, { name = '@lsp.mod.nullable.grammar' }).italic, true)
