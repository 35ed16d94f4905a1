-- Run and Explore, each in a child process that :FickleStop ends.
local M = {}

local stop_running = function() end

function M.stop()
  stop_running()
  stop_running = function() end
end

--- The command line for a buffer's file, which is saved first.
local function command_for(buffer, ...)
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
  command = vim.list_extend(command:totable(), { ... })
  if vim.fn.executable(command[1]) == 0 then
    vim.notify(('`%s` is not found. See :checkhealth fickle.'):format(command[1]), vim.log.levels.ERROR)
    return
  end
  vim.api.nvim_buf_call(buffer, vim.cmd.update)
  M.stop()
  return vim.list_extend(command, { file }), vim.fs.dirname(file)
end

function M.run(buffer)
  local command, folder = command_for(buffer, 'run')
  if command then
    vim.cmd('botright 12new')
    local job = vim.fn.jobstart(command, { term = true, cwd = folder })
    stop_running = function()
      vim.fn.jobstop(job)
    end
  end
end

local function report(finished, folder)
  if finished.signal ~= 0 then
    return vim.notify('Stopped exploring.')
  elseif finished.stdout == '' then
    return vim.notify(finished.stderr, vim.log.levels.ERROR)
  end
  local result = vim.json.decode(finished.stdout, { luanil = { object = true } })
  local schedule = result.schedule
  local reason = schedule and schedule.message or result.limit or 'no schedule fails'
  local title = ('%s: %s (%d states)'):format(result.verdict, reason, result.states)
  vim.notify(title)
  if schedule then
    local items = vim.iter(vim.list_extend(schedule.steps, schedule.threads)):map(function(step)
      local text = ('thread %d: %s'):format(step.thread, step.text)
      local file = step.path and vim.fs.normalize(vim.fs.joinpath(folder, step.path))
      return { filename = file, lnum = step.line, col = step.column, text = text }
    end)
    vim.fn.setqflist({}, ' ', { title = title, items = items:totable() })
    vim.cmd('botright copen')
  end
end

function M.explore(buffer)
  local command, folder = command_for(buffer, 'explore', '--format', 'json')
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
