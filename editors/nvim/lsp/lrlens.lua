-- Callbacks such as `on_attach` are left to the user, since a config has room for only one of each.
---@type vim.lsp.Config
return {
  cmd = { 'lrlens', 'lsp' },
  filetypes = { 'grammar', 'lezer', 'yacc', 'lalrpop', 'lemon', 'happy' },
  root_markers = { '.git', '.hg', '.jj', 'Cargo.toml', 'package.json', 'CMakeLists.txt', 'Makefile' },
  reuse_client = function(client, config)
    local is_alike = client.name == config.name and client.root_dir == config.root_dir
    return is_alike and not client:is_stopped() and require('lrlens.unnamed').has_room(client)
  end,
  -- Pushed diagnostics can be improved later, when a conflict's explanation is found.
  init_options = { diagnostics = 'push' },
  capabilities = { experimental = { lrlensStatus = true, lrlensCommands = true, lrlensDetails = ':LrlensDetails' } },
  handlers = {
    ['lrlens/status'] = function(_, status, context)
      require('lrlens.status').record(status, context.client_id)
    end,
    ['textDocument/publishDiagnostics'] = function(...)
      require('lrlens.unnamed').publish_diagnostics(...)
    end,
  },
  commands = {
    ['lrlens.pickAlgorithm'] = function()
      require('lrlens').pick_algorithm()
    end,
    ['lrlens.showConflicts'] = function()
      require('lrlens').conflicts()
    end,
    ['lrlens.showDetails'] = function(command, context)
      require('lrlens.details').open_at(context.bufnr, command.arguments[2])
    end,
  },
}
