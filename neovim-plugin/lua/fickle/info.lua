-- The split that follows the cursor. Closed, it has no autocommand; out of sight, it asks for nothing.
local Page = require('fickle.page')
local Split = require('fickle.split')
local server = require('fickle.server')

local M = {}

local EVENTS = { 'BufEnter', 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI', 'DiagnosticChanged' }

local split
local shows_derivation = false
local refreshes = 0

--- Ask about the cursor in the window of the code.
local function ask(method, format, on_answer)
  local buffer = vim.api.nvim_win_is_valid(split.source) and vim.api.nvim_win_get_buf(split.source)
  local client = buffer and server.client(buffer)
  if client then
    local parameters = vim.lsp.util.make_position_params(split.source, client.offset_encoding)
    parameters.format = format
    client:request(method, parameters, function(_, answer)
      on_answer(answer)
    end, buffer)
  end
end

local function page_of(info, derivation)
  local page, locations = Page.new(), {}
  for _, link in ipairs(info.links) do
    locations[link.line + 1] = link.location
  end
  for number, line in ipairs(vim.split(info.text, '\n', { trimempty = true })) do
    page:markdown(line, locations[number])
  end
  if derivation then
    page:blank()
    page:prose('Derivation', { group = '@markup.heading' })
    page:verbatim(derivation.text)
  end
  return page
end

local function refresh()
  if not split:window() then
    return
  end
  if server.client(0) then
    split.source = vim.api.nvim_get_current_win()
  end
  refreshes = refreshes + 1
  local this_refresh = refreshes
  ask('fickle/info', nil, function(info)
    local function show(derivation)
      if info and this_refresh == refreshes then
        split:show(page_of(info, derivation))
      end
    end
    if shows_derivation then
      ask('fickle/derivation', 'text', show)
    else
      show()
    end
  end)
end

local function toggle_derivation()
  shows_derivation = not shows_derivation
  vim.wo[0][0].wrap = not shows_derivation
  refresh()
end

local function yank_latex()
  local register = vim.v.register
  ask('fickle/derivation', 'latex', function(derivation)
    if not derivation then
      return vim.notify(require('fickle.documents').NO_BODY)
    end
    vim.fn.setreg(register, derivation.text)
    vim.notify('Yanked the derivation as LaTeX.')
  end)
end

--- Closes the split if it is in sight, and otherwise opens it here.
function M.toggle()
  if split and split:window() then
    return split:close()
  end
  if not server.client_here() then
    return
  end
  shows_derivation = false
  split = Split.open('info', {
    { '<CR>', 'source', Split.go_to_source },
    { 'D', 'derivation', toggle_derivation },
    { 'Y', 'yank LaTeX', yank_latex },
  })
  split:on(EVENTS, require('fickle.debounced')(refresh))
  refresh()
end

return M
