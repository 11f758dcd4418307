local h = require('harness')

local WALK = 'shop/model/src/main/java/shop/model/Folders.java'
local WRITE = 'shop/model/src/main/java/shop/model/Folder.java'
local MAIN = 'shop/app/src/main/java/shop/app/Main.java'
local WARNING = '^WARN may%-cycle Folders.java:6$'

--- Two modules, whose `main` hangs in a loop in one file because of a write in another.
local function copy_project()
  local project = require('cyclens.checkout').path('editors/fixtures/java')
  assert(vim.system({ 'cp', '-R', project, 'shop' }):wait().code == 0)
end

--- One line for each diagnostic in any Java file, open or not.
---@return string
local function diagnostics()
  local lines = vim.iter(vim.diagnostic.get()):map(function(each)
    local file = vim.fs.basename(vim.api.nvim_buf_get_name(each.bufnr))
    local line = ('%s %s %s:%d'):format(vim.diagnostic.severity[each.severity], each.code, file, each.lnum + 1)
    return vim.endswith(file, '.java') and line or nil
  end)
  return lines:join('\n')
end

--- One line for each hint that the plug-in draws: the text of its line, and its label.
---@return string
local function hints()
  local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('cyclens.hints'), 0, -1, {
    details = true,
  })
  local lines = vim.tbl_map(function(mark)
    return vim.trim(vim.fn.getline(mark[2] + 1)) .. ' | ' .. mark[4].virt_text[2][1]
  end, marks)
  return table.concat(lines, '\n')
end

---@param file string
local function open_project(file)
  copy_project()
  vim.cmd.edit(file)
  h.expect(diagnostics, WARNING)
end

--- A file whose one loop is neither proved nor made to hang.
local function open_unproved()
  assert(vim.uv.fs_copyfile(require('cyclens.checkout').path('editors/fixtures/Recent.java'), 'Recent.java'))
  vim.cmd.edit('Recent.java')
  h.go('for (')
  h.expect(h.lens, '^may not end')
  assert(diagnostics() == '')
end

---@return vim.lsp.Client
local function client()
  return assert(vim.lsp.get_clients({ name = 'cyclens_java', bufnr = 0 })[1])
end

local function assert_no_server()
  h.settle()
  assert(#vim.lsp.get_clients({ _uninitialized = true }) == 0)
end

--- Starts a stand-in for the user's Java server, which has one hover and one hint.
local function start_java_server()
  local answers = {
    initialize = { capabilities = { hoverProvider = true, inlayHintProvider = true } },
    ['textDocument/hover'] = { contents = 'Javadoc' },
    ['textDocument/inlayHint'] = { { position = { line = 0, character = 0 }, label = 'name:' } },
  }
  local function connect(dispatchers)
    local closed = false
    local function close()
      closed = true
      dispatchers.on_exit(0, 0)
    end
    return {
      request = function(method, _, answer)
        vim.schedule(function()
          answer(nil, vim.deepcopy(answers[method]))
        end)
        return true, 1
      end,
      notify = function(method)
        return method ~= 'exit' or close()
      end,
      is_closing = function()
        return closed
      end,
      terminate = close,
    }
  end
  vim.lsp.start({ name = 'java', cmd = connect })
  -- If it attached during a hover, Neovim would wait for an answer that it never asked for.
  h.expect(function()
    return #vim.lsp.get_clients({ name = 'java', bufnr = 0 }) > 0 and 'attached' or 'starting'
  end, 'attached')
end

---@type Case[]
return {
  {
    name = 'Java: a loop gets a warning and a hover, and its lens jumps to the write in another file',
    run = function()
      open_project(WALK)
      local related = vim.diagnostic.get(0)[1].user_data.lsp.relatedInformation
      assert(vim.iter(related):any(function(place)
        return vim.endswith(place.location.uri, WRITE) and place.location.range.start.line == 10
      end))
      h.go([[while (\zsfolder]])
      h.type('K')
      h.expect(h.float, 'parent')
      h.expect(h.lens, '^never ends')
      vim.lsp.codelens.run()
      h.expect(h.line, 'this.parent = target')
      h.expect(hints, '^this.parent = target; | ↻ parent$')
    end,
  },
  {
    name = 'Java: an edit in one module clears the warning of a file in another that is not open',
    run = function()
      open_project(MAIN)
      assert(vim.fn.bufloaded(WALK) == 0)
      h.go('home.moveInto')
      h.type('dd')
      h.expect(diagnostics, '^$')
      h.type('u')
      h.expect(diagnostics, WARNING)
    end,
  },
  {
    name = 'Java: the lenses and hints of hidden buffers follow an edit elsewhere',
    run = function()
      open_project(WRITE)
      h.expect(hints, 'parent')
      vim.cmd.edit(WALK)
      h.go('while')
      h.expect(h.lens, '^never ends')
      vim.cmd.edit(MAIN)
      h.go('home.moveInto')
      h.type('dd')
      h.expect(diagnostics, '^$')
      vim.cmd.buffer(WALK)
      h.go('while')
      h.expect(h.lens, '^ends')
      vim.cmd.buffer(WRITE)
      h.expect(hints, '^$')
    end,
  },
  {
    name = 'Java: a warning appears while typing, and its quick fix removes it',
    run = function()
      open_unproved()
      h.go([[; n = \zsn.next]])
      h.type('ciwhead<Esc>')
      h.expect(diagnostics, '^WARN may%-stall Recent.java:22$')
      h.go('for (')
      vim.lsp.buf.code_action({
        apply = true,
        filter = function(action)
          return action.title == 'Take the step from `n`'
        end,
      })
      h.expect(h.text, '; n = n.next%)')
      h.expect(diagnostics, '^$')
    end,
  },
  {
    name = 'Java: a walk that no run backs is a warning only when strict',
    run = function()
      open_unproved()
      require('cyclens').configure({ strict = true })
      h.expect(diagnostics, '^WARN may%-cycle Recent.java:22$')
    end,
  },
  {
    name = 'Java: a syntax error gets no diagnostic',
    run = function()
      open_project(MAIN)
      -- One edit that also mends the cycle, so that the loss of the warning shows that the error was read.
      h.go('home.moveInto')
      vim.api.nvim_set_current_line('    int broken = ;')
      h.expect(diagnostics, '^$')
    end,
  },
  {
    name = 'Java: files that come and go on disk are found where Neovim does not watch them',
    run = function()
      open_project(WRITE)
      assert(vim.uv.fs_rename(WALK, 'away'))
      h.expect(diagnostics, '^$')
      assert(vim.uv.fs_rename('away', WALK))
      h.expect(diagnostics, WARNING)
      vim.cmd.edit('shop/cyclens.toml')
      vim.fn.setline(1, 'exclude = ["Folders.java"]')
      vim.cmd.write()
      h.expect(diagnostics, '^$')
    end,
  },
  {
    name = 'Java: files that come and go on disk are found at once where Neovim watches them',
    init = function()
      local workspace = { didChangeWatchedFiles = { dynamicRegistration = true } }
      vim.lsp.config('cyclens_java', { capabilities = { workspace = workspace } })
    end,
    run = function()
      open_project(WRITE)
      assert(vim.uv.fs_rename(WALK, 'away'))
      h.expect(diagnostics, '^$')
      assert(vim.uv.fs_rename('away', WALK))
      h.expect(diagnostics, WARNING)
    end,
  },
  {
    name = 'Java: navigation and highlighting are left alone, while toylang keeps its own',
    run = function()
      h.open('ring.toy')
      h.expect(h.diagnostics, 'may%-cycle')
      assert(vim.bo.omnifunc == 'v:lua.vim.lsp.omnifunc')
      open_project(WALK)
      h.go('while')
      h.expect(h.lens, '.')
      local navigation = 'definition references documentHighlight rename documentSymbol completion foldingRange'
      for name in vim.gsplit(navigation .. ' semanticTokens/full', ' ') do
        assert(#vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/' .. name }) == 0, name)
      end
      assert(vim.bo.omnifunc == '' and vim.bo.tagfunc == '' and vim.bo.formatexpr == '')
      assert(vim.bo.syntax == 'java' and not vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()])
    end,
  },
  {
    name = "Java: another server's hover is shown too, and its hints stay off until the user wants them",
    run = function()
      open_project(WRITE)
      start_java_server()
      h.expect(hints, 'parent')
      h.go([[= \zstarget]])
      h.type('K')
      h.expect(h.float, 'Javadoc')
      h.expect(h.float, 'target')
      assert(not vim.lsp.inlay_hint.is_enabled({ bufnr = 0 }))
      vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
      h.expect(h.hints, '^[^\n]*name:$')
      h.expect(hints, 'parent')
    end,
  },
  {
    name = 'Java: the root is the nearest cyclens.toml or repository, or else the outermost build file',
    run = function()
      local function root_after(marker)
        vim.fn.mkdir('a/b/c/d', 'p')
        vim.fn.writefile({}, marker)
        local root = require('cyclens.workspace').root(vim.fs.abspath('a/b/c/d/A.java'))
        return root and vim.fs.relpath(vim.fn.getcwd(), root)
      end
      -- The working directory is the home folder.
      assert(root_after('.git') == nil)
      assert(root_after('a/b/c/d/pom.xml') == 'a/b/c/d')
      assert(root_after('a/b/pom.xml') == 'a/b')
      assert(root_after('a/.git') == 'a')
      assert(root_after('a/b/c/cyclens.toml') == 'a/b/c')
    end,
  },
  {
    name = 'Java: a lone file is checked, and a copy under a URL is not',
    run = function()
      local text = {
        'public class Lone {',
        '  Lone next;',
        '  public static void main(String[] args) {',
        '    Lone at = new Lone();',
        '    at.next = at;',
        '    while (at != null) at = at.next;',
        '  }',
        '}',
      }
      vim.api.nvim_buf_set_name(0, 'revision:///Lone.java')
      vim.bo.filetype = 'java'
      assert_no_server()
      vim.fn.writefile(text, 'é Lone.java')
      vim.cmd.edit(vim.fn.fnameescape('é Lone.java'))
      h.expect(diagnostics, '^WARN may%-cycle é Lone.java:6$')
      assert(client().root_dir == nil)
    end,
  },
  {
    name = 'Java: the program and the settings are those given for cyclens',
    init = function()
      local settings = { cyclens = { hints = { closingWrites = false } } }
      vim.lsp.config('cyclens', { cmd = { vim.env.CYCLENS_BIN, 'lsp', '--stdio' }, settings = settings })
    end,
    run = function()
      open_project(WRITE)
      assert(client().config.cmd[1] == vim.env.CYCLENS_BIN)
      assert(client().settings.cyclens.hints.closingWrites == false)
      require('cyclens').configure({ hints = { closingWrites = true }, severity = { ['may-cycle'] = 'off' } })
      h.expect(hints, 'parent')
      h.expect(diagnostics, '^$')
    end,
  },
  {
    name = 'Java: a missing server is reported',
    init = function()
      vim.lsp.config('cyclens', { cmd = { 'no-such-cyclens', 'lsp' } })
    end,
    run = function()
      vim.cmd.edit('A.java')
      h.expect(h.messages, 'cyclens cannot start')
    end,
  },
  {
    name = 'Java: it can be turned off and on, and a server that ends leaves nothing behind',
    init = function()
      vim.g.cyclens_java = false
    end,
    run = function()
      copy_project()
      vim.cmd.edit(WRITE)
      assert_no_server()
      vim.g.cyclens_java = true
      vim.cmd.CyclensRestart()
      h.expect(diagnostics, WARNING)
      local old = client()
      vim.cmd.CyclensRestart()
      h.expect(function()
        return vim.lsp.get_client_by_id(old.id) and 'running' or 'gone'
      end, 'gone')
      h.expect(diagnostics, WARNING)
      h.expect(hints, 'parent')
      vim.g.cyclens_java = false
      vim.cmd.CyclensRestart()
      h.expect(diagnostics, '^$')
      h.expect(hints, '^$')
    end,
  },
}
