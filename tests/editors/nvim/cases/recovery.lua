local editor = require('editor')

editor.open('assignment.grammar')
vim.cmd('LrlensAlgorithm slr')

local function kill(signal)
  assert(vim.uv.kill(assert(editor.server()), signal))
  editor.await(editor.status, '')
end

for _, signal in ipairs({ 'sigkill', 'sigterm', 'sigkill', 'sigkill' }) do
  kill(signal)
  editor.await(editor.status, 'SLR(1): 1 conflict')
  editor.await(editor.problem_count, 1)
end

kill('sigkill')
editor.await(editor.messages, 'keeps dying')
editor.equal(editor.server(), nil)

vim.cmd('LrlensRestart')
editor.await(editor.status, 'SLR(1): 1 conflict')
local before = editor.server()
vim.cmd('LrlensRestart')
editor.await(editor.status, 'SLR(1): 1 conflict')
assert(editor.server() ~= before, 'the old server still runs')
editor.await(editor.problem_count, 1)

-- A server that the user stops stays stopped.
vim.lsp.get_clients({ name = 'lrlens' })[1]:stop(true)
editor.await(editor.status, '')
editor.sleep(600)
editor.equal(editor.server(), nil)
