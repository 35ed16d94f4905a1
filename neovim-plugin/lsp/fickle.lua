---@type vim.lsp.Config
return {
  cmd = { 'fickle', 'lsp' },
  filetypes = require('fickle').filetypes,
  root_markers = { 'fickle.toml', '.git' },
  settings = {
    fickle = { inlayHints = { thisClass = true, effects = true, loaderTags = true } },
  },
  capabilities = { experimental = { commands = { commands = { 'fickle.explain' } } } },
  commands = {
    ['fickle.explain'] = function(command)
      require('fickle.explain').show(command.arguments[1])
    end,
    ['fickle.run'] = function()
      require('fickle.programs').run({})
    end,
    ['fickle.explore'] = function()
      require('fickle.programs').explore({})
    end,
    ['fickle.showLocations'] = function(command, context)
      require('fickle.client').show_locations(command, context)
    end,
  },
}
