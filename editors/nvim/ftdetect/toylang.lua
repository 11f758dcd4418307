vim.filetype.add({ extension = { toy = 'toylang' } })
