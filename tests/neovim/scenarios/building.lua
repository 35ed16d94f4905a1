-- Before the parser is built. The other files need the one that this builds.
local support = require('support')
local captures = support.captures
local contains = support.contains
local health = support.health

local scenarios = {}

vim.lsp.enable('fickle', false)

function scenarios.the_plugin_says_what_is_missing_and_an_open_buffer_gets_its_colours()
  vim.lsp.config('fickle', { cmd = { 'no-such-fickle', 'lsp' } })
  local report = health()
  contains(report, '`no-such-fickle` is not found')
  contains(report, 'Run :FickleBuildParser')
  vim.cmd.tabedit('gate.fickle')
  contains(vim.fn.execute('messages'), 'Run :FickleBuildParser')
  vim.cmd.FickleBuildParser()
  contains(captures('class'), 'keyword')
end

return scenarios
