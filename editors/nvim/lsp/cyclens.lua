local config = require('cyclens.config').serving('toylang', function(file)
  return vim.fs.root(file, '.git')
end)
config.cmd = { require('cyclens.program').find(), 'lsp', '--stdio' }
return config
