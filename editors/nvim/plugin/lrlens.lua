if vim.g.loaded_lrlens then
  return
end
vim.g.loaded_lrlens = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('lrlens needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

local filetypes = vim.tbl_values(require('lrlens.dialect').filetypes)

---@param dialects string[]
---@param fallback? string
local function by_content(dialects, fallback)
  return function(_, buffer)
    return require('lrlens.dialect').guess(buffer, dialects) or fallback
  end
end

vim.filetype.add({
  extension = {
    grammar = by_content({ 'yacc', 'lezer' }, 'grammar'),
    ypp = 'yacc',
    yacc = 'yacc',
    bison = 'yacc',
    lalrpop = 'lalrpop',
    lemon = 'lemon',
  },
  -- If a pattern finds nothing, Neovim's own rule applies: Yacc or Racc for .y, and LilyPond for .ly.
  pattern = {
    ['.*%.y'] = by_content({ 'happy', 'lemon' }),
    ['.*%.ly'] = by_content({ 'happy' }),
  },
})

vim.api.nvim_create_user_command('LrlensAlgorithm', function(command)
  require('lrlens').pick_algorithm(command.fargs[1], { for_all = command.bang })
end, {
  nargs = '?',
  bang = true,
  desc = 'Pick the LR algorithm for this grammar, or with ! for all',
  complete = function(typed)
    return vim.tbl_filter(function(key)
      return vim.startswith(key, typed)
    end, require('lrlens.algorithm').keys)
  end,
})

vim.api.nvim_create_user_command('LrlensConflicts', function()
  require('lrlens').conflicts()
end, { desc = 'List the conflicts in the location list' })

vim.api.nvim_create_user_command('LrlensDetails', function()
  require('lrlens').details()
end, { desc = 'Show everything on the production or name at the cursor' })

vim.api.nvim_create_user_command('LrlensDiff', function(command)
  require('lrlens').diff(command.fargs[1])
end, { nargs = '?', desc = 'Compare the parser with that of the saved file, or of a git revision' })

vim.api.nvim_create_user_command('LrlensExplore', function(command)
  require('lrlens').explore(command.fargs[1], { only_address = command.bang })
end, { nargs = '?', bang = true, desc = 'Open the explorer in a browser' })

vim.api.nvim_create_user_command('LrlensRestart', function()
  require('lrlens').restart()
end, { desc = 'Restart the lrlens server' })

vim.api.nvim_create_user_command('LrlensSnippet', function(command)
  require('lrlens').snippet(command.fargs[1])
end, {
  nargs = '?',
  desc = "Insert a snippet in the grammar's dialect",
  complete = function(typed)
    return vim.tbl_filter(function(name)
      return vim.startswith(name, typed)
    end, require('lrlens.snippets').names())
  end,
})

local function define_highlights()
  vim.api.nvim_set_hl(0, '@lsp.type.label', { default = true, link = 'Label' })
  for _, filetype in ipairs(filetypes) do
    vim.api.nvim_set_hl(0, '@lsp.mod.nullable.' .. filetype, { default = true, italic = true })
  end
end
define_highlights()

local group = vim.api.nvim_create_augroup('lrlens', {})
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = define_highlights })
-- Neovim itself only logs a missing server.
vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = filetypes,
  callback = function()
    local problem = require('lrlens.server').problem()
    if problem then
      vim.notify_once(problem, vim.log.levels.WARN)
    end
  end,
})
vim.api.nvim_create_autocmd({ 'LspAttach', 'LspDetach' }, {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not client or client.name ~= 'lrlens' then
      return
    elseif event.event == 'LspAttach' then
      require('lrlens.attachment').set_up(client, event.buf)
    else
      require('lrlens.server').on_detach(client)
    end
  end,
})
-- The first write of an unnamed buffer removes the buffer's own autocommands, so this one is global.
vim.api.nvim_create_autocmd({ 'BufFilePost', 'BufWritePost' }, {
  group = group,
  callback = function(event)
    if vim.b[event.buf].lrlens_uri then
      -- Neovim's own handlers for the write must run first.
      vim.schedule_wrap(require('lrlens.attachment').check_name)(event.buf)
    end
  end,
})

vim.lsp.enable('lrlens')
