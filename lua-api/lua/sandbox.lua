-- Takes away every way to files, processes, native code and bytecode.

---@type fun(name: string): function
local load_module = ...
local error, format, raw_load, tostring = error, string.format, load, tostring
local loaded, getinfo = package.loaded, debug.getinfo

for _, name in ipairs({ "dofile", "ffi", "io", "jit", "loadfile", "newproxy" }) do
  _G[name], loaded[name] = nil, nil
end
for _, name in ipairs({ "jit.opt", "jit.util" }) do
  loaded[name] = nil
end
_G.string.dump = nil

---@param chunk any
---@param name? string
---@param _? string The mode, which is always text.
---@param environment? table
---@return function?, string?
function _G.load(chunk, name, _, environment)
  return raw_load(chunk, name, "t", environment or _G)
end
_G.loadstring = _G.load

_G.os = { clock = os.clock, date = os.date, difftime = os.difftime, time = os.time, getenv = function() end }

-- A hook could switch the limits off, so coverage tools set theirs in vain.
_G.debug = {
  gethook = function() end,
  sethook = function() end,
  traceback = debug.traceback,
  getinfo = function(subject, what)
    local info = getinfo(type(subject) == "number" and subject + 1 or subject, what)
    if info then
      info.func = nil
    end
    return info
  end,
}

_G.package = {
  config = "/\n;\n?\n!\n-\n",
  cpath = "",
  loaded = loaded,
  loaders = {},
  path = "./?.lua",
  preload = {},
  seeall = package.seeall,
}
loaded.os, loaded.debug, loaded.package = _G.os, _G.debug, _G.package

local preload, loaders, loading = _G.package.preload, _G.package.loaders, {}

---@param name string
---@return any
function _G.require(name)
  if loaded[name] then
    return loaded[name]
  elseif loading[name] then
    error(format('the module "%s" requires itself, or failed when it was first required', tostring(name)), 0)
  end
  local chunk = preload[name]
  for _, loader in ipairs(loaders) do
    local found = chunk or loader(name)
    chunk = type(found) == "function" and found or nil
  end
  chunk = chunk or load_module(name)
  loading[name] = true
  local result = chunk(name)
  loading[name], loaded[name] = nil, result or loaded[name] or true
  return loaded[name]
end
