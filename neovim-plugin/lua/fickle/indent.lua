-- Indents as `fickle fmt` does. Depth comes from the bracket tokens of the syntax tree rather than from
-- its shape, because the line being typed is usually inside something that is not yet closed.
local M = {}

local function set_of(words)
  local set = {}
  for word in words:gmatch('%S+') do
    set[word] = true
  end
  return set
end

local OPENERS = set_of('{ ( [')
local CLOSERS = set_of('} ) ]')
local CONTROLS = set_of('if while for')
local OPERATORS = set_of('|| && == != < <= > >= + - * / % := = += -= .')
local VALUE_HOLDERS = set_of('assignment declarator return_statement throw_statement assert_statement')
local DECLARATIONS = set_of('field_declaration local_declaration')
local NOT_INFIX = set_of('unary_expression effect_pair')

local function line(row)
  return vim.fn.getline(row + 1)
end

local function indent_of(node)
  return vim.fn.indent(node:start() + 1)
end

local function token_at(root, row, column)
  return root:descendant_for_range(row, column, row, column + 1)
end

--- The last token before a position, not counting comments.
local function token_before(root, row, column)
  while row >= 0 do
    local last = line(row):sub(1, column):match('^.*()%S')
    if last then
      local token = token_at(root, row, last - 1)
      if token:child_count() > 0 then
        column = last - 1
      elseif token:type() == 'comment' then
        row, column = token:start()
      else
        return token
      end
    else
      row, column = row - 1, -1
    end
  end
end

local function previous(root, token)
  local row, column = token:start()
  return token_before(root, row, column)
end

--- The innermost bracket that is still open after `token`.
local function open_bracket(root, token)
  local depth = 0
  while token do
    if CLOSERS[token:type()] then
      local first = token:parent():child(0)
      if OPENERS[first:type()] and not token:parent():has_error() then
        token = first
      else
        depth = depth + 1
      end
    elseif OPENERS[token:type()] then
      if depth == 0 then
        return token
      end
      depth = depth - 1
    end
    token = previous(root, token)
  end
end

--- The indent of whatever a bracket belongs to.
local function outside(bracket)
  local hangs = line((bracket:start())):match('^%s*throws%s')
  return indent_of(bracket) - (hangs and vim.fn.shiftwidth() or 0)
end

local function awaits_statement(root, token)
  if token:type() ~= ')' then
    return token:type() == 'else' or token:type() == 'then'
  end
  local bracket = open_bracket(root, previous(root, token))
  local keyword = bracket and previous(root, bracket)
  return keyword and CONTROLS[keyword:type()]
end

local function indent_of_else(token)
  local chain = token:parent()
  while chain:prev_sibling() and chain:prev_sibling():type() == 'else' do
    chain = chain:parent()
  end
  return indent_of(chain) + (VALUE_HOLDERS[chain:parent():type()] and vim.fn.shiftwidth() or 0)
end

--- A continued expression hangs, unless it has a pair of parentheses to itself.
local function continuation(expression)
  local whole = expression
  while whole:parent() and whole:parent():type() == 'binary_expression' do
    whole = whole:parent()
  end
  local before, after = whole:prev_sibling(), whole:next_sibling()
  local alone = whole:type() == 'binary_expression'
    and before and before:type() == '(' and before:start() < whole:start()
    and after and after:type() == ')'
    and whole:field('operator')[1]:type() == expression:field('operator')[1]:type()
  return indent_of(expression) + (alone and 0 or vim.fn.shiftwidth())
end

--- The column of the `/*` that a line of stars continues. Until it is closed, the tree has only operators there.
local function comment_opening(row)
  while row > 0 and line(row):match('^%s*%*') do
    row = row - 1
    if line(row):find('*/', 1, true) then
      return nil
    elseif line(row):match('^%s*/%*') then
      return vim.fn.indent(row + 1)
    end
  end
end

--- The indent of a line, counted from 1, for 'indentexpr'.
function M.at(number)
  local root = vim.treesitter.get_parser(0):parse()[1]:root()
  local row, step = number - 1, vim.fn.shiftwidth()
  local opening = comment_opening(row)
  if opening then
    return opening + 1
  end
  local column = line(row):find('%S')
  local first = token_at(root, row, (column or 1) - 1)
  if first:type() == 'comment' and first:start() < row then
    return line(row):match('^%s*%*') and select(2, first:start()) + 1 or -1
  end
  local last = token_before(root, row, 0)
  if not last then
    return 0
  end
  local kind = column and first:type()
  local bracket = open_bracket(root, last)
  local inside = bracket and outside(bracket) + step or 0

  if CLOSERS[kind] then
    return math.max(inside - step, 0)
  elseif kind == 'else' and first:parent():type() == 'if_expression' then
    return indent_of_else(first)
  elseif awaits_statement(root, last) then
    return indent_of(last) + (kind == '{' and 0 or step)
  elseif kind == 'throws' or (last:type() == ',' and DECLARATIONS[last:parent():type()]) then
    return inside + step
  end
  local operator = OPERATORS[kind] and first or OPERATORS[last:type()] and last
  if operator and operator:parent():type() == 'ERROR' then
    return inside + step
  elseif operator and not NOT_INFIX[operator:parent():type()] then
    return continuation(operator:parent())
  end
  return inside
end

return M
