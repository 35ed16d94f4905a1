if vim.g.loaded_fickle then
  return
end
vim.g.loaded_fickle = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('The Fickle plugin needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

local filetypes = require('fickle').filetypes
local group = vim.api.nvim_create_augroup('fickle', {})

vim.treesitter.language.register('fickle', { 'statej', 'mcl' })

vim.api.nvim_create_user_command('FickleBuildParser', function()
  require('fickle.parser').build()
end, { desc = 'Compile the Fickle tree-sitter parser and install its queries' })

for name, action in pairs({
  FickleRun = { 'run', 'Run this program in a terminal window' },
  FickleExplore = { 'explore', 'Try every schedule, and list the steps of one that fails' },
}) do
  vim.api.nvim_create_user_command(name, function(command)
    require('fickle.programs')[action[1]](vim.api.nvim_get_current_buf(), command.fargs)
  end, {
    desc = action[2],
    nargs = '*',
    complete = function(lead, line, cursor)
      return require('fickle.options').complete(action[1], lead, line:sub(1, cursor))
    end,
  })
end

vim.api.nvim_create_user_command('FickleStop', function()
  require('fickle.programs').stop()
end, { desc = 'Stop the program or the search' })

vim.api.nvim_create_user_command('FickleInfo', function()
  require('fickle.info').toggle()
end, { desc = 'Open or close the split that follows the cursor' })

vim.api.nvim_create_user_command('FickleExplain', function(command)
  require('fickle.explain').show(command.fargs[1])
end, {
  desc = 'Explain a diagnostic code, or the problem on this line',
  nargs = '?',
  complete = function(lead)
    return require('fickle.explain').complete(lead)
  end,
})

vim.api.nvim_create_user_command('FickleViews', function()
  require('fickle.documents').views()
end, { desc = 'Show the three views of the class at the cursor' })

vim.api.nvim_create_user_command('FickleDerive', function(command)
  if not vim.list_contains({ '', 'text', 'latex' }, command.args) then
    return vim.notify('The format is text or latex.', vim.log.levels.ERROR)
  end
  require('fickle.documents').derivation(command.args)
end, {
  desc = 'Show the typing derivation of the method at the cursor',
  nargs = '?',
  complete = function()
    return { 'text', 'latex' }
  end,
})

-- These set no colour, so they add to whatever the colour scheme gives a class or a member.
local function define_highlights()
  for modifier, look in pairs({
    root = { 'FickleRootClass', { bold = true, default = true } },
    state = { 'FickleStateClass', { italic = true, default = true } },
    stateOnly = { 'FickleStateOnlyMember', { italic = true, underdotted = true, default = true } },
  }) do
    vim.api.nvim_set_hl(0, look[1], look[2])
    for _, filetype in ipairs(filetypes) do
      vim.api.nvim_set_hl(0, ('@lsp.mod.%s.%s'):format(modifier, filetype), { link = look[1], default = true })
    end
  end
end
define_highlights()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = define_highlights })

vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'fickle' then
      require('fickle.client').attach(client, event.buf)
    end
  end,
})
