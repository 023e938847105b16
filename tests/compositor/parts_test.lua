local trees = require("trees")
local show, shaded = trees.show, trees.shaded

local function color_of(variables, expression, properties, options)
  return show(function() return shaded(variables, expression, properties) end, options):frame()
end

describe("uniforms", function()
  test("of every type, with arrays", function()
    local variables = [[
      uniform int u_i; uniform bool u_b
      uniform ivec2 u_pair; // a comment
      uniform highp vec3 u_list[2];
      uniform mat2 u_small;
      uniform mat3 u_middle;
      uniform vec4 u_color;]]
    local expression = "vec4(float(u_i + u_pair.y) / 25.0, u_list[1].y * float(u_b), u_small[1].y * u_middle[2].z, u_color.r)"
    color_of(variables, expression, {
      u_i = 2,
      u_b = true,
      u_pair = { 0, 3 },
      u_list = { vmath.vector3(), { 0, 0.4, 0 } },
      u_small = vmath.matrix4_scale(0.3),
      u_middle = vmath.matrix4_scale(2),
      u_color = "#cc0000",
    }):assert_all("#336699cc")
  end)

  test("may have defaults", function()
    local variables = "uniform float u_a = 0.2;\nuniform vec2 u_b = vec2(0.4, 0.6);\nuniform vec2 u_c = vec2(0.0);"
    color_of(variables, "vec4(u_a, u_b, u_c.y)", { u_c = { 0, 1 } }):assert_all("#336699ff")
  end)

  test("may be local to their part", function()
    show(function()
        for name, channel in pairs({ ["my.red"] = "r", ["my.blue"] = "b" }) do
          compositor.register_shader(name, {
            variables = "uniform float u__amount;\nvarying float v__amount;",
            vertex_300 = "float l__half = u__amount / 2.0; v__amount = l__half;",
            fragment_300 = "float l__half = v__amount; gl_FragColor." .. channel .. " = l__half * 2.0;",
          })
        end
        return compositor.transform("#000", { shader = { "my.red", "my.blue" }, u_my_red_amount = 0.2, u_my_blue_amount = 0.6 })
      end)
      :frame()
      :assert_all("#330099")
  end)

  test("may be nodes, with a size and a wrap of their own", function()
    local frame = show(function()
      local expression = "vec4(texture2D(u_map, vec2(1.25, 0.25)).rg, u_map__res.x / 10.0, 1.0)"
      return shaded(
        "uniform sampler2D u_map;",
        expression,
        { u_map = "/corners.png", gl_texture_wrap_u_map = { compositor.GL_REPEAT, compositor.GL_REPEAT } }
      )
    end):frame()
    frame:assert_all("#ff0033")
  end)

  test("take the suffixes of a matrix", function()
    -- Its inverse takes away (0.2, 0.4, 0.6), and a transpose moves that from a column to a row.
    local matrix = { u_m = vmath.matrix4_translation(vmath.vector3(-0.2, -0.4, -0.6)) }
    color_of("uniform mat4 u_m__inverse;", "u_m__inverse[3]", matrix):assert_all("#336699ff")
    color_of("uniform mat4 u_m;", "-vec4(u_m__transpose[0].w, u_m__transpose[1].w, 0, -1)", matrix):assert_all("#336600ff")
    color_of("", "vec4(u_m__inversetranspose[0].w, u_m__inverse_transpose[1].w, u_m__inversetranspose[3].x, 1)", matrix):assert_all(
      "#336600ff"
    )
    color_of("", "u_c__premul", { u_c = { 1, 0.5, 0, 0.4 } }):assert_all("#66330066")
  end)
end)

describe("standard uniforms", function()
  test("give the sizes of the model, the display, the window and the viewport", function()
    local options = { size = { 32, 16 }, config = { ["display.width"] = 64, ["display.height"] = 64 } }
    local variables =
      "uniform vec2 u_model_size; uniform vec2 u_virtual_size; uniform vec2 u_drawable_size; uniform vec4 u_viewport;"
    local expression = "vec4(u_model_size.x, u_virtual_size.y, u_drawable_size.x, u_viewport.q) / 255.0"
    color_of(variables, expression, { size = { 100, 100 } }, options):assert_all({ 100, 64, 32, 16 }, 0)
  end)

  test("give the time, the bias, and numbers that are random by the frame", function()
    local host = show(
      function()
        return shaded(
          "uniform float u_time; uniform float u_lod_bias; uniform vec4 u_random;",
          "vec4(u_time, -u_lod_bias, u_random.x, 1)"
        )
      end
    )
    local first = host:commands():draw("tile").calls[1].constants.u_random
    host:step(11)
    local second = host:commands():draw("tile").calls[1].constants.u_random
    host:frame():assert_all({ 51, 127.5, second[1] * 255 })
    assert_not_equal(first, second)
  end)

  test("give the model, the view and the projection apart", function()
    local frame = show(function()
      local variables =
        "uniform mat4 u_model; uniform mat4 u_view; uniform mat4 u_projection; uniform mat4 u_projectionview; uniform mat4 u_transform;"
      local agrees =
        "float(distance(u_projection * u_view * u_model[3], u_transform[3])"
          .. " + distance(u_projectionview * u_model[3], u_transform[3]) < 1e-4)"
      local model = shaded(variables, "vec4(u_model[3].x / 255.0, -u_view[3].x / 255.0, " .. agrees .. ", 1)", { xpos = 30 })
      return compositor.transform(compositor.fixed({ model }), { perspective = true, xpos = 20 })
    end):frame()
    -- The model is at 30, and the camera at 20.
    frame:assert_region(10, 0, 54, 64, { 30, 20, 255 }, 0)
    frame:assert_region(0, 0, 10, 64, "#000")
  end)

  test("give each texture's size, which follows the window unless gl_drawable_resolution is off", function()
    local options = { size = { 128, 128 }, config = { ["display.width"] = 64, ["display.height"] = 64 } }
    for follows, expected in pairs({ [true] = { 40, 20 }, [false] = { 20, 10 } }) do
      show(function()
          local model = shaded(
            "uniform vec2 res0; uniform vec2 res1;",
            "vec4(res0.x, res1.x, 0, 255) / 255.0",
            { gl_drawable_resolution = follows }
          )
          return model:texture(trees.square("#fff", 20)):texture(trees.square("#fff", 10))
        end, options)
        :frame()
        :assert_all(expected, 0)
    end
  end)
end)

test("a part before priority 100 moves vertices in model space", function()
  local frame = show(function()
    compositor.register_shader("test.shift", { vertex_50 = "gl_Position.x += 4.0;" })
    return compositor.transform(trees.square("#f00", 8), { zoom = 2, shader = "test.shift" })
  end):frame()
  trees.assert_only(frame, "#f00", 8, 0, 16, 16)
end)

test("-renpy.geometry leaves the placing to another part", function()
  show(function()
      compositor.register_shader(
        "test.fill",
        { variables = "attribute vec4 a_position;", vertex_0 = "gl_Position = vec4(a_position.xy - 1.0, 0, 1);" }
      )
      return compositor.transform(trees.square("#f00", 2), { shader = { "test.fill", "-renpy.geometry" } })
    end)
    :frame()
    :assert_all("#f00")
end)

test("parts of one priority go by name, and may use words that GLSL has since reserved", function()
  show(function()
      compositor.register_shader("b.second", { fragment_300 = "gl_FragColor.r *= sample;" })
      compositor.register_shader("a.first", { fragment_300 = "float texture = 0.4, sample = 0.5; gl_FragColor.r = texture;" })
      return compositor.transform("#000", { shader = { "b.second", "a.first" } })
    end)
    :frame()
    :assert_all("#330000")
end)

test("a .part file is found by its name, anywhere", function()
  local part = "#pragma variables\nuniform float u_k = 0.4;\n#pragma fragment_functions\nvec4 dim(vec4 c) { return c * u_k; }\n"
    .. "#pragma fragment 300\ngl_FragColor = dim(gl_FragColor);"
  show(function() return compositor.transform("#fff", { shader = "my.dim" }) end, { files = { ["/deep/down/my.dim.part"] = part } })
    :frame()
    :assert_all("#66666666")
end)

test("a setting logs the GLSL", function()
  local host = show(function() return compositor.solid("#fff") end, { config = { ["footlight.log_shaders"] = 1 } })
  host:assert_warning('// part "renpy.solid" at 200')
end)

describe("a fault", function()
  local cases = {
    ["an unknown part"] = {
      "return compositor.transform('#fff', { shader = 'no.such' })",
      'no shader part "no.such"',
      "renpy.blur",
    },
    ["an unknown property"] = { "return compositor.transform('#fff', { alhpa = 1 })", "`transform` has no property `alhpa`" },
    ["a wrong value"] = { "return compositor.transform('#fff', { crop = 3 })", "`crop` must be 4 numbers, not 3" },
    ["an unknown blend mode"] = { "return compositor.transform('#fff', { blend = 'burn' })", '"normal", "add"' },
    ["a uniform with no value"] = {
      "return shaded('uniform float u_k;', 'vec4(u_k)')",
      'the uniform `u_k` of part "test.shaded" has no value',
    },
    ["a uniform of another type"] = {
      "return shaded('uniform vec4 u_k;', 'u_k', { u_k = 1 })",
      "`uniform vec4 u_k`, and was given 1 numbers",
    },
    ["a sampler with no texture"] = {
      "return shaded('uniform sampler2D tex1;', 'texture2D(tex1, vec2(0))')",
      "the sampler `tex1`",
    },
    ["an attribute that is missing"] = {
      "return compositor.transform('#fff', { shader = 'renpy.texture' })",
      "`a_tex_coord` is not in",
    },
    ["a reserved part"] = { "compositor.register_shader('renpy.mine', {})", "cannot start with renpy." },
    ["a reserved variable"] = { "return shaded('uniform vec3 u_time;', 'vec4(0)')", "reserved for `uniform float u_time`" },
    ["a standard uniform that is set"] = { "return compositor.model({ u_time = 1 })", "is a standard uniform" },
    ["an unknown section"] = { "compositor.register_shader('a.b', { pixel_300 = '' })", "no section `pixel_300`" },
    ["a node inside itself"] = { "local a = compositor.transform('#fff'); a.child = compositor.fixed({ a })", "inside itself" },
    ["a missing image"] = { "return compositor.image('/absent.png')", "/absent.png is not in the project" },
    ["a clash"] = {
      [[compositor.register_shader('a.one', { variables = 'uniform float u_k;' })
        compositor.register_shader('a.two', { variables = 'uniform vec2 u_k;' })
        return compositor.transform('#fff', { shader = { 'a.one', 'a.two' } })]],
      'the parts "a.one" and "a.two" clash over `u_k`',
    },
  }
  for name, case in pairs(cases) do
    test("names " .. name, function()
      assert_error(function()
        show(function() return loadstring("local shaded = ...; " .. case[1])(shaded) end)
      end, unpack(case, 2))
    end)
  end

  test("in GLSL names the part and the script's own line", function()
    local script = "function init()\n compositor.register_shader('my.bad', { fragment_300 = [[\nfloat a = 1.0;\nfloat b = nope;\n]] })\n"
      .. "compositor.show(compositor.transform('#fff', { shader = 'my.bad' }))\nend"
    local host = footlight.open({ objects = { { id = "a", script = script } } })
    assert_error(function() host:step() end, '/a.script:4: in part "my.bad"', "nope")
  end)

  test("leaves the rest drawn, and later frames as if it had not happened", function()
    local host = show(function(self)
      self.left, self.right = compositor.transform(trees.square("#f00", 32)), trees.square("#0f0", 32, { xpos = 32 })
      return compositor.flatten(compositor.fixed({ self.left, self.right }))
    end)
    local before = host:frame()
    for _, change in ipairs({ "'no.such'", "'renpy.alpha'" }) do
      host:run("self.left.shader = " .. change)
      for _ = 1, 2 do
        assert_error(function() host:step() end)
        host:frame():assert_pixel(40, 8, "#0f0")
      end
      host:run("self.left.shader = nil")
      host:step()
      host:frame():assert_alike(before, { channel = 0, pixels = 0 })
    end
  end)
end)
