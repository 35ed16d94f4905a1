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

--- `action` gets the words of the arguments. With `choices`, the command takes `nargs` of them, and completes them.
local function command(name, description, action, nargs, choices)
  vim.api.nvim_create_user_command(name, function(typed)
    action(typed.fargs)
  end, {
    desc = description,
    nargs = nargs,
    complete = choices and function(lead, line, cursor)
      local all, are_matches = choices(lead, line:sub(1, cursor))
      return vim.tbl_filter(function(choice)
        return are_matches or vim.startswith(choice, lead)
      end, all)
    end,
  })
end

command('FickleBuildParser', 'Compile the Fickle tree-sitter parser and install its queries', function()
  require('fickle.parser').build()
end)

command('FickleRun', 'Run this program in a terminal window', function(options)
  require('fickle.programs').run(options)
end, '*', function(lead, before)
  return require('fickle.options').choices('run', lead, before)
end)

command('FickleExplore', 'Try every schedule, and list the steps of one that fails', function(options)
  require('fickle.programs').explore(options)
end, '*', function(lead, before)
  return require('fickle.options').choices('explore', lead, before)
end)

command('FickleMarkIdle', 'Insert the suggested //~ may-wait, and explore again', function()
  require('fickle.programs').mark_idle()
end)

-- With `complete = 'file'`, Neovim also expands `%` and wildcards in the arguments.
vim.api.nvim_create_user_command('FickleTest', function(typed)
  require('fickle.testing').test(typed.fargs)
end, { desc = 'Run the tests, and list the failures', nargs = '*', complete = 'file' })

command('FickleRecord', 'Record what this program does as marks', function()
  require('fickle.testing').record()
end)

command('FickleStop', 'Stop the program, the search or the tests', function()
  require('fickle.programs').stop()
end)

command('FickleInfo', 'Open or close the split that follows the cursor', function()
  require('fickle.info').toggle()
end)

command('FickleExplain', 'Explain a diagnostic code, or the problem on this line', function(words)
  require('fickle.explain').show(words[1])
end, '?', function()
  return require('fickle.explain').codes()
end)

command('FickleViews', 'Show the three views of the class at the cursor', function()
  require('fickle.documents').views()
end)

local FORMATS = { 'text', 'latex' }
command('FickleDerive', 'Show the typing derivation of the method at the cursor', function(words)
  local format = words[1] or 'text'
  if not vim.list_contains(FORMATS, format) then
    return vim.notify('The format is text or latex.', vim.log.levels.ERROR)
  end
  require('fickle.documents').derivation(format)
end, '?', function()
  return FORMATS
end)

command('FickleStep', 'Step through the reduction of this program', function(options)
  require('fickle.stepper').open(options)
end, '*', function(lead, before)
  return require('fickle.options').choices('step', lead, before)
end)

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
