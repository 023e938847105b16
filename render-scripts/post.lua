-- A chain of post effects, which owns its targets and follows the window's size.
-- `footlight export` carries it to Defold, with a material for each part that it draws.
--
--   self.chain = post.chain({ post.bloom(), post.vignette({ strength = 0.8 }) })
--   self.chain:begin()    -- then clear and draw as usual
--   self.chain:finish()

local steps = require("footlight.steps")

local post = {}

-- In footlight, each pass is put down to the line that made its effect. Defold has no need of that.
local function nothing() end
local get_line, set_line = render.get_line or nothing, render.set_line or nothing
local lines = setmetatable({}, { __mode = "k" })

---An effect's settings are its fields, and can be changed at any time.
---@class footlight.Effect
---@field apply fun(effect: footlight.Effect, chain: footlight.Chain, source: integer, destination: integer?)
---@field enabled boolean
---@field [string] any

---@class footlight.Chain
---@field effects footlight.Effect[]
---@field format integer
---@field targets table<string, integer>
---@field constants table<string, any> Every pass gets these uniforms.
---@field uniforms table<string, any> The running effect has given these so far.
---@field buffers { names: table<string, any>, constants: constant_buffer }[] There is one for each pass of a frame.
---@field passes integer
local Chain = {}
Chain.__index = Chain

---@param effects footlight.Effect[]
local function check_effects(effects)
  for index, effect in ipairs(effects) do
    if type(effect) ~= "table" then
      error(("effect %d is a %s; an effect is what `post.bloom()` or `post.effect(part)` returns"):format(index, type(effect)), 3)
    end
  end
end

---@param effects footlight.Effect[]
---@param options? { hdr?: boolean } With `hdr`, colours may go above 1. By default that is when tones are mapped.
---@return footlight.Chain
function post.chain(effects, options)
  check_effects(effects)
  local hdr = options and options.hdr
  for _, effect in ipairs(effects) do
    if hdr == nil and effect.maps_tones then
      hdr = true
    end
  end
  -- A device with no float formats has nil for them, and gets bytes.
  local format = hdr and graphics.TEXTURE_FORMAT_RGBA16F or graphics.TEXTURE_FORMAT_RGBA
  return setmetatable({ effects = effects, format = format, targets = {}, constants = {}, uniforms = {}, buffers = {}, passes = 0 }, Chain)
end

---A hot reload runs this module again, and the chains from before then give their targets back.
---@param self table
---@param chain footlight.Chain
local function adopt(self, chain)
  if self.post_module ~= post then
    for old in pairs(self.post_chains or {}) do
      old:delete()
    end
    self.post_module, self.post_chains = post, {}
  end
  self.post_chains[chain] = true
end

---Wraps a render script's `update`, so that all that it draws goes through the effects.
---@param update fun(self: table, dt: number)
---@param effects footlight.Effect[]
---@param options? { hdr?: boolean }
---@return fun(self: table, dt: number)
function post.around(update, effects, options)
  local chain, line = post.chain(effects, options), get_line()
  return function(self, dt)
    set_line(line)
    adopt(self, chain)
    -- While it runs, the chain's target is what it knows as the screen.
    local outer = render.set_screen(chain:begin())
    update(self, dt)
    render.set_screen(outer)
    chain:finish()
  end
end

---One of the chain's own targets, at the window's size divided by `shrink`.
---@param name string
---@param shrink? number
---@param options? footlight.TargetOptions
---@return integer
function Chain:target(name, shrink, options)
  if not self.targets[name] then
    local given = options or {}
    local named = { name = name, depth = given.depth, filter = given.filter, samples = given.samples }
    self.targets[name] = steps.new_target({ self.format }, named)
  end
  return steps.follow_window(self.targets[name], shrink)
end

---Sends what is drawn next to the chain.
---@return integer target
function Chain:begin()
  local scene = self:target("scene", 1, { depth = true, samples = sys.get_config_int("display.samples", 0) })
  render.set_render_target(scene)
  return scene
end

---Defold's draws hold their buffers by reference, so each pass of a frame has its own, which the next frame uses again.
---@param chain footlight.Chain
---@return constant_buffer
local function next_buffer(chain)
  chain.passes = chain.passes + 1
  local buffer = chain.buffers[chain.passes]
  for name in pairs(buffer and buffer.names or {}) do
    if chain.uniforms[name] == nil and chain.constants[name] == nil then
      buffer = nil
    end
  end
  buffer = buffer or { names = {}, constants = render.constant_buffer() }
  chain.buffers[chain.passes] = buffer
  for _, values in ipairs({ chain.constants, chain.uniforms }) do
    for name, value in pairs(values) do
      buffer.names[name], buffer.constants[name] = true, value
    end
  end
  return buffer.constants
end

---Fills `destination` by shader parts, which read `sources` as `tex0` and on. A uniform lasts until the effect ends.
---@param part string|string[]
---@param sources integer[]
---@param destination integer? Nil is the screen.
---@param uniforms? table<string, any>
function Chain:pass(part, sources, destination, uniforms)
  render.set_render_target(destination or render.RENDER_TARGET_DEFAULT)
  render.set_viewport(0, 0, steps.size_of(destination))
  for name, value in pairs(uniforms or {}) do
    self.uniforms[name] = value
  end
  for index, source in ipairs(sources) do
    render.enable_texture(index - 1, source)
  end
  render.draw_quad({ parts = type(part) == "table" and part or { part }, constants = next_buffer(self) })
  for index = 1, #sources do
    render.disable_texture(index - 1)
  end
end

local function switch_off_state()
  render.disable_material()
  for _, state in ipairs({ "BLEND", "CULL_FACE", "DEPTH_TEST", "STENCIL_TEST" }) do
    render.disable_state(graphics["STATE_" .. state])
  end
end

---Runs the effects. It leaves `destination` set, and blending, culling and the tests off.
---@param destination? integer Nil is the screen.
function Chain:finish(destination)
  local source, last = self:target("scene"), 0
  for index, effect in ipairs(self.effects) do
    last = effect.enabled and index or last
  end
  switch_off_state()
  self.passes, self.uniforms = 0, {}
  if last == 0 then
    self:pass("post.copy", { source }, destination, { u_strength = 1 })
  end
  for index, effect in ipairs(self.effects) do
    self.uniforms = {}
    set_line(lines[effect])
    if effect.enabled and index == last then
      effect:apply(self, source, destination)
    elseif effect.enabled then
      local between = self:target(source == self.targets.ping and "pong" or "ping")
      effect:apply(self, source, between)
      source = between
    end
  end
end

---Frees its targets.
function Chain:delete()
  for _, target in pairs(self.targets) do
    render.delete_render_target(target)
  end
  self.targets = {}
end

---Makes a kind of effect.
---@param defaults table<string, any>
---@param apply fun(effect: footlight.Effect, chain: footlight.Chain, source: integer, destination: integer?)
---@return fun(settings?: table<string, any>): footlight.Effect
function post.define(defaults, apply)
  return function(settings)
    local effect = { apply = apply, enabled = true }
    lines[effect] = get_line()
    for name, value in pairs(defaults) do
      effect[name] = value
    end
    for name, value in pairs(settings or {}) do
      if effect[name] == nil then
        local known = { "enabled" }
        for default in pairs(defaults) do
          known[#known + 1] = default
        end
        table.sort(known)
        error(("this effect has no setting `%s`; it could be %s"):format(name, table.concat(known, ", ")), 2)
      end
      effect[name] = value
    end
    return effect
  end
end

---One pass of a shader part, with a setting for each uniform: `strength` is `u_strength`.
---@param part string
---@param defaults table<string, any>
---@return fun(settings?: table<string, any>): footlight.Effect
function post.part(part, defaults)
  return post.define(defaults, function(effect, chain, source, destination)
    local uniforms = {}
    for name in pairs(defaults) do
      uniforms["u_" .. name] = effect[name]
    end
    -- This setting is for the chain, and no shader reads it.
    uniforms.u_maps_tones = nil
    chain:pass(part, { source }, destination, uniforms)
  end)
end

---One pass of a part of your own. `gl_FragColor` starts as the picture, and the setting `amount` is the uniform `u_amount`.
---@param part string
---@param settings? table<string, any> A uniform that is left out keeps the part's default.
---@return footlight.Effect
function post.effect(part, settings)
  ---@type table<string, any>
  local effect = { enabled = true }
  lines[effect] = get_line()
  for name, value in pairs(settings or {}) do
    effect[name] = value
  end
  function effect.apply(self, chain, source, destination)
    local uniforms = {}
    for name, value in pairs(self) do
      if name ~= "apply" and name ~= "enabled" then
        uniforms["u_" .. name:gsub("^u_", "")] = value
      end
    end
    chain:pass({ "post.source", part }, { source }, destination, uniforms)
  end
  return effect --[[@as footlight.Effect]]
end

post.fxaa = post.part("post.fxaa", {})
post.tone_map = post.part("post.tone_map", { exposure = 1, reinhard = false, maps_tones = true })
post.vignette = post.part("post.vignette", { strength = 0.5, radius = 0.4, color = vmath.vector3(0) })
post.grade = post.part("post.grade", {
  saturation = 1,
  contrast = 1,
  lift = vmath.vector3(0),
  gamma = vmath.vector3(1),
  gain = vmath.vector3(1),
})

---`sigma` is in pixels.
post.blur = post.define({ sigma = 4 }, function(effect, chain, source, destination)
  local across = chain:target("blur")
  chain:pass("post.blur", { source }, across, { u_direction = { 1, 0 }, u_sigma = effect.sigma })
  chain:pass("post.blur", { across }, destination, { u_direction = { 0, 1 } })
end)

---What is brighter than `threshold` is halved `levels` times, and the levels are summed on the way back up.
post.bloom = post.define({ threshold = 0.7, strength = 2, levels = 5 }, function(effect, chain, source, destination)
  local levels = { [0] = source }
  for level = 1, effect.levels do
    levels[level] = chain:target("bloom down " .. level, 2 ^ level)
    chain:pass("post.shrink", { levels[level - 1] }, levels[level], { u_threshold = level == 1 and effect.threshold or 0 })
  end
  local glow = levels[effect.levels]
  for level = effect.levels - 1, 1, -1 do
    local sum = chain:target("bloom up " .. level, 2 ^ level)
    chain:pass("post.spread", { glow, levels[level] }, sum, { u_strength = 1 })
    glow = sum
  end
  chain:pass("post.spread", { glow, source }, destination, { u_strength = effect.strength / math.max(effect.levels, 1) })
end)

local BLEND_MODES = { overlay = 0, soft_light = 1, hard_light = 2, difference = 3 }

---Draws what has the tag `tag` into a layer, and blends that with the picture by `mode`.
post.blend = post.define({ mode = "overlay", tag = "overlay", opacity = 1 }, function(effect, chain, source, destination)
  local mode = BLEND_MODES[effect.mode] or error("`mode` must be overlay, soft_light, hard_light or difference")
  local layer = chain:target("layer")
  steps.begin(layer, vmath.vector4(0))
  steps.look_at_world()
  render.enable_state(graphics.STATE_BLEND)
  render.set_blend_func(graphics.BLEND_FACTOR_ONE, graphics.BLEND_FACTOR_ONE_MINUS_SRC_ALPHA)
  steps.draw(effect.tag)
  render.disable_state(graphics.STATE_BLEND)
  chain:pass("post.blend", { source, layer }, destination, { u_mode = mode, u_opacity = effect.opacity })
end)

return post
