-- `nvim -l run.lua FILE [NAME]` runs the scenarios of scenarios/FILE.lua, or just one. An error fails a scenario.
-- Each has a copy of project/ to itself. They share one server, since starting it takes longer than they do.
local here = vim.fn.fnamemodify(arg[0], ':p:h')
package.path = here .. '/?.lua;' .. package.path

vim.lsp.config('fickle', {
  reuse_client = function()
    return true
  end,
})

local scratch, notify, select = vim.fn.getcwd(), vim.notify, vim.ui.select

local function start_afresh(folder)
  vim.notify, vim.ui.select, vim.g.fickle = notify, select, nil
  vim.cmd('silent tabonly! | silent only! | silent %bwipeout! | messages clear')
  vim.fn.setqflist({}, 'f')
  vim.fn.mkdir(folder)
  for name in vim.fs.dir(here .. '/project') do
    assert(vim.uv.fs_copyfile(here .. '/project/' .. name, folder .. '/' .. name))
  end
  vim.fn.chdir(folder)
end

local scenarios, failures = require('scenarios.' .. arg[1]), {}
assert(next(scenarios), arg[1] .. ' has no scenarios')
for name, scenario in vim.spairs(arg[2] and { [arg[2]] = assert(scenarios[arg[2]]) } or scenarios) do
  start_afresh(scratch .. '/' .. name)
  xpcall(scenario, function(problem)
    table.insert(failures, debug.traceback(('%s failed: %s'):format(name, problem)))
  end)
end
assert(#failures == 0, '\n' .. table.concat(failures, '\n\n'))
