-- What the server adds to a buffer.
local support = require('support')
local captures = support.captures
local contains = support.contains
local go_to = support.go_to
local open = support.open
local press = support.press
local same = support.same
local text = support.text
local wait_for = support.wait_for
local wait_for_errors = support.wait_for_errors

local scenarios = {}

local function hover(pattern)
  go_to(pattern)
  vim.lsp.buf.hover()
  wait_for('a hover opens', function()
    return vim.b.lsp_floating_preview and vim.api.nvim_win_is_valid(vim.b.lsp_floating_preview)
  end)
  local shown = text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
  vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)
  return shown
end

function scenarios.another_open_file_follows_an_edit_and_its_undoing()
  vim.fn.writefile({ 'class A { int ring() { 1 } }' }, 'a.fickle')
  vim.fn.writefile({ 'class B { int m(A a) { a.ring() } }' }, 'b.fickle')
  open('b.fickle')
  open('a.fickle')
  local b = vim.fn.bufnr('b.fickle')
  go_to('ring')
  press('ciwsing<Esc>')
  wait_for_errors({ 'unknown-member' }, b)
  press('u')
  wait_for_errors({}, b)
end

function scenarios.an_error_appears_on_typing_and_goes_when_mended()
  open('gate.fickle')
  go_to('this⇓')
  press('Ogap := 1;<Esc>')
  wait_for_errors({ 'member-not-in-state' })
  same(vim.diagnostic.get(0, { severity = 'ERROR' })[1].lnum, 6)
  press('ddp')
  wait_for_errors({})
end

function scenarios.hover_shows_the_effect_and_this()
  open('gate.fickle')
  contains(hover('push'), '⟨{Gate}, {}⟩')
  contains(hover([[this\.gap]]), 'this: Ajar')
end

function scenarios.definition_crosses_files()
  open('main.fickle')
  go_to('Shut')
  vim.lsp.buf.definition()
  wait_for('the other file opens', function()
    return vim.fn.expand('%:t') == 'gate.fickle'
  end)
  same(vim.api.nvim_win_get_cursor(0), { 5, 12 })
end

function scenarios.a_quick_fix_applies()
  open('main.fickle')
  press('cwShut<Esc>0')
  wait_for_errors({ 'state-class-as-type' })
  vim.ui.select = function(items, _, choose)
    choose(items[1])
  end
  vim.lsp.buf.code_action({ context = { only = { 'quickfix' } } })
  wait_for_errors({})
  same(vim.fn.getline(1), 'var gate := new Shut;')
end

function scenarios.formatting_applies()
  open('gate.fickle')
  local tidy = text()
  vim.cmd([[%s/^ *//e | %s/⇓/ ⇓ /]])
  vim.lsp.buf.format({ timeout_ms = 60000 })
  same(text(), tidy)
end

function scenarios.the_statusline_follows_this()
  open('gate.fickle')
  for _, step in ipairs({ { 'this⇓', 'this: Shut' }, { [[this\.gap]], 'this: Ajar' }, { 'root', '' } }) do
    go_to(step[1])
    wait_for('the statusline shows ' .. step[2], function()
      return require('fickle').statusline() == step[2]
    end)
  end
end

function scenarios.a_code_lens_lists_the_states_of_a_root()
  open('gate.fickle')
  wait_for('the first line has a lens', function()
    return vim.iter(vim.lsp.codelens.get(0)):any(function(lens)
      return lens.range.start.line == 0 and lens.command
    end)
  end)
  vim.lsp.codelens.run()
  same(vim.tbl_map(function(item)
    return item.lnum
  end, vim.fn.getqflist()), { 5, 12 })
end

function scenarios.inlay_hints_are_on()
  open('gate.fickle')
  wait_for('a hint names the new class', function()
    return vim.inspect(vim.lsp.inlay_hint.get({ bufnr = 0 })):find('Ajar') ~= nil
  end)
end

function scenarios.roots_states_and_their_members_look_different()
  open('gate.fickle')
  vim.cmd.colorscheme('habamax')
  for pattern, expected in pairs({ Gate = 'root', Shut = 'state', gap = 'stateOnly' }) do
    go_to(pattern)
    wait_for(pattern .. ' is marked ' .. expected, function()
      local token = (vim.lsp.semantic_tokens.get_at_pos() or {})[1]
      return token and token.modifiers[expected]
    end)
  end
  local function look(modifier)
    return vim.api.nvim_get_hl(0, { name = ('@lsp.mod.%s.fickle'):format(modifier), link = false })
  end
  same({ look('root').bold, look('state').italic, look('stateOnly').underdotted }, { true, true, true })
end

function scenarios.a_sharing_file_is_highlighted_indented_and_checked()
  vim.fn.writefile({ 'object Lamp {', '  Lamp next;', '}' }, 'lamp.sharing')
  open('lamp.sharing')
  contains(captures('object'), 'keyword')
  contains(hover('Lamp'), 'is concrete')
  go_to('next')
  press('oon() {<CR>next = new Lamp<CR>}<Esc>')
  contains(text(), '  on() {\n    next = new Lamp\n  }')
  wait_for_errors({ 'mixed-cores' })
end

return scenarios
