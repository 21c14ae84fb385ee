local M = {}

local function check_server()
  local problem, command = require('lrlens.server').problem(), vim.lsp.config.lrlens.cmd
  if problem then
    return vim.health.error(problem)
  elseif type(command) ~= 'table' then
    return vim.health.info('The server is started by a function')
  end
  local path = vim.fn.exepath(command[1])
  local has_run, result = pcall(function()
    return vim.system({ path, '--version' }, { text = true }):wait(5000)
  end)
  if has_run and result.code == 0 then
    vim.health.ok(('%s at %s'):format(vim.trim(result.stdout), path))
  else
    vim.health.error(('%s --version failed: %s'):format(path, has_run and result.stderr or result))
  end
end

function M.check()
  vim.health.start('lrlens')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end
  if not vim.g.loaded_lrlens then
    vim.health.error('The plugin is on the runtime path, but was not loaded', 'See :help lrlens-install')
  end
  check_server()
  local clients = vim.lsp.get_clients({ name = 'lrlens' })
  for _, client in ipairs(clients) do
    vim.health.ok(('Running, with %d buffer(s)'):format(vim.tbl_count(client.attached_buffers)))
  end
  if #clients == 0 then
    vim.health.info('Not running. It starts when a grammar is opened.')
  end
end

return M
