-- What starts the `fickle` command: running, exploring and the health check.
local support = require('support')
local contains = support.contains
local health = support.health
local open = support.open
local press = support.press
local same = support.same
local text = support.text
local wait_for = support.wait_for

local scenarios = {}

vim.lsp.enable('fickle', false)

function scenarios.a_program_runs_and_can_be_stopped()
  vim.fn.writefile({ 'print(6 * 7); while (true) { }' }, 'spin.fickle')
  vim.cmd.edit('spin.fickle')
  vim.cmd.FickleRun()
  wait_for('the output appears', function()
    return text():find('42')
  end)
  vim.cmd.FickleStop()
  assert(vim.fn.jobwait({ vim.bo.channel }, 60000)[1] ~= -1, 'it is still running')
end

function scenarios.a_run_time_error_can_be_jumped_to()
  vim.fn.writefile({ 'print("é");', 'print("é" + 1 / 0);' }, 'zero.fickle')
  vim.cmd.edit('zero.fickle')
  vim.cmd('FickleRun --seed 2')
  wait_for('the failure is listed', function()
    return #vim.fn.getqflist() > 0
  end)
  contains(vim.fn.getqflist()[1].text, 'division by zero')
  vim.cmd.cfirst()
  same({ vim.fn.expand('%:t'), vim.fn.getline('.'):sub(vim.fn.col('.')) }, { 'zero.fickle', '1 / 0);' })
end

function scenarios.a_run_from_the_output_window_saves_every_edit_and_reuses_the_window()
  vim.cmd.edit('main.fickle')
  press('Goprint(gate);<Esc>')
  vim.cmd.FickleRun()
  wait_for('the output appears', function()
    return text():find('Ajar')
  end)
  local gate = vim.fn.bufadd('gate.fickle')
  vim.fn.bufload(gate)
  vim.api.nvim_buf_set_lines(gate, 6, 6, true, { 'print("creak");' })
  vim.cmd.FickleRun()
  wait_for('the edit shows', function()
    return text():find('creak')
  end)
  same(#vim.api.nvim_list_wins(), 2)
end

function scenarios.a_file_of_classes_runs_the_one_program_or_asks_which()
  vim.fn.mkdir('shed')
  vim.fn.writefile({ '' }, 'shed/fickle.toml')
  vim.fn.writefile({ 'class Rake { }' }, 'shed/rake.fickle')
  vim.fn.writefile({ 'print(6 * 7);' }, 'shed/one.fickle')
  vim.lsp.enable('fickle')
  open('shed/rake.fickle')
  vim.cmd.FickleRun()
  wait_for('the one program runs', function()
    return text():find('42')
  end)
  vim.fn.writefile({ 'print(7 * 8);' }, 'shed/two.fickle')
  local select = vim.ui.select
  vim.ui.select = function(programs, _, choose)
    choose(programs[2])
  end
  vim.cmd.FickleRun()
  wait_for('the chosen program runs', function()
    return text():find('56')
  end)
  vim.ui.select = select
  vim.lsp.enable('fickle', false)
end

function scenarios.the_status_line_is_marked_while_debugging()
  vim.b.fickle_this = 'this: Shut'
  package.loaded.dap = { session = vim.empty_dict }
  local shown = require('fickle').statusline()
  package.loaded.dap = nil
  same({ shown, require('fickle').statusline() }, { "checker's view of this: Shut", 'this: Shut' })
end

function scenarios.what_cannot_be_run_is_refused()
  local said
  vim.notify = function(message)
    said = message
  end
  vim.cmd.FickleRun()
  same(said, 'Open a Fickle file first.')
  vim.bo.filetype = 'fickle'
  vim.cmd.FickleExplore()
  same(said, 'Save the program to a file first.')
  vim.cmd.edit('nowhere/new.fickle')
  vim.fn.setline(1, 'print(1);')
  vim.cmd.FickleRun()
  contains(said, 'An edited file could not be saved: E212')
end

function scenarios.a_failing_schedule_fills_the_quickfix_list()
  vim.fn.writefile({ 'int[] a := new int[1];', 'spawn(a[0] := 1);', 'assert a[0] == 0;' }, 'race.fickle')
  vim.cmd.edit('race.fickle')
  vim.cmd.FickleExplore()
  wait_for('the steps are listed', function()
    return #vim.fn.getqflist() > 0
  end)
  local items = vim.fn.getqflist()
  contains(items[1].text, 'assertion: the assertion `a[0] == 0` is false')
  same({ items[3].lnum, items[3].text:match('^.-last set') }, { 2, 'thread 2 (spawn on line 2) last set' })
  for _, jump in ipairs({ 'cfirst', 'clast' }) do
    vim.cmd(jump)
    same({ vim.fn.expand('%:t'), vim.fn.line('.') }, { 'race.fickle', 3 })
  end
  press('ggO<Esc>')
  local list = vim.fn.getqflist({ title = 0, qfbufnr = 0 })
  contains(list.title, 'Before your edit: assertion')
  contains(text(list.qfbufnr), 'race.fickle|4 col')
end

function scenarios.exploring_lists_the_possible_outputs()
  vim.cmd.edit('two.fickle')
  vim.fn.setline(1, 'spawn(print(1)); print(2);')
  vim.cmd.FickleExplore()
  wait_for('both are shown', function()
    return vim.fn.execute('messages'):find('  1 | 2\n  2 | 1', 1, true)
  end)
  assert(not vim.fn.execute('messages'):find('written'))
end

function scenarios.exploring_takes_options_and_completes_them()
  vim.fn.writefile({
    'state class Bell { state STILL { } state RUNG { void hear() { } } }',
    'new Bell().hear();',
  }, 'bell.statej')
  vim.lsp.enable('fickle')
  open('bell.statej')
  same(vim.fn.getcompletion('FickleExplore ', 'cmdline')[1], '--no-sync')
  same(vim.fn.getcompletion('FickleRun --se', 'cmdline'), { '--seed' })
  same(vim.fn.getcompletion('FickleExplore --all --may-wait B', 'cmdline'), { 'Bell.hear' })
  vim.lsp.enable('fickle', false)
  vim.cmd.FickleExplore()
  wait_for('the deadlock is listed', function()
    return #vim.fn.getqflist() > 0
  end)
  same(vim.bo.filetype, 'qf')
  local said = ''
  vim.notify = function(message)
    said = message
  end
  vim.cmd('FickleExplore --may-wait Bell.heer')
  wait_for('the mistake is named', function()
    return said:find('Did you mean `hear`', 1, true)
  end)
  vim.cmd('FickleExplore --may-wait Bell.hear')
  wait_for('the failure is gone', function()
    return said:find('^ok')
  end)
  same(#vim.fn.getqflist(), 1)
  contains(vim.fn.getqflist()[1].text, 'has excused')
end

function scenarios.an_idle_server_is_marked_and_unreached_code_is_dimmed_until_an_edit()
  vim.fn.writefile({
    'state class Bell { state STILL { } state RUNG { void hear() { } } }',
    'class Ear { Bell bell;',
    'void run() { while (true) {',
    '  print("😀"); bell.hear();',
    '  assert 1 > 2;',
    '} } }',
    'Ear ear = new Ear; ear.bell = new Bell; spawn(ear);',
  }, 'idle.statej')
  vim.cmd.edit('idle.statej')
  local buffer, said = vim.api.nvim_get_current_buf(), ''
  vim.notify = function(message)
    said = message
  end
  local function run(command, answer)
    vim.cmd(command)
    wait_for(answer, function()
      return said:find(answer, 1, true)
    end)
  end
  local function dimmed()
    return vim.api.nvim_buf_get_extmarks(buffer, vim.api.nvim_create_namespace('fickle.unreached'), 0, -1, {})
  end
  run('FickleExplore', ':FickleMarkIdle')
  vim.fn.appendbufline(buffer, 0, '')
  run('FickleMarkIdle', 'has changed or moved')
  vim.fn.deletebufline(buffer, 1)
  run('FickleMarkIdle', 'have shown nothing')
  contains(text(buffer), 'bell.hear(); //~ may-wait\n')
  same({ vim.fn.getqflist()[1].lnum, unpack(dimmed()[1], 2) }, { 5, 4, 2 })
  press('Gomissing;<Esc>')
  same(dimmed(), {})
  run('FickleExplore', 'invalid')
  contains(vim.fn.getqflist()[1].text, 'missing')
end

function scenarios.every_option_of_the_command_line_is_offered_but_these()
  local left_out = {
    run = { '--color' },
    explore = { '--format', '--progress', '--color' },
    step = { '--format', '--types', '--seed', '--max-steps' },
  }
  for command, offered in pairs(require('fickle.options').names) do
    local unoffered = {}
    local help = vim.fn.system({ 'fickle', command == 'step' and 'reduce' or command, '--help' })
    for option in help:gmatch('\n  (%-%-[%w-]+)') do
      if not vim.list_contains(offered, option) then
        table.insert(unoffered, option)
      end
    end
    same(unoffered, left_out[command])
  end
end

function scenarios.the_health_check_passes()
  vim.lsp.enable('fickle')
  local report = health()
  vim.lsp.enable('fickle', false)
  contains(report, 'OK fickle')
  contains(report, 'OK The highlights query loads')
  assert(not report:find('ERROR') and not report:find('WARNING'), report)
end

return scenarios
