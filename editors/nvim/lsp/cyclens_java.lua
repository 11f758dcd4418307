local config = require('cyclens.config').serving('java', require('cyclens.workspace').root)

-- The user names the program and gives the settings once, for both languages.
local shared = vim.lsp.config.cyclens
config.cmd, config.cmd_env, config.settings = shared.cmd, shared.cmd_env, shared.settings

config.handlers['workspace/inlayHint/refresh'] = function(_, _, context)
  require('cyclens.hints').refresh_all(context.client_id)
  return vim.NIL
end

-- Neovim clears only the buffers that were attached, but files that were never opened have warnings too.
config.on_exit = vim.schedule_wrap(function(_, _, client_id)
  vim.diagnostic.reset(vim.lsp.diagnostic.get_namespace(client_id))
end)

return config
