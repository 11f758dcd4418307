-- Keeps lenses in step with the text.
--
-- In Neovim 0.11 `vim.lsp.codelens.refresh` ignores a call while an earlier one is under way, which would leave the
-- lenses of an old text after a long analysis. In 0.12 `vim.lsp.codelens.enable` would also turn on the Java server's.

local draw = require('cyclens.marks')('cyclens.lenses', function(lens)
  return lens.range.start.line
end, function(lens)
  return 0, { virt_text = { { lens.command.title, 'LspCodeLens' } }, hl_mode = 'combine' }
end)

---@type lsp.Handler
local function show(err, lenses, context)
  if vim.fn.has('nvim-0.12') == 0 then
    -- It runs only the lenses that it has drawn itself.
    return vim.lsp.codelens.on_codelens(err, lenses, context)
  end
  local are_shown = vim.lsp.codelens.is_enabled({ bufnr = context.bufnr, client_id = context.client_id })
  draw(err, are_shown and {} or lenses, context)
end

local M = require('cyclens.follower')('textDocument/codeLens', show)

--- Opens the hover that a lens points at, which reads better than the server's plain message.
---@param command lsp.Command
---@param client_id integer
function M.show_formulas(command, client_id)
  local client = assert(vim.lsp.get_client_by_id(client_id))
  local uri, position = unpack(command.arguments)
  local location = { uri = uri, range = { start = position, ['end'] = position } }
  vim.lsp.util.show_document(location, client.offset_encoding, { focus = true })
  vim.lsp.buf.hover()
  -- Neovim 0.11 takes a lens away when it is run.
  M.refresh_all(client_id, uri)
end

return M
