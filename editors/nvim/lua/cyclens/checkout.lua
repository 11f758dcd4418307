-- The plug-in lives in the cyclens repository, and takes the grammar and a built server from there.

local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)))
local root = vim.fs.normalize(vim.fs.dirname(this_file) .. '/../../../..')

local M = {}

---@param path string From the repository's root.
---@return string
function M.path(path)
  return vim.fs.joinpath(root, path)
end

return M
