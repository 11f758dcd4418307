-- Runs each case in a Neovim of its own, with the plug-in installed as a package in a fresh home.
-- Usage: CYCLENS_BIN=... nvim --clean -l run.lua [PART OF A CASE'S NAME]

local here = vim.fs.dirname(assert(vim.uv.fs_realpath(arg[0])))
local server = assert(vim.env.CYCLENS_BIN, 'CYCLENS_BIN must name the server')
package.path = here .. '/?.lua;' .. package.path

---@param target string
---@param path string
local function link(target, path)
  vim.fn.mkdir(vim.fs.dirname(path), 'p')
  assert(vim.uv.fs_symlink(target, path))
end

---@param index integer
---@param case Case
---@return vim.SystemCompleted
local function run(index, case)
  local home = vim.fn.tempname()
  link(vim.fs.dirname(here), home .. '/data/nvim/site/pack/cyclens/start/cyclens')
  link(vim.fs.abspath(server), home .. '/bin/cyclens')
  local init = {
    ('package.path = %q'):format(package.path),
    ("require('harness').start(require('cases')[%d])"):format(index),
  }
  vim.fn.writefile(init, home .. '/init.lua')
  local env = vim.tbl_extend('force', { HOME = home, PATH = home .. '/bin:' .. vim.env.PATH }, case.env or {})
  for _, kind in ipairs({ 'config', 'data', 'state', 'cache' }) do
    env[('XDG_%s_HOME'):format(kind:upper())] = home .. '/' .. kind
  end
  local command = { vim.v.progpath, '--headless', '-n', '-u', 'init.lua' }
  return vim.system(command, { cwd = home, env = env, text = true }):wait(300000)
end

local passed, failed = 0, 0
for index, case in ipairs(require('cases')) do
  if case.name:find(arg[1] or '', 1, true) then
    local result = run(index, case)
    if result.code == 0 and result.stdout:find('passed', 1, true) then
      passed = passed + 1
      io.write('  ok    ', case.name, '\n')
    else
      failed = failed + 1
      io.write('  FAIL  ', case.name, '\n', result.stdout, '\n', result.stderr, '\n')
    end
    io.flush()
  end
end
io.write(('Neovim %s: %d passed, %d failed\n'):format(tostring(vim.version()), passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1, true)
