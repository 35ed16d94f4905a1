-- Rendered text. Markup becomes highlights and is left out, rather than concealed, so that lines wrap evenly.
local Page = {}
Page.__index = Page

function Page.new()
  return setmetatable({ lines = {}, marks = {}, links = {} }, Page)
end

function Page:mark(group, row, column, end_row, end_column)
  table.insert(self.marks, { group = group, from = { row, column }, to = { end_row, end_column } })
end

--- Add a line of prose, which has code between backticks.
---@param look? { group: string?, code_group: string?, link: any } `link` is what <CR> follows on this line.
function Page:prose(text, look)
  look = look or {}
  local row, dropped = #self.lines, 0
  local line = text:gsub('()`(.-)`', function(position, code)
    local column = position - 1 - dropped
    self:mark(look.code_group or '@markup.raw', row, column, row, column + #code)
    dropped = dropped + 2
    return code
  end)
  if look.group then
    self:mark(look.group, row, 0, row, #line)
  end
  self.lines[row + 1], self.links[row + 1] = line, look.link
end

--- Add a line of the server's Markdown: a heading, an item of a list, or prose.
function Page:markdown(line, link)
  local title = line:match('^#+ (.*)')
  self:prose(title or line:gsub('^( *)%- ', '%1• '), { group = title and '@markup.heading', link = link })
end

function Page:blank()
  table.insert(self.lines, '')
end

--- Add lines as they are.
function Page:verbatim(text)
  vim.list_extend(self.lines, vim.split(text, '\n', { trimempty = true }))
  return self
end

--- Add an indented program, in colour if there is a parser for its file type.
function Page:program(lines, filetype)
  local top, language = #self.lines, vim.treesitter.language.get_lang(filetype)
  for _, line in ipairs(lines) do
    table.insert(self.lines, line ~= '' and '    ' .. line or '')
  end
  local has_parser, query = pcall(vim.treesitter.query.get, language, 'highlights')
  if has_parser and query then
    local text = table.concat(self.lines, '\n', top + 1)
    local root = vim.treesitter.get_string_parser(text, language):parse()[1]:root()
    for id, node in query:iter_captures(root, text) do
      local row, column, end_row, end_column = node:range()
      self:mark('@' .. query.captures[id], top + row, column, top + end_row, end_column)
    end
  end
end

return Page
