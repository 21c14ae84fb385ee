local editor = require('editor')

editor.open('lezer-conflict.grammar')
editor.equal(vim.bo.filetype, 'lezer')
editor.await(editor.problem_count, 1)
editor.equal({ editor.problems()[1].code, editor.problems()[1].lnum }, { 'shift-reduce', 1 })

editor.keys('2Gf+K')
editor.await(editor.popup, 'sum → sum • "+" sum')

editor.keys('2Gf+fscwNumber<Esc>')
editor.await(editor.status, 'no conflicts')
editor.await(editor.problem_count, 0)
