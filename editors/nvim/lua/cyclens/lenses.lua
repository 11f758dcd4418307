-- Keeps lenses in step with the text.
--
-- `vim.lsp.codelens.refresh` ignores a call while an earlier one is under way, which would leave the lenses of
-- an old text after a long analysis.

local M = require('cyclens.follower')('textDocument/codeLens', vim.lsp.codelens.on_codelens)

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
