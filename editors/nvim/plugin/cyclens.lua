if vim.g.loaded_cyclens then
  return
end
vim.g.loaded_cyclens = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('cyclens needs Neovim 0.11 or later', vim.log.levels.ERROR)
  return
end

-- Not `on_attach`, which the user's own configuration would replace.
vim.api.nvim_create_autocmd('LspAttach', {
  group = vim.api.nvim_create_augroup('cyclens', {}),
  desc = "Show cyclens's lenses and hints",
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'cyclens' then
      require('cyclens.lenses').attach(client, event.buf)
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
  end,
})

vim.api.nvim_create_user_command('CyclensRestart', function()
  require('cyclens').restart()
end, { desc = 'Restart the cyclens server' })

if vim.g.cyclens_autostart ~= false then
  vim.lsp.enable('cyclens')
end
