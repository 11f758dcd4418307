if vim.g.loaded_cyclens then
  return
end
vim.g.loaded_cyclens = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('cyclens needs Neovim 0.11 or later', vim.log.levels.ERROR)
  return
end

local config = require('cyclens.config')
local group = vim.api.nvim_create_augroup('cyclens', {})

-- Not `on_attach`, which the user's own configuration would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  desc = "Show cyclens's lenses and hints",
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if not config.is_ours(client) then
      return
    end
    require('cyclens.lenses').attach(client, event.buf)
    if client.name == config.JAVA then
      require('cyclens.hints').attach(client, event.buf)
    else
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = 'java',
  desc = 'Say so if the cyclens server is missing',
  callback = function()
    if vim.g.cyclens_java ~= false then
      require('cyclens.program').warn_if_missing()
    end
  end,
})

vim.api.nvim_create_user_command('CyclensRestart', function()
  require('cyclens').restart()
end, { desc = 'Restart the cyclens servers' })

if vim.g.cyclens_autostart ~= false then
  require('cyclens').enable()
end
