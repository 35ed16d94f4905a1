-- Quickfix items for what a run or a search has found. Each list starts with the failure.
local M = {}

local function item(folder, place, text, kind)
  local file = place.path and vim.fs.normalize(place.path)
  if file and vim.fn.isabsolutepath(file) == 0 then
    file = vim.fs.normalize(vim.fs.joinpath(folder, file))
  end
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
  add(schedule.threads[1] or {}, ('%s: %s'):format(verdict, schedule.message), 'E')
  for _, cause in ipairs(schedule.causes or {}) do
    local when = cause.kind == 'wrote' and (' in step %d'):format(cause.step + 1) or ''
    add(cause, ('thread %d %s%s'):format(cause.thread, cause.text, when))
  end
  add({}, 'The steps that matter:')
  local folds, next_fold, folded_until = schedule.folds or {}, 1, 0
  for index = 0, #schedule.steps do
    if index == schedule.cycleStart then
      add({}, 'From here the steps can repeat for ever:')
    end
    while folds[next_fold] and folds[next_fold].from == index do
      local fold = folds[next_fold]
      add({}, ('… thread %d %s'):format(fold.thread, fold.text))
      next_fold, folded_until = next_fold + 1, fold.to
    end
    local step = schedule.steps[index + 1]
    if step and (step.matters or not (step.minor or index < folded_until)) then
      add(step, ('%d. thread %d: %s'):format(index + 1, step.thread, step.text))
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
  for _, note in ipairs(result.notes or {}) do
    if note.path then
      table.insert(items, item(folder, note, note.text, 'N'))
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
