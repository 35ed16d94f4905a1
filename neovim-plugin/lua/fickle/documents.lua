-- The three views of a class, and the derivation of a method. They open beside the code and follow its edits.
local Page = require('fickle.page')
local Split = require('fickle.split')

local M = {}

M.NO_BODY = 'Put the cursor in a method with a body, or in the main program.'

--- Ask about the code at the cursor, and again by its name after each edit.
local function follow(kind)
  local client = require('fickle.server').client_here()
  if not client then
    return
  end
  local parameters = vim.lsp.util.make_position_params(0, client.offset_encoding)
  parameters.format = kind.format
  client:request(kind.request, parameters, function(_, answer)
    if not answer then
      return vim.notify(kind.advice)
    end
    local split = kind.open(answer.name)
    split:show(kind.page(answer))
    parameters.name = answer.name
    split:on({ 'TextChanged', 'InsertLeave' }, function()
      client:request(kind.request, parameters, function(_, again)
        if again then
          split:show(kind.page(again))
        end
      end)
    end)
  end)
end

--- A member has two lines, since a table of them would be wider than a split.
local function add_members(page, rows)
  for _, row in ipairs(rows) do
    local facts = ('%s, from `%s`'):format(row.shared and 'shared' or 'own', row.owner)
      .. (row.state and (' in `%s`'):format(row.state) or '')
      .. (row.note ~= '' and '; ' .. row.note or '')
    page:prose(('  `%s`'):format(row.member), { code_group = row.location and '@markup.link', link = row.location })
    page:prose('      ' .. facts, { group = 'Comment', link = row.location })
  end
  if #rows == 0 then
    page:prose('  Nothing.')
  end
end

local function views_page(answer)
  local page = Page.new()
  page:prose(answer.summary)
  for _, view in ipairs(answer.views) do
    page:blank()
    page:prose(view.title, { group = '@markup.heading' })
    for _, part in ipairs(view.tables) do
      if part.caption ~= '' then
        page:prose(part.caption)
      end
      add_members(page, part.rows)
    end
  end
  return page
end

function M.views()
  follow({
    request = 'fickle/views',
    advice = 'Put the cursor in a class, or on the name of one.',
    page = views_page,
    open = function(name)
      return Split.open('views/' .. name, { { '<CR>', 'declaration', Split.go_to_source } })
    end,
  })
end

---@param format 'text'|'latex'
function M.derivation(format)
  follow({
    request = 'fickle/derivation',
    format = format,
    advice = M.NO_BODY,
    page = function(answer)
      return Page.new():verbatim(answer.text)
    end,
    open = function(name)
      local split = Split.open((format == 'latex' and 'latex/' or 'derivation/') .. name, {})
      if format == 'latex' then
        vim.bo[split.buffer].filetype = 'tex'
      else
        -- The rest of a long judgement stands clear of the tree's lines.
        vim.wo[split:window()][0].showbreak = '      '
      end
      return split
    end,
  })
end

return M
