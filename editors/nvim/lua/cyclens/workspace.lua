-- Which folder a Java file belongs to.

local M = {}

local CONFIG_FILE = 'cyclens.toml'
local REPOSITORIES = { '.git', '.hg', '.jj', '.svn' }
local BUILD_FILES = {
  'pom.xml',
  'settings.gradle',
  'settings.gradle.kts',
  'build.gradle',
  'build.gradle.kts',
  'build.xml',
  'MODULE.bazel',
}

---@param folder string
---@param names string[]
---@return boolean
local function holds(folder, names)
  return vim.iter(names):any(function(name)
    return vim.uv.fs_stat(vim.fs.joinpath(folder, name)) ~= nil
  end)
end

--- The nearest folder with `cyclens.toml` or a repository. Failing that, the outermost one with a build file,
--- since each module has its own.
---@param file string
---@return string?
function M.root(file)
  local home, build = vim.fs.normalize('~'), nil
  for folder in vim.fs.parents(vim.fs.normalize(file)) do
    if holds(folder, { CONFIG_FILE }) then
      return folder
    elseif folder == home then
      -- A repository here holds dotfiles, and is no reason to read all that the user has.
      break
    elseif holds(folder, REPOSITORIES) then
      return folder
    elseif holds(folder, BUILD_FILES) then
      build = folder
    end
  end
  return build
end

return M
