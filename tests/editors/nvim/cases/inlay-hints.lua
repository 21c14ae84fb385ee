local editor = require('editor')

local function hints()
  return table.concat(vim.tbl_map(function(item)
    local label = item.inlay_hint.label
    return type(label) == 'string' and label or vim.inspect(label)
  end, vim.lsp.inlay_hint.get({ bufnr = 0 })))
end

editor.open('sums.grammar')
editor.await(hints, ')')
editor.open('bison.y')
editor.await(hints, '$1')
