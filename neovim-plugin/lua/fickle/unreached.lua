-- Dims the statements that no run reaches, until the next edit.
local M = {}

local NAMESPACE = vim.api.nvim_create_namespace('fickle.unreached')
local GROUP = 'fickle.unreached'

--- The result that is dimmed.
local shown

function M.clear()
  shown = nil
  vim.api.nvim_create_augroup(GROUP, {})
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    vim.api.nvim_buf_clear_namespace(buffer, NAMESPACE, 0, -1)
  end
end

--- Fickle counts characters from one, and a buffer bytes from zero.
local function byte_at(buffer, line, column)
  return vim.str_byteindex(vim.fn.getbufoneline(buffer, line), 'utf-32', column - 1, false)
end

local function dim(buffer, stretches)
  for _, one in ipairs(stretches) do
    vim.api.nvim_buf_set_extmark(buffer, NAMESPACE, one.line - 1, byte_at(buffer, one.line, one.column), {
      end_row = one.endLine - 1,
      end_col = byte_at(buffer, one.endLine, one.endColumn),
      hl_group = 'DiagnosticUnnecessary',
      strict = false,
    })
  end
end

--- From the JSON of `fickle explore`. A file that is not open is dimmed when it is read.
function M.show(result, folder)
  M.clear()
  shown = result
  local function changed()
    if shown == result then
      M.clear()
    end
    return true
  end
  local stretches = {}
  local function of_file(path)
    local buffer = vim.fn.bufadd(require('fickle.quickfix').file_of(folder, path))
    stretches[buffer] = stretches[buffer] or {}
    return stretches[buffer]
  end
  vim.iter(result.files or {}):each(of_file)
  for _, one in ipairs(result.unreached or {}) do
    table.insert(of_file(one.path), one)
  end
  for buffer, own in pairs(stretches) do
    -- Edits were saved when the search began, so this one was made during it.
    if vim.fn.getbufvar(buffer, '&modified') == 1 then
      return M.clear()
    end
    local function start()
      dim(buffer, own)
      vim.api.nvim_buf_attach(buffer, false, { on_lines = changed, on_reload = changed, on_detach = changed })
    end
    if vim.api.nvim_buf_is_loaded(buffer) then
      start()
    else
      vim.api.nvim_create_autocmd('BufReadPost', { group = GROUP, buffer = buffer, once = true, callback = start })
    end
  end
end

return M
