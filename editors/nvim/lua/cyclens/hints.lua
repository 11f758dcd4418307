-- Draws the hints in Java buffers.
--
-- `vim.lsp.inlay_hint.enable` holds for all of a buffer's servers, so it would also turn on the Java server's.

local namespace = vim.api.nvim_create_namespace('cyclens.hints')

---@param hints lsp.InlayHint[]
---@param context lsp.HandlerContext
local function draw(err, hints, context)
  local buffer, client = context.bufnr, vim.lsp.get_client_by_id(context.client_id)
  -- After an edit the places are wrong, and another request follows.
  local outdated = vim.lsp.util.buf_versions[buffer] ~= context.version
  if err or outdated or not (client and client.attached_buffers[buffer]) then
    return
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for _, hint in ipairs(hints) do
    local row = hint.position.line
    local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, false)[1]
    if line then
      local column = vim.str_byteindex(line, client.offset_encoding, hint.position.character, false)
      local text = { { hint.paddingLeft and ' ' or '' }, { hint.label, 'LspInlayHint' } }
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, column, { virt_text = text, virt_text_pos = 'inline' })
    end
  end
end

local follower = require('cyclens.follower')('textDocument/inlayHint', draw, function(buffer)
  local last = { line = vim.api.nvim_buf_line_count(buffer), character = 0 }
  return { range = { start = { line = 0, character = 0 }, ['end'] = last } }
end)

local M = { refresh_all = follower.refresh_all }

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  -- Or a user who turns on Neovim's own hints would see each twice.
  client.server_capabilities.inlayHintProvider = nil
  vim.api.nvim_create_autocmd('LspDetach', {
    buffer = buffer,
    desc = "Take cyclens's hints away",
    callback = function(event)
      if event.data.client_id == client.id then
        vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
        return true
      end
    end,
  })
  follower.attach(client, buffer)
end

return M
