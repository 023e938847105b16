-- A chain of post effects, which owns its targets and follows the window's size.
-- It rests on `render.draw_quad` and shader parts, which Defold lacks.
--
--   self.chain = post.chain({ post.bloom(), post.vignette({ strength = 0.8 }) })
--   self.chain:begin()    -- then clear and draw as usual
--   self.chain:finish()

local steps = require("footlight.steps")

local post = {}

---An effect's settings are its fields, and can be changed at any time.
---@class footlight.Effect
---@field apply fun(effect: footlight.Effect, chain: footlight.Chain, source: integer, destination: integer?)
---@field enabled boolean
---@field [string] any

---@class footlight.Chain
---@field effects footlight.Effect[]
---@field format integer
---@field targets table<string, integer>
---@field constants constant_buffer
local Chain = {}
Chain.__index = Chain

---@param effects footlight.Effect[]
---@param options? { hdr?: boolean } With `hdr`, colours may go above 1. By default that is when tones are mapped.
---@return footlight.Chain
function post.chain(effects, options)
  local hdr = options and options.hdr
  for _, effect in ipairs(effects) do
    if hdr == nil and effect.maps_tones then
      hdr = true
    end
  end
  local format = hdr and graphics.TEXTURE_FORMAT_RGBA16F or graphics.TEXTURE_FORMAT_RGBA
  return setmetatable({ effects = effects, format = format, targets = {}, constants = render.constant_buffer() }, Chain)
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
  local chain, set_render_target = post.chain(effects, options), render.set_render_target
  return function(self, dt)
    adopt(self, chain)
    local scene = chain:begin()
    -- While it runs, the chain's target is what it knows as the screen.
    _G.render.set_render_target = function(target, transient)
      set_render_target(target or scene, transient)
    end
    update(self, dt)
    _G.render.set_render_target = set_render_target
    chain:finish()
  end
end

---One of the chain's own targets, at the window's size divided by `shrink`.
---@param name string
---@param shrink? number
---@param options? footlight.TargetOptions
---@return integer
function Chain:target(name, shrink, options)
  self.targets[name] = self.targets[name] or steps.new_target({ self.format }, options)
  return steps.follow_window(self.targets[name], shrink)
end

---Sends what is drawn next to the chain.
---@return integer target
function Chain:begin()
  local scene = self:target("scene", 1, { depth = true, samples = sys.get_config_int("display.samples", 0) })
  render.set_render_target(scene)
  return scene
end

---Fills `destination` by a shader part, which reads `sources` as `tex0` and on.
---@param part string
---@param sources integer[]
---@param destination integer? Nil is the screen.
---@param uniforms? table<string, any>
function Chain:pass(part, sources, destination, uniforms)
  render.set_render_target(destination)
  render.set_viewport(0, 0, steps.size_of(destination))
  for name, value in pairs(uniforms or {}) do
    self.constants[name] = value
  end
  for index, source in ipairs(sources) do
    render.enable_texture(index - 1, source)
  end
  render.draw_quad({ parts = { part }, constants = self.constants })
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
  if last == 0 then
    self:pass("post.copy", { source }, destination, { u_strength = 1 })
  end
  for index, effect in ipairs(self.effects) do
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
    for name, value in pairs(defaults) do
      effect[name] = value
    end
    for name, value in pairs(settings or {}) do
      if effect[name] == nil then
        error(("this effect has no setting `%s`"):format(name), 2)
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
    chain:pass(part, { source }, destination, uniforms)
  end)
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
