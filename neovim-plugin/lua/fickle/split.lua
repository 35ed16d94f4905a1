-- A read-only window beside the code, which shows a page.
local server = require('fickle.server')

local Split = {}
Split.__index = Split

local namespace = vim.api.nvim_create_namespace('fickle.split')

--- It replaces any other split of that name. The cursor stays where it is.
---@param keys { [1]: string, [2]: string, [3]: fun(split: table) }[] Each key, its label and its action.
function Split.open(name, keys)
  name = 'fickle://' .. name
  for _, old in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_get_name(old) == name then
      vim.api.nvim_buf_delete(old, { force = true })
    end
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  local self = setmetatable({ buffer = buffer, links = {}, source = vim.api.nvim_get_current_win() }, Split)
  vim.api.nvim_buf_set_name(buffer, name)
  vim.bo[buffer].bufhidden, vim.bo[buffer].modifiable = 'wipe', false

  local labels = {}
  for _, key in ipairs(vim.list_extend(keys, { { 'q', 'close', Split.close } })) do
    table.insert(labels, key[1] .. ' ' .. key[2])
    vim.keymap.set('n', key[1], function()
      key[3](self)
    end, { buffer = buffer, desc = key[2] })
  end
  local window = vim.api.nvim_open_win(buffer, false, { split = 'right', style = 'minimal' })
  local options = vim.wo[window][0]
  options.wrap, options.linebreak, options.breakindent, options.foldenable = true, true, true, false
  options.winbar = table.concat(labels, '   ')
  return self
end

function Split:is_open()
  return vim.api.nvim_buf_is_valid(self.buffer)
end

--- Its window, if that is in this tab page.
function Split:window()
  local id = vim.fn.bufwinid(self.buffer)
  return id ~= -1 and id or nil
end

function Split:close()
  if self:is_open() then
    vim.api.nvim_buf_delete(self.buffer, { force = true })
  end
end

function Split:show(page)
  if not self:is_open() then
    return
  end
  vim.bo[self.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(self.buffer, 0, -1, true, page.lines)
  vim.bo[self.buffer].modifiable = false
  vim.api.nvim_buf_clear_namespace(self.buffer, namespace, 0, -1)
  for _, mark in ipairs(page.marks) do
    local options = { hl_group = mark.group, end_row = mark.to[1], end_col = mark.to[2], strict = false }
    vim.api.nvim_buf_set_extmark(self.buffer, namespace, mark.from[1], mark.from[2], options)
  end
  self.links = page.links
end

--- The link of the cursor's line.
function Split:link()
  return self.links[vim.fn.line('.')]
end

--- Follow a link that is a location, in the window of the code.
function Split:go_to_source()
  local location, client = self:link(), server.client()
  if not (location and client) then
    return
  end
  if not vim.api.nvim_win_is_valid(self.source) then
    self.source = vim.api.nvim_open_win(vim.uri_to_bufnr(location.uri), false, { split = 'left' })
  end
  vim.api.nvim_set_current_win(self.source)
  vim.lsp.util.show_document(location, client.offset_encoding, { focus = true })
end

--- Until the split is closed, do something at these events in any buffer that the server checks.
function Split:on(events, action)
  local id = vim.api.nvim_create_autocmd(events, {
    callback = function(event)
      if server.client(event.buf) then
        action()
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    buffer = self.buffer,
    callback = function()
      vim.api.nvim_del_autocmd(id)
    end,
  })
end

return Split
