-- Takes away every way to files, processes, native code and bytecode.

---@type fun(name: string): function
local load_module = ...
local error, format, raw_load, tostring = error, string.format, load, tostring
local loaded, getinfo, getlocal, getupvalue = package.loaded, debug.getinfo, debug.getlocal, debug.getupvalue

for _, name in ipairs({ "dofile", "ffi", "io", "jit", "loadfile", "newproxy" }) do
  _G[name], loaded[name] = nil, nil
end
for _, name in ipairs({ "jit.opt", "jit.util" }) do
  loaded[name] = nil
end
_G.string.dump = nil

_G.os = { clock = os.clock, date = os.date, difftime = os.difftime, time = os.time, getenv = function() end }

---Only the variables of a project's own code are shown, since ours hold what the sandbox hides.
---@param info table?
---@return boolean
local function is_users(info)
  return info ~= nil and info.what ~= "C" and info.source ~= "=footlight"
end

-- A hook could switch the limits off, so coverage tools set theirs in vain.
_G.debug = {
  gethook = function() end,
  sethook = function() end,
  traceback = debug.traceback,
  getmetatable = function(value)
    return getmetatable(value)
  end,
  setmetatable = function(value, metatable)
    return setmetatable(value, metatable)
  end,
  getlocal = function(level, index)
    if type(level) == "number" and level > 0 and is_users(getinfo(math.floor(level) + 1, "S")) then
      local name, value = getlocal(math.floor(level) + 1, index)
      -- A slot with no name may hold what an earlier call left there.
      if name and name:sub(1, 1) ~= "(" then
        return name, value
      end
    end
  end,
  getupvalue = function(subject, index)
    if type(subject) == "function" and is_users(getinfo(subject, "S")) then
      return getupvalue(subject, index)
    end
  end,
  getinfo = function(subject, what)
    local info = getinfo(type(subject) == "number" and subject + 1 or subject, what)
    if info then
      info.func = nil
    end
    return info
  end,
}

loaded.os, loaded.debug = _G.os, _G.debug
local seeall, setfenv = package.seeall, setfenv

---Gives a table of globals its own `load`, `require` and `package`.
---@param globals table
---@param modules table<string, any> The modules that are loaded already.
local function add_loaders(globals, modules)
  local preload, loaders, loading = {}, {}, {}
  globals.package = {
    config = "/\n;\n?\n!\n-\n",
    cpath = "",
    loaded = modules,
    loaders = loaders,
    path = "./?.lua",
    preload = preload,
    seeall = seeall,
  }
  modules.package, modules._G = globals.package, globals

  ---@param chunk any
  ---@param name? string
  ---@param _? string The mode, which is always text.
  ---@param environment? table
  ---@return function?, string?
  function globals.load(chunk, name, _, environment)
    return raw_load(chunk, name, "t", environment or globals)
  end
  globals.loadstring = globals.load

  ---@param name string
  ---@return any
  function globals.require(name)
    if modules[name] then
      return modules[name]
    elseif loading[name] then
      error(format('the module "%s" requires itself, or failed when it was first required', tostring(name)), 0)
    end
    local chunk = preload[name]
    for _, loader in ipairs(loaders) do
      local found = chunk or loader(name)
      chunk = type(found) == "function" and found or nil
    end
    if not chunk then
      chunk = load_module(name)
      -- A namespace's chunk is no Lua function, and has no globals to set.
      pcall(setfenv, chunk, globals)
    end
    loading[name] = true
    local result = chunk(name)
    loading[name] = nil
    modules[name] = result or modules[name] or true
    return modules[name]
  end
end

add_loaders(_G, loaded)
return add_loaders
