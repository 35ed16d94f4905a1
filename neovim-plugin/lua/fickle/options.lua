-- Completion for the options of :FickleRun and :FickleExplore, which are those of the command line.
local M = {}

M.names = {
  run = { '--no-sync', '--may-wait', '--seed', '--schedule', '--trace', '--max-steps', '--unchecked', '--engine' },
  explore = {
    '--no-sync', '--starvation', '--may-wait', '--all', '--no-reduce', '--max-states', '--save-schedule', '--unchecked',
  },
}

local takes_a_file = { ['--schedule'] = true, ['--save-schedule'] = true }

--- Each `Class.method` of this buffer, from the server's outline.
local function methods()
  local client = vim.lsp.get_clients({ bufnr = 0, name = 'fickle' })[1]
  local parameters = { textDocument = vim.lsp.util.make_text_document_params() }
  local answer = client and client:request_sync('textDocument/documentSymbol', parameters, 2000, 0)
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

function M.complete(command, lead, before)
  local previous = before:sub(1, #before - #lead):match('(%S+)%s+$')
  if takes_a_file[previous] then
    return vim.fn.getcompletion(lead, 'file')
  end
  local choices = M.names[command]
  if previous == '--may-wait' then
    choices = methods()
  elseif previous == '--engine' then
    choices = { 'machine', 'cms' }
  elseif vim.list_contains({ '--seed', '--max-steps', '--max-states' }, previous) then
    choices = {}
  end
  return vim.tbl_filter(function(choice)
    return vim.startswith(choice, lead)
  end, choices)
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
