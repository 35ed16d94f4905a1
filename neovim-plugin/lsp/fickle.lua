---@type vim.lsp.Config
return {
  cmd = { 'fickle', 'lsp' },
  filetypes = require('fickle').filetypes,
  root_markers = { 'fickle.toml', '.git' },
  settings = {
    fickle = { inlayHints = { thisClass = true, effects = true, loaderTags = true } },
  },
  capabilities = { experimental = { commands = { commands = { 'fickle.explain', 'fickle.recordMarks', 'fickle.tryWithOptions' } } } },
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
    ['fickle.tryWithOptions'] = function(command)
      local _, action, options = unpack(command.arguments)
      require('fickle.programs')[action](options)
    end,
    ['fickle.recordMarks'] = function()
      require('fickle.testing').record()
    end,
    ['fickle.showLocations'] = function(command, context)
      require('fickle.client').show_locations(command, context)
    end,
  },
}
