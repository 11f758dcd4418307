local config = require('cyclens.config')

local M = {}

--- Changes settings, for running servers and later ones. See :help cyclens-settings.
---@param settings table What to merge into the section `cyclens`.
function M.configure(settings)
  vim.validate('settings', settings, 'table')
  local change = { cyclens = settings }
  vim.lsp.config(config.TOYLANG, { settings = change })
  vim.lsp.config(config.JAVA, { settings = change })
  for _, client in ipairs(config.clients()) do
    client.settings = vim.tbl_deep_extend('force', client.settings, change)
    -- One that is still starting sends its settings when it is ready.
    if client.initialized then
      client:notify('workspace/didChangeConfiguration', { settings = client.settings })
    end
  end
end

--- Has servers start for the buffers that need them, now and later.
function M.enable()
  -- Java first: enabling either starts all that are enabled.
  vim.lsp.enable(config.JAVA, vim.g.cyclens_java ~= false)
  vim.lsp.enable(config.TOYLANG)
end

--- Ends the running servers, and starts others with the present configuration.
function M.restart()
  -- By force, since the server may be stuck, and it holds nothing that needs saving.
  vim.lsp.stop_client(config.clients(), true)
  M.enable()
  local problem = require('cyclens.program').problem()
  if problem then
    vim.notify(problem, vim.log.levels.ERROR)
  end
end

return M
