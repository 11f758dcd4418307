--- Neovim has no URI for a buffer without a name, so such a buffer waits until it is written.
---@param buffer integer
---@param start fun(root: string?)
local function root_dir(buffer, start)
  local function start_if_named()
    local named = vim.api.nvim_buf_get_name(buffer) ~= ''
    if named then
      start(vim.fs.root(buffer, '.git'))
    end
    return named
  end
  if not start_if_named() then
    -- Not local to the buffer, since naming it drops its autocommands.
    vim.api.nvim_create_autocmd('BufWritePost', {
      callback = function(event)
        return event.buf == buffer and start_if_named()
      end,
    })
  end
end

---@type vim.lsp.Config
return {
  cmd = { require('cyclens.program').find(), 'lsp', '--stdio' },
  filetypes = { 'toylang' },
  root_dir = root_dir,
  -- Neovim sends the settings only after start-up, too late for the first analysis.
  before_init = function(params, config)
    local settings = vim.tbl_get(config, 'settings', 'cyclens') or {}
    params.initializationOptions = next(settings) and settings or nil
  end,
  capabilities = { workspace = { codeLens = { refreshSupport = true } } },
  handlers = {
    ['workspace/codeLens/refresh'] = function(_, _, context)
      require('cyclens.lenses').refresh_all(context.client_id)
      return vim.NIL
    end,
  },
  commands = {
    ['cyclens.showFormulas'] = function(command, context)
      require('cyclens.lenses').show_formulas(command, context.client_id)
    end,
  },
}
