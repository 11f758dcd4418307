-- Finds the server's program.

local checkout = require('cyclens.checkout')

local M = {}

M.ADVICE = 'Run `cargo build --release -p cyclens` in '
  .. checkout.path('')
  .. ', put `cyclens` on PATH, or set `cmd` (:help cyclens-server). Then run :CyclensRestart.'

--- `cyclens` on PATH, or else the one built in the repository.
---@return string
function M.find()
  local built = checkout.path('target/release/cyclens')
  return vim.fn.executable('cyclens') == 0 and vim.fn.executable(built) == 1 and built or 'cyclens'
end

--- The program that will be run, unless the user's `cmd` is a function.
---@return string?
function M.configured()
  local cmd = vim.lsp.config.cyclens.cmd
  return type(cmd) == 'table' and cmd[1] or nil
end

--- Why the server cannot start, if it cannot.
---@return string?
function M.problem()
  local program = M.configured()
  if program and vim.fn.executable(program) == 0 then
    return ('cyclens cannot start: "%s" was not found, or is not executable.'):format(program)
  end
end

--- Neovim itself reports a missing server only in its log.
function M.warn_if_missing()
  local problem = vim.g.cyclens_autostart ~= false and M.problem()
  if problem then
    vim.schedule(function()
      vim.notify_once(problem .. ' See :checkhealth cyclens.', vim.log.levels.WARN)
    end)
  end
end

return M
