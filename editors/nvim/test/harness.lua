-- Runs one case inside Neovim, and reads what a user would see.

---@class Case
---@field name string
---@field env? table<string, string>
---@field init? fun() What the user's init.lua holds.
---@field run fun()

local M = {}

local TIMEOUT_MS = 60000

---@param case Case
function M.start(case)
  if case.init then
    case.init()
  end
  local function run()
    local ok, failure = xpcall(function()
      case.run()
      -- Errors in callbacks do not reach the case, but they would reach the user.
      assert(not M.messages():find('Error'), M.messages())
    end, debug.traceback)
    io.write(ok and 'passed' or failure)
    vim.cmd(ok and 'qall!' or 'cquit')
  end
  vim.api.nvim_create_autocmd('VimEnter', { once = true, callback = vim.schedule_wrap(run) })
end

--- Waits until `read` gives text that matches the Lua pattern.
---@param read fun(): string
---@param pattern string
function M.expect(read, pattern)
  local seen
  local matched = vim.wait(TIMEOUT_MS, function()
    seen = read()
    return seen:find(pattern) ~= nil
  end, 20)
  if not matched then
    error(('expected %q, saw %q'):format(pattern, seen), 2)
  end
end

--- Lets all that is already scheduled run, such as the start of a server.
function M.settle()
  local state = 'waiting'
  vim.schedule(function()
    state = 'settled'
  end)
  M.expect(function()
    return state
  end, 'settled')
end

--- Opens a copy of a sample program, under a name that needs escaping in a URI.
---@param name string
function M.open(name)
  local copy = 'é ' .. name
  assert(vim.uv.fs_copyfile(require('cyclens.checkout').path('tests/cases/toy/basic/' .. name), copy))
  vim.cmd.edit(vim.fn.fnameescape(copy))
end

--- Puts the cursor on the first match of a Vim pattern.
---@param pattern string
function M.go(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, pattern .. ' is not in the buffer')
end

---@param keys string
function M.type(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'tx', false)
end

---@return string
function M.messages()
  return vim.fn.execute('messages')
end

---@return string
function M.text()
  return table.concat(vim.fn.getline(1, '$'), '\n')
end

---@return string
function M.line()
  return vim.api.nvim_get_current_line()
end

--- One line for each diagnostic: its severity, code, the text of its line, and its message.
---@return string
function M.diagnostics()
  local lines = vim.tbl_map(function(each)
    local line = vim.trim(vim.fn.getline(each.lnum + 1))
    return ('%s %s | %s | %s'):format(vim.diagnostic.severity[each.severity], each.code, line, each.message)
  end, vim.diagnostic.get(0))
  return table.concat(lines, '\n')
end

--- The virtual text on the cursor's line, which is how lenses are drawn.
---@return string
function M.lens()
  local row, texts = vim.fn.line('.') - 1, {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, -1, { row, 0 }, { row, -1 }, { details = true })) do
    for _, chunk in ipairs(mark[4].virt_text or {}) do
      table.insert(texts, chunk[2] == 'LspCodeLens' and chunk[1] or '')
    end
  end
  return table.concat(texts)
end

--- One line for each inlay hint: the text of its line, and its label.
---@return string
function M.hints()
  local lines = vim.tbl_map(function(each)
    return vim.fn.getline(each.inlay_hint.position.line + 1) .. ' | ' .. each.inlay_hint.label
  end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
  return table.concat(lines, '\n')
end

--- The text of the floating window.
---@return string
function M.float()
  local window = vim.b.lsp_floating_preview
  local open = window and vim.api.nvim_win_is_valid(window)
  return open and table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), 1, '$'), '\n') or ''
end

--- The tree-sitter capture that colours the cursor's place.
---@return string
function M.capture()
  local highlighter = vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()]
  if not highlighter then
    return ''
  end
  highlighter.tree:parse()
  local captures = vim.treesitter.get_captures_at_cursor()
  return captures[#captures] or ''
end

--- The type of the semantic token at the cursor.
---@return string
function M.token()
  return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos() or {}, 1, 'type') or ''
end

return M
