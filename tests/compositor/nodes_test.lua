local trees = require("trees")
local show, square, assert_only = trees.show, trees.square, trees.assert_only

describe("placement", function()
  for name, case in pairs({
    pos = { { pos = { 10, 20 } }, 10, 20 },
    ["an anchor as a share"] = { { pos = { 32, 32 }, anchor = { 0.5, 1 } }, 28, 24 },
    ["an anchor in pixels"] = { { xpos = 32, xanchor = 6 }, 26, 0 },
    align = { { align = { 1, 0.5 }, xoffset = -2 }, 54, 28 },
  }) do
    test("by " .. name, function()
      assert_only(
        show(function() return compositor.fixed({ square("#f00", 8, case[1]) }) end):frame(),
        "#f00",
        case[2],
        case[3],
        8,
        8
      )
    end)
  end

  test("follows each change to a node or to its child, in any order", function()
    local host = show(function(self)
      self.inner = square("#f00", 8)
      self.outer = compositor.transform(self.inner)
      return compositor.fixed({ self.outer })
    end)
    for _, step in ipairs({
      { "outer", "xoffset", 3, 3 },
      { "outer", "xoffset", 5, 5 },
      { "inner", "xoffset", 2, 7 },
      { "inner", "xoffset", 4, 9 },
      { "outer", "xoffset", 6, 10 },
      { "inner", "xpos", 10, 20 },
      { "inner", "xpos", 11, 21 },
      { "outer", "xpos", 20, 30 },
      { "outer", "xpos", 30, 40 },
      { "outer", "xanchor", 2, 38 },
      { "outer", "xoffset", nil, 32 },
    }) do
      host:run(function(self, node, name, value) self[node][name] = value end, step[1], step[2], step[3])
      host:step()
      assert_only(host:frame(), "#f00", step[4], 0, 8, 8)
    end
  end)

  test("comes from the child where a transform gives none", function()
    assert_only(
      show(function() return compositor.transform(square("#f00", 8, { pos = { 4, 4 } }), { ypos = 9 }) end):frame(),
      "#f00",
      4,
      9,
      8,
      8
    )
  end)

  for fit, size in pairs({ fill = { 40, 20 }, contain = { 20, 20 }, cover = { 40, 40 }, ["scale-down"] = { 8, 8 } }) do
    test("size with the fit " .. fit, function()
      local host = show(function() return compositor.transform(square("#f00", 8), { size = { 40, 20 }, fit = fit }) end)
      assert_only(host:frame(), "#f00", 0, 0, size[1], size[2])
      assert_equal({ host:run("return compositor.get_size(self.root)") }, size)
    end)
  end
end)

test("a property is a field, and the next frame shows its change", function()
  local host = show(function(self)
    self.dot = square("#f00", 8)
    self.node = compositor.transform(self.dot)
    return compositor.fixed({ self.node })
  end)
  assert_equal({ host:run("return self.node.alpha, self.node.crop, self.node.child == self.dot") }, { 1, nil, true })
  host:run("self.node.xpos = 20; self.dot.color = '#0f0'")
  host:step()
  assert_only(host:frame(), "#0f0", 20, 0, 8, 8)
  host:run("self.node.xpos = nil; self.node.child = '#00f'")
  host:step()
  host:frame():assert_all("#00f")
  host:run("compositor.hide(self.root)")
  host:step()
  host:frame():assert_all("#000")
end)

test("mesh_pad on four sides leaves the child in place", function()
  local frame = show(function()
    compositor.register_shader("test.back", { fragment_300 = "gl_FragColor += vec4(0, 0, 1, 1) * (1.0 - gl_FragColor.a);" })
    return compositor.transform(
      square("#f00", 8),
      { pos = { 20, 20 }, mesh = true, mesh_pad = { 1, 2, 3, 4 }, shader = "test.back" }
    )
  end):frame()
  assert_only(frame, "#f00", 20, 20, 8, 8)
  assert_equal(frame:count("#00f"), 12 * 14 - 64)
  frame:assert_pixel(19, 18, "#00f")
  frame:assert_pixel(30, 31, "#00f")
end)

test("gl_pixel_perfect puts the first vertex on a pixel's corner", function()
  for snaps, expected in pairs({ [true] = "#ff0000", [false] = "#993300" }) do
    show(
        function()
          return compositor.transform(
            "/corners.png",
            { pos = { 9.6 + (snaps and 0.8 or 0), 10 }, subpixel = true, gl_pixel_perfect = snaps }
          )
        end
      )
      :frame()
      :assert_pixel(10, 10, snaps and expected or { 0.6 * 255, 0.4 * 255, 0 })
  end
end)

test("each texture can have its own wrap", function()
  show(function()
      local expression = "vec4(texture2D(tex0, vec2(1.25, 0.25)).r, texture2D(tex1, vec2(1.25, 0.25)).g, 0, 1)"
      local model = trees.shaded("uniform sampler2D tex0; uniform sampler2D tex1;", expression)
      return model
        :texture("/corners.png")
        :child("/corners.png")
        :property("gl_texture_wrap_tex0", { compositor.GL_REPEAT, compositor.GL_REPEAT })
    end)
    :frame()
    :assert_all("#ff0")
end)

test("a blend mode can be the script's own", function()
  show(function()
      local c = compositor
      c.blend_modes.subtract = { c.GL_FUNC_REVERSE_SUBTRACT, c.GL_ONE, c.GL_ONE, c.GL_FUNC_ADD, c.GL_ZERO, c.GL_ONE }
      return c.fixed({ "#fff", c.transform("#c93", { blend = "subtract" }), square("#00f", 8) })
    end)
    :frame()
    :assert_region(8, 0, 56, 64, "#3366ccff")
end)

test("gl_cull_face keeps faces by how they wind on the screen, in a texture too", function()
  for _, wrap in ipairs({ "transform", "flatten" }) do
    for kept, colors in pairs({ ccw = { "#f00", "#000" }, cw = { "#000", "#0f0" } }) do
      local frame = show(function()
        local faces =
          compositor.fixed({ square("#f00", 32), compositor.transform(square("#0f0", 32), { xpos = 32, xzoom = -1 }) })
        return compositor[wrap](compositor.transform(faces, { gl_cull_face = kept }))
      end):frame()
      frame:assert_pixel(8, 8, colors[1])
      frame:assert_pixel(40, 8, colors[2])
    end
  end
end)

test("a model takes any mesh, and a texture can give it its size", function()
  local frame = show(function()
    compositor.register_shader("test.colored", {
      variables = "attribute vec3 a_tint; varying vec3 v_tint;",
      vertex_200 = "v_tint = a_tint;",
      fragment_200 = "gl_FragColor = vec4(v_tint, 1);",
    })
    local green = { 0, 1, 0 }
    local triangle = compositor
      .model()
      :shader("test.colored")
      :mesh({ points = { { 0, 0 }, { 0, 64 }, { 64, 64 } }, a_tint = { green, green, green } })
    return compositor.fixed({
      triangle,
      compositor.model({ xpos = 50 }):texture(square("#f00", 6), { fit = true }):shader("renpy.texture"),
    })
  end):frame()
  frame:assert_pixel(8, 56, "#0f0")
  frame:assert_pixel(40, 20, "#000")
  assert_only(frame, "#f00", 50, 0, 6, 6)
end)

test("a Render by hand has children, a matrix, and clipping along one axis", function()
  local frame = show(function()
    local render = compositor.render(10, 10):blit(square("#fff", 8), 2.9, 4):add_shader("renpy.matrixcolor")
    render:add_uniform("u_renpy_matrixcolor", compositor.matrix.tint("#f00"))
    render.reverse, render.xclipping = vmath.matrix4_scale(2), true
    return render
  end):frame()
  assert_only(frame, "#f00", 2, 4, 8, 16)
end)

test("the colour matrices that the reference pictures leave out", function()
  local function through(make)
    return show(function() return compositor.transform("#336699", { matrixcolor = make(compositor.matrix) }) end):frame()
  end
  through(function(m) return m.contrast(2) end):assert_all({ 0, 76.5, 178.5 })
  through(function(m) return m.opacity(0.5) end):assert_all({ 25.5, 51, 76.5, 127.5 })
  through(function(m) return m.colorize("#ff0000", "#0000ff") end):assert_all({ 204, 0, 153 })
  through(function(m) return m.tint("#00000080") * m.identity() end):assert_all({ 25.5, 51, 76.5, 255 })
end)

test("alpha_mask can be inverted", function()
  assert_only(
    show(function() return compositor.alpha_mask("#f00", square("#fff", 64, {}), { invert = false }) end):frame(),
    "#f00",
    0,
    0,
    64,
    64
  )
  assert_only(
    show(function() return compositor.alpha_mask("#f00", compositor.solid("#fff", { ysize = 16 }), { invert = true }) end):frame(),
    "#f00",
    0,
    16,
    64,
    48
  )
end)

test("text has its colour, size and outline, and wraps", function()
  local host = show(function(self)
    self.text = compositor.text("H H", { size = 30, color = "#0f0", outlines = { { 2, "#f00" } }, pos = { 4, 4 } })
    return self.text
  end)
  -- In DejaVu Sans an H is 0.752 em wide and a space 0.318, and a line is 1.164 em high.
  assert_near({ host:run("return compositor.get_size(self.text)") }, { 55, 35 }, 1)
  -- The left stem is from 0.098 to 0.197 em.
  host:frame():assert_pixel(8, 20, "#0f0")
  host:frame():assert_pixel(5, 20, "#f00")
  host:frame():assert_pixel(2, 20, "#000")
  assert_near({ host:run("self.text.xmaximum = 40; return compositor.get_size(self.text)") }, { 23, 70 }, 1)
end)

describe("animate", function()
  test("moves numbers, lists, colours and uniforms, and calls back", function()
    local host = show(function(self)
      self.dot = square("#000", 8)
      local node = compositor.transform(self.dot, { u_k = 0 })
      compositor.animate(node, "pos", go.PLAYBACK_ONCE_FORWARD, { 40, 20 }, go.EASING_LINEAR, 1)
      compositor.animate(
        node,
        "u_k",
        go.PLAYBACK_ONCE_FORWARD,
        8,
        go.EASING_LINEAR,
        1,
        0,
        function(owner, _, name) owner.ended = name end
      )
      compositor.animate(self.dot, "color", go.PLAYBACK_ONCE_FORWARD, "#cc0000", go.EASING_LINEAR, 1)
      return node
    end)
    host:step(29)
    assert_only(host:frame(), "#660000", 20, 10, 8, 8)
    assert_near({ host:run("return self.root.u_k, self.ended") }, { 4 })
    host:run("compositor.cancel_animations(self.root, 'pos')")
    host:step(30)
    assert_only(host:frame(), "#cc0000", 20, 10, 8, 8)
    assert_equal(host:run("return self.ended"), "u_k")
  end)

  test("moves a matrix by its parameters, from none at all", function()
    local host = show(function()
      local node = compositor.transform(compositor.solid("#f00", { xysize = { 32, 8 } }), { pos = { 16, 28 } })
      compositor.animate(
        node,
        "matrixtransform",
        go.PLAYBACK_ONCE_FORWARD,
        compositor.matrix.rotate(0, 0, 180),
        go.EASING_LINEAR,
        1
      )
      return node
    end)
    host:step(29)
    -- Entry by entry, the matrix would be zero here.
    assert_only(host:frame(), "#f00", 28, 16, 8, 32)
  end)
end)

describe("gltf_model", function()
  local function lit(expression, properties)
    return show(function()
      compositor.register_shader("test.surface", {
        variables = [[attribute vec3 a_normal; attribute vec3 a_tangent; attribute vec3 a_bitangent; attribute vec2 a_tex_coord
          varying vec3 v_color; uniform vec4 u_color_diffuse; uniform sampler2D u_tex_normals;]],
        vertex_200 = "v_color = " .. expression .. ";",
        fragment_200 = "gl_FragColor = vec4(v_color, 1) * u_color_diffuse * texture2D(u_tex_normals, vec2(0)).b;",
      })
      properties.shader, properties.zoom, properties.pos = "test.surface", 32, { 32, 32 }
      return compositor.gltf_model("/builtins/assets/gltf/quad.gltf", properties)
    end):frame()
  end

  test("has y up, with normals, and v = 0 at the top", function()
    assert_only(lit("a_normal", {}), "#00f", 16, 16, 32, 32)
    lit("vec3(a_tex_coord, 0)", {}):assert_pixel(16, 47, { 4, 251, 0 })
  end)

  test("gets tangents when asked", function()
    assert_only(lit("a_tangent + a_bitangent * 0.4", { tangents = true }), "#ff6600", 16, 16, 32, 32)
    assert_error(function() lit("a_tangent", {}) end, "`a_tangent` is not in this model's mesh")
  end)

  test("has its file's materials, and hides what is behind", function()
    local document = json.decode(footlight.open({}):run("return (sys.load_resource('/builtins/assets/gltf/quad.gltf'))"))
    local function primitive(material)
      return { primitives = { { attributes = document.meshes[1].primitives[1].attributes, indices = 3, material = material } } }
    end
    document.meshes, document.images, document.textures =
      { primitive(0), primitive(1) }, { { uri = "corners.png" } }, { { source = 0 } }
    document.materials = { { pbrMetallicRoughness = { baseColorTexture = { index = 0 } } }, { name = "plain" } }
    document.nodes = { { mesh = 0, translation = { 0, 0, 0.01 } }, { mesh = 1, scale = { 2, 2, 2 } } }
    document.scenes[1].nodes = { 0, 1 }
    local frame = show(
      function() return compositor.gltf_model("/two.gltf", { zoom = 32, pos = { 32, 32 }, gl_texture_scaling = "nearest" }) end,
      { files = { ["/two.gltf"] = json.encode(document) } }
    ):frame()
    assert_only(frame, "#f00", 16, 16, 16, 16)
    frame:assert_pixel(4, 4, "#fff")
  end)
end)

describe("layers", function()
  local function layer(left, right, more)
    local uv = { 0, 0 }
    more.texture, more.a_tex_coord, more.triangles = "/white.png", { uv, uv, uv, uv }, { 1, 2, 3, 1, 3, 4 }
    more.points = { { left, 0 }, { left, 64 }, { right, 64 }, { right, 0 } }
    return more
  end
  local function drawn(layers)
    return show(function() return compositor.layers(layers) end):frame()
  end

  test("show inside or outside their masks, which need not show themselves", function()
    local masks = { layer(8, 16, { opacity = 0 }), layer(24, 32, { opacity = 0 }) }
    local frame = drawn({ masks[1], masks[2], layer(0, 28, { multiply = "#f00", masks = { 1, 2 } }) })
    assert_equal(frame:count("#f00"), 12 * 64)
    frame:assert_region(24, 0, 4, 64, "#f00")
    assert_only(drawn({ masks[1], layer(8, 28, { multiply = "#f00", masks = { 1 }, inverted = true }) }), "#f00", 16, 0, 12, 64)
  end)

  test("have opacity, colours and blend modes", function()
    local frame = drawn({
      layer(0, 64, { multiply = "#666" }),
      layer(0, 16, { opacity = 0.5 }),
      layer(16, 32, { multiply = "#300", blend = "add" }),
      layer(32, 48, { multiply = "#800000", blend = "multiply" }),
      layer(48, 64, { multiply = "#800000", screen = "#808080" }),
    })
    for index, expected in ipairs({ { 178.5, 178.5, 178.5 }, "#966", { 51, 0, 0 }, { 191.7, 128, 128 } }) do
      frame:assert_pixel(index * 16 - 8, 8, expected)
    end
  end)
end)
