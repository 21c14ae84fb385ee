local editor = require('editor')

local function health()
  vim.cmd('checkhealth lrlens')
  local report = editor.text()
  vim.cmd.bwipeout()
  return report
end

vim.lsp.config('lrlens', { cmd = { 'no-such-lrlens', 'lsp' } })
vim.cmd.edit('conflict.grammar')
editor.await(editor.messages, '"no-such-lrlens" was not found. Run "cargo install')
assert(health():find('ERROR.*was not found'))

vim.lsp.config('lrlens', { cmd = { 'lrlens', 'lsp' } })
vim.cmd('LrlensRestart')
editor.await(editor.problem_count, 1)
local report = health()
assert(report:find('OK lrlens %d') and not report:find('ERROR'), report)
