-- The page that explains a diagnostic's code, from the server.
local M = {}

local LISTED = '\n%- `([%l-]+)`'

local function server()
  return vim.lsp.get_clients({ name = 'fickle' })[1]
end

--- That of the problem nearest to the cursor on its line.
local function code_here()
  local found, column = vim.diagnostic.get(0, { lnum = vim.fn.line('.') - 1 }), vim.fn.col('.') - 1
  local function distance(problem)
    return math.max(problem.col - column, column - problem.end_col, 0)
  end
  table.sort(found, function(a, b)
    return distance(a) < distance(b)
  end)
  local nearest = vim.iter(found):find(function(problem)
    return problem.source == 'fickle'
  end)
  return nearest and nearest.code
end

--- Each paragraph on one line, so that it wraps at the window's edge alone.
local function unwrapped(page)
  local parts = vim.split(page, '```', { plain = true })
  for index = 1, #parts, 2 do
    parts[index] = parts[index]:gsub('([^\n])\n([^\n-])', '%1 %2')
  end
  return table.concat(parts, '```')
end

local function open(page)
  local buffer, window = require('fickle.documents').open('explanation', 'markdown', unwrapped(page.text))
  vim.api.nvim_set_current_win(window)
  vim.cmd('setlocal wrap conceallevel=2 concealcursor=n')
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, desc = 'Close the explanation' })
  vim.keymap.set('n', '<CR>', function()
    local code = ('\n' .. vim.api.nvim_get_current_line()):match(LISTED)
    return code and M.show(code)
  end, { buffer = buffer, desc = 'Explain the code on this line' })
end

---@param code? string Without one, that of the problem on this line, or else the list of all.
function M.show(code)
  local client = server()
  if not client then
    return vim.notify('The Fickle server is not running. Open a Fickle file first.', vim.log.levels.ERROR)
  end
  client:request('fickle/explanation', { code = code or code_here() or vim.NIL }, function(problem, page)
    if problem then
      return vim.notify(problem.message, vim.log.levels.ERROR)
    end
    open(page)
  end)
end

function M.complete(lead)
  local client, codes = server(), {}
  local answer = client and client:request_sync('fickle/explanation', vim.empty_dict(), 2000)
  for code in (answer and answer.result and answer.result.text or ''):gmatch(LISTED) do
    if vim.startswith(code, lead) then
      table.insert(codes, code)
    end
  end
  return codes
end

return M
