---@type vim.lsp.Config
return {
  cmd = { 'fickle', 'lsp' },
  filetypes = require('fickle').filetypes,
  root_markers = { 'fickle.toml', '.git' },
  settings = {
    fickle = { inlayHints = { thisClass = true, effects = true, loaderTags = true } },
  },
  commands = {
    ['fickle.showLocations'] = function(command, context)
      require('fickle.client').show_locations(command, context)
    end,
  },
}
