-- The options and keys of a buffer in any of the dialects.
local enabled = require('fickle').enabled

local M = {}

local function set(options)
  for name, value in pairs(options) do
    vim.api.nvim_set_option_value(name, value, { scope = 'local' })
    vim.b.undo_ftplugin = ('%s\nsetlocal %s<'):format(vim.b.undo_ftplugin, name)
  end
end

--- Turn on whatever needs the parser, in the current buffer.
function M.start_parser()
  if not require('fickle.parser').load() then
    vim.notify_once('Run :FickleBuildParser for Fickle highlighting, folds and indents.', vim.log.levels.WARN)
    return
  end
  vim.treesitter.start(0)
  if enabled('indent') then
    set({ indentexpr = "v:lua.require'fickle.indent'.at(v:lnum)", indentkeys = '0{,0},0),0],!^F,o,O,e' })
  end
  if enabled('folds') then
    set({ foldmethod = 'expr', foldexpr = 'v:lua.vim.treesitter.foldexpr()' })
    -- At the default level, a file would open with every class folded away.
    if vim.go.foldlevel == 0 and vim.go.foldlevelstart < 0 then
      set({ foldlevel = 99 })
    end
  end
end

function M.set_up()
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1
  vim.b.undo_ftplugin = "call v:lua.require'fickle.buffer'.tear_down()"
  set({
    commentstring = '// %s',
    comments = 's1:/*,mb:*,ex:*/,://',
    formatoptions = vim.bo.formatoptions:gsub('[tcroql]', '') .. 'croql',
    matchpairs = '(:),{:},[:],⟨:⟩',
    expandtab = true,
    shiftwidth = 2,
    softtabstop = -1,
  })
  if enabled('symbols') and vim.bo.filetype == 'fickle' then
    require('fickle.symbols').attach()
  end
  M.start_parser()
end

function M.tear_down()
  vim.treesitter.stop()
  require('fickle.symbols').detach()
end

return M
