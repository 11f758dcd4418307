-- Draws the items of an answer as virtual text. The old ones stay, and move with the text, until new ones come.

---@alias cyclens.Place fun(item: table, line: string, encoding: string): integer, vim.api.keyset.set_extmark

---@param name string
---@param row_of fun(item: table): integer
---@param place cyclens.Place Gives the column and the look of an item.
---@return lsp.Handler
return function(name, row_of, place)
  local namespace = vim.api.nvim_create_namespace(name)

  vim.api.nvim_create_autocmd('LspDetach', {
    group = vim.api.nvim_create_augroup(name, {}),
    desc = 'Take away what cyclens has drawn',
    callback = function(event)
      if require('cyclens.config').is_ours(vim.lsp.get_client_by_id(event.data.client_id)) then
        vim.api.nvim_buf_clear_namespace(event.buf, namespace, 0, -1)
      end
    end,
  })

  return function(err, items, context)
    local buffer, client = context.bufnr, vim.lsp.get_client_by_id(context.client_id)
    -- After an edit the places are wrong, and another request follows.
    local outdated = vim.lsp.util.buf_versions[buffer] ~= context.version
    if err or outdated or not (client and client.attached_buffers[buffer]) then
      return
    end
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    for _, item in ipairs(items) do
      local row = row_of(item)
      local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1]
      if line then
        vim.api.nvim_buf_set_extmark(buffer, namespace, row, place(item, line, client.offset_encoding))
      end
    end
  end
end
