local PAUSE_MS = 80

--- `action`, put off until calls have stopped for a moment.
return function(action)
  local calls = 0
  return function()
    calls = calls + 1
    local this_call = calls
    vim.defer_fn(function()
      if this_call == calls then
        action()
      end
    end, PAUSE_MS)
  end
end
