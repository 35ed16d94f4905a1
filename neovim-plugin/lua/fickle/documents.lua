-- Read-only documents about the code at the cursor. They open beside it and follow its edits.
local M = {}

local function fill(buffer, text)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text, '\n', { trimempty = true }))
  vim.bo[buffer].modifiable = false
end

function M.open(title, filetype, text)
  local name = 'fickle://' .. title
  for _, old in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_get_name(old) == name then
      vim.api.nvim_buf_delete(old, { force = true })
    end
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, name)
  fill(buffer, text)
  local window = vim.api.nvim_open_win(buffer, false, { split = 'right' })
  -- A table stays whole, and a long judgement keeps its result in sight.
  local options = vim.wo[window][0]
  options.wrap, options.linebreak, options.breakindent = filetype ~= 'markdown', true, true
  options.showbreak = filetype == 'text' and '      ' or ''
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].filetype = filetype
  if filetype == 'markdown' then
    vim.treesitter.start(buffer)
  end
  return buffer, window
end

local function show(kind)
  local source = vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_clients({ bufnr = source, name = 'fickle' })[1]
  if not client then
    return vim.notify('The Fickle server is not attached here. See :checkhealth fickle.', vim.log.levels.ERROR)
  end
  local parameters = vim.lsp.util.make_position_params(0, client.offset_encoding)
  parameters.format = kind.format
  client:request(kind.request, parameters, function(_, answer)
    if not answer then
      return vim.notify(kind.advice)
    end
    local buffer = M.open(('%s/%s'):format(kind.title, answer.name), kind.filetype, answer.text)
    parameters.name = answer.name
    local function refresh()
      client:request(kind.request, parameters, function(_, again)
        if again and vim.api.nvim_buf_is_valid(buffer) then
          fill(buffer, again.text)
        end
      end, source)
    end
    vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave' }, {
      buffer = source,
      callback = function()
        -- A true result removes the autocommand.
        return not vim.api.nvim_buf_is_valid(buffer) or refresh()
      end,
    })
  end, source)
end

function M.views()
  local advice = 'Put the cursor in a class, or on the name of one.'
  show({ request = 'fickle/views', title = 'views', filetype = 'markdown', advice = advice })
end

---@param format? 'text'|'latex'
function M.derivation(format)
  local is_latex = format == 'latex'
  show({
    request = 'fickle/derivation',
    format = is_latex and 'latex' or 'text',
    title = is_latex and 'latex' or 'derivation',
    filetype = is_latex and 'tex' or 'text',
    advice = 'Put the cursor in a method with a body, or in the main program.',
  })
end

return M
