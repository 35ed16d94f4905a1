local patterns = {}
for _, filetype in ipairs(require('fickle').filetypes) do
  -- The server matches extensions in any letter case.
  local any_case = filetype:gsub('%a', function(letter)
    return '[' .. letter .. letter:upper() .. ']'
  end)
  patterns['.*%.' .. any_case] = filetype
end
vim.filetype.add({ pattern = patterns })
