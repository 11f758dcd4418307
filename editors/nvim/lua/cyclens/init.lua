local M = {}

--- Changes settings, for running servers and later ones. See :help cyclens-settings.
---@param settings table What to merge into the section `cyclens`.
function M.configure(settings)
  vim.validate('settings', settings, 'table')
  local change = { cyclens = settings }
  vim.lsp.config('cyclens', { settings = change })
  for _, client in ipairs(vim.lsp.get_clients({ name = 'cyclens', _uninitialized = true })) do
    client.settings = vim.tbl_deep_extend('force', client.settings, change)
    -- One that is still starting sends its settings when it is ready.
    if client.initialized then
      client:notify('workspace/didChangeConfiguration', { settings = client.settings })
    end
  end
end

--- Ends any running server, and starts one with the present configuration.
function M.restart()
  -- By force, since the server may be stuck, and it holds nothing that needs saving.
  vim.lsp.stop_client(vim.lsp.get_clients({ name = 'cyclens' }), true)
  vim.lsp.enable('cyclens')
  local problem = require('cyclens.program').problem()
  if problem then
    vim.notify(problem, vim.log.levels.ERROR)
  end
end

return M
