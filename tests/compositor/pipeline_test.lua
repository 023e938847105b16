-- Trees under a render script, and parts on materials.

local support = require("support")
local trees = require("trees")
local run, draw, square, assert_only = support.run, support.draw, trees.square, trees.assert_only

local function with_tree(build, options)
  options = options or {}
  options.init = function(self)
    self.root = build(self)
    compositor.show(self.root, { tags = { "tree" } })
  end
  options.files = trees.FILES
  return options
end

describe("a shown tree", function()
  local function red_square() return compositor.flatten(square("#f00", 16)) end

  test("is selected by its tags, and follows the script's matrices and target", function()
    local host = run(with_tree(red_square), function(self)
      draw("tile")
      self.target = support.color_target()
      render.set_render_target(self.target)
      render.set_view(vmath.matrix4_translation(vmath.vector3(8, -4, 0)))
      draw("tree")
      render.set_render_target(nil)
    end)
    host:frame():assert_all("#000")
    assert_only(host:frame("target"), "#f00", 8, 4, 16, 16)
  end)

  test("obeys the stencil and the viewport, which its textures ignore and leave alone", function()
    local options = with_tree(red_square, { objects = { { color = "#00f", size = { 16, 128 }, position = { 0, 0 } } } })
    local frame = run(options, function()
      render.set_viewport(32, 0, 32, 32)
      render.enable_state(graphics.STATE_STENCIL_TEST)
      render.set_stencil_op(graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_INCR)
      draw("tile")
      render.set_stencil_func(graphics.COMPARE_FUNC_EQUAL, 0, 0xff)
      draw("tree")
    end):frame()
    assert_only(frame, "#f00", 36, 32, 4, 8)
  end)

  test("takes the draw's constants over its own", function()
    run(with_tree(function() return compositor.transform("#fff", { alpha = 0.9 }) end), function()
        local constants = render.constant_buffer()
        constants.u_renpy_alpha = 0.4
        draw("tree", { constants = constants })
      end)
      :frame()
      :assert_all("#666")
  end)

  test("gives way to a material, and keeps its textures, colours and effects", function()
    local options = with_tree(
      function() return compositor.fixed({ red_square(), compositor.transform(square("#f00", 16), { xpos = 16, alpha = 0.4 }) }) end,
      { materials = { swap = { fragment = support.fragment("texture(texture_sampler, uv).grba") } } }
    )
    local frame = run(options, function()
      render.enable_material("swap")
      draw("tree")
    end):frame()
    assert_only(frame, "#0f0", 0, 0, 16, 16)
    assert_only(frame, "#060", 16, 0, 16, 16)
  end)

  test("is sorted among sprites by its transform", function()
    local host =
      footlight.open({ objects = { { color = "#00f", size = { 32, 64 }, position = { 16, 32, 0.5 } }, { color = "#0f0" } } })
    host:run(
      "compositor.show('/builtins/graphics/particle_blob.png');"
        .. "compositor.show(compositor.solid('#f00'), { transform = vmath.matrix4_translation(vmath.vector3(0, 0, 0.2)) })"
    )
    host:step()
    assert_only(host:frame(), "#f00", 32, 0, 32, 64)
  end)

  test("merges its images into one draw call, unless a part could tell", function()
    local host = trees.show(function(self)
      local children = {}
      for index = 1, 32 do
        children[index] = compositor.transform("/white.png", { xpos = index, zoom = 2 })
      end
      compositor.register_shader(
        "test.reads",
        { variables = "attribute vec4 a_position;", vertex_300 = "gl_Position.x += a_position.z;" }
      )
      self.group = compositor.transform(compositor.fixed(children), { alpha = 0.5 })
      return self.group
    end)
    local merged = host:frame()
    assert_equal(host:commands().draw_calls, 1)
    host:run("self.group.shader = 'test.reads'")
    host:step()
    assert_equal(host:commands().draw_calls, 32)
    host:frame():assert_alike(merged, { channel = 0, pixels = 0 })
  end)
end)

describe("a tree's texture", function()
  local function calls_after(host, code)
    host:run(code)
    host:step()
    return host:commands():draw("tile").offscreen_calls
  end

  test("is drawn again only when what is in it changes", function()
    local host = trees.show(function(self)
      self.old, self.new = square("#f00", 16), square("#00f", 16)
      self.mix = compositor.dissolve(compositor.flatten(self.old), self.new)
      return compositor.transform(self.mix)
    end)
    assert_equal(host:commands():draw("tile").offscreen_calls, 3)
    assert_equal(calls_after(host, ""), 0)
    assert_equal(calls_after(host, "self.root.xpos = 8; self.root.alpha = 0.99"), 0)
    assert_equal(calls_after(host, "self.root.alpha = 1; self.mix.progress = 0.4"), 0)
    assert_only(host:frame(), "#990066", 8, 0, 16, 16)
    assert_equal(calls_after(host, "self.new.color = '#0f0'"), 1)
    assert_only(host:frame(), "#996600", 8, 0, 16, 16)
  end)

  test("is drawn in each frame if a part in it reads the time", function()
    local host = trees.show(
      function() return compositor.flatten(compositor.flatten(trees.shaded("uniform float u_time;", "vec4(u_time)"))) end
    )
    host:step(11)
    host:frame():assert_all("#33333333")
  end)

  test("comes back after a lost context, and follows a part that is registered again", function()
    local host = trees.show(function() return compositor.flatten(trees.shaded("", "vec4(1, 0, 0, 1)")) end)
    host:lose_context()
    host:restore_context()
    host:step()
    host:frame():assert_all("#f00")
    assert_equal(calls_after(host, "compositor.register_shader('test.shaded', { fragment_200 = 'gl_FragColor = vec4(1);' })"), 1)
    host:frame():assert_all("#fff")
  end)
end)

describe("a part on a material", function()
  local FILES = {
    ["/t.probe.part"] = [[
      #pragma variables
      uniform sampler2D tex0;
      uniform vec2 res0;
      uniform float u_blue = 0.2;
      attribute vec4 a_position;
      attribute vec2 a_tex_coord;
      varying vec2 v_tex_coord;
      varying float v_side;
      #pragma vertex 300
      v_tex_coord = a_tex_coord;
      v_side = a_position.w;
      #pragma fragment 300
      gl_FragColor = vec4(gl_FragColor.r * v_side, texture2D(tex0, v_tex_coord).r / 2.0 * sign(res0.x), u_blue, 1.0);]],
  }
  local LEGACY = {
    vertex = "uniform mat4 view_proj; attribute vec3 position; attribute vec2 texcoord0; varying vec2 uv;\n"
      .. "void main() { uv = texcoord0; gl_Position = view_proj * vec4(position, 1.0); }",
    fragment = "varying vec2 uv; uniform sampler2D skin; void main() { gl_FragColor = texture2D(skin, uv); }",
    samplers = { "skin" },
  }
  local function drawn(materials, object, update)
    object.id, object.color = "it", "#c00"
    return run({ files = FILES, materials = materials, objects = { object } }, update)
  end

  for name, object in pairs({ sprite = {}, model = { model = "quad", scale = 128 } }) do
    for dialect, material in pairs({ modern = {}, legacy = LEGACY }) do
      test("is added by the draw, to a " .. name .. " in the " .. dialect .. " dialect", function()
        object.material = "own"
        drawn({ own = material }, object, function() draw("tile", { parts = { "t.probe" } }) end):frame():assert_all("#cc6633")
      end)
    end
  end

  test("is added by the material, whose constant beats the default, and the draw can take it away", function()
    local material = { parts = { "t.probe" }, constants = { u_blue = { 0.4, 0, 0, 0 } } }
    drawn({ own = material }, { material = "own" }, function() draw("tile") end):frame():assert_all("#cc6666")
    drawn({ own = material }, { material = "own" }, function() draw("tile", { parts = { "-t.probe" } }) end)
      :frame()
      :assert_all("#c00")
  end)

  test("goes on top of enable_material, with go.set and the constant buffer", function()
    local host = drawn({ half = { constants = { tint = { 0.5, 1, 1, 1 } } } }, {}, function(self)
      render.enable_material("half")
      draw("tile", { parts = { "t.probe" }, constants = self.constants })
    end)
    host:frame():assert_all("#666633")
    assert_near(host:run("return go.get('main:/it#sprite', 'u_blue')"), 0.2)
    host:run("go.set('main:/it#sprite', 'u_blue', 0.6)")
    host:step()
    host:frame():assert_all("#666699")
    host:run("self.constants = render.constant_buffer(); self.constants.u_blue = 1")
    host:step()
    host:frame():assert_all("#6666ff")
  end)

  test("may be all that the material is", function()
    FILES["/alone.material"] = 'tags: "tile" parts: "renpy.texture" parts: "t.probe"'
    drawn({}, { material = "/alone.material" }, function() draw("tile") end):frame():assert_all("#cc6633")
  end)
end)

describe("shortcuts change no pixel", function()
  local function shown(shortcuts, state, properties)
    local host = support.run({ config = { ["footlight.merge"] = shortcuts, ["footlight.cache_state"] = shortcuts } }, function()
      render.set_depth_mask(true)
      state()
      support.draw("tile")
    end)
    host:run(function()
      local blob = compositor.transform("/builtins/graphics/particle_blob.png", properties.blob or {})
      compositor.show(compositor.fixed({ compositor.transform(properties.color or "#304860", properties.solid or {}), blob }))
    end)
    host:step(2)
    return host
  end
  local function blending() render.enable_state(graphics.STATE_BLEND) end
  local function with_depth(compare, writes)
    return function()
      render.enable_state(graphics.STATE_DEPTH_TEST)
      render.set_depth_func(compare)
      render.set_depth_mask(writes)
    end
  end
  local function failing_stencil()
    render.enable_state(graphics.STATE_STENCIL_TEST)
    render.set_stencil_func(0, 0, 0)
  end
  for name, case in pairs({
    ["a background"] = { blending, {} },
    ["a see-through one"] = { blending, { color = "#30486080" } },
    ["one that adds"] = { blending, { solid = { blend = "max" } } },
    ["one that falls short"] = { blending, { solid = { xoffset = 1 } } },
    ["one that is turned"] = { blending, { solid = { rotate = 45, align = { 0.5, 0.5 } } } },
    ["one in a smaller viewport"] = { function() render.set_viewport(0, 0, 40, 64) end, {} },
    ["one that passes the depth test"] = { with_depth(1, false), {} },
    ["one that fails it"] = { with_depth(3, false), {} },
    ["one that writes depth"] = { with_depth(1, true), {} },
    ["one that fails the stencil test"] = { failing_stencil, {} },
    ["a picture that is enlarged and turned"] = { blending, { blob = { zoom = 1.5, rotate = 20 } } },
    ["one that is shrunk along one axis"] = { blending, { blob = { xzoom = 0.1, yzoom = 2 } } },
  }) do
    test(name, function()
      local fast, plain = shown(1, case[1], case[2]), shown(0, case[1], case[2])
      fast:frame():assert_alike(plain:frame(), { channel = 0, pixels = 0 })
      assert_equal(fast:frame("screen", "depth"):mean(), plain:frame("screen", "depth"):mean())
    end)
  end
end)
