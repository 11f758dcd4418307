if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://'
vim.bo.cindent = true
vim.b.undo_ftplugin = 'setlocal commentstring< comments< cindent< | call v:lua.vim.treesitter.stop()'

require('cyclens.parser').highlight(vim.api.nvim_get_current_buf())
require('cyclens.program').warn_if_missing()
