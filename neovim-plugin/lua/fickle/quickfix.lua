-- Quickfix items for what a run or a search has found. Each list starts with the failure.
local M = {}

--- The whole name of a file that the command has named while it ran in `folder`.
function M.file_of(folder, path)
  return vim.fs.normalize(vim.fn.isabsolutepath(path) == 1 and path or vim.fs.joinpath(folder, path))
end

local function item(folder, place, text, kind)
  local file = place.path and M.file_of(folder, place.path)
  local column = place.column
  if file and column and vim.fn.filereadable(file) == 1 then
    -- Fickle counts characters, and the quickfix list bytes.
    local line = vim.fn.readfile(file, '', place.line)[place.line] or ''
    column = math.max(vim.fn.byteidxcomp(line, column - 1), 0) + 1
  end
  return { filename = file, lnum = place.line, col = column, text = text, type = kind }
end

local function add_failure(items, folder, verdict, schedule)
  local function add(place, text, kind)
    table.insert(items, item(folder, place, text, kind))
  end
  local names = {}
  for _, one in ipairs(schedule.threadNames or {}) do
    names[one.thread] = (' (%s)'):format(one.name)
  end
  local function who(actor)
    return ('thread %d%s'):format(actor.thread, names[actor.thread] or '')
  end
  add(schedule.threads[1] or {}, ('%s: %s'):format(verdict, schedule.message), 'E')
  for _, cause in ipairs(schedule.causes or {}) do
    local when = cause.kind == 'wrote' and cause.step and (' in step %d'):format(cause.step + 1) or ''
    add(cause, ('%s %s%s'):format(who(cause), cause.text, when))
  end
  add({}, 'The steps that matter:')
  local folds, next_fold, folded_until = schedule.folds or {}, 1, 0
  for index = 0, #schedule.steps do
    if index == schedule.cycleStart then
      add({}, 'From here the steps can repeat for ever:')
    end
    while folds[next_fold] and folds[next_fold].from == index do
      local fold = folds[next_fold]
      add({}, ('… %s %s'):format(who(fold), fold.text))
      next_fold, folded_until = next_fold + 1, fold.to
    end
    local step = schedule.steps[index + 1]
    if step and (step.matters or not (step.minor or index < folded_until)) then
      add(step, ('%d. %s: %s'):format(index + 1, who(step), step.text))
    end
  end
end

--- Make a list. After an edit it shows where its lines have moved to, and that it is about the earlier text.
---@param files? string[] Other files whose edits count, besides those in the list.
function M.set(list, files)
  vim.fn.setqflist({}, ' ', list)
  local made, ticks = vim.fn.getqflist({ id = 0, items = 0 }), {}
  local buffers = vim.tbl_map(vim.fn.bufadd, files or {})
  for _, entry in ipairs(made.items) do
    table.insert(buffers, entry.bufnr)
  end
  for _, buffer in ipairs(buffers) do
    ticks[buffer] = vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick or 0
  end
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave' }, {
    group = vim.api.nvim_create_augroup('fickle.quickfix', {}),
    callback = function(event)
      local tick = ticks[event.buf]
      if tick and vim.bo[event.buf].modified and tick ~= vim.b[event.buf].changedtick then
        local now = vim.fn.getqflist({ id = made.id, items = 0, idx = 0 })
        if now.id == made.id then
          now.title = 'Before your edit: ' .. list.title
          vim.fn.setqflist({}, 'r', now)
        end
      end
    end,
  })
end

--- From the JSON of `fickle explore`.
function M.of_findings(result, folder)
  local items = {}
  for _, failure in ipairs(result.failures or { result.schedule and result }) do
    add_failure(items, folder, failure.verdict, failure.schedule)
  end
  for _, problem in ipairs(result.diagnostics or {}) do
    table.insert(items, item(folder, problem, problem.message, 'E'))
  end
  for _, stretch in ipairs(result.unreached or {}) do
    local what = stretch.isAssertion and 'this assertion, so it has shown nothing' or 'this code'
    table.insert(items, item(folder, stretch, 'no run reaches ' .. what, stretch.isAssertion and 'W' or 'N'))
  end
  for _, note in ipairs(result.notes or {}) do
    if note.path then
      table.insert(items, item(folder, note, note.text, 'N'))
    end
  end
  return items
end

--- From the `tests` in the JSON of `fickle test`. Each failed case is followed by what explains it.
function M.of_tests(cases, folder)
  local items = {}
  for _, case in ipairs(cases) do
    if not case.passed then
      local name = case.submission and ('%s, %s'):format(case.submission, case.case) or case.case
      table.insert(items, item(folder, case, ('%s: %s'):format(name, case.message), 'E'))
      if case.schedule or case.diagnostics then
        vim.list_extend(items, M.of_findings(case, folder))
      else
        for line in vim.gsplit(case.details or '', '\n', { trimempty = true }) do
          -- The list drops the spaces that start a text, which would spoil the columns of a difference.
          table.insert(items, { text = '│ ' .. line })
        end
      end
    end
  end
  return items
end

--- From the last lines that `fickle run` wrote: a failure's stack, or the errors that kept it from starting.
function M.of_run(lines, folder)
  local items, message, context = {}, nil, nil
  for _, coloured in ipairs(lines) do
    local line = coloured:gsub('\27%[[%d;]*m', ''):gsub('\r', '')
    message = line:match('^error%[.*') or message
    context = line:match('^  (thread %d+ .*)') or context
    local title, path, row, column = line:match('^    at (%S+) %((.+):(%d+):(%d+)%)')
    if not path then
      path, row, column = line:match('^%s*┌─ (.+):(%d+):(%d+)$')
    end
    if path and (message or #items > 0) then
      local place = { path = path, line = tonumber(row), column = tonumber(column) }
      local text = message or context or ('from ' .. (title or path))
      table.insert(items, item(folder, place, message and context and text .. ': ' .. context or text, message and 'E'))
      message, context = nil, nil
    end
  end
  return items
end

return M
