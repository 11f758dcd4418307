local config = require('cyclens.config')
local program = require('cyclens.program')

local M = {}

local TIMEOUT_MS = 60000

local function check_server()
  vim.health.start('Server')
  local problem, command = program.problem(), program.configured()
  if problem then
    return vim.health.error(problem, program.ADVICE)
  end
  if command then
    local version = vim.system({ command, '--version' }, { text = true }):wait(TIMEOUT_MS).stdout or ''
    if not vim.startswith(version, 'cyclens ') then
      return vim.health.error(('"%s" is not cyclens.'):format(command), program.ADVICE)
    end
    vim.health.ok(('%s at %s'):format(vim.trim(version), vim.fn.exepath(command)))
  end
  local clients = config.clients()
  vim.health.info(('Running servers: %d'):format(#clients))
  for _, client in ipairs(clients) do
    if client.name == config.JAVA then
      vim.health.info('Java workspace: ' .. (client.root_dir or 'none, so only the open files are read'))
    end
  end
  if vim.g.cyclens_java == false then
    vim.health.info('Java is turned off by g:cyclens_java')
  end
end

local function check_highlighting()
  vim.health.start('Highlighting of toylang')
  local done, problem = false, 'the compiler has not finished'
  require('cyclens.parser').ensure(function(reason)
    done, problem = true, reason
  end)
  vim.wait(TIMEOUT_MS, function()
    return done
  end)
  if problem then
    local advice = 'Install a C compiler, or name one in $CC. Then start Neovim again.'
    return vim.health.warn('No tree-sitter parser: ' .. problem, advice)
  end
  vim.health.ok('The tree-sitter parser is loaded')
  local ok, query = pcall(vim.treesitter.query.get, 'toylang', 'highlights')
  if ok and query then
    vim.health.ok('The highlight query is valid')
  else
    local advice = 'Keep the plug-in inside the cyclens repository: its `queries/toylang` is a symbolic link.'
    vim.health.error('No highlight query: ' .. tostring(query or 'it was not found'), advice)
  end
end

function M.check()
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('cyclens needs Neovim 0.11 or later')
  end
  check_server()
  check_highlighting()
end

return M
