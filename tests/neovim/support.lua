-- What the scenarios share.
local M = {}

M.REPOSITORY = vim.fn.fnamemodify(arg[0], ':p:h:h:h')

function M.same(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

function M.contains(text, part)
  assert(text:find(part, 1, true), ('%q is not in %q'):format(part, text))
end

function M.wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), 'never happened: ' .. what)
end

function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'mtx', false)
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), '\n')
end

function M.open(name)
  vim.cmd.edit(name)
  M.wait_for('the server attaches', function()
    return #vim.lsp.get_clients({ bufnr = 0, name = 'fickle' }) == 1
  end)
end

function M.go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, pattern)
  vim.api.nvim_exec_autocmds('CursorMoved', { buffer = 0 })
end

function M.wait_for_errors(codes, buffer)
  M.wait_for('the errors are ' .. vim.inspect(codes), function()
    local found = vim.iter(vim.diagnostic.get(buffer or 0, { severity = 'ERROR' })):map(function(diagnostic)
      return diagnostic.code
    end)
    return vim.deep_equal(found:totable(), codes)
  end)
end

function M.captures(pattern)
  M.go_to(pattern)
  vim.treesitter.get_parser():parse()
  return table.concat(vim.treesitter.get_captures_at_cursor(0), ' ')
end

function M.health()
  vim.cmd('checkhealth fickle')
  return M.text()
end

return M
