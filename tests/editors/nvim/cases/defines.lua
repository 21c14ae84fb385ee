local editor = require('editor')

editor.open('dialect-lemon.y')
editor.await(editor.status, 'no conflicts')
vim.lsp.config('lrlens', { settings = { lrlens = { defines = { 'AMBIGUOUS' } } } })
vim.cmd('LrlensRestart')
editor.await(editor.status, '1 conflict')
