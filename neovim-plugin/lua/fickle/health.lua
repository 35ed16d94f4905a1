local parser = require('fickle.parser')

local M = {}

local function check_server()
  vim.health.start('Language server')
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('fickle') then
    vim.health.warn('It is not enabled.', "Add vim.lsp.enable('fickle') to your configuration.")
  end
  local command = require('fickle.server').command({ '--version' })
  if vim.fn.executable(command[1]) == 0 then
    return vim.health.error(('`%s` is not found.'):format(command[1]), {
      ('Install it: pipx install %s'):format(vim.fs.dirname(parser.grammar)),
      "Or say where it is: vim.lsp.config('fickle', { cmd = { '/path/to/fickle', 'lsp' } })",
    })
  end
  local result = vim.system(command, { text = true }):wait(60000)
  if result.code == 0 then
    vim.health.ok(('%s (%s)'):format(vim.trim(result.stdout), vim.fn.exepath(command[1])))
  else
    vim.health.error(('`%s` failed: %s'):format(table.concat(command, ' '), vim.trim(result.stderr or '')))
  end
end

local function check_parser()
  vim.health.start('Tree-sitter')
  local advice = { 'Run :FickleBuildParser' }
  if not parser.compiler() then
    table.insert(advice, 1, 'Install a C compiler (cc, gcc or clang), or set $CC.')
  end
  local loaded, problem = parser.load()
  if not loaded then
    return vim.health.error('The parser does not load: ' .. problem, advice)
  end
  if parser.is_stale() then
    vim.health.warn('The grammar has changed since the parser was built.', advice)
  else
    vim.health.ok('The parser loads.')
  end
  for language in vim.spairs(require('fickle').grammars) do
    for _, name in ipairs({ 'highlights', 'folds' }) do
      local ok, query = pcall(vim.treesitter.query.get, language, name)
      if ok and query then
        vim.health.ok(('The %s query loads for %s.'):format(name, language))
      else
        local why = query or 'it is missing'
        vim.health.error(('The %s query does not load for %s: %s'):format(name, language, why), advice)
      end
    end
  end
end

function M.check()
  check_server()
  check_parser()
end

return M
