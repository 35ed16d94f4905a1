-- The split that follows the cursor. Closed, it has no autocommand; out of sight, it asks for nothing.
local M = {}

local PAUSE_MS = 80
local NAME = 'fickle://info'

---@type { buffer: integer, links: table<integer, lsp.Location>, asked: integer, derives: boolean, [string]: any }?
local split

local function window()
  local id = split and vim.fn.bufwinid(split.buffer) or -1
  return id ~= -1 and id or nil
end

local function fill(text)
  vim.bo[split.buffer].modifiable = true
  vim.api.nvim_buf_set_lines(split.buffer, 0, -1, true, vim.split(text, '\n', { trimempty = true }))
  vim.bo[split.buffer].modifiable = false
end

local function client_of(buffer)
  return vim.lsp.get_clients({ bufnr = buffer, name = 'fickle' })[1]
end

local function refresh()
  if not window() then
    return
  end
  if client_of(0) then
    split.source = vim.api.nvim_get_current_win()
  end
  local source = vim.api.nvim_win_is_valid(split.source) and vim.api.nvim_win_get_buf(split.source)
  local client = source and client_of(source)
  if not client then
    return
  end
  local own, params = split, vim.lsp.util.make_position_params(split.source, client.offset_encoding)
  own.asked = own.asked + 1
  local asked = own.asked
  local function ask(method, more, on_answer)
    client:request(method, vim.tbl_extend('force', params, more), function(_, answer)
      if answer and split == own and asked == own.asked then
        on_answer(answer)
      end
    end, source)
  end
  ask('fickle/info', {}, function(info)
    own.links, own.encoding = {}, client.offset_encoding
    for _, link in ipairs(info.links) do
      own.links[link.line + 1] = link.location
    end
    own.ask = info.name and ask
    if not (own.derives and info.name) then
      return fill(info.text)
    end
    ask('fickle/derivation', {}, function(derivation)
      fill(('%s\n## Derivation\n```\n%s```'):format(info.text, derivation.text))
    end)
  end)
end

local function go_to_source()
  local location = split.links[vim.fn.line('.')]
  if location and vim.api.nvim_win_is_valid(split.source) then
    vim.api.nvim_set_current_win(split.source)
    vim.lsp.util.show_document(location, split.encoding, { focus = true })
  end
end

local function toggle_derivation()
  split.derives = not split.derives
  vim.wo.wrap = not split.derives
  refresh()
end

local function yank_latex()
  if not split.ask then
    return vim.notify('Put the cursor in a method with a body, or in the main program.')
  end
  local register = vim.v.register
  split.ask('fickle/derivation', { format = 'latex' }, function(derivation)
    vim.fn.setreg(register, derivation.text)
    vim.notify('Yanked the derivation as LaTeX.')
  end)
end

local function open()
  local buffer = vim.api.nvim_create_buf(false, true)
  split = { buffer = buffer, links = {}, asked = 0, derives = false, source = vim.api.nvim_get_current_win() }
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].modifiable = false
  local id = vim.api.nvim_open_win(buffer, false, { split = 'right', style = 'minimal' })
  vim.bo[buffer].filetype = 'markdown'
  for option, value in pairs({ wrap = true, linebreak = true, breakindent = true, foldenable = false }) do
    vim.wo[id][0][option] = value
  end
  vim.wo[id][0].winbar = '<CR> source   D derivation   Y yank LaTeX   q close'
  for key, action in pairs({ ['<CR>'] = go_to_source, D = toggle_derivation, Y = yank_latex, q = M.toggle }) do
    vim.keymap.set('n', key, action, { buffer = buffer })
  end

  local group, timer = vim.api.nvim_create_augroup('fickle.info', {}), assert(vim.uv.new_timer())
  local events = { 'BufEnter', 'CursorMoved', 'CursorMovedI', 'TextChanged', 'TextChangedI', 'DiagnosticChanged' }
  vim.api.nvim_create_autocmd(events, {
    group = group,
    callback = function()
      if window() and client_of(0) then
        timer:start(PAUSE_MS, 0, vim.schedule_wrap(refresh))
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      split = nil
      timer:close()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  refresh()
end

--- Closes the split if it is in sight, and otherwise opens it here.
function M.toggle()
  local was_in_sight = window()
  if split then
    vim.api.nvim_buf_delete(split.buffer, { force = true })
  end
  if was_in_sight then
    return
  end
  if not client_of(0) then
    return vim.notify('The Fickle server is not attached here. See :checkhealth fickle.', vim.log.levels.ERROR)
  end
  open()
end

return M
