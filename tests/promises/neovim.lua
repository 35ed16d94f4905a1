-- Prints what the plugin in the folder `arg[1]` offers, one fact a line.
vim.opt.runtimepath:append(arg[1])
vim.cmd('runtime! plugin/fickle.lua ftdetect/fickle.lua')

local function offers(kind, names)
  for _, name in ipairs(names) do
    io.write(kind, ' ', name, '\n')
  end
end

offers('command', vim.fn.getcompletion('Fickle', 'command'))
offers('command FickleDerive', vim.fn.getcompletion('FickleDerive ', 'cmdline'))
offers('highlight', vim.fn.getcompletion('Fickle', 'highlight'))
offers('statusline gives a', { type(require('fickle').statusline()) })

local config = vim.lsp.config.fickle
offers('lens command', vim.tbl_keys(config.commands))
offers('setting inlayHints', vim.tbl_keys(config.settings.fickle.inlayHints))
for _, filetype in ipairs(config.filetypes) do
  offers('filetype', { vim.filetype.match({ filename = 'a.' .. filetype }) })
end

-- An option counts if some part of the plugin asks for it, and `vim.g.fickle` turns it off.
local enabled = require('fickle').enabled
for _, path in ipairs(vim.fn.globpath(arg[1], '**/*.lua', false, true)) do
  for option in table.concat(vim.fn.readfile(path), '\n'):gmatch('enabled%([\'"]([%w_]+)') do
    vim.g.fickle = nil
    local is_on = enabled(option)
    vim.g.fickle = { [option] = false }
    offers('option', { is_on and not enabled(option) and option or nil })
  end
end
