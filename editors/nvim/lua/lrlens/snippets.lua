-- Inserts the snippets of the VS Code extension, which lies beside this plugin.
local M = {}

local plugin = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h:h')

--- The snippets for the current buffer's dialect.
---@return table<string, string> bodies By name.
local function bodies()
  local dialect = vim.bo.syntax == 'grammar' and 'native' or vim.bo.syntax
  local file = vim.fs.joinpath(plugin, '..', 'vscode', 'snippets', dialect .. '.json')
  local found = {}
  if vim.fn.filereadable(file) == 1 then
    for _, snippet in pairs(vim.json.decode(table.concat(vim.fn.readfile(file), '\n'))) do
      found[snippet.prefix] = table.concat(snippet.body, '\n')
    end
  end
  return found
end

---@return string[]
function M.names()
  return vim.fn.sort(vim.tbl_keys(bodies()))
end

---@param name? string Without one, asks.
function M.insert(name)
  local names = M.names()
  if #names == 0 then
    require('lrlens.common').warn('there are no snippets for this buffer')
  elseif not name then
    vim.ui.select(names, { prompt = 'Snippet' }, function(chosen)
      return chosen and M.insert(chosen)
    end)
  elseif vim.list_contains(names, name) then
    vim.snippet.expand(bodies()[name])
  else
    require('lrlens.common').warn('the snippets for this buffer are ' .. table.concat(names, ', '))
  end
end

return M
