---@type vim.lsp.Config
return {
  cmd = { 'lrlens', 'lsp' },
  filetypes = { 'grammar', 'lezer', 'yacc' },
  -- Pushed diagnostics can be improved later, when a conflict's explanation is found.
  init_options = { diagnostics = 'push' },
  capabilities = { experimental = { lrlensStatus = true, lrlensCommands = true } },
  handlers = {
    ['lrlens/status'] = function(_, status, context)
      require('lrlens.status').record(status, context.client_id)
    end,
  },
  commands = {
    ['lrlens.pickAlgorithm'] = function()
      require('lrlens').pick_algorithm()
    end,
  },
  on_attach = function(_, buffer)
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
  on_exit = require('lrlens.server').on_exit,
}
