local editor = require('editor')

editor.open('sums.grammar')
editor.keys('GA | - Te<C-x><C-o>')
editor.await(vim.api.nvim_get_current_line, '| - Term')
