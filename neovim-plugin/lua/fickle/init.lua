local M = {}

M.filetypes = { 'fickle', 'statej', 'mcl', 'sharing' }

--- The tree-sitter grammars, each with its folder in tree-sitter-fickle/.
M.grammars = { fickle = '.', sharing = 'sharing' }

--- Whether a feature is on. Each is, unless `vim.g.fickle` sets it to false.
---@param feature 'folds'|'indent'|'symbols'|'inlay_hints'|'code_lenses'
function M.enabled(feature)
  return (vim.g.fickle or {})[feature] ~= false
end

--- The class of `this` at the cursor, such as "this: Open", or "". It never waits for the server.
function M.statusline()
  return vim.b.fickle_this or ''
end

return M
