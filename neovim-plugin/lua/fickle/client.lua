-- What the server offers beyond what Neovim turns on by itself.
local debounced = require('fickle.debounced')
local enabled = require('fickle').enabled

local M = {}

local function show_this(buffer, text)
  if vim.api.nvim_buf_is_valid(buffer) and vim.b[buffer].fickle_this ~= text then
    vim.b[buffer].fickle_this = text
    vim.cmd.redrawstatus()
  end
end

local function ask_for_this(client, buffer)
  if vim.api.nvim_get_current_buf() == buffer and vim.lsp.buf_is_attached(buffer, client.id) then
    local position = vim.lsp.util.make_position_params(0, client.offset_encoding)
    client:request('fickle/thisClass', position, function(_, result)
      show_this(buffer, result and result.text)
    end, buffer)
  end
end

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  local group = vim.api.nvim_create_augroup('fickle.' .. buffer, {})
  local function keep_up(events, action)
    local callback = debounced(action)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
    callback()
  end

  keep_up({ 'BufEnter', 'CursorMoved', 'CursorMovedI', 'TextChanged' }, function()
    ask_for_this(client, buffer)
  end)
  if enabled('code_lenses') then
    keep_up({ 'BufEnter', 'InsertLeave', 'TextChanged' }, function()
      if vim.lsp.buf_is_attached(buffer, client.id) then
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end
    end)
  end
  if enabled('inlay_hints') then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_create_autocmd('LspDetach', {
    group = group,
    buffer = buffer,
    callback = function(event)
      if event.data.client_id == client.id then
        show_this(buffer, nil)
      end
    end,
  })
end

--- The command of a code lens: go to its one location, or list several in the quickfix window.
function M.show_locations(command, context)
  local encoding = assert(vim.lsp.get_client_by_id(context.client_id)).offset_encoding
  local locations = command.arguments[3]
  if #locations == 1 then
    vim.lsp.util.show_document(locations[1], encoding, { focus = true })
  elseif #locations > 1 then
    local items = vim.lsp.util.locations_to_items(locations, encoding)
    vim.fn.setqflist({}, ' ', { title = command.title, items = items })
    vim.cmd('botright copen')
  end
end

return M
