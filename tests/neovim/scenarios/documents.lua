-- The read-only splits: explanations, views, derivations and the one that follows the cursor.
local support = require('support')
local contains = support.contains
local go_to = support.go_to
local open = support.open
local press = support.press
local same = support.same
local text = support.text
local wait_for = support.wait_for
local wait_for_errors = support.wait_for_errors

local scenarios = {}

local function document_shows(name, part)
  wait_for(name .. ' shows ' .. part, function()
    local buffer = vim.fn.bufnr('fickle://' .. name)
    return buffer > 0 and text(buffer):find(part, 1, true) and not vim.bo[buffer].modifiable
  end)
end

local function shows(title)
  wait_for(title, function()
    return vim.fn.getline(1) == title
  end)
end

--- Indented lines may be programs, which can have any character.
local function has_no_markup()
  for line in vim.gsplit(text(), '\n') do
    local is_marked_up = line:find('`') or line:find('^#') or line:find('^[|-] ')
    assert(vim.startswith(line, '    ') or not is_marked_up, 'Markdown is in sight: ' .. line)
  end
end

local function look_of(pattern)
  go_to(pattern)
  return vim.iter(vim.inspect_pos().extmarks):map(function(mark)
    return mark.opts.hl_group
  end):join(' ')
end

function scenarios.a_problem_leads_to_its_explanation()
  open('main.fickle')
  press('cwShut<Esc>$')
  wait_for_errors({ 'state-class-as-type' })
  vim.ui.select = function(items, _, choose)
    choose(vim.iter(items):find(function(item)
      return item.action.title == 'Explain `state-class-as-type`'
    end))
  end
  for _, ask in ipairs({ vim.lsp.buf.code_action, vim.cmd.FickleExplain }) do
    ask()
    shows('state-class-as-type')
    press('q')
  end
  same(vim.fn.getcompletion('FickleExplain member-n', 'cmdline'), { 'member-not-in-state' })
  press('G')
  vim.cmd.FickleExplain()
  shows('Diagnostic codes')
  go_to('• type-mismatch:')
  press('<CR>')
  shows('type-mismatch')
  same(#vim.api.nvim_list_wins(), 2)
end

function scenarios.every_explanation_is_rendered()
  open('main.fickle')
  local codes = vim.fn.getcompletion('FickleExplain ', 'cmdline')
  assert(#codes > 40, 'codes are missing')
  for _, code in ipairs(codes) do
    vim.cmd.FickleExplain(code)
    shows(code)
    has_no_markup()
  end
  vim.cmd.FickleExplain('member-not-in-state')
  shows('member-not-in-state')
  same(look_of('^Corrected'), '@markup.heading')
  contains(look_of([[^    \zsroot class]]), '@keyword')
  vim.cmd.FickleExplain('loader-mismatch')
  shows('loader-mismatch')
  contains(text(), '  fickle.toml:\n    [loaders]')
end

function scenarios.the_three_views_follow_edits()
  open('gate.fickle')
  go_to('int gap')
  vim.cmd.FickleViews()
  document_shows('views/', '  int gap\n      own, from Ajar; lost at every ⇓')
  press('ea width,<Esc>')
  vim.api.nvim_exec_autocmds('TextChanged', { buffer = 0 })
  document_shows('views/', 'int width')
  vim.cmd.wincmd('l')
  has_no_markup()
  same(look_of('Inheritance view'), '@markup.heading')
  same(look_of('Ajar'), '@markup.raw')
  same(look_of('int gap'), '@markup.link')
end

function scenarios.a_member_in_the_views_leads_to_its_declaration()
  open('main.fickle')
  go_to('Shut')
  vim.cmd.FickleViews()
  document_shows('views/', 'overridden by Shut')
  local views = vim.fn.bufwinid('fickle://views/')
  local function follow(pattern)
    vim.api.nvim_set_current_win(views)
    go_to(pattern)
    press('<CR>')
    return { vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.expand('<cword>'), #vim.api.nvim_list_wins() }
  end
  same(follow('void push'), { 'gate.fickle', 6, 'push', 2 })
  vim.cmd.close()
  same(follow('overridden by'), { 'gate.fickle', 2, 'push', 2 })
end

function scenarios.a_derivation_opens_as_text_and_as_latex()
  open('gate.fickle')
  go_to('this⇓')
  vim.cmd.FickleDerive()
  document_shows('derivation/', '(recl)')
  same(vim.fn.getcompletion('FickleDerive l', 'cmdline'), { 'latex' })
  vim.cmd.FickleDerive('latex')
  document_shows('latex/', '\\byrule{recl*}')
end

local function step_through(example, options)
  vim.fn.writefile(vim.fn.readfile(support.REPOSITORY .. '/examples/' .. example), vim.fs.basename(example))
  open(vim.fs.basename(example))
  vim.cmd('FickleStep ' .. (options or ''))
end

function scenarios.the_stepper_shows_a_wait_and_a_broken_invariant()
  step_through('game.fickle')
  document_shows('reduction', 'The invariant holds in every configuration.')
  press('8n')
  document_shows('reduction', 'waits for γ(Gargoyle) = 0')
  same(look_of('waits for'), 'Comment')
  press('S')
  document_shows('reduction', 'The invariant first breaks at step 9')
  press('B')
  contains(text(), 'step 9 of')
  contains(look_of('first breaks here: γ'), 'DiagnosticError')
  contains(text(), 'Flying this ⊢ e : String')
  press('1t')
  document_shows('reduction', 'step 10 of')
  -- With γ, the chosen threads get only so far.
  press('S')
  document_shows('reduction', 'step 0 of 8')
  press('L')
  contains(text(), 'step 9 is for thread 2, which must wait')
end

function scenarios.the_stepper_takes_errors_a_saved_schedule_and_mcl()
  step_through('papers/refused-field.fickle')
  document_shows('reduction', 'the program has 1 error')
  press('U')
  document_shows('reduction', 'F(P, Out, flame) = Udf')
  press('q')
  step_through('papers/early-link.mcl')
  document_shows('reduction', 'In CMS')
  press('q')
  step_through('game.fickle')
  press('q')
  local explore = { 'explore', 'game.fickle', '--no-sync', '--save-schedule', 'race.json' }
  vim.system(require('fickle.server').command(explore)):wait()
  vim.cmd('FickleStep --schedule race.json')
  document_shows('reduction', 'Fickle_MT without γ')
  press('L')
  contains(text(), 'stuck: ')
end

function scenarios.the_info_split_follows_the_cursor_and_leads_back()
  open('gate.fickle')
  go_to('this.gap')
  local line = vim.fn.line('.') - 1
  vim.cmd.FickleInfo()
  document_shows('info', '• this⇓Ajar — this becomes')
  document_shows('info', 'so far')
  vim.cmd.wincmd('l')
  has_no_markup()
  press('D')
  document_shows('info', '(recl)')
  press('"aY')
  wait_for('LaTeX is yanked', function()
    return vim.fn.getreg('a'):find('\\documentclass', 1, true)
  end)
  vim.fn.search('becomes')
  press('<CR>')
  same({ vim.fn.expand('%:t'), vim.fn.line('.'), vim.fn.expand('<cword>') }, { 'gate.fickle', line, 'this' })
  go_to('int gap')
  document_shows('info', 'Put the cursor in')
end

function scenarios.the_info_split_asks_nothing_while_closed_or_out_of_sight()
  open('gate.fickle')
  -- Without the pause, whatever a keystroke asks is asked at once.
  local debounced = package.loaded['fickle.debounced']
  package.loaded['fickle.debounced'] = function(action)
    return action
  end
  local asks
  local spy = vim.api.nvim_create_autocmd('LspRequest', {
    callback = function(event)
      asks = asks or event.data.request.method == 'fickle/info' and event.data.request.type == 'pending'
    end,
  })
  local function a_keystroke_asks()
    asks = false
    press('A <Esc>')
    go_to('this⇓')
    return asks
  end
  same(a_keystroke_asks(), false)
  vim.cmd.FickleInfo()
  same(a_keystroke_asks(), true)
  vim.cmd('tab split')
  same(a_keystroke_asks(), false)
  vim.cmd.tabclose()
  vim.cmd.FickleInfo()
  same(a_keystroke_asks(), false)
  vim.api.nvim_del_autocmd(spy)
  package.loaded['fickle.debounced'] = debounced
end

return scenarios
