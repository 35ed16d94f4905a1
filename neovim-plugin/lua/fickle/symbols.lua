-- Backslash abbreviations for the symbols that keyboards lack.
local M = {}

--- The table of web/views/symbols.ts, which states the rules. `#{}` is where the cursor stops.
M.SYMBOLS = {
  down = '⇓',
  effect = '⟨{#{}}, {#{}}⟩',
  langle = '⟨#{}⟩',
  rangle = '⟩',
  ['<'] = '⟨#{}⟩',
  ['>'] = '⟩',
}

local group = vim.api.nvim_create_augroup('fickle.symbols', {})

function M.expand(name)
  local stop = 0
  vim.snippet.expand((M.SYMBOLS[name]:gsub('#{}', function()
    stop = stop + 1
    return '$' .. stop
  end)))
end

--- Plain keys where they will do, since `.` can repeat those.
local function keys_for(name)
  local parts = vim.split(M.SYMBOLS[name], '#{}', { plain = true })
  if #parts > 2 then
    return vim.keycode(("<Cmd>lua require('fickle.symbols').expand('%s')<CR>"):format(name))
  end
  return table.concat(parts) .. vim.keycode('<C-G>U<Left>'):rep(vim.fn.strchars(parts[2] or ''))
end

local function convert()
  local line, column = vim.api.nvim_get_current_line(), vim.fn.col('.')
  local before = line:sub(1, column - 1)
  local word = before:match('\\(%l*)$')
  local name = word == '' and vim.v.char or word
  local _, quotes = before:gsub('\\.', ''):gsub('"', '')
  if not M.SYMBOLS[name] or quotes % 2 == 1 then
    return
  end
  local is_typed_over = M.SYMBOLS[name] == '⟩' and vim.startswith(line:sub(column), '⟩')
  local erase = vim.keycode(('<BS>'):rep(#word + 1) .. (is_typed_over and '<Del>' or ''))
  -- The text cannot be changed from here. Each of these goes in front of the keys that are waiting.
  if word ~= '' and vim.v.char ~= ' ' then
    vim.api.nvim_feedkeys(vim.v.char, 'in', true)
  end
  vim.api.nvim_feedkeys(erase .. keys_for(name), 'in', false)
  vim.v.char = ''
end

function M.attach()
  vim.api.nvim_create_autocmd('InsertCharPre', { group = group, buffer = 0, callback = convert })
end

function M.detach()
  vim.api.nvim_clear_autocmds({ group = group, buffer = 0 })
end

return M
