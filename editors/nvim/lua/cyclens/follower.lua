-- Keeps the answer to a request in step with the text. The newest request always wins.

---@class cyclens.Follower
---@field attach fun(client: vim.lsp.Client, buffer: integer)
---@field refresh_all fun(client_id: integer, uri: string?) Asks for a client's buffers, or only the one at `uri`.

---@param method string
---@param show lsp.Handler
---@param more_params? fun(buffer: integer): table
---@return cyclens.Follower
return function(method, show, more_params)
  --- The request under way for each buffer.
  ---@type table<integer, { client: vim.lsp.Client, id: integer? }>
  local pending = {}
  --- The ids of the clients that have been attached.
  ---@type table<integer, true>
  local followed = {}

  ---@param client vim.lsp.Client
  ---@param buffer integer
  local function refresh(client, buffer)
    local old, request = pending[buffer], { client = client }
    if old and old.id and old.client.requests[old.id] then
      old.client:cancel_request(old.id)
    end
    pending[buffer] = request
    local params = more_params and more_params(buffer) or {}
    params.textDocument = vim.lsp.util.make_text_document_params(buffer)
    local _, id = client:request(method, params, function(err, result, context)
      if pending[buffer] == request then
        pending[buffer] = nil
        show(err, result or {}, context)
      end
    end, buffer)
    request.id = id
  end

  local function refresh_all(client_id, uri)
    local client = vim.lsp.get_client_by_id(client_id)
    if not (client and followed[client_id]) or client:is_stopped() then
      return
    end
    for buffer in pairs(client.attached_buffers) do
      if vim.api.nvim_buf_is_loaded(buffer) and (not uri or uri == vim.uri_from_bufnr(buffer)) then
        refresh(client, buffer)
      end
    end
  end

  vim.api.nvim_create_autocmd('LspNotify', {
    group = vim.api.nvim_create_augroup('cyclens.' .. method, {}),
    desc = 'Ask cyclens again when it learns of a new text',
    callback = function(event)
      if event.data.method == 'textDocument/didChange' or event.data.method == 'textDocument/didOpen' then
        refresh_all(event.data.client_id, event.data.params.textDocument.uri)
      end
    end,
  })

  local function attach(client, buffer)
    followed[client.id] = true
    refresh(client, buffer)
  end

  return { attach = attach, refresh_all = refresh_all }
end
