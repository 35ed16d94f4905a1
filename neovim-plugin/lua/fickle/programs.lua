-- Run and Explore, each in a child process that :FickleStop ends.
local M = {}

local quickfix = require('fickle.quickfix')

local KEPT_LINES = 500
local SHOWN_OUTPUTS = 10

local stop_running = function() end

function M.stop()
  stop_running()
  stop_running = function() end
end

--- The command line for a buffer's file, which is saved first.
local function command_for(buffer, action, options)
  local file = vim.api.nvim_buf_get_name(buffer)
  if file == '' then
    vim.notify('Save the program to a file first.', vim.log.levels.ERROR)
    return
  end
  -- The server's command may be longer than the executable, as in `python -m fickle lsp`.
  local server = vim.lsp.config.fickle.cmd
  local command = vim.iter(server):filter(function(word)
    return word ~= 'lsp' and word ~= '--stdio'
  end)
  command = vim.list_extend(command:totable(), { action, file })
  if vim.fn.executable(command[1]) == 0 then
    vim.notify(('`%s` is not found. See :checkhealth fickle.'):format(command[1]), vim.log.levels.ERROR)
    return
  end
  -- A second message would make Neovim wait for Enter, and hold back the result.
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd('silent update')
  end)
  M.stop()
  return vim.list_extend(command, require('fickle.options').resolved(options)), vim.fs.dirname(file)
end

function M.run(buffer, options)
  local command, folder = command_for(buffer, 'run', options or {})
  if not command then
    return
  end
  vim.cmd('botright 12new')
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
  local reason = result.schedule and result.schedule.message or result.limit or 'no schedule fails'
  local title = ('%s: %s (%d states)'):format(result.verdict, reason, result.states)
  local lines, outputs = { title }, result.verdict == 'ok' and result.outputs or {}
  for output in vim.iter(outputs):take(SHOWN_OUTPUTS) do
    if #output > 0 or #outputs > 1 then
      table.insert(lines, '  ' .. (#output > 0 and table.concat(output, ' | ') or '(nothing printed)'))
    end
  end
  if #outputs > SHOWN_OUTPUTS then
    table.insert(lines, ('  and %d more'):format(#outputs - SHOWN_OUTPUTS))
  end
  for _, note in ipairs(result.notes or {}) do
    table.insert(lines, note.text)
  end
  if result.suggestedMayWait then
    local flags = table.concat(result.suggestedMayWait, ' --may-wait ')
    table.insert(lines, ('If that is just an idle server, use :FickleExplore --may-wait %s'):format(flags))
  end
  return title, table.concat(lines, '\n')
end

local function report(finished, folder)
  if finished.signal ~= 0 then
    return vim.notify('Stopped exploring.')
  end
  local is_json, result = pcall(vim.json.decode, finished.stdout, { luanil = { object = true } })
  if not is_json then
    local level = finished.code == 0 and vim.log.levels.INFO or vim.log.levels.ERROR
    return vim.notify(vim.trim(finished.stdout .. finished.stderr), level)
  end
  local title, message = summary(result)
  local items = quickfix.of_findings(result, folder)
  -- An earlier failure must not outlast the search that no longer finds it.
  if #items > 0 or vim.fn.getqflist({ context = 0 }).context == 'fickle explore' then
    quickfix.set({ title = title, items = items, context = 'fickle explore' })
    vim.cmd(#items > 0 and 'botright copen' or 'cclose')
  end
  vim.notify(message)
end

function M.explore(buffer, options)
  local command, folder = command_for(buffer, 'explore', vim.list_extend(vim.list_slice(options or {}), { '--format', 'json' }))
  if command then
    vim.notify('Exploring; :FickleStop cancels.')
    local process = vim.system(command, { cwd = folder, text = true }, vim.schedule_wrap(function(finished)
      report(finished, folder)
    end))
    stop_running = function()
      if not process:is_closing() then
        process:kill('sigterm')
      end
    end
    vim.api.nvim_create_autocmd('VimLeavePre', { group = vim.api.nvim_create_augroup('fickle.run', {}), callback = M.stop })
  end
end

return M
