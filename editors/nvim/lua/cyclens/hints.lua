-- Draws the hints in Java buffers.
--
-- `vim.lsp.inlay_hint.enable` holds for all of a buffer's servers, so it would also turn on the Java server's.

local draw = require('cyclens.marks')('cyclens.hints', function(hint)
  return hint.position.line
end, function(hint, line, encoding)
  local text = { { hint.paddingLeft and ' ' or '' }, { hint.label, 'LspInlayHint' } }
  local column = vim.str_byteindex(line, encoding, hint.position.character, false)
  return column, { virt_text = text, virt_text_pos = 'inline' }
end)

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
  follower.attach(client, buffer)
end

return M
