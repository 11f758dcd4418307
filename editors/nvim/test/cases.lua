local h = require('harness')

local WALK = 'while (n != null)'
local WARNING = 'may%-cycle | while %(n != null%).* | this loop never ends on input 0: `next` leads from the `Node`'

local function open_ring()
  h.open('ring.toy')
  h.go(WALK)
  h.expect(h.lens, '^never ends on input 0')
  h.expect(h.diagnostics, WARNING)
end

local function mend_ring()
  h.go([[last.next := \zshead]])
  h.type('cwnull<Esc>')
  h.go(WALK)
  h.expect(h.lens, '^ends')
  h.expect(h.diagnostics, '^$')
end

---@return vim.lsp.Client
local function client()
  return assert(vim.lsp.get_clients({ name = 'cyclens', bufnr = 0 })[1])
end

---@type Case[]
local cases = {
  {
    name = 'a ring gets a warning, a lens and a hint, which go when it is mended',
    run = function()
      open_ring()
      h.expect(h.diagnostics, '^WARN [^\n]*$')
      h.expect(h.hints, '^  last.next := head;.* | .*next$')
      mend_ring()
      h.expect(h.hints, '^$')
    end,
  },
  {
    name = 'K shows the formula',
    run = function()
      open_ring()
      h.go([[while (\zsn != null]])
      h.type('K')
      h.expect(h.float, 'ε ∨ next')
    end,
  },
  {
    name = 'the lens of a cyclic walk jumps to the closing write',
    run = function()
      open_ring()
      vim.lsp.codelens.run()
      h.expect(h.line, 'last.next := head')
    end,
  },
  {
    name = 'the lens of a proved walk shows the formulas, and stays',
    run = function()
      h.open('paper-list.toy')
      h.go('while (x != null)')
      h.expect(h.lens, '^ends')
      vim.lsp.codelens.run()
      h.expect(h.float, 'n ∧ p')
      h.expect(h.lens, '^ends')
    end,
  },
  {
    name = 'settings apply from the start, and change live',
    init = function()
      vim.lsp.config('cyclens', { settings = { cyclens = { severity = { ['may-cycle'] = 'error' } } } })
    end,
    run = function()
      open_ring()
      h.expect(h.diagnostics, '^ERROR')
      h.expect(h.hints, 'next')
      require('cyclens').configure({ lenses = { walks = false }, hints = { closingWrites = false } })
      h.expect(h.lens, '^$')
      h.expect(h.hints, '^$')
      h.expect(h.diagnostics, '^ERROR')
      require('cyclens').configure({ severity = { ['may-cycle'] = 'hint' } })
      h.expect(h.diagnostics, '^HINT')
    end,
  },
  {
    name = 'a buffer without a name is analysed once it is written',
    run = function()
      vim.fn.setline(1, { 'class N { N f; }', 'x := new N; x.f := x;', 'while (x != null) x := x.f;' })
      vim.bo.filetype = 'toylang'
      h.settle()
      assert(#vim.lsp.get_clients({ _uninitialized = true }) == 0)
      vim.cmd.write('new.toy')
      h.expect(h.diagnostics, '^WARN may%-cycle | while')
    end,
  },
  {
    name = 'tree-sitter highlights, and gc comments',
    run = function()
      h.open('ring.toy')
      local captures = { ['while'] = 'keyword.repeat', Node = 'type', ['next;'] = 'property', ['//'] = 'comment' }
      for text, capture in pairs(captures) do
        h.go(text)
        h.expect(h.capture, '^' .. capture .. '$')
      end
      h.go('return head')
      h.type('gcc')
      h.expect(h.line, '^  // return head;$')
    end,
  },
  {
    name = 'without a C compiler the server still colours, and :checkhealth says why',
    env = { CC = 'no-such-compiler' },
    run = function()
      open_ring()
      h.go('Node')
      h.expect(h.token, '^class$')
      h.expect(h.capture, '^$')
      vim.cmd.checkhealth('cyclens')
      h.expect(h.text, 'WARNING[^\n]*"no%-such%-compiler" was not found')
    end,
  },
  {
    name = ':CyclensRestart brings a new server that follows edits',
    run = function()
      open_ring()
      local old = client()
      vim.cmd.CyclensRestart()
      h.expect(function()
        return vim.lsp.get_client_by_id(old.id) and 'running' or 'gone'
      end, 'gone')
      h.expect(h.diagnostics, WARNING)
      mend_ring()
      assert(client().id ~= old.id)
    end,
  },
  {
    name = 'a missing server is reported, and starts once it is named',
    init = function()
      vim.lsp.config('cyclens', { cmd = { 'no-such-cyclens', 'lsp' } })
    end,
    run = function()
      h.open('ring.toy')
      h.expect(h.messages, 'cyclens cannot start: "no%-such%-cyclens" was not found')
      vim.cmd.checkhealth('cyclens')
      h.expect(h.text, 'ERROR[^\n]*cyclens cannot start')
      vim.cmd.bwipeout()
      vim.lsp.config('cyclens', { cmd = { vim.env.CYCLENS_BIN, 'lsp', '--stdio' } })
      vim.cmd.CyclensRestart()
      h.expect(h.diagnostics, WARNING)
    end,
  },
  {
    name = 'with autostart off, the server waits for vim.lsp.enable',
    init = function()
      vim.g.cyclens_autostart = false
    end,
    run = function()
      h.open('ring.toy')
      h.settle()
      assert(#vim.lsp.get_clients({ _uninitialized = true }) == 0)
      vim.lsp.enable('cyclens')
      h.go(WALK)
      h.expect(h.lens, '^never ends on input 0')
    end,
  },
  {
    name = ':checkhealth finds all well',
    run = function()
      vim.cmd.checkhealth('cyclens')
      h.expect(h.text, 'OK cyclens %d+%.%d+.*OK The tree%-sitter parser is loaded.*OK The highlight query')
      assert(not h.text():find('ERROR') and not h.text():find('WARNING'), h.text())
    end,
  },
  {
    name = 'every link in the help leads somewhere',
    run = function()
      -- A copy, since :helptags writes beside the help file.
      local help = vim.fn.readfile(vim.api.nvim_get_runtime_file('doc/cyclens.txt', false)[1])
      local folder = vim.fn.stdpath('config') .. '/doc'
      vim.fn.mkdir(folder, 'p')
      vim.fn.writefile(help, folder .. '/cyclens.txt')
      vim.cmd.helptags(folder)
      vim.opt.runtimepath:append(vim.fs.dirname(folder))
      for tag in table.concat(help, '\n'):gmatch('|(%S+)|') do
        vim.cmd.help(tag)
      end
      vim.cmd.help('cyclens-server')
      h.expect(h.line, '%*cyclens%-server%*')
    end,
  },
}

return vim.list_extend(cases, require('java_cases'))
