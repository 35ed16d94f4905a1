-- Run and Explore, each in a child process that :FickleStop ends.
local M = {}

local fickle = require('fickle')
local quickfix = require('fickle.quickfix')

local KEPT_LINES = 500
local OUTPUT_HEIGHT = 12
local SHOWN_OUTPUTS = 10

local output
--- The mark that the last search suggested, with its file and the function that repeats that search.
local suggestion
local stop_running = function() end

function M.stop()
  stop_running()
  stop_running = function() end
end

local function refuse(message)
  vim.notify(message, vim.log.levels.ERROR)
end

--- The command reads from disk, so all edits to programs and manifests are saved.
local function save_edits()
  for _, edited in ipairs(vim.fn.getbufinfo({ bufmodified = 1 })) do
    local is_read = fickle.is_source(edited.bufnr) or vim.fs.basename(edited.name) == 'fickle.toml'
    if is_read and edited.name ~= '' then
      vim.api.nvim_buf_call(edited.bufnr, function()
        -- A second message would make Neovim wait for Enter, and hold back the result.
        vim.cmd('silent update')
      end)
    end
  end
end

--- Call `start` with the file of the program in sight or, if that has only classes, of one beside it.
local function with_program(start)
  local buffer = fickle.source_in_sight()
  if not buffer then
    return refuse('Open a Fickle file first.')
  end
  local file, client = vim.api.nvim_buf_get_name(buffer), require('fickle.server').client(buffer)
  local function choose(_, entries)
    -- Where there is no other program, the command itself says what to do.
    if not entries or #entries.programs == 0 then
      return start(file)
    end
    local programs = vim.tbl_map(vim.uri_to_fname, entries.programs)
    if #programs == 1 and entries.advice == '' then
      return start(programs[1])
    end
    local problem = vim.trim(('%s has no top-level statements. %s'):format(vim.fs.basename(file), entries.advice))
    vim.ui.select(programs, {
      prompt = problem .. ' Which program should start?',
      format_item = function(program)
        return vim.fn.fnamemodify(program, ':~:.')
      end,
    }, function(program)
      return program and start(program)
    end)
  end
  local params = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  if not (client and client:request('fickle/entries', params, choose, buffer)) then
    start(file)
  end
end

--- Save all edits, and give the command line that has these arguments. If that fails, the user is told.
local function command_after_saving(arguments)
  local command = require('fickle.server').command(arguments)
  if vim.fn.executable(command[1]) == 0 then
    return refuse(('`%s` is not found. See :checkhealth fickle.'):format(command[1]))
  end
  local is_saved, problem = pcall(save_edits)
  if not is_saved then
    return refuse('An edited file could not be saved: ' .. (problem:match('E%d+: [^\n]*') or problem))
  end
  return command
end

--- Get ready to run a program, and give the command line and its folder.
local function prepare(action, file, options)
  local command = command_after_saving({ action, file, unpack(require('fickle.options').resolved(options)) })
  if not command then
    return
  end
  if vim.fn.filereadable(file) == 0 then
    return refuse('Save the program to a file first.')
  end
  M.stop()
  return command, vim.fs.dirname(file)
end

--- An empty buffer in the window of the last run's output, or else in a new one.
local function open_output()
  local window = output and vim.fn.bufwinid(output) or -1
  output = vim.api.nvim_create_buf(false, true)
  vim.bo[output].bufhidden = 'wipe'
  if window == -1 then
    vim.api.nvim_open_win(output, true, { split = 'below', win = -1, height = OUTPUT_HEIGHT })
  else
    vim.api.nvim_set_current_win(window)
    vim.cmd.buffer({ output, bang = true })
  end
end

local function run(file, options)
  local command, folder = prepare('run', file, options)
  if not command then
    return
  end
  open_output()
  -- The terminal's own lines are wrapped, which would cut a place in two.
  local lines = { '' }
  local job = vim.fn.jobstart(command, {
    term = true,
    cwd = folder,
    on_stdout = function(_, data)
      lines[#lines] = lines[#lines] .. data[1]
      vim.list_extend(lines, data, 2)
      lines = vim.list_slice(lines, math.max(#lines - KEPT_LINES, 1))
    end,
    on_exit = function(_, status)
      local items = vim.list_contains({ 1, 3, 4 }, status) and quickfix.of_run(lines, folder) or {}
      if #items > 0 then
        quickfix.set({ title = 'fickle run', items = items })
        vim.notify('The run has failed; :cfirst goes to the place.', vim.log.levels.WARN)
      end
    end,
  })
  stop_running = function()
    vim.fn.jobstop(job)
  end
end

local function summary(result)
  if result.verdict == 'invalid' then
    local title = 'invalid: the program has errors, so it was not explored'
    return title, title
  end
  local reason = result.schedule and result.schedule.message or result.limit or 'no schedule fails'
  local title = ('%s: %s (%d states)'):format(result.verdict, reason, result.states)
  local lines, outputs = { title }, result.verdict == 'ok' and result.outputs or {}
  for printed in vim.iter(outputs):take(SHOWN_OUTPUTS) do
    if #printed > 0 or #outputs > 1 then
      table.insert(lines, '  ' .. (#printed > 0 and table.concat(printed, ' | ') or '(nothing printed)'))
    end
  end
  if #outputs > SHOWN_OUTPUTS then
    table.insert(lines, ('  and %d more'):format(#outputs - SHOWN_OUTPUTS))
  end
  for _, note in ipairs(result.notes or {}) do
    table.insert(lines, note.text)
  end
  local first, mark = (result.unreached or {})[1], result.suggestedMark
  if first then
    local what = first.isAssertion and 'Some assertions have shown nothing, since no run reaches them'
      or 'No run reaches some of the code'
    table.insert(lines, what .. '; :copen lists the places.')
  end
  if mark then
    local offer = 'If %s:%d is a server that waits for more work, :FickleMarkIdle marks it `//~ may-wait`.'
    vim.list_extend(lines, { offer:format(mark.path, mark.line), mark.warning })
  end
  return title, table.concat(lines, '\n')
end

local function report(finished, folder, again)
  if finished.signal ~= 0 then
    return vim.notify('Stopped exploring.')
  end
  local is_json, result = pcall(vim.json.decode, finished.stdout, { luanil = { object = true } })
  if not is_json then
    local level = finished.code == 0 and vim.log.levels.INFO or vim.log.levels.ERROR
    return vim.notify(vim.trim(finished.stdout .. finished.stderr), level)
  end
  local mark = result.suggestedMark
  suggestion = mark and { mark = mark, file = quickfix.file_of(folder, mark.path), again = again }
  require('fickle.unreached').show(result, folder)
  local title, message = summary(result)
  local items = quickfix.of_findings(result, folder)
  -- An earlier failure must not outlast the search that no longer finds it.
  if #items > 0 or vim.fn.getqflist({ context = 0 }).context == 'fickle explore' then
    local files = vim.tbl_map(function(file)
      return quickfix.file_of(folder, file)
    end, result.files or {})
    quickfix.set({ title = title, items = items, context = 'fickle explore' }, files)
    vim.cmd(#items > 0 and result.verdict ~= 'ok' and 'botright copen' or 'cclose')
  end
  vim.notify(message)
end

local function explore(file, options)
  local command, folder = prepare('explore', file, options)
  if not command then
    return
  end
  vim.notify('Exploring; :FickleStop cancels.')
  vim.list_extend(command, { '--format', 'json' })
  local process = vim.system(command, { cwd = folder, text = true }, vim.schedule_wrap(function(finished)
    report(finished, folder, function()
      explore(file, options)
    end)
  end))
  stop_running = function()
    if not process:is_closing() then
      process:kill('sigterm')
    end
  end
end

--- Save all edits and start `fickle`. `on_exit` is called unless it is stopped.
---@param activity string What the user is told, such as "Testing".
function M.in_background(activity, arguments, folder, on_exit)
  local command, is_stopped = command_after_saving(arguments), false
  if not command then
    return
  end
  M.stop()
  vim.notify(activity .. '; :FickleStop cancels.')
  local process = vim.system(command, { cwd = folder, text = true }, vim.schedule_wrap(function(finished)
    if not is_stopped then
      on_exit(finished)
    end
  end))
  stop_running = function()
    if not process:is_closing() then
      is_stopped = true
      -- An interrupt lets the command end its own workers.
      process:kill('sigint')
      vim.notify(('Stopped %s.'):format(activity:lower()))
    end
  end
end

function M.run(options)
  with_program(function(file)
    run(file, options)
  end)
end

function M.explore(options)
  with_program(function(file)
    explore(file, options)
  end)
end

--- Insert the `//~ may-wait` that the last search suggested, and search again.
function M.mark_idle()
  if not suggestion then
    return refuse('No mark is suggested. :FickleExplore suggests one if a server waits for more work.')
  end
  local buffer, insert, again = vim.fn.bufadd(suggestion.file), suggestion.mark.insert, suggestion.again
  vim.fn.bufload(buffer)
  local line = vim.fn.getbufoneline(buffer, insert.line)
  local start_of_long_line = suggestion.mark.source:match('^(.*)…$')
  if vim.trim(line) ~= suggestion.mark.source and not (start_of_long_line and line:find(start_of_long_line, 1, true)) then
    return refuse('The line has changed or moved since the search. Use :FickleExplore again.')
  end
  local row, byte = insert.line - 1, vim.str_byteindex(line, 'utf-32', insert.column - 1, false)
  vim.api.nvim_buf_set_text(buffer, row, byte, row, byte, { insert.text })
  suggestion = nil
  again()
end

vim.api.nvim_create_autocmd('VimLeavePre', { callback = M.stop })

return M
