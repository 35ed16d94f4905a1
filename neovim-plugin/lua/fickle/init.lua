local M = {}

M.filetypes = { 'fickle', 'statej', 'mcl', 'sharing' }

--- The tree-sitter grammars, each with its folder in tree-sitter-fickle/.
M.grammars = { fickle = '.', sharing = 'sharing' }

--- Whether a buffer holds a program in any of the dialects.
function M.is_source(buffer)
  return vim.list_contains(M.filetypes, vim.bo[buffer].filetype)
end

--- The buffer of the program that the user is working on, also while the cursor is in its output or in a list.
---@return integer?
function M.source_in_sight()
  local windows = { 0, vim.fn.win_getid(vim.fn.winnr('#')), unpack(vim.api.nvim_tabpage_list_wins(0)) }
  return vim.iter(windows):map(vim.api.nvim_win_get_buf):find(M.is_source)
end

--- Whether a feature is on. Each is, unless `vim.g.fickle` sets it to false.
---@param feature 'folds'|'indent'|'symbols'|'inlay_hints'|'code_lenses'
function M.enabled(feature)
  return (vim.g.fickle or {})[feature] ~= false
end

--- The class of `this` at the cursor, such as "this: Open", or "". It never waits for the server.
--- While nvim-dap debugs a program, the object may have another class, so the text says whose view it is.
function M.statusline()
  local text, dap = vim.b.fickle_this, package.loaded.dap
  local is_debugging = type(dap) == 'table' and dap.session() ~= nil
  return text and (is_debugging and "checker's view of " .. text or text) or ''
end

return M
