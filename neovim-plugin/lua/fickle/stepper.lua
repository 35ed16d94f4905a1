-- Steps through a program's reduction. The server is asked again only for other choices or more steps.
local Page = require('fickle.page')
local Split = require('fickle.split')
local page_of = require('fickle.reduction_page')
local server = require('fickle.server')

local M = {}

local STEPS_AHEAD = 200
--- A saved schedule is asked for whole, as far as the server allows.
local SCHEDULED_STEPS = 1000

--- Read the command's options as parameters of `fickle/reduction`. Give nil and the reason if one is faulty.
local function parameters_of(words)
  local parameters, rest = { types = true, besideCms = true, sync = true, unchecked = false }, vim.iter(words)
  for word in rest do
    local option, value = word:match('^([^=]*)=(.*)$')
    option = option or word
    if word == '--no-sync' then
      parameters.sync = false
    elseif word == '--unchecked' then
      parameters.unchecked = true
    elseif option == '--threads' then
      value = value or rest:next() or ''
      if (value .. ','):gsub('[1-9]%d*,', '') ~= '' then
        return nil, '--threads needs the numbers of threads, as in --threads 1,1,2'
      end
      parameters.threads = vim.tbl_map(tonumber, vim.split(value, ','))
    elseif option == '--schedule' then
      local path = vim.fn.fnamemodify(value or rest:next() or '', ':p')
      if vim.fn.filereadable(path) == 0 then
        return nil, '--schedule needs a file that :FickleExplore --save-schedule has written.'
      end
      parameters.schedule = table.concat(vim.fn.readfile(path), '\n')
    elseif option == '--engine' then
      parameters.engine = value or rest:next()
      if parameters.engine ~= 'cms' then
        return nil, 'The only engine is cms.'
      end
    elseif option == '--request' then
      parameters.request = value or rest:next() or ''
    else
      return nil, ('%s is no option. The options are %s.'):format(word, table.concat(require('fickle.options').names.step, ', '))
    end
  end
  return parameters
end

local Stepper = {}
Stepper.__index = Stepper

--- Show the configuration after so many steps, or the nearest that there is.
function Stepper:go_to(index)
  if self.run then
    self.taken = math.max(0, math.min(index, #self.run.steps))
    local is_without_gamma = not self.parameters.sync and self.run.calculus == 'Fickle_MT'
    self.split:show(page_of(self.run, self.taken, self.run.calculus .. (is_without_gamma and ' without γ' or '')))
  end
end

--- Ask for the reduction, and show it after `index` steps. Until it comes, the keys that move do nothing.
function Stepper:ask(index)
  local client, parameters = server.client(self.buffer), self.parameters
  if not client then
    return
  end
  parameters.maxSteps = parameters.schedule and SCHEDULED_STEPS or math.max(index, #(parameters.threads or {})) + STEPS_AHEAD
  self.run, self.requests = nil, self.requests + 1
  local this_request = self.requests
  client:request('fickle/reduction', parameters, function(problem, answer)
    if this_request ~= self.requests then
      return
    end
    local refusal = problem and problem.message or answer.refused
    -- The steps before a refusal end with its reason.
    self.run = not refusal and answer or answer and answer.soFar
    if not self.run then
      local page = Page.new()
      page:prose('Nothing can be reduced: ' .. refusal:gsub('\n', ' '))
      return self.split:show(page)
    end
    if self.run.sync ~= nil then
      parameters.sync = self.run.sync
    end
    self:go_to(index)
  end, self.buffer)
end

--- Leave any saved schedule, and keep the threads of the first `count` steps.
function Stepper:keep_threads(count)
  self.parameters.schedule = nil
  self.parameters.threads = vim.tbl_map(function(step)
    return step.thread
  end, vim.list_slice(self.run.steps, 1, count))
end

function Stepper:forward(count)
  if not self.run then
    return
  end
  local index = self.taken + count
  if index > #self.run.steps and #self.run.steps == self.parameters.maxSteps then
    self:ask(index)
  else
    self:go_to(index)
  end
end

function Stepper:step_thread(thread)
  if not self.run then
    return
  end
  local last = self.run.steps[self.taken]
  if not vim.list_contains((last and last.after or self.run.start).movable, thread) then
    return vim.notify(('Thread %d cannot move.'):format(thread))
  end
  self:keep_threads(self.taken)
  table.insert(self.parameters.threads, thread)
  self:ask(self.taken + 1)
end

function Stepper:go_to_break()
  if self.run and type(self.run.firstBreak) == 'number' then
    self:go_to(self.run.firstBreak)
  elseif self.run then
    vim.notify('No step of this reduction breaks the invariant.')
  end
end

--- Start again with the same choices, to show how far they get under the other option.
function Stepper:toggle(option)
  if option == 'sync' and self.run and self.parameters.schedule then
    self:keep_threads(#self.run.steps)
  end
  self.parameters[option] = not self.parameters[option]
  self:ask(0)
end

function M.open(words)
  local parameters, problem = parameters_of(words)
  if not parameters then
    return vim.notify(problem, vim.log.levels.ERROR)
  end
  if not server.client_here() then
    return
  end
  local buffer = vim.api.nvim_get_current_buf()
  parameters.textDocument = vim.lsp.util.make_text_document_params(buffer)
  local self = setmetatable({ buffer = buffer, parameters = parameters, taken = 0, requests = 0 }, Stepper)
  self.split = Split.open('reduction', {
    { 'n', 'next', function() self:forward(vim.v.count1) end },
    { 'p', 'back', function() self:go_to(self.taken - vim.v.count1) end },
    { 'B', 'break', function() self:go_to_break() end },
    { 't', 'thread', function() self:step_thread(vim.v.count1) end },
    { 'F', 'first', function() self:go_to(0) end },
    { 'L', 'last', function() self:go_to(math.huge) end },
    { 'S', 'γ', function() self:toggle('sync') end },
    { 'U', 'unchecked', function() self:toggle('unchecked') end },
    { '<CR>', 'source', Split.go_to_source },
  })
  self.split:on({ 'TextChanged', 'InsertLeave' }, function()
    -- The choices of one text may be impossible in another.
    parameters.threads, parameters.schedule = nil, nil
    if vim.api.nvim_buf_is_loaded(buffer) then
      self:ask(0)
    end
  end)
  vim.api.nvim_set_current_win(self.split:window())
  self:ask(0)
end

return M
