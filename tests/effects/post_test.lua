-- Each post effect does what it is for, and looks as its golden does.

local DOT = { color = "#fff", size = { 8, 8 } }

-- `make` gets the module, and returns the effects.
local function through(objects, make, options)
  local host = footlight.open({
    objects = objects,
    config = { ["render.clear_color_alpha"] = 1 },
    render_script = {
      init = function(self)
        local post = require("footlight.post")
        self.chain = post.chain(make(post), options)
      end,
      update = function(self)
        local steps = require("footlight.steps")
        steps.begin(self.chain:begin(), steps.background())
        steps.look_at_world()
        steps.draw_world()
        self.chain:finish()
      end,
    },
  })
  host:step()
  return host:frame(), host
end

local function none() return {} end

test("a chain with no effect copies the picture, and follows a resize", function()
  local frame, host = through({ DOT }, none)
  frame:assert_region(28, 28, 8, 8, "#fff")
  assert_equal(frame:count("#fff"), 64)
  host:resize(128, 32)
  host:step()
  assert_equal(host:frame():count("#fff", 0), 16 * 4)
end)

test("blur keeps the total brightness, and spreads it as a Gaussian", function()
  local line = { color = "#fff", size = { 2, 64 } }
  local frame = through({ line }, function(post) return { post.blur({ sigma = 3 }) } end)
  assert_near(frame:mean(), 255 * 2 / 64, 0.1)
  for x = 32, 40 do
    local function bell(apart) return math.exp(-apart ^ 2 / 18) / math.sqrt(18 * math.pi) end
    frame:assert_pixel(x, 32, { 255 * (bell(x - 32) + bell(x - 31)) })
  end
  through({ DOT }, function(post) return { post.blur() } end):assert_matches("blur")
end)

test("bloom spreads what is bright, and leaves what is dim", function()
  local function bloomed(object)
    return (through({ object }, function(post) return { post.bloom({ threshold = 0.5, strength = 4, levels = 3 }) } end))
  end
  assert(bloomed(DOT):pixel(39, 32) > 20)
  bloomed({ color = "#777", size = { 8, 8 } }):assert_pixel(39, 32, "#000", 0)
  bloomed(DOT):assert_matches("bloom")
end)

test("tone mapping brings colours above 1 into range", function()
  local bright = {
    pixels = { { "#000", "#555", "#fff" } },
    script = "function init() go.set('#sprite', 'tint', vmath.vector4(3, 3, 3, 1)) end",
  }
  local reinhard = through({ bright }, function(post) return { post.tone_map({ reinhard = true }) } end)
  reinhard:assert_pixel(32, 32, { 255 / 2 })
  reinhard:assert_pixel(56, 32, { 255 * 3 / 4 })
  local filmic = through({ bright }, function(post) return { post.tone_map() } end)
  filmic:assert_pixel(32, 32, { 255 * 2.54 / 3.16 })
  filmic:assert_matches("tone_map")
end)

test("grading does each of its steps, and effects run in order", function()
  local function graded(...)
    local all = { ... }
    return (
      through({ { color = "#336699" } }, function(post) return { post.grade(all[1]), post.grade(all[2]), post.grade() } end)
    )
  end
  graded({ saturation = 0 }):assert_all({ 94.8, 94.8, 94.8 })
  graded({ gamma = vmath.vector3(0.5) }):assert_all({ 10.2, 40.8, 91.8 })
  graded({ gain = vmath.vector3(0.5) }, { contrast = 0.5 }):assert_all({ 76.5, 89.3, 102 })
  graded({ lift = vmath.vector3(0.5, 0, 0) }):assert_matches("grade")
end)

test("fxaa softens a slanted edge, and leaves flat areas", function()
  local slanted = { color = "#fff", size = { 40, 40 }, rotation = 10 }
  local jagged, smooth = through({ slanted }, none), through({ slanted }, function(post) return { post.fxaa() } end)
  assert_equal(jagged:count("#000") + jagged:count("#fff"), 64 * 64)
  assert(smooth:count("#000") + smooth:count("#fff") < 64 * 64 - 100)
  assert_near(smooth:mean(), jagged:mean(), 1)
  smooth:assert_region(20, 20, 24, 24, "#fff")
  smooth:assert_matches("fxaa")
end)

test("vignette darkens the corners and not the middle", function()
  local frame = through({ { color = "#fff" } }, function(post) return { post.vignette({ strength = 0.8 }) } end)
  frame:assert_region(24, 24, 16, 16, "#fff")
  frame:assert_pixel(0, 0, "#333")
  frame:assert_matches("vignette")
end)

describe("blend", function()
  -- The backdrop is (0.2, 0.6, 0.8), and the layer (0.8, 0.4, 0.6).
  local modes = {
    overlay = { 2 * 0.2 * 0.8, 1 - 2 * 0.4 * 0.6, 1 - 2 * 0.2 * 0.4 },
    soft_light = { 0.2 + 0.6 * (0.448 - 0.2), 0.6 - 0.2 * 0.6 * 0.4, 0.8 + 0.2 * (math.sqrt(0.8) - 0.8) },
    hard_light = { 1 - 2 * 0.8 * 0.2, 2 * 0.6 * 0.4, 1 - 2 * 0.2 * 0.4 },
    difference = { 0.6, 0.2, 0.2 },
  }
  for mode, expected in pairs(modes) do
    test(mode .. " reads the backdrop", function()
      local objects = { { color = "#3399cc" }, { color = "#cc6699", tags = { "overlay" }, size = { 32, 32 } } }
      local frame = through(objects, function(post) return { post.blend({ mode = mode }) } end)
      frame:assert_pixel(32, 32, vmath.vector4(expected[1], expected[2], expected[3], 1))
      frame:assert_pixel(4, 4, "#3399cc")
      frame:assert_matches(mode)
    end)
  end
end)

test("an unknown setting is refused", function()
  assert_error(function()
    through({}, function(post) return { post.bloom({ treshold = 1 }) } end)
  end, "no setting `treshold`")
end)

test("draw_quad fills the viewport by a material, and no predicate draws it", function()
  local support = require("support")
  local frame = support
    .run({ materials = { uv = { fragment = support.fragment("vec4(step(0.5, uv), 0, 1)") } } }, function()
      render.enable_material("uv")
      render.draw(render.predicate({ "tile" }))
      render.set_viewport(0, 0, 32, 32)
      render.draw_quad()
    end)
    :frame()
  frame:assert_region(16, 32, 16, 16, "#ff0")
  assert_equal({ frame:count("#f00"), frame:count("#0f0"), frame:count("#ff0") }, { 256, 256, 256 })
end)

local function around(body, effects)
  return ([[local post, set_target = require("footlight.post"), render.set_render_target
function update() set_target(render.RENDER_TARGET_DEFAULT) render.clear({ [1] = vmath.vector4(0, 1, 0, 1) }) %s end
update = post.around(update, { %s })]]):format(body, effects)
end

test("around wraps a script with an alias, and outlives its error, in strict mode", function()
  local files = { ["/a.render"] = 'script: "/a.render_script"', ["/a.render_script"] = around("", "post.blur()") }
  local host = footlight.open({ config = { ["bootstrap.render"] = "/a.render", ["footlight.strict"] = 1 }, files = files })
  host:save("/a.render_script", (around("misspelt()", "post.blur()")))
  assert_error(function() host:step() end, "misspelt")
  host:save("/a.render_script", files["/a.render_script"])
  host:step()
  host:frame():assert_all("#0f0")
  host:frame("blur"):assert_all("#0f0")
end)

test("an effect of one's own starts from the picture, and keeps its defaults after another", function()
  local part = "#pragma variables\nuniform float u_strength = 1.0;\nuniform float u_red;\n"
    .. "#pragma fragment 300\ngl_FragColor.rb += vec2(u_red, u_strength);"
  local script = around("", 'post.vignette({ strength = 0 }), post.effect("my", { red = 0.2 })')
  local host = footlight.open({ files = { ["/my.part"] = part }, render_script = script })
  host:step()
  host:frame():assert_all("#33ffff")
end)
