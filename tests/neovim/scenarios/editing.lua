-- What works without the server: colours, folds, indents, abbreviations and help.
local support = require('support')
local captures = support.captures
local contains = support.contains
local press = support.press
local same = support.same
local text = support.text

local scenarios = {}

vim.lsp.enable('fickle', false)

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
  local sample = vim.fn.readfile(support.REPOSITORY .. '/tests/syntax/format/every_construct.fickle')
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

function scenarios.abbreviations_convert_as_in_the_other_editors()
  vim.cmd.edit('jar.fickle')
  for keys, expected in pairs({
    ['this\\down Jar'] = 'this⇓Jar',
    ['this\\downJar'] = 'this⇓Jar',
    ['\\<lt>{}, {}\\> x'] = '⟨{}, {}⟩ x',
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
  for line in io.lines(support.REPOSITORY .. '/web/views/symbols.ts') do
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

function scenarios.every_command_has_its_help()
  for name in pairs(vim.api.nvim_get_commands({})) do
    if vim.startswith(name, 'Fickle') then
      vim.cmd.help(':' .. name)
      same({ vim.fn.expand('%:t'), vim.fn.expand('<cWORD>') }, { 'fickle.txt', '*:' .. name .. '*' })
    end
  end
end

return scenarios
