-- Each way to hide a sprite has its own cause.

local function hidden(options)
  local hero = { id = "hero", color = "#f00", size = { 16, 16 }, position = options.position or { 32, 32, 0 } }
  for key, value in pairs(options.hero or {}) do hero[key] = value end
  local host = footlight.open({
    config = options.config,
    materials = options.materials,
    objects = { hero, options.other },
    render_script = ([[
function update(self)
  local COLOR = graphics.BUFFER_TYPE_COLOR0_BIT
  local function clear() render.clear({ [COLOR] = vmath.vector4(0, 0, 0.2, 1) }) end
  local function target()
    return render.render_target("off", { [COLOR] = { format = graphics.TEXTURE_FORMAT_RGBA, width = 64, height = 64 } })
  end
  local projection, options = vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1), {}
  render.set_depth_mask(true)
  render.clear({ [graphics.BUFFER_TYPE_DEPTH_BIT] = 1, [graphics.BUFFER_TYPE_STENCIL_BIT] = 0 })
  clear()
  render.set_viewport(0, 0, 64, 64)
  render.set_projection(projection)
  render.enable_state(graphics.STATE_BLEND)
  %s
  render.draw(render.predicate({ "tile" }), options)
  %s
end]]):format(options.before or "", options.after or ""),
  })
  host:step(2)
  return host
end

local function case(name, cause, options)
  test(name, function()
    local host = hidden(options)
    assert_equal(host:frame():opaque():count("#ff0000") > 0, cause == "seen")
    local before = host:frame()
    local why = host:why("/hero#sprite")
    host:frame():assert_alike(before, { channel = 0, pixels = 0 })
    assert_equal(why.cause, cause)
    if options.names then assert_contains(why.text, options.names) end
  end)
end

case("in plain sight", "seen", {})
case("another tag", "no_predicate", { hero = { tags = { "tiles" } }, names = "tiles" })
case("disabled", "disabled", { hero = { script = 'function init() msg.post("#sprite", "disable") end' } })
case("outside the frustum", "culled", { position = { 500, 32, 0 }, before = "options.frustum = projection" })
case("off to the side", "outside_view", { position = { 500, 32, 0 } })
case("nearer than the near plane", "outside_depth_range", { position = { 32, 32, 5 } })
case("scaled to nothing", "no_area", { hero = { script = 'function init() go.set(".", "scale.x", 0) end' } })
case("mirrored under face culling", "face_culled", {
  hero = { scale = { -1, 1, 1 } }, before = "render.enable_state(graphics.STATE_CULL_FACE)" })
case("a depth function", "depth_test", {
  before = "render.enable_state(graphics.STATE_DEPTH_TEST) render.set_depth_func(graphics.COMPARE_FUNC_GREATER)" })
case("a stencil function", "stencil_test", {
  before = "render.enable_state(graphics.STATE_STENCIL_TEST) render.set_stencil_func(graphics.COMPARE_FUNC_EQUAL, 1, 255)" })
case("a tint of alpha 0", "transparent", { hero = { script = 'function init() go.set("#sprite", "tint.w", 0) end' } })
case("under another sprite", "covered", {
  other = { id = "sky", color = "#00f", size = { 64, 64 }, position = { 32, 32, 0.5 } }, names = "/sky#sprite" })
case("in a target that nothing reads", "target_not_shown", {
  before = "self.target = self.target or target() render.set_render_target(self.target)",
  after = "render.set_render_target(render.RENDER_TARGET_DEFAULT)", names = "off" })
case("a colour mask", "color_mask", {
  before = "render.set_color_mask(false, false, false, true)", after = "render.set_color_mask(true, true, true, true)",
  names = "set_color_mask" })
case("a later clear", "cleared", { after = "clear()", names = "the clear at" })
case("a scissor", "outside_view", { before = "render.set_scissor(0, 0, 4, 4)", after = "render.set_scissor()", names = "set_scissor" })
case("a shader that discards", "discarded", {
  hero = { material = "m" },
  materials = { m = { fragment = "void main() { if (gl_FragCoord.x > 0.0) discard; gl_FragColor = vec4(1.0); }" } } })
case("a NaN", "not_a_number", {
  hero = { material = "m" },
  materials = { m = {
    vertex = "uniform vec4 zero; attribute vec4 position; void main() { gl_Position = position * sqrt(zero.x - 1.0); }",
    fragment = "void main() { gl_FragColor = vec4(1.0); }",
  } },
  names = "`zero`",
})
case("behind something solid, with several samples", "depth_test", {
  config = { ["display.samples"] = 4 },
  other = { id = "wall", color = "#00f", position = { 32, 32, 0.5 }, tags = { "wall" } },
  before = "render.enable_state(graphics.STATE_DEPTH_TEST) render.draw(render.predicate({ 'wall' }))",
  names = "behind /wall#sprite",
})

local THROUGH_A_TARGET = "self.target = self.target or target() render.set_render_target(self.target) clear()"
local SHOWN = [[render.set_render_target(render.RENDER_TARGET_DEFAULT) render.enable_texture(0, self.target)
  render.draw_quad({ parts = { "post.copy" } }) render.disable_texture(0) ]]
case("through a target", "seen", { before = THROUGH_A_TARGET, after = SHOWN })
case("through a target, and then under another", "covered", {
  other = { id = "curtain", color = "#00f", tags = { "late" } },
  before = THROUGH_A_TARGET,
  after = SHOWN .. "render.draw(render.predicate({ 'late' }))",
  names = "/curtain#sprite",
})
case("on a phone", "face_culled", {
  config = { ["footlight.device"] = "webgl1" }, hero = { scale = { -1, 1, 1 } }, before = "render.enable_state(graphics.STATE_CULL_FACE)" })

test("a pixel's history has each clear and draw, its colours, and the test that rejected it", function()
  local history = hidden({
    other = { id = "wall", color = "#00f", position = { 32, 32, 0.5 }, tags = { "wall" } },
    before = "render.enable_state(graphics.STATE_DEPTH_TEST) render.draw(render.predicate({ 'wall' }))",
  }):history(32, 32)
  assert_equal(#history, 3)
  assert_equal({ history[1].object, history[1].after }, { nil, { 0, 0, 51, 255 } })
  assert_equal({ history[2].object, history[2].before, history[2].after }, { "/wall#sprite", { 0, 0, 51, 255 }, { 0, 0, 255, 255 } })
  assert_equal({ history[3].object, history[3].rejected_by }, { "/hero#sprite", "depth_test" })
end)

test("an experiment leaves a picture that builds up from frame to frame as it was", function()
  local function after_four_frames(asks)
    local host = footlight.open({ objects = { { id = "a", color = "#fff1" } }, render_script = function()
      render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
      render.enable_state(graphics.STATE_BLEND)
      render.draw(render.predicate({ "tile" }))
    end })
    host:step(2)
    assert(not asks or host:why("/a").cause == "seen")
    host:step(2)
    return host:frame()
  end
  after_four_frames(true):assert_alike(after_four_frames(false), { channel = 0, pixels = 0 })
end)

test("a golden forgives a thin line, and never a solid patch unless it is told to", function()
  local function frame(size)
    local host = footlight.open({ objects = { size and { color = "#f00", size = size } } })
    host:step()
    return host:frame()
  end
  frame({ 8, 2 }):assert_alike(frame())
  assert_error(function() frame({ 4, 4 }):assert_alike(frame()) end, "a solid patch differs at (30, 30)")
  frame({ 4, 4 }):assert_alike(frame(), { pixels = 16 })
end)

test("comparisons print their values", function()
  assert_between(2, 2, 3)
  assert_error(function() assert_less(3, 3) end, "got 3, and expected less than 3")
  assert_error(function() assert_between(1, 2, 3) end, "from 2 to 3")
end)
