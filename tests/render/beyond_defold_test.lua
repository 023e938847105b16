-- What pipelines can do here and not in Defold 1.13.

local support = require("support")

local function sampling(expression, declarations, update)
  local material, quad = support.full_screen("quad", expression, declarations, { "sampled" })
  return support.run({ materials = { quad = material }, objects = { quad, { color = "#fff", size = { 32, 32 } } } }, function()
    local target, buffer = update()
    render.set_render_target(render.RENDER_TARGET_DEFAULT)
    render.enable_texture(0, target, buffer)
    support.draw("quad", {})
  end):frame()
end

local function layered(more, buffer)
  more[graphics.BUFFER_TYPE_COLOR0_BIT] = support.buffer("RGBA", 4, buffer)
  return render.render_target(more)
end

test("each face of a cube map keeps its own colour", function()
  sampling("texture(sampled, vec3(1, 0, 0)) + texture(sampled, vec3(0, 0, -1))", "uniform samplerCube sampled;", function()
    local cube = layered({ type = graphics.TEXTURE_TYPE_CUBE_MAP })
    for face = 0, 5 do
      render.set_render_target(cube, { face = face })
      local red, green = face == graphics.CUBEMAP_FACE_POSITIVE_X, face == graphics.CUBEMAP_FACE_NEGATIVE_Z
      support.clear(red and 1 or 0, green and 1 or 0, face % 5 / 5, 1)
    end
    return cube
  end):assert_all("#ff0")
end)

test("a layer and a mipmap are drawn into, and stay", function()
  local material, quad = support.full_screen("quad", "textureLod(sampled, vec3(uv, 2), 1.0)", "uniform sampler2DArray sampled;", {})
  support.run({ materials = { quad = material }, objects = { quad } }, function()
    local mipmapped = { mipmaps = true, min_filter = graphics.TEXTURE_FILTER_NEAREST_MIPMAP_NEAREST }
    local array = layered({ type = graphics.TEXTURE_TYPE_2D_ARRAY, page_count = 3 }, mipmapped)
    render.set_render_target(array, { layer = 2, mipmap = 1 })
    support.clear(0, 1, 0, 1)
    render.set_render_target(array, { layer = 2 })
    support.clear(1, 0, 0, 1)
    assert(select(2, pcall(render.set_render_target, array, { layer = 3 })):find("layers 0 to 2"))
    render.set_render_target(render.RENDER_TARGET_DEFAULT)
    render.enable_texture(0, array)
    support.draw("quad", {})
  end):frame():assert_all("#0f0")
end)

test("stencil is sampled as its value over 255", function()
  local frame = sampling("texture(sampled, uv)", "uniform sampler2D sampled;", function()
    local stencil = support.buffer("STENCIL", 64, { flags = render.TEXTURE_BIT })
    local target = render.render_target({ [graphics.BUFFER_TYPE_STENCIL_BIT] = stencil })
    render.set_render_target(target)
    render.enable_state(graphics.STATE_STENCIL_TEST)
    render.set_stencil_func(graphics.COMPARE_FUNC_ALWAYS, 77, 255)
    render.set_stencil_op(graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_KEEP, graphics.STENCIL_OP_REPLACE)
    support.draw("tile", {})
    render.disable_state(graphics.STATE_STENCIL_TEST)
    return target, graphics.BUFFER_TYPE_STENCIL_BIT
  end)
  frame:assert_region(16, 16, 32, 32, { 77 }, 0)
  frame:assert_pixel(4, 4, { 0 }, 0)
end)

test("the scissor limits clears and draws, and a later clear reaches all of the depth", function()
  local host = support.run({ objects = { { color = "#0f0" } } }, function()
    render.set_scissor(0, 0, 16, 8)
    support.draw("tile", {})
    render.set_scissor(48, 56, 16, 8)
    render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(1, 0, 0, 1), [graphics.BUFFER_TYPE_DEPTH_BIT] = 0 })
    render.set_scissor()
    render.clear({ [graphics.BUFFER_TYPE_DEPTH_BIT] = 0 })
  end)
  host:frame():assert_region(0, 56, 16, 8, "#0f0")
  assert_equal({ host:frame():count("#0f0"), host:frame():count("#f00") }, { 128, 128 })
  host:frame("screen", "depth"):assert_all(0)
end)

test("pixels come in the next frame, as they were at the call", function()
  local host = support.run({}, function(self)
    local target = support.color_target()
    render.set_render_target(target)
    support.clear(1, 0, 1, 1)
    render.read_pixels(target, function(_, ...) self.got = { ... } end, { x = 3, width = 2, height = 1 })
    support.clear(0, 1, 0, 1)
    _G.got = self.got
  end)
  assert_nil(host:run("return _G.got"))
  host:step()
  assert_equal(host:run("return _G.got"), { { 1, 0, 1, 1, 1, 0, 1, 1 }, 2, 1 })
end)

test("several predicates are sorted together, by depth or along an axis", function()
  local function front(axis)
    return support.run({ objects = {
      { color = "#0f0", size = { 24, 24 }, position = { 32, 40, 0.5 }, tags = { "scenery" } },
      { color = "#f00", size = { 24, 24 }, position = { 32, 28, -0.5 }, tags = { "actor" } },
    } }, function()
      render.draw({ render.predicate({ "scenery" }), render.predicate({ "actor" }) }, { sort_axis = axis })
    end):frame()
  end
  front(nil):assert_pixel(32, 30, "#0f0")
  front(vmath.vector3(0, -1, 0)):assert_pixel(32, 30, "#f00")
end)
