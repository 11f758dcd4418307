-- What the two configurations share. Neovim takes a server's capabilities to hold in all its buffers, so Java
-- has a server of its own, which offers no navigation.

local M = {}

M.TOYLANG, M.JAVA = 'cyclens', 'cyclens_java'

---@param client vim.lsp.Client?
---@return boolean
function M.is_ours(client)
  return client ~= nil and (client.name == M.TOYLANG or client.name == M.JAVA)
end

--- The servers that run or are starting.
---@return vim.lsp.Client[]
function M.clients()
  return vim.tbl_filter(M.is_ours, vim.lsp.get_clients({ _uninitialized = true }))
end

--- Neovim has no URI for a buffer without a name, so such a buffer waits until it is written.
---@param buffer integer
---@param start fun(name: string)
local function when_named(buffer, start)
  local function start_if_named()
    local name = vim.api.nvim_buf_get_name(buffer)
    if name ~= '' then
      start(name)
    end
    return name ~= ''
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

---@param language 'toylang'|'java'
---@param find_root fun(file: string): string?
---@return vim.lsp.Config
function M.serving(language, find_root)
  return {
    filetypes = { language },
    root_dir = function(buffer, start)
      when_named(buffer, function(name)
        -- A URL names a copy, such as an old revision, which would join the Java program as a second class.
        if language ~= 'java' or not name:find('^%a[%w+.-]*://') then
          start(find_root(name))
        end
      end)
    end,
    -- Neovim sends the settings only after start-up, too late for the first analysis.
    before_init = function(params, config)
      local settings = vim.tbl_get(config, 'settings', 'cyclens') or {}
      params.initializationOptions = vim.tbl_extend('force', settings, { languages = { language } })
    end,
    capabilities = { workspace = { codeLens = { refreshSupport = true } } },
    handlers = {
      ['workspace/codeLens/refresh'] = function(err, params, context)
        require('cyclens.lenses').refresh_all(context.client_id)
        -- The user may have turned on Neovim's own lenses.
        if vim.lsp.codelens.on_refresh then
          vim.lsp.codelens.on_refresh(err, params, context)
        end
        return vim.NIL
      end,
    },
    commands = {
      ['cyclens.showFormulas'] = function(command, context)
        require('cyclens.lenses').show_formulas(command, context.client_id)
      end,
    },
  }
end

return M
