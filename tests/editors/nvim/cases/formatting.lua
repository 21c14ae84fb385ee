local editor = require('editor')

editor.open('untidy.grammar')
local before = editor.text()
vim.lsp.buf.format({ timeout_ms = 10000 })
editor.equal((editor.text():gsub('%s', '')), (before:gsub('%s', '')))
assert(editor.text():find('Sum + Term', 1, true), 'the spaces are as they were')
