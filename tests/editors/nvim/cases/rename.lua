local editor = require('editor')

editor.open('sums.grammar')
editor.keys('3G0')
vim.lsp.buf.rename('Factor')
editor.await(function()
  return (editor.text():gsub('%s+', ' '))
end, 'Sum → Sum + Factor | Factor Factor → ( Sum ) | num')
