-- `nvim -l scenarios.lua NAME` runs one of these in a copy of project/. An error fails it.
local scenarios = {}

local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

local function contains(text, part)
  assert(text:find(part, 1, true), ('%q is not in %q'):format(part, text))
end

local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 10), 'never happened: ' .. what)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), 'mtx', false)
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), '\n')
end

local function open(name)
  vim.cmd.edit(name)
  wait_for('the server attaches', function()
    return #vim.lsp.get_clients({ bufnr = 0, name = 'fickle' }) == 1
  end)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, 'c') > 0, pattern)
  vim.api.nvim_exec_autocmds('CursorMoved', { buffer = 0 })
end

local function wait_for_errors(codes, buffer)
  wait_for('the errors are ' .. vim.inspect(codes), function()
    local found = vim.iter(vim.diagnostic.get(buffer or 0, { severity = 'ERROR' })):map(function(diagnostic)
      return diagnostic.code
    end)
    return vim.deep_equal(found:totable(), codes)
  end)
end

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

local function captures(pattern)
  go_to(pattern)
  vim.treesitter.get_parser():parse()
  return table.concat(vim.treesitter.get_captures_at_cursor(0), ' ')
end

local function health()
  vim.cmd('checkhealth fickle')
  return text()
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
  same(vim.fn.getline(1), 'Gate gate := new Shut;')
end

function scenarios.formatting_applies()
  open('gate.fickle')
  local tidy = text()
  vim.cmd([[%s/^ *//e | %s/⇓/ ⇓ /]])
  vim.lsp.buf.format({ timeout_ms = 30000 })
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

function scenarios.each_file_type_is_highlighted()
  for name, filetype in pairs({ ['a.fickle'] = 'fickle', ['b.StateJ'] = 'statej', ['c.mcl'] = 'mcl' }) do
    vim.fn.writefile({ 'class Jar { int lids() { 2 } } // glass' }, name)
    vim.cmd.edit(name)
    same(vim.bo.filetype, filetype)
    contains(captures('class'), 'keyword')
    contains(captures('Jar'), 'type')
    contains(captures('glass'), 'comment')
  end
end

function scenarios.folds_follow_the_tree_and_start_open()
  vim.cmd.edit('gate.fickle')
  same(vim.fn.foldclosed(7), -1)
  press('7Gzc')
  same({ vim.fn.foldclosed(7), vim.fn.foldclosedend(7) }, { 6, 9 })
  press('zc')
  same({ vim.fn.foldclosed(7), vim.fn.foldclosedend(7) }, { 5, 10 })
end

function scenarios.indents_agree_with_the_formatter()
  local sample = vim.fn.readfile(vim.fs.joinpath(vim.fs.dirname(arg[0]), '../syntax/format/every_construct.fickle'))
  vim.cmd.edit('sample.fickle')
  vim.fn.setline(1, vim.tbl_map(vim.trim, sample))
  press('gg=G')
  for number, line in ipairs(sample) do
    same(vim.fn.getline(number), line)
  end
end

function scenarios.indents_work_in_unclosed_code()
  local lines = {
    'class Jar {',
    '  void fill(int n) {',
    '    print("{"); /* ( */',
    '    if (n > 0)',
    '      n := n +',
    '        1;',
    '    while (true) {',
    '      fill(',
    '        n',
    '      );',
    '    }',
    '  }',
    '}',
  }
  vim.cmd.edit('jar.fickle')
  press('i' .. table.concat(vim.tbl_map(vim.trim, lines), '<CR>') .. '<Esc>')
  same(text(), table.concat(lines, '\n'))
end

function scenarios.symbols_can_be_typed()
  vim.cmd.edit('jar.fickle')
  press([[ithis\downJar \<lt>{}, {}\> "\\down\n"<Esc>]])
  same(text(), [[this⇓Jar ⟨{}, {}⟩ "\\down\n"]])
end

function scenarios.abbreviations_convert_as_in_the_other_editors()
  vim.cmd.edit('jar.fickle')
  for keys, expected in pairs({
    ['this\\down Jar'] = 'this⇓Jar',
    ['\\<lt>x'] = '⟨x⟩',
    ['\\langle x\\rangle y'] = '⟨x⟩y',
    ['\\effect A<Tab>B'] = '⟨{A}, {B}⟩',
    ['"\\down \\<lt>"'] = '"\\down \\<"',
    ['\\other x'] = '\\other x',
  }) do
    press('cc' .. keys .. '<Esc>')
    same(text(), expected)
  end
end

function scenarios.the_abbreviations_are_those_of_the_other_editors()
  local shared = {}
  for line in io.lines(vim.fs.joinpath(vim.fs.dirname(arg[0]), '../../web/views/symbols.ts')) do
    for name, template in line:gmatch("%['(.-)', '(.-)'%]") do
      shared[name] = template
    end
  end
  same(require('fickle.symbols').SYMBOLS, shared)
end

function scenarios.the_stars_of_a_comment_line_up_as_it_is_typed()
  vim.cmd.edit('jar.fickle')
  press('iclass Jar {<CR>/**<CR>Lids.<CR>/<CR>int lids;<CR>}<Esc>')
  same(text(), 'class Jar {\n  /**\n   * Lids.\n   */\n  int lids;\n}')
end

function scenarios.a_problem_leads_to_its_explanation()
  open('main.fickle')
  press('cwShut<Esc>$')
  wait_for_errors({ 'state-class-as-type' })
  local function shows(title)
    wait_for(title, function()
      return vim.fn.getline(1) == '# ' .. title
    end)
  end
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
  go_to('`type-mismatch`:')
  press('<CR>')
  shows('type-mismatch')
  same(#vim.api.nvim_list_wins(), 2)
end

function scenarios.features_can_be_switched_off()
  vim.g.fickle = { folds = false, symbols = false }
  vim.cmd.edit('gate.fickle')
  press([[O\><Esc>]])
  same({ vim.wo.foldmethod, vim.fn.getline(1) }, { 'manual', [[\>]] })
end

function scenarios.another_file_type_undoes_the_set_up()
  vim.cmd.edit('gate.fickle')
  vim.bo.filetype = 'text'
  press([[O\><Esc>]])
  same({ vim.wo.foldmethod, vim.bo.indentexpr, vim.fn.getline(1) }, { 'manual', '', [[\>]] })
  same(vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()], nil)
end

function scenarios.the_health_check_passes()
  local report = health()
  contains(report, 'OK fickle')
  contains(report, 'OK The highlights query loads')
  assert(not report:find('ERROR') and not report:find('WARNING'), report)
end

function scenarios.a_program_runs_and_can_be_stopped()
  vim.fn.writefile({ 'print(6 * 7); while (true) { }' }, 'spin.fickle')
  vim.cmd.edit('spin.fickle')
  vim.cmd.FickleRun()
  wait_for('the output appears', function()
    return text():find('42')
  end)
  vim.cmd.FickleStop()
  assert(vim.fn.jobwait({ vim.bo.channel }, 30000)[1] ~= -1, 'it is still running')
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
  same({ items[3].lnum, items[3].text:match('^thread 2 last set') }, { 2, 'thread 2 last set' })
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
  open('bell.statej')
  same(vim.fn.getcompletion('FickleExplore ', 'cmdline')[1], '--no-sync')
  same(vim.fn.getcompletion('FickleRun --se', 'cmdline'), { '--seed' })
  same(vim.fn.getcompletion('FickleExplore --all --may-wait B', 'cmdline'), { 'Bell.hear' })
  vim.cmd.FickleExplore()
  wait_for('the deadlock is listed', function()
    return #vim.fn.getqflist() > 0
  end)
  vim.cmd.cfirst()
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
    return said:find('^ok') and #vim.fn.getqflist() == 0
  end)
end

function scenarios.every_option_of_the_command_line_is_offered()
  for command, offered in pairs(require('fickle.options').names) do
    local unoffered = {}
    for option in vim.fn.system({ 'fickle', command, '--help' }):gmatch('\n  (%-%-[%w-]+)') do
      if not vim.list_contains(offered, option) then
        table.insert(unoffered, option)
      end
    end
    same(unoffered, command == 'run' and { '--color' } or { '--format', '--progress', '--color' })
  end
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

local function document_shows(name, part)
  wait_for(name .. ' shows ' .. part, function()
    local buffer = vim.fn.bufnr('fickle://' .. name)
    return buffer > 0 and text(buffer):find(part, 1, true) and not vim.bo[buffer].modifiable
  end)
end

function scenarios.the_three_views_follow_edits()
  open('gate.fickle')
  go_to('int gap')
  vim.cmd.FickleViews()
  document_shows('views/', 'lost at every')
  press('ea width,<Esc>')
  vim.api.nvim_exec_autocmds('TextChanged', { buffer = 0 })
  document_shows('views/', '`int width`')
end

function scenarios.a_derivation_opens_as_text_and_as_latex()
  open('gate.fickle')
  go_to('this⇓')
  vim.cmd.FickleDerive()
  document_shows('derivation/', '(recl)')
  vim.cmd.FickleDerive('latex')
  document_shows('latex/', '\\byrule{recl*}')
end

function scenarios.the_info_split_follows_the_cursor_and_leads_back()
  open('gate.fickle')
  go_to('this.gap')
  local line = vim.fn.line('.') - 1
  vim.cmd.FickleInfo()
  document_shows('info', '`this` becomes')
  document_shows('info', 'so far')
  vim.cmd.wincmd('l')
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
  local asked = {}
  vim.api.nvim_create_autocmd('LspRequest', {
    callback = function(event)
      local request = event.data.request
      asked[request.method] = asked[request.method] or request.type == 'pending'
    end,
  })
  local function a_keystroke_asks()
    vim.wait(200)
    asked = {}
    press('A <Esc>')
    go_to('this⇓')
    wait_for('the status line asks', function()
      return asked['fickle/thisClass']
    end)
    vim.wait(200)
    return asked['fickle/info'] == true
  end
  same(a_keystroke_asks(), false)
  vim.cmd.FickleInfo()
  same(a_keystroke_asks(), true)
  vim.cmd('tab split')
  same(a_keystroke_asks(), false)
  vim.cmd.tabclose()
  vim.cmd.FickleInfo()
  same(a_keystroke_asks(), false)
end

function scenarios.the_help_page_opens()
  vim.cmd.help('FickleBuildParser')
  same(vim.fn.expand('%:t'), 'fickle.txt')
end

function scenarios.unbuilt_the_health_check_says_what_to_do()
  vim.lsp.config('fickle', { cmd = { 'no-such-fickle', 'lsp' } })
  local report = health()
  contains(report, '`no-such-fickle` is not found')
  contains(report, 'Run :FickleBuildParser')
end

function scenarios.unbuilt_an_open_buffer_is_highlighted_once_the_parser_is_built()
  vim.cmd.edit('gate.fickle')
  contains(vim.fn.execute('messages'), 'Run :FickleBuildParser')
  vim.cmd.FickleBuildParser()
  contains(captures('class'), 'keyword')
end

scenarios[arg[1]]()
