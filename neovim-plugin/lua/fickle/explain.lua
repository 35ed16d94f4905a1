-- The page that explains a diagnostic's code, from the server.
local Page = require('fickle.page')
local server = require('fickle.server')

local M = {}

local LISTED = '^%- `([%l-]+)`'

--- The code of the problem nearest to the cursor on its line.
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

--- Each paragraph becomes one line, so that it wraps at the window's edge alone.
local function add_prose(page, markdown)
  for line in vim.gsplit(markdown:gsub('([^\n])\n *([^\n -])', '%1 %2'), '\n') do
    page:markdown(line, line:match(LISTED))
  end
end

local function rendered(markdown)
  local page = Page.new()
  for index, part in ipairs(vim.split(markdown, '\n```')) do
    local fence, text = part:match('^([^\n]*)\n?(.*)')
    if index % 2 == 1 then
      add_prose(page, index == 1 and part or text)
    else
      local file = fence:match('title="(.-)"')
      if file then
        page:prose(('  `%s`:'):format(file))
      end
      page:program(vim.split(text, '\n'), fence:match('^%w*'))
    end
  end
  return page
end

local function open(markdown)
  local page, keys = rendered(markdown), {}
  if next(page.links) then
    keys[1] = { '<CR>', 'explain', function(split)
      return split:link() and M.show(split:link())
    end }
  end
  local split = require('fickle.split').open('explanation', keys)
  split:show(page)
  vim.api.nvim_set_current_win(split:window())
end

---@param code? string Without one, that of the problem on this line, or else the list of all.
function M.show(code)
  local client = server.client() or server.client_here()
  if not client then
    return
  end
  client:request('fickle/explanation', { code = code or code_here() or vim.NIL }, function(problem, answer)
    if problem then
      return vim.notify(problem.message, vim.log.levels.ERROR)
    end
    open(answer.text)
  end)
end

--- Every code, for completion.
function M.codes()
  local client, codes = server.client(), {}
  local answer = client and client:request_sync('fickle/explanation', vim.empty_dict(), server.PATIENCE_MS)
  for line in vim.gsplit(vim.tbl_get(answer or {}, 'result', 'text') or '', '\n') do
    codes[#codes + 1] = line:match(LISTED)
  end
  return codes
end

return M
