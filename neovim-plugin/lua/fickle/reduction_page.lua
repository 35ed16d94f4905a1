-- Lays out one configuration of a reduction, between the step that made it and the step that follows.
local Page = require('fickle.page')

local MATCHES = { exact = 'an exact match', loose = 'ahead in linking', none = 'no match' }

--- The text of a term, with the redex of `thread` between « and ».
local function text_of(term, thread)
  if type(term) == 'string' then
    return term
  end
  local text = table.concat(vim.tbl_map(function(piece)
    return text_of(piece, thread)
  end, term.pieces))
  return thread and term.redexOf == thread and '«' .. text .. '»' or text
end

local function location_of(place)
  if place.path then
    local position = { line = place.line - 1, character = place.column - 1 }
    return { uri = vim.uri_from_fname(place.path), range = { start = position, ['end'] = position } }
  end
end

--- A program's strings may hold line ends, which a line of a buffer cannot.
local function one_line(text)
  return (text:gsub('\n', '\\n'))
end

local function add_step(page, lead, step)
  local words = { ('%s: `(%s)%s`'):format(lead, step.rule, step.ours and '*' or '') }
  if step.via then
    table.insert(words, (' under (%s)'):format(table.concat(step.via, '), (')))
  end
  table.insert(words, ' in thread ' .. step.thread)
  if step.premises then
    table.insert(words, ', since ' .. table.concat(step.premises, ' and '))
  end
  if step.printed then
    table.insert(words, ', printing ' .. step.printed)
  end
  if step.ours then
    table.insert(words, step.departure and '. * It is ours, as ' .. step.departure or '. * The paper has no such rule')
  end
  page:prose(one_line(table.concat(words)) .. '.', { code_group = '@markup.link', link = location_of(step) })
  if step.inCms then
    page:prose(('  In CMS (%s):'):format(MATCHES[step.inCms.match]), { group = 'Comment' })
    for _, line in ipairs(step.inCms.lines) do
      page:verbatim('    ' .. line)
    end
  end
end

local function add_entry(page, entry, thread)
  local row = #page.lines
  local line = one_line('  ' .. entry.key .. (entry.key ~= '' and '  ' or '') .. text_of(entry.term, thread))
  page:verbatim(line)
  local first, last = line:find('«.*»')
  if entry.waitsFor then
    page:mark('Comment', row, 0, row, #line)
    page:prose('     waits for ' .. entry.waitsFor, { group = 'Comment' })
  elseif first then
    page:mark('Visual', row, first - 1, row, last)
  end
end

local function add_typing(page, typing)
  page:prose('typing', { group = '@markup.heading' })
  for _, line in ipairs(typing.lines) do
    page:prose('  ' .. one_line(line), { group = vim.startswith(line, '✗') and 'DiagnosticError' or nil })
  end
  if typing.holds == true then
    page:prose('  the invariant holds', { group = 'DiagnosticOk' })
  elseif typing.holds == false then
    page:prose('  ✗ the invariant fails', { group = 'DiagnosticError' })
  else
    page:prose('  not judged: ' .. typing.reason, { group = 'Comment' })
  end
end

--- The page for the configuration after `taken` steps of `run`, which is the server's answer.
---@param title string
return function(run, taken, title)
  local page, last, following = Page.new(), run.steps[taken], run.steps[taken + 1]
  local here = last and last.after or run.start
  local more = run.ending.verdict == 'incomplete' and ' or more' or ''
  page:prose(('%s, step %d of %d%s'):format(title, taken, #run.steps, more), { group = '@markup.heading' })
  if last then
    add_step(page, 'Last', last)
  end
  if following then
    add_step(page, 'Next', following)
  else
    local group = ({ ok = 'DiagnosticOk', incomplete = 'DiagnosticWarn' })[run.ending.verdict] or 'DiagnosticError'
    local ending = one_line(run.ending.verdict .. ': ' .. run.ending.message)
    page:prose(ending, { group = group, link = location_of(run.ending) })
  end
  if #here.movable > 1 then
    page:prose(('Threads %s can move.'):format(table.concat(here.movable, ', ')))
  end
  if here.typing and here.typing.holds == false then
    local lead = taken == run.firstBreak and 'first breaks here' or 'fails'
    page:prose(('✗ The invariant %s: %s.'):format(lead, one_line(here.typing.reason)), { group = 'DiagnosticError' })
  end
  page:blank()
  for _, part in ipairs(here.parts) do
    page:prose(part.label, { group = '@markup.heading' })
    for _, entry in ipairs(#part.entries > 0 and part.entries or { { key = '', term = '∅' } }) do
      add_entry(page, entry, following and following.thread)
    end
  end
  if here.typing then
    add_typing(page, here.typing)
  end
  page:blank()
  page:prose(('Up to step %d: %s'):format(#run.steps, one_line(table.concat(run.summary, ' '))), { group = 'Comment' })
  return page
end
