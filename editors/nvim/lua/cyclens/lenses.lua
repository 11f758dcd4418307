-- Keeps lenses in step with the text.
--
-- `vim.lsp.codelens.refresh` ignores a call while an earlier one is under way, which would leave the lenses of
-- an old text after a long analysis. Here the newest request always wins.

local M = {}

--- The request under way for each buffer.
---@type table<integer, { client: vim.lsp.Client, id: integer? }>
local pending = {}

---@param client vim.lsp.Client
---@param buffer integer
local function refresh(client, buffer)
  local old, request = pending[buffer], { client = client }
  if old and old.id and old.client.requests[old.id] then
    old.client:cancel_request(old.id)
  end
  pending[buffer] = request
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local _, id = client:request('textDocument/codeLens', params, function(err, lenses, context)
    if pending[buffer] == request then
      pending[buffer] = nil
      vim.lsp.codelens.on_codelens(err, lenses or {}, context)
    end
  end, buffer)
  request.id = id
end

--- Refreshes the lenses of a client's buffers, or only of the one at `uri`.
---@param client_id integer
---@param uri string?
function M.refresh_all(client_id, uri)
  local client = vim.lsp.get_client_by_id(client_id)
  if not client or client.name ~= 'cyclens' or client:is_stopped() then
    return
  end
  for buffer in pairs(client.attached_buffers) do
    if vim.api.nvim_buf_is_loaded(buffer) and (not uri or uri == vim.uri_from_bufnr(buffer)) then
      refresh(client, buffer)
    end
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.api.nvim_create_autocmd('LspNotify', {
    group = vim.api.nvim_create_augroup('cyclens.lenses', {}),
    desc = "Refresh cyclens's lenses when the server learns of a new text",
    callback = function(event)
      local method = event.data.method
      if method == 'textDocument/didChange' or method == 'textDocument/didOpen' then
        M.refresh_all(event.data.client_id, event.data.params.textDocument.uri)
      end
    end,
  })
  refresh(client, buffer)
end

--- Opens the hover that a lens points at, which reads better than the server's plain message.
---@param command lsp.Command
---@param client_id integer
function M.show_formulas(command, client_id)
  local client = assert(vim.lsp.get_client_by_id(client_id))
  local uri, position = unpack(command.arguments)
  local location = { uri = uri, range = { start = position, ['end'] = position } }
  vim.lsp.util.show_document(location, client.offset_encoding, { focus = true })
  vim.lsp.buf.hover()
  -- Neovim takes a lens away when it is run.
  M.refresh_all(client_id, uri)
end

return M
