local editor = require('editor')

editor.open('conflict.grammar')
editor.await(editor.problem_count, 1)
editor.equal({ editor.problems()[1].code, editor.problems()[1].lnum }, { 'shift-reduce', 0 })

editor.keys('gg0f+K')
editor.await(editor.popup, '•')

editor.keys('2G$<C-]>')
editor.await(vim.api.nvim_get_current_line, 'Term → [')

editor.keys('gg$ciwTerm<Esc>')
editor.await(editor.problem_count, 0)
editor.await(editor.status, 'LR(1): no conflicts')
