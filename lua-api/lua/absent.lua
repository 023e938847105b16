-- Sound output, networking and `b2d`: their calls are accepted, and do nothing.
---@type fun(what: string)
local leave_out = ...

---A namespace in which any name in lower case is a function, and any that starts with a capital a constant.
---@param what (string|fun(name: string): string)? How the warning names it. With none, there is nothing to warn of.
---@param answers table<string, any>? What its functions return: a value, or a function that makes one.
---@param namespace table? What it has already.
---@return table
local function absent(what, answers, namespace)
  local constants = 0
  return setmetatable(namespace or {}, {
    __index = function(known, name)
      if type(name) ~= "string" then
        return nil
      end
      local answer = answers and answers[name]
      if name:match("^[%u%d]") and answer == nil then
        constants = constants + 1
        known[name] = constants
        return constants
      end
      known[name] = function(...)
        if what then
          leave_out(type(what) == "string" and what or what(name))
        end
        if type(answer) == "function" then
          return answer(...)
        end
        return answer
      end
      return known[name]
    end,
  })
end

local function zero()
  return vmath.vector3()
end

local function empty()
  return {}
end

---Box2D's getters are too many to list, so their names decide what they return.
local box2d_answers = setmetatable({}, {
  __index = function(_, name)
    if name:match("^is_") then
      return false
    elseif
      name:match("^get_.*s$") and not name:match("mass$")
      or name:match("^create_")
      or name:match("^overlap_")
      or name:match("^cast_")
    then
      return empty
    elseif
      name:match("position")
      or name:match("linear_velocity")
      or name:match("center")
      or name:match("point")
      or name:match("vector")
      or name:match("^get_gravity$")
    then
      return zero
    end
    return name:match("^get_") and 0 or nil
  end,
})
_G.b2d = absent("`b2d`", {
  get_body = empty,
  get_world = empty,
  get_version = function()
    return { version = "2.2.1", major = 2, middle = 2, minor = 1 }
  end,
})
for _, name in ipairs({ "body", "chain", "fixture", "joint", "shape", "world" }) do
  _G.b2d[name] = absent("`b2d`", box2d_answers)
end

_G.sound = absent("sound", {
  get_group_gain = 1,
  get_groups = empty,
  get_group_name = "",
  is_music_playing = false,
  is_phone_call_active = false,
  get_peak = function()
    return 0, 0
  end,
  get_rms = function()
    return 0, 0
  end,
}, sound)
_G.resource.set_sound = _G.sound.set_sound
_G.resource.create_sound_data = absent("sound", { create_sound_data = hash }).create_sound_data
_G.liveupdate = absent("live update", { get_mounts = empty, is_using_liveupdate_data = false })
_G.sys.reboot = absent("`sys.reboot`").reboot
-- Spine was part of the engine once, so an old project names no extension for it.
_G.spine = absent("Spine")
_G.http = absent("networking", {
  -- No connection is ever opened, and Defold reports that with a status of 0.
  request = function(url, _, callback)
    timer.delay(0, false, function(self)
      if callback then
        callback(self, hash("http_response"), { status = 0, response = "", headers = {}, url = url })
      end
    end)
  end,
})
_G.profiler = absent(nil, { get_cpu_usage = 0, get_memory_usage = 0 })
_G.crash = absent(nil)

return absent
