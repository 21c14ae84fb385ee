local editor = require('editor')

editor.open('assignment.grammar')
editor.equal(editor.status(), 'LR(1): no conflicts')
local server = editor.server()

editor.keys(':LrlensAlgorithm slr<CR>')
editor.await(editor.status, 'SLR(1): 1 conflict')
editor.await(editor.problem_count, 1)
editor.equal(vim.api.nvim_eval_statusline("%{v:lua.require'lrlens'.status()}", {}).str, 'SLR(1): 1 conflict')

editor.choose(4)
editor.keys(':LrlensAlgorithm<CR>')
editor.await(editor.status, 'LALR(1): no conflicts')
editor.equal(editor.server(), server)

editor.keys(':LrlensAlgorithm glr<CR>')
editor.await(editor.messages, '"glr" is not one of')
editor.equal(vim.fn.getcompletion('LrlensAlgorithm lr', 'cmdline'), { 'lr0', 'lr1' })

vim.cmd.enew()
editor.equal(editor.status(), '')
