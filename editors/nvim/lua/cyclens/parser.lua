-- Compiles the tree-sitter parser on first use, and highlights with it.

local M = {}

local SOURCES = require('cyclens.checkout').path('tree-sitter-toylang/src')

--- Whether the parser is ready, or else why not. Nil until the first attempt ends.
---@type true|string|nil
local outcome

--- The callbacks that wait for the attempt under way.
---@type fun(problem: string?)[]
local waiting = {}

--- Named after its source, so that an update of the grammar is compiled afresh.
---@return string
local function library_path()
  local source = assert(io.open(SOURCES .. '/parser.c', 'rb'))
  local hash = vim.fn.sha256(source:read('*a')):sub(1, 16)
  source:close()
  return ('%s/cyclens/toylang-%s.so'):format(vim.fn.stdpath('cache'), hash)
end

---@param problem string?
local function finish(problem)
  outcome = problem or true
  for _, callback in ipairs(waiting) do
    callback(problem)
  end
  waiting = {}
end

---@param library string
local function load_library(library)
  local ran, loaded, problem = pcall(vim.treesitter.language.add, 'toylang', { path = library })
  finish(not (ran and loaded) and tostring(problem or loaded) or nil)
end

---@param library string
local function compile(library)
  local command = vim.split(vim.env.CC or 'cc', '%s+', { trimempty = true })
  if vim.fn.executable(command[1]) == 0 then
    error(('the C compiler "%s" was not found'):format(command[1]), 0)
  end
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  -- Another Neovim must never load half a file.
  local partial = ('%s.%d'):format(library, vim.fn.getpid())
  vim.list_extend(command, { '-shared', '-fPIC', '-O1', '-I', SOURCES, SOURCES .. '/parser.c', '-o', partial })
  local on_exit = vim.schedule_wrap(function(result)
    if result.code ~= 0 then
      return finish(('%s failed: %s'):format(command[1], vim.trim(result.stderr)))
    end
    vim.uv.fs_rename(partial, library)
    load_library(library)
  end)
  vim.system(command, { text = true }, on_exit)
end

local function prepare()
  -- A parser that the user has put on 'runtimepath' comes first.
  if vim.treesitter.language.add('toylang') then
    return finish()
  end
  local library = library_path()
  if vim.uv.fs_stat(library) then
    load_library(library)
  else
    compile(library)
  end
end

--- Calls back when the parser is loaded, or with the reason why it cannot be. Tries once in each Neovim.
---@param callback fun(problem: string?)
function M.ensure(callback)
  if outcome then
    return callback(outcome ~= true and outcome or nil)
  end
  table.insert(waiting, callback)
  if #waiting == 1 then
    local ok, problem = pcall(prepare)
    if not ok then
      finish(tostring(problem))
    end
  end
end

--- Without the parser, the server's semantic tokens still colour the buffer, and :checkhealth says why.
---@param buffer integer
function M.highlight(buffer)
  M.ensure(function(problem)
    if not problem and vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == 'toylang' then
      vim.treesitter.start(buffer, 'toylang')
    end
  end)
end

return M
