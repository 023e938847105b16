-- The names that old projects use, and that Defold has since removed. Outside strict mode they work, with a warning.

---This warns of a name, and returns whether it is to be nil.
---@type (fun(name: string, advice: string): boolean), boolean
local is_gone, is_strict = ...

---Each key is a pattern for names of the namespace, and its value says what to use now.
---@type table<string, table<string, string>>
local REMOVED = {
  camera = { ["%l+_focus"] = "the messages `enable` and `disable`" },
  collectionproxy = { missing_resources = "`collectionproxy.get_resources`" },
  go = { delete_all = "`go.delete`", get_scale_vector = "`go.get_scale`" },
  gui = {
    PLAYBACK_NONE = "another playback",
    cancel_animation = "`gui.cancel_animations`",
    ["get_text_metrics.*"] = "`resource.get_text_metrics`",
  },
  label = { get_text_metrics = "`resource.get_text_metrics`" },
  model = { set_constant = "`go.set`" },
  physics = { set_listener = "`physics.set_event_listener`" },
  render = {
    ["%l+able_render_target"] = "`render.set_render_target`",
    draw_debug2d = "`render.draw_debug3d`",
  },
  resource = { ["TEXTURE_.*"] = "the constants of `graphics`" },
  sprite = { set_constant = "`go.set`" },
  sys = { get_config = "`sys.get_config_string`" },
  tilemap = { set_constant = "`go.set`" },
  vmath = { matrix4_from_quat = "`vmath.matrix4_quat`" },
}
for prefix in ("BLEND BUFFER COMPARE FACE FILTER FORMAT STATE STENCIL WRAP"):gmatch("%u+") do
  REMOVED.render[prefix .. "_.*"] = "the constants of `graphics`"
end

---@param callback? fun(self: any, event: hash, data: table)
function _G.physics.set_listener(callback)
  ---@type any
  local physics = _G.physics
  physics.set_event_listener(callback and function(self, events)
    for _, event in ipairs(events) do
      callback(self, event.type, event)
    end
  end)
end

---@type table<table, table<string, any>>
---@type table<table, table?>
local removed_from = {}

for space, patterns in pairs(REMOVED) do
  local namespace, values, advice = _G[space], {}, {}
  for name, value in pairs(namespace) do
    for pattern, instead in pairs(patterns) do
      if name:match("^" .. pattern .. "$") then
        values[name], advice[name] = value, instead
        namespace[name] = nil
      end
    end
  end
  removed_from[namespace] = values
  setmetatable(namespace, {
    removed = values,
    __index = function(_, name)
      if values[name] ~= nil and not is_gone(space .. "." .. name, advice[name]) then
        -- One warning is enough for a name.
        namespace[name] = not is_strict and values[name] or nil
        return values[name]
      end
    end,
  })
end

-- A script that locks a namespace with a metatable of its own would lose these names, so they go back in.
if not is_strict then
  local raw_setmetatable = setmetatable

  ---@param subject table
  ---@param metatable table?
  ---@return table
  function _G.setmetatable(subject, metatable)
    ---@type any
    local removed = removed_from[subject]
    if removed then
      for name, value in pairs(removed) do
        rawset(subject, name, value)
      end
    end
    return raw_setmetatable(subject, metatable)
  end
end
