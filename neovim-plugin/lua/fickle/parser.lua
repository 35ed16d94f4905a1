-- Builds the grammars that lie beside this plugin. The queries are installed with their parser, so that
-- the two still agree when the checkout has moved on.
local M = {}

local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, 'S').source:sub(2)))

M.grammar = vim.fs.joinpath(vim.fn.fnamemodify(this_file, ':h:h:h:h'), 'tree-sitter-fickle')
M.folder = vim.fs.joinpath(vim.fn.stdpath('data'), 'fickle')

local grammars = require('fickle').grammars
local stamp = vim.fs.joinpath(M.folder, 'built-from')

local function source_of(language)
  return vim.fs.joinpath(M.grammar, grammars[language], 'src', 'parser.c')
end

local function queries(language)
  local folder, paths = vim.fs.joinpath(M.grammar, grammars[language], 'queries'), {}
  for name, kind in vim.fs.dir(folder) do
    if kind == 'file' then
      table.insert(paths, vim.fs.joinpath(folder, name))
    end
  end
  table.sort(paths)
  return paths
end

local function fingerprint()
  local lines = {}
  for language in vim.spairs(grammars) do
    for _, path in ipairs({ source_of(language), unpack(queries(language)) }) do
      vim.list_extend(lines, vim.fn.readfile(path))
    end
  end
  return vim.fn.sha256(table.concat(lines, '\n'))
end

--- Whether the parser was built from a grammar or queries other than today's.
function M.is_stale()
  return vim.uv.fs_stat(stamp) and vim.uv.fs_stat(source_of('fickle')) and vim.fn.readfile(stamp)[1] ~= fingerprint()
end

--- The command that runs a C compiler, if there is one.
---@return string[]?
function M.compiler()
  for _, command in ipairs({ vim.env.CC or 'cc', 'cc', 'gcc', 'clang', 'zig cc' }) do
    local words = vim.split(command, '%s+', { trimempty = true })
    if words[1] and vim.fn.executable(words[1]) == 1 then
      return words
    end
  end
end

---@return boolean? loaded, string? why_not
function M.load()
  -- Checked each time, since plugin managers reset the runtime path.
  if vim.uv.fs_stat(stamp) and not vim.list_contains(vim.opt.runtimepath:get(), M.folder) then
    vim.opt.runtimepath:prepend(M.folder)
  end
  for language in vim.spairs(grammars) do
    local ok, loaded, problem = pcall(vim.treesitter.language.add, language)
    if not (ok and loaded) then
      return nil, ok and problem or tostring(loaded)
    end
  end
  return true
end

--- Windows can rename a loaded library, but not replace or delete it. A later build clears it away.
local function replace(library, fresh)
  local retired = vim.fs.joinpath(M.folder, 'retired')
  local aside = vim.fs.joinpath(retired, tostring(vim.uv.hrtime()))
  vim.fn.mkdir(retired, 'p')
  vim.uv.fs_rename(library, aside)
  local is_replaced, problem = vim.uv.fs_rename(fresh, library)
  if not is_replaced then
    vim.uv.fs_rename(aside, library)
    return problem
  end
  for name in vim.fs.dir(retired) do
    vim.uv.fs_unlink(vim.fs.joinpath(retired, name))
  end
end

---@return string? problem
local function install_one(language)
  local source, library = source_of(language), vim.fs.joinpath(M.folder, 'parser', language .. '.so')
  if not vim.uv.fs_stat(source) then
    return source .. ' is missing. Install the plugin from a checkout of the whole repository.'
  end
  local command = M.compiler()
  if not command then
    return 'there is no C compiler. Install cc, gcc or clang, or set $CC.'
  end
  local installed_queries = vim.fs.joinpath(M.folder, 'queries', language)
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  vim.fn.mkdir(installed_queries, 'p')

  -- Writing over a library that another Neovim has loaded would crash it.
  local fresh = ('%s.%d'):format(library, vim.fn.getpid())
  if vim.fn.has('win32') == 0 then
    table.insert(command, '-fPIC') -- Clang for MSVC refuses it.
  end
  vim.list_extend(command, { '-shared', '-O2', '-I', vim.fs.dirname(source), source, '-o', fresh })
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 then
    return ('%s failed.\n%s'):format(command[1], result.stderr)
  end
  local problem = replace(library, fresh)
  if problem then
    return problem
  end
  for _, path in ipairs(queries(language)) do
    vim.fn.writefile(vim.fn.readfile(path), vim.fs.joinpath(installed_queries, vim.fs.basename(path)))
  end
end

---@return string? problem
local function install()
  for language in vim.spairs(grammars) do
    local problem = install_one(language)
    if problem then
      return problem
    end
  end
  vim.fn.writefile({ fingerprint() }, stamp)
end

--- Compile and install the parser, and start it in the buffers that were waiting for it.
function M.build()
  local was_loaded = M.load()
  local _, problem = pcall(install)
  if problem then
    return vim.notify('The Fickle parser was not built: ' .. problem, vim.log.levels.ERROR)
  end
  if was_loaded then
    return vim.notify('Built the Fickle parser. Restart Neovim to use it.')
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.b[buffer].did_ftplugin and require('fickle').is_source(buffer) then
      vim.api.nvim_buf_call(buffer, require('fickle.buffer').start_parser)
    end
  end
  vim.notify('Built the Fickle parser.')
end

return M
