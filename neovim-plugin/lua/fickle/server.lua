-- Finds the language server, and the command that it is a part of.
local M = {}

--- How long completion on the command line waits for an answer. CTRL-C ends the wait.
M.PATIENCE_MS = 20000

---@param buffer? integer Without one, any Fickle server will do.
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = 'fickle' })[1]
end

--- The client of the current buffer. If there is none, the user is told.
function M.client_here()
  local client = M.client(0)
  if not client then
    local is_source = require('fickle').is_source(0)
    local advice = is_source and 'The Fickle server is not running. See :checkhealth fickle.'
    vim.notify(advice or 'Put the cursor in a Fickle file first.', vim.log.levels.ERROR)
  end
  return client
end

--- The server's command line with other arguments. It may be longer than a word, as in `python -m fickle`.
---@param arguments string[]
function M.command(arguments)
  local configured = vim.lsp.config.fickle.cmd
  local program = vim.tbl_filter(function(word)
    return word ~= 'lsp' and word ~= '--stdio'
  end, type(configured) == 'table' and configured or { 'fickle' })
  return vim.list_extend(program, arguments)
end

return M
