-- Completion for the options of :FickleRun, :FickleExplore and :FickleStep, which are those of the command line.
local server = require('fickle.server')

local M = {}

M.names = {
  run = { '--no-sync', '--may-wait', '--seed', '--schedule', '--trace', '--max-steps', '--unchecked', '--engine' },
  explore = {
    '--no-sync', '--starvation', '--may-wait', '--all', '--no-reduce', '--max-states', '--save-schedule', '--unchecked',
  },
  step = { '--no-sync', '--unchecked', '--threads', '--schedule', '--engine', '--request' },
}

local takes_a_file = { ['--schedule'] = true, ['--save-schedule'] = true }

--- Each `Class.method` of a buffer, from the server's outline.
local function methods(buffer)
  local client = server.client(buffer)
  local parameters = { textDocument = vim.lsp.util.make_text_document_params(buffer) }
  local answer = client and client:request_sync('textDocument/documentSymbol', parameters, server.PATIENCE_MS, buffer)
  local found = {}
  local function collect(class, symbols)
    for _, symbol in ipairs(symbols or {}) do
      if symbol.kind == vim.lsp.protocol.SymbolKind.Method then
        found[class .. '.' .. symbol.name:match('^[^(]*')] = true
      end
      collect(class, symbol.children)
    end
  end
  for _, class in ipairs(answer and answer.result or {}) do
    collect(class.name, class.children)
  end
  return vim.fn.sort(vim.tbl_keys(found))
end

--- What can stand in the place of `lead`, which ends the command line `before`.
---@return string[] choices, boolean? are_matches True for paths, in which `~` may have been expanded.
function M.choices(command, lead, before)
  local previous = before:sub(1, #before - #lead):match('(%S+)%s+$')
  if takes_a_file[previous] then
    return vim.fn.getcompletion(lead, 'file'), true
  elseif previous == '--may-wait' then
    return methods(require('fickle').source_in_sight() or 0)
  elseif previous == '--engine' then
    return command == 'step' and { 'cms' } or { 'machine', 'cms' }
  elseif vim.list_contains({ '--seed', '--max-steps', '--max-states', '--threads', '--request' }, previous) then
    return {}
  end
  return M.names[command]
end

--- The command runs in the program's folder, but a path was typed from the current one.
function M.resolved(words)
  local result = {}
  for index, word in ipairs(words) do
    local option, path = word:match('^(%-%-[%w-]+)=(.+)$')
    if takes_a_file[option] then
      word = option .. '=' .. vim.fn.fnamemodify(path, ':p')
    elseif takes_a_file[words[index - 1]] then
      word = vim.fn.fnamemodify(word, ':p')
    end
    result[index] = word
  end
  return result
end

return M
