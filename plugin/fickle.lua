-- Neovim's plugin managers look only at the root of a repository. This leads them to neovim-plugin/.
if vim.g.loaded_fickle then
  return
end
local root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
local folder = root .. '/neovim-plugin'
vim.opt.runtimepath:append(folder)
dofile(folder .. '/plugin/fickle.lua')
if vim.fn.has('nvim-0.11') == 1 then
  dofile(folder .. '/ftdetect/fickle.lua')
  vim.lsp.enable('fickle')
end
