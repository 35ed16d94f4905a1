-- Running tests, and what the editor does with marks.
local support = require('support')
local contains = support.contains
local same = support.same
local text = support.text
local wait_for = support.wait_for

local scenarios = {}

local RACE = { 'int[] a := new int[1];', 'spawn(a[0] := 1);', 'assert a[0] == 0;' }

--- Do something, and wait for the message that has `answer` in it.
local function until_told(answer, action)
  local said = ''
  vim.notify = function(message)
    said = said .. message
  end
  action()
  wait_for(answer, function()
    return said:find(answer, 1, true)
  end)
end

function scenarios.failures_fill_the_quickfix_list_until_they_are_mended()
  vim.fn.writefile(vim.list_extend({ '//~ explore ok' }, RACE), 'race.fickle')
  vim.cmd.edit('a sum.fickle')
  vim.fn.setline(1, { '', 'print(6 * 7); //~ prints 41' })
  until_told('2 passed, 2 failed', vim.cmd.FickleTest)
  contains(text(), 'a sum.fickle|2 error| run ok: expected `41`')
  contains(text(), '+ 42')
  contains(text(), 'race.fickle|3 col')
  vim.cmd.cfirst()
  vim.fn.setline(2, 'print(6 * 7); //~ prints 42')
  until_told('2 passed, 0 failed', function()
    vim.cmd('FickleTest %')
  end)
  same(vim.fn.getqflist(), {})
  until_told('there is no test', function()
    vim.cmd('FickleTest main.fickle')
  end)
end

function scenarios.recording_writes_marks_but_never_over_an_edit()
  vim.cmd.edit('sum.fickle')
  vim.fn.setline(1, { 'print("é"); //~ prints e', 'print(2);' })
  until_told('edited meanwhile', function()
    vim.cmd.FickleRecord()
    vim.fn.setline(2, 'print(3);')
  end)
  same(text(), 'print("é"); //~ prints e\nprint(3);')
  until_told('Recorded', vim.cmd.FickleRecord)
  same(text(), 'print("é");\nprint(3);\n\n//~ run ok\n//~ prints é\n//~ prints 3')
end

function scenarios.a_mark_is_coloured_and_its_lens_takes_its_options()
  vim.fn.writefile(vim.list_extend({ '//~ explore ok --max-states 1', '// plain' }, RACE), 'race.fickle')
  support.open('race.fickle')
  assert(not support.captures('plain'):find('directive'))
  contains(support.captures('explore'), 'keyword.directive')
  wait_for('the lenses come', function()
    return #vim.lsp.codelens.get(0) == 3
  end)
  until_told('incomplete', vim.lsp.codelens.run)
end

return scenarios
