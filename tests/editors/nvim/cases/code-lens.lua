local editor = require('editor')

editor.open('assignment.grammar')
editor.await(editor.decorations, 'states')
editor.choose(3)
editor.keys('2G')
vim.lsp.codelens.run()
editor.await(editor.status, 'SLR(1): 1 conflict')
editor.await(editor.decorations, 'SLR(1)')
