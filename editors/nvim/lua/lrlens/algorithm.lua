local M = {}

M.keys = { 'auto', 'lr0', 'slr', 'lalr', 'ielr', 'lr1' }
M.names = { auto = 'Automatic', lr0 = 'LR(0)', slr = 'SLR(1)', lalr = 'LALR(1)', ielr = 'IELR(1)', lr1 = 'LR(1)' }

local function set(key)
  local change = { lrlens = { algorithm = key } }
  -- Kept in the config too, so that the choice outlives a restart.
  vim.lsp.config('lrlens', { settings = change })
  for _, client in ipairs(vim.lsp.get_clients({ name = 'lrlens' })) do
    client.settings = vim.tbl_deep_extend('force', client.settings, change)
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
  end
end

---@param key? string Asked for when absent.
function M.pick(key)
  if M.names[key] then
    set(key)
  elseif key then
    vim.notify(('lrlens: "%s" is not one of %s'):format(key, table.concat(M.keys, ', ')), vim.log.levels.WARN)
  else
    local function format_item(item)
      return M.names[item]
    end
    vim.ui.select(M.keys, { prompt = 'Algorithm for all grammars', format_item = format_item }, function(choice)
      if choice then
        set(choice)
      end
    end)
  end
end

return M
