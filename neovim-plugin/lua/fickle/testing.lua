-- Runs tests, and records what a program does as marks. Both use `fickle test` in a child process.
local M = {}

local programs = require('fickle.programs')
local quickfix = require('fickle.quickfix')

local CONTEXT = 'fickle test'

local function refuse(message)
  vim.notify(message, vim.log.levels.ERROR)
end

local function report(finished, folder)
  local is_json, result = pcall(vim.json.decode, finished.stdout, { luanil = { object = true } })
  if not is_json or #result.tests == 0 then
    local said = vim.trim((is_json and '' or finished.stdout) .. finished.stderr)
    return vim.notify(said, finished.code == 0 and vim.log.levels.INFO or vim.log.levels.ERROR)
  end
  local title = ('fickle test: %d passed, %d failed'):format(result.passed, result.failed)
  -- An earlier failure must not outlast the run that no longer finds it.
  if result.failed > 0 or vim.fn.getqflist({ context = 0 }).context == CONTEXT then
    quickfix.set({ title = title, items = quickfix.of_tests(result.tests, folder), context = CONTEXT })
    vim.cmd(result.failed > 0 and 'botright copen' or 'cclose')
  end
  vim.notify(vim.trim(title .. '\n' .. finished.stderr), finished.code == 0 and vim.log.levels.INFO or vim.log.levels.WARN)
end

---@param arguments string[] Those of `fickle test`.
function M.test(arguments)
  local folder = vim.fn.getcwd()
  local command = vim.list_extend({ 'test', '--format', 'json' }, arguments)
  programs.in_background('Testing', command, folder, function(finished)
    report(finished, folder)
  end)
end

--- Change only the lines that differ, so that the cursor and the signs stay. Tell whether any did.
local function set_text(buffer, text)
  local old = table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
  local new = text:gsub('\n$', '')
  local hunks = (vim.text.diff or vim.diff)(old .. '\n', new .. '\n', { result_type = 'indices' })
  local lines = vim.split(new, '\n')
  for hunk in vim.iter(hunks):rev() do
    local old_start, old_count, new_start, new_count = unpack(hunk)
    -- A hunk that removes nothing names the line before it.
    local first = old_count == 0 and old_start or old_start - 1
    local replacement = vim.list_slice(lines, new_start, new_start + new_count - 1)
    vim.api.nvim_buf_set_lines(buffer, first, first + old_count, true, replacement)
  end
  return #hunks > 0
end

function M.record()
  local buffer = require('fickle').source_in_sight()
  local file = buffer and vim.api.nvim_buf_get_name(buffer) or ''
  if file == '' then
    return refuse(buffer and 'Save the program to a file first.' or 'Open a Fickle file first.')
  end
  local tick
  programs.in_background('Recording', { 'test', '--record', file }, vim.fn.getcwd(), function(finished)
    if finished.code ~= 0 then
      refuse('No marks were recorded.\n' .. vim.trim(finished.stderr))
    elseif not vim.api.nvim_buf_is_loaded(buffer) or vim.b[buffer].changedtick ~= tick then
      refuse('No marks were recorded, since the file was edited meanwhile.')
    elseif not vim.bo[buffer].modifiable then
      refuse("No marks were recorded, since 'modifiable' is off.")
    elseif set_text(buffer, finished.stdout) then
      vim.notify('Recorded the marks. Read them, since they record a bug as readily as anything else.')
    else
      vim.notify('The marks already say what the program does.')
    end
  end)
  -- Starting has saved the buffer, which counts as a change.
  tick = vim.b[buffer].changedtick
end

return M
