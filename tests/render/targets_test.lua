local support = require("support")
local run, draw, clear, buffer, color_target = support.run, support.draw, support.clear, support.buffer, support.color_target

-- A project with a quad tagged "screen" that shows this expression, and a red square tagged "tile" at the bottom left.
local function with_screen(expression, declarations, samplers)
  local material, object = support.full_screen("screen", expression, declarations, samplers)
  return {
    materials = { screen = material },
    objects = { object, { color = "#f00", size = { 32, 32 }, position = { 16, 16, 0.5 } } },
  }
end

local function show(target, buffer_type)
  render.set_render_target(render.RENDER_TARGET_DEFAULT)
  render.enable_texture(0, target, buffer_type)
  draw("screen")
  render.disable_texture(0)
end

test("a target takes the draws, and is then a texture", function()
  local host = run(with_screen("texture(texture_sampler, uv).brga"), function(self)
    self.target = color_target()
    render.set_render_target(self.target)
    clear(0, 0, 1, 1)
    draw("tile")
    show(self.target)
  end)
  host:frame("target"):assert_region(0, 32, 32, 32, "#f00")
  host:frame():assert_region(0, 32, 32, 32, "#0f0")
  host:frame():assert_region(0, 0, 64, 32, "#f00")
end)

test("the old enable_render_target and disable_render_target do the same", function()
  local host = run({}, function()
    local parameters =
      { format = render.FORMAT_RGBA, width = 8, height = 8, min_filter = render.FILTER_LINEAR, u_wrap = render.WRAP_REPEAT }
    local target = render.render_target("old", { [render.BUFFER_COLOR_BIT] = parameters })
    render.enable_render_target(target)
    clear(1, 0, 0, 1)
    render.disable_render_target(target)
    clear(0, 1, 0, 1)
  end)
  host:frame("old"):assert_all("#f00")
  host:frame():assert_all("#0f0")
end)

describe("formats", function()
  -- What is read back after (2, 0.4, 0.6, 0.8) is written, with red divided by 4 to show whether it was clamped.
  local formats = {
    LUMINANCE = { 64, 255, 255, 255 },
    RGB = { 64, 102, 153, 255 },
    RGBA = { 64, 102, 153, 204 },
    R16F = { 128, 0, 0, 255 },
    RG16F = { 128, 102, 0, 255 },
    RGB16F = { 128, 102, 153, 255 },
    RGBA16F = { 128, 102, 153, 204 },
    R32F = { 128, 0, 0, 255 },
    RG32F = { 128, 102, 0, 255 },
    RGB32F = { 128, 102, 153, 255 },
    RGBA32F = { 128, 102, 153, 204 },
  }
  for format, expected in pairs(formats) do
    test(format, function()
      local options = with_screen("texture(texture_sampler, uv) / vec4(4, 1, 1, 1)")
      options.materials.fill, options.objects[2] = support.full_screen("fill", "vec4(2.0, 0.4, 0.6, 0.8)")
      run(options, function()
          local target = color_target(format)
          render.set_render_target(target)
          draw("fill")
          show(target)
        end)
        :frame()
        :assert_all(expected)
    end)
  end
end)

test("four colour buffers each take their own output, and one clear", function()
  local options = with_screen()
  options.materials.four = {
    fragment = [[
      void main() {
        gl_FragData[0] = vec4(1, 0, 0, 1);
        gl_FragData[1] = vec4(0, 1, 0, 1);
        gl_FragData[2] = vec4(0, 0, 1, 1);
        gl_FragData[3] = vec4(-3, 500, 0, 1);
      }]],
  }
  local host = run(options, function(self)
    self.target = render.render_target({
      [graphics.BUFFER_TYPE_COLOR0_BIT] = buffer("RGBA"),
      [graphics.BUFFER_TYPE_COLOR1_BIT] = buffer("RGB"),
      [graphics.BUFFER_TYPE_COLOR2_BIT] = buffer("RGBA"),
      [graphics.BUFFER_TYPE_COLOR3_BIT] = buffer("RGBA32F"),
    })
    render.set_render_target(self.target)
    clear(0.2, 0.2, 0.2, 1)
    render.enable_material("four")
    draw("tile")
    render.disable_material()
    show(self.target, graphics.BUFFER_TYPE_COLOR2_BIT)
  end)
  for name, expected in pairs({ color0 = "#f00", color1 = "#0f0", color2 = "#00f", color3 = { -3, 500, 0, 1 } }) do
    host:frame("target", name):assert_pixel(8, 56, expected)
    host:frame("target", name):assert_pixel(56, 8, "#333")
  end
  host:frame():assert_pixel(8, 56, "#00f")
end)

test("depth and stencil are the target's own, and depth can be a texture", function()
  local host = run(with_screen("vec4(texture(texture_sampler, uv).rrr, 1)"), function(self)
    self.target = render.render_target({
      [graphics.BUFFER_TYPE_DEPTH_BIT] = buffer("DEPTH", 64, { flags = render.TEXTURE_BIT }),
      [graphics.BUFFER_TYPE_STENCIL_BIT] = buffer("STENCIL"),
    })
    render.set_render_target(self.target)
    render.clear({ [graphics.BUFFER_TYPE_DEPTH_BIT] = 1, [graphics.BUFFER_TYPE_STENCIL_BIT] = 9 })
    render.enable_state(graphics.STATE_DEPTH_TEST)
    draw("tile")
    render.disable_state(graphics.STATE_DEPTH_TEST)
    show(self.target, graphics.BUFFER_TYPE_DEPTH_BIT)
  end)
  host:frame():assert_pixel(8, 56, { 64, 64, 64 })
  host:frame():assert_pixel(56, 8, "#fff")
  host:frame("target", "stencil"):assert_all(9)
  host:frame("screen", "stencil"):assert_all(0)
end)

test("transient buffers serve while the target is set, and leave its colour", function()
  run(with_screen(), function()
      local target = render.render_target({
        [graphics.BUFFER_TYPE_COLOR0_BIT] = buffer("RGBA"),
        [graphics.BUFFER_TYPE_DEPTH_BIT] = buffer("DEPTH"),
      })
      render.set_render_target(target, { transient = { graphics.BUFFER_TYPE_DEPTH_BIT, graphics.BUFFER_TYPE_STENCIL_BIT } })
      render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 0, 1, 1), [graphics.BUFFER_TYPE_DEPTH_BIT] = 0 })
      render.enable_state(graphics.STATE_DEPTH_TEST)
      draw("tile")
      render.disable_state(graphics.STATE_DEPTH_TEST)
      show(target)
    end)
    :frame()
    :assert_all("#00f")
end)

test("sample_count smooths a target's edges", function()
  run(with_screen(), function()
      local target = render.render_target({ sample_count = 4, [graphics.BUFFER_TYPE_COLOR0_BIT] = buffer("RGBA") })
      render.set_render_target(target)
      clear(0, 0, 0, 1)
      render.set_view(vmath.matrix4_translation(vmath.vector3(0.5, 0, 0)))
      draw("tile")
      show(target)
    end)
    :frame()
    :assert_pixel(32, 56, { 127.5, 0, 0 })
end)

test("set_render_target_size resizes every buffer at once", function()
  local host = run({}, function(self)
    self.target = render.render_target({
      [graphics.BUFFER_TYPE_COLOR0_BIT] = buffer("RGBA", 8),
      [graphics.BUFFER_TYPE_DEPTH_BIT] = buffer("DEPTH", 8),
    })
    self.before = render.get_render_target_width(self.target, graphics.BUFFER_TYPE_COLOR0_BIT)
    render.set_render_target(self.target)
    clear(0, 1, 0, 1)
    render.set_render_target_size(self.target, 20, 12)
  end)
  assert_equal(
    {
      host:run(function(self)
        local width = render.get_render_target_width(self.target, graphics.BUFFER_TYPE_COLOR0_BIT)
        return self.before, width, render.get_render_target_height(self.target, graphics.BUFFER_TYPE_DEPTH_BIT)
      end),
    },
    { 8, 20, 12 }
  )
  assert_equal(host:frame("target"):count("#0f0"), 20 * 12)
end)

test("delete_render_target ends the handle, and what was queued is still drawn", function()
  local host = run(with_screen(), function(self)
    self.target = color_target()
    render.set_render_target(self.target)
    clear(0, 1, 0, 1)
    show(self.target)
    render.delete_render_target(self.target)
  end)
  host:frame():assert_all("#0f0")
  assert_error(function() host:run("render.set_render_target(self.target)") end, "was deleted")
end)

test("a .render_target file is known by its name, and cannot be deleted", function()
  local options = with_screen()
  options.resources = { scene = "/scene.render_target" }
  options.files = { ["/scene.render_target"] = "color_attachments { width: 4 height: 2 format: TEXTURE_FORMAT_RGBA }" }
  local host = run(options, function()
    render.set_render_target("scene")
    clear(0, 1, 0, 1)
    show(hash("scene"))
  end)
  host:frame():assert_all("#0f0")
  assert_equal(host:run("return render.get_render_target_height('scene', graphics.BUFFER_TYPE_COLOR0_BIT)"), 2)
  assert_error(function() host:run("render.delete_render_target('scene')") end, "cannot be deleted")
end)

describe("sampling", function()
  -- The target is two texels wide, black and then white, and is read at u = 0.5 and u = 1.25.
  local function sampled(parameters, samplers)
    local options = with_screen(
      "vec4(texture(texture_sampler, vec2(0.4, 0.5)).r, texture(texture_sampler, vec2(1.25, 0.5)).r, 0, 1)",
      nil,
      samplers
    )
    options.objects[2] = { color = "#fff", size = { 32, 64 }, position = { 48, 32 } }
    return run(options, function()
      local target = color_target("RGBA", 2, { mag_filter = graphics[parameters[1]], u_wrap = graphics[parameters[2]] })
      render.set_render_target(target)
      render.set_viewport(0, 0, 2, 2)
      clear(0, 0, 0, 1)
      draw("tile")
      render.set_viewport(0, 0, 64, 64)
      show(target)
    end):frame()
  end
  for wrap, beyond in pairs({ CLAMP_TO_EDGE = 255, REPEAT = 0, MIRRORED_REPEAT = 255, CLAMP_TO_BORDER = 0 }) do
    test("follows the target's filter, and its wrap " .. wrap, function()
      sampled({ "TEXTURE_FILTER_LINEAR", "TEXTURE_WRAP_" .. wrap }, {}):assert_all({ 0.3 * 255, beyond })
      sampled({ "TEXTURE_FILTER_NEAREST", "TEXTURE_WRAP_" .. wrap }, {}):assert_all({ 0, beyond })
    end)
  end

  test("follows the material's sampler where it lists one", function()
    local listed = { { name = "texture_sampler", filter = "nearest", wrap = "repeat" } }
    sampled({ "TEXTURE_FILTER_LINEAR", "TEXTURE_WRAP_CLAMP_TO_EDGE" }, listed):assert_all({ 0, 0 })
  end)
end)

describe("enable_texture", function()
  -- Shows the first sampler's red and the second's green. The targets hold 0.2, 0.4 and 0.6 in every channel.
  local function bound(bind)
    local expression = "vec4(texture(texture_sampler, uv).r, texture(second, uv).g, 0, 1)"
    return run(with_screen(expression, "uniform sampler2D second;", { "texture_sampler", "second" }), function()
      local targets = {}
      for index = 1, 3 do
        targets[index] = color_target()
        render.set_render_target(targets[index])
        clear(index / 5, index / 5, index / 5, 1)
      end
      render.set_render_target(nil)
      bind(unpack(targets))
      draw("screen")
    end):frame()
  end

  test("by unit", function()
    bound(function(a, b)
      render.enable_texture(0, a)
      render.enable_texture(1, b)
    end):assert_all("#336600")
  end)

  test("by name, which wins over the unit", function()
    bound(function(a, b, c)
      render.enable_texture("second", c)
      render.enable_texture(1, b)
      render.enable_texture(hash("texture_sampler"), a)
    end):assert_all("#339900")
  end)

  test("disable_texture gives the object its own back", function()
    bound(function(a, b, c)
      render.enable_texture(0, a)
      render.enable_texture(1, b)
      render.enable_texture("second", c)
      render.disable_texture(0)
      render.disable_texture("second")
    end):assert_all("#ff6600")
  end)
end)

describe("a wrong target", function()
  local cases = {
    ["no format"] = { "{ [1] = { width = 4, height = 4 } }", "`format` must be graphics.TEXTURE_FORMAT_" },
    ["an unknown key"] = { "{ [1] = { format = 3, width = 4, height = 4, filter = 1 } }", 'the key "filter" is unknown' },
    ["no size"] = { "{ [1] = { format = 3, width = 0, height = 4 } }", "width and height must be from 1 to" },
    ["a gap"] = { "{ [2] = { format = 3, width = 4, height = 4 } }", "COLOR0 is missing" },
    ["colour for depth"] = { "{ [16] = { format = 3, width = 4, height = 4 } }", "must be graphics.TEXTURE_FORMAT_DEPTH" },
    ["no samples"] = { "{ sample_count = 0, [1] = { format = 3, width = 4, height = 4 } }", "must be 1 or more" },
  }
  for name, case in pairs(cases) do
    test("with " .. name, function()
      assert_error(function() footlight.open({}):run("render.render_target(" .. case[1] .. ")") end, case[2])
    end)
  end
end)

test("sampling a depth buffer that was not made for it is warned of", function()
  local host = footlight.open({})
  host:run(function()
    local depth = graphics.BUFFER_TYPE_DEPTH_BIT
    render.enable_texture(0, render.render_target({ [depth] = buffer("DEPTH") }), depth)
  end)
  host:assert_warning("flags = render.TEXTURE_BIT")
end)
