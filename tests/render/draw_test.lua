local support = require("support")
local run, draw, fragment = support.run, support.draw, support.fragment

local DOT_FILES = {
  ["/dot.png"] = footlight.png({ { "#0f0" } }),
  ["/dot.atlas"] = 'images { image: "/dot.png" }',
  ["/dot.sprite"] = 'textures { texture: "/dot.atlas" } default_animation: "dot"',
  ["/dot.go"] = 'components { id: "sprite" component: "/dot.sprite" }',
}

local function stripe(index, tags)
  return { id = table.concat(tags), color = "#f00", tags = tags, size = { 16, 64 }, position = { index * 16 - 8, 32 } }
end

describe("predicate", function()
  local objects = { stripe(1, { "a" }), stripe(2, { "a", "b" }), stripe(3, { "b" }) }
  for name, case in pairs({
    ["one tag"] = { { "a" }, "++-" },
    ["a hash"] = { { hash("b") }, "-++" },
    ["all its tags"] = { { "b", "a" }, "-+-" },
    ["nothing with no tags"] = { {}, "---" },
    ["nothing with an unknown tag"] = { { "c" }, "---" },
  }) do
    test("matches " .. name, function()
      local frame = run({ objects = objects }, function() render.draw(render.predicate(case[1])) end):frame()
      for index = 1, 3 do
        frame:assert_pixel(index * 16 - 8, 32, case[2]:sub(index, index) == "+" and "#f00" or "#000")
      end
    end)
  end

  test("has no limit of 64 tags", function()
    local many = {}
    for index = 1, 70 do
      many[index] = { color = index == 70 and "#0f0" or "#f00", tags = { "tag" .. index } }
    end
    run({ objects = many }, function() draw("tag70") end):frame():assert_all("#0f0")
  end)
end)

describe("order", function()
  local objects = {
    { id = "middle", color = "#0f0", position = { 32, 32, 0 } },
    { id = "near", color = "#f00", position = { 32, 32, 0.5 } },
    { id = "far", color = "#00f", position = { 32, 32, -0.5 } },
    { id = "last", color = "#ff0", position = { 32, 32, 0.25 } },
  }
  for order, top in pairs({ SORT_BACK_TO_FRONT = "#f00", SORT_FRONT_TO_BACK = "#00f", SORT_NONE = "#ff0" }) do
    test(order, function()
      run({ objects = objects }, function() draw("tile", { sort_order = render[order] }) end):frame():assert_all(top)
    end)
  end

  test("follows objects that move", function()
    local host = run({ objects = objects }, function() draw("tile") end)
    host:frame():assert_all("#f00")
    host:run("go.set_position(vmath.vector3(32, 32, 0.9), 'main:/far')")
    host:step()
    host:frame():assert_all("#00f")
    host:run("go.set_position(vmath.vector3(64, 32, 0.9), 'main:/far')")
    host:step()
    host:frame():assert_region(0, 0, 32, 64, "#f00")
    host:frame():assert_region(32, 0, 32, 64, "#00f")
  end)

  test("ten thousand sprites of one kind take one draw call", function()
    local host = footlight.open({
      size = { 100, 100 },
      files = DOT_FILES,
      objects = {
        {
          components = { { type = "factory", data = 'prototype: "/dot.go"' } },
          script = {
            init = function()
              for index = 0, 9999 do
                factory.create("#factory", vmath.vector3(index % 100 + 0.5, math.floor(index / 100) + 0.5, 0))
              end
            end,
          },
        },
      },
    })
    host:step()
    host:frame():assert_all("#0f0")
    assert_equal(host:commands().draw_calls, 1)
  end)

  test("follows so many moves that two threads share them, while some change depth or are replaced", function()
    local host = footlight.open({
      size = { 200, 200 },
      files = DOT_FILES,
      objects = {
        {
          components = { { type = "factory", data = 'prototype: "/dot.go"' } },
          script = {
            init = function(self)
              self.dots, self.frames = {}, 0
              for index = 0, 39999 do
                self.dots[index] = factory.create("#factory", vmath.vector3(0.5, 0.5, 0))
              end
            end,
            update = function(self)
              self.frames = self.frames + 1
              for index = 0, self.frames > 1 and 39999 or -1 do
                local position = vmath.vector3(index % 200 + 0.5, math.floor(index / 200) + 0.5, index % 50 == 0 and 0.5 or 0)
                go.set_position(position, self.dots[index])
                if index % 99 == 0 then
                  go.delete(self.dots[index])
                  self.dots[index] = factory.create("#factory", position)
                end
              end
            end,
          },
        },
      },
    })
    host:step()
    host:frame():assert_region(1, 1, 199, 199, "#0000")
    host:step()
    host:frame():assert_all("#0f0")
  end)
end)

describe("enable_material", function()
  local options = function()
    return {
      objects = { stripe(1, { "a" }), stripe(2, { "b" }) },
      materials = {
        swap = { tags = { "other" }, fragment = fragment("texture(texture_sampler, uv).grba") },
        blue = { fragment = fragment("shade", "uniform vec4 shade;"), constants = { shade = { 0, 0, 1, 1 } } },
      },
    }
  end

  test("keeps each object's tags and textures, until disable_material", function()
    local host = run(options(), function()
      render.enable_material("swap")
      draw("a")
      render.disable_material()
      draw("b")
    end)
    host:frame():assert_pixel(8, 32, "#0f0")
    host:frame():assert_pixel(24, 32, "#f00")
    assert_equal(host:commands():draw("a").calls[1].material, "/swap.material")
  end)

  test("replaces the one before, and brings its own constants", function()
    run(options(), function()
        render.enable_material("swap")
        render.enable_material(hash("blue"))
        draw("a")
      end)
      :frame()
      :assert_pixel(8, 32, "#00f")
  end)
end)

describe("constant_buffer", function()
  local function shaded(expression, declarations, fill)
    local material = { fragment = fragment(expression, declarations) }
    return run({ materials = { shaded = material }, objects = { { material = "shaded" } } }, function()
      local constants = render.constant_buffer()
      fill(constants)
      draw("tile", { constants = constants })
    end):frame()
  end

  test("wins over go.set, which wins over the material", function()
    local host = run(
      { objects = { { id = "it", color = "#fff" } } },
      function(self) draw("tile", { constants = self.constants }) end
    )
    host:frame():assert_all("#fff")
    host:run("go.set('main:/it#sprite', 'tint', vmath.vector4(0, 1, 0, 1))")
    host:step()
    host:frame():assert_all("#0f0")
    host:run("self.constants = render.constant_buffer(); self.constants.tint = vmath.vector4(0, 0, 1, 1)")
    host:step()
    host:frame():assert_all("#00f")
  end)

  test("is copied at each draw, in either form of the call", function()
    local objects = { stripe(1, { "a" }), stripe(2, { "b" }) }
    local frame = run({ objects = objects }, function()
      local constants = render.constant_buffer()
      constants.tint = vmath.vector4(0.2, 1, 1, 1)
      draw("a", { constants = constants })
      constants.tint = vmath.vector4(0.6, 1, 1, 1)
      draw("b", constants)
      constants.tint = vmath.vector4(0)
    end):frame()
    frame:assert_pixel(8, 32, "#330000")
    frame:assert_pixel(24, 32, "#990000")
  end)

  test("holds arrays, made whole or an element at a time", function()
    shaded("a[0] + a[1] + a[2] + b[1]", "uniform block { vec4 a[3]; vec4 b[2]; };", function(constants)
      constants.a = { vmath.vector4(0.2, 0, 0, 0), vmath.vector4(0, 0.4, 0, 0) }
      constants.a[3] = vmath.vector4(0, 0, 0.6, 0)
      constants.b = {}
      constants.b[2] = constants.a[1] * 2 + vmath.vector4(0, 0, 0, 1)
    end):assert_all("#996699ff")
  end)

  test("holds matrices and arrays of them", function()
    shaded("m * all[1] * vec4(0.1, 0.1, 0.1, 1)", "uniform mat4 m; uniform mat4 all[2];", function(constants)
      constants.m = vmath.matrix4_translation(vmath.vector3(0, 0, 0.4))
      constants.all = { vmath.matrix4(), vmath.matrix4_scale(2, 4, 2) }
    end):assert_all("#336699ff")
  end)

  test("holds numbers, vector3s and lists, for any type of uniform", function()
    local declarations = "uniform float f; uniform int i; uniform vec3 v; uniform vec2 pair; uniform bool b;"
    shaded("vec4(f, float(i) / 5.0, v.z * pair.y, float(b))", declarations, function(constants)
      constants.f, constants.i, constants.v, constants.pair, constants.b = 0.2, 2, vmath.vector3(0, 0, 0.3), { 0, 2 }, true
    end):assert_all("#336699ff")
  end)

  test("can override a matrix of the material's", function()
    run({ objects = { stripe(1, { "a" }) } }, function()
        local constants = render.constant_buffer()
        constants.view_proj = vmath.matrix4_orthographic(0, 16, 0, 64, -1, 1)
        draw("a", { constants = constants })
      end)
      :frame()
      :assert_all("#f00")
  end)
end)

describe("a wrong call", function()
  local cases = {
    ["render.enable_state(99)"] = "render.enable_state: `state` must be graphics.STATE_ followed by DEPTH_TEST",
    ["render.set_depth_mask(1)"] = "`depth` must be true or false, not 1",
    ["render.set_viewport(0, 0, 'wide', 1)"] = '`width` must be a number, 0 or more, not "wide"',
    ["render.set_view(vmath.vector3())"] = "`matrix` must be a matrix4, not a vector3",
    ["render.draw('tile')"] = "`predicate` must be what `render.predicate` returns",
    ["render.draw(render.predicate({}), { frustum = 1 })"] = "`frustum` must be a matrix4",
    ["render.predicate({ 1 })"] = "each item is a string or a hash",
    ["render.enable_material('nope')"] = 'no material named "nope"; it could be "glow"',
    ["render.enable_material(nil)"] = "`material_id` must be a string or a hash, not nil",
    ["render.set_compute('glow')"] = "no compute program named",
    ["render.set_camera('main:/nope#camera')"] = "there is no object main:/nope",
    ["render.clear({ [graphics.BUFFER_TYPE_COLOR1_BIT] = vmath.vector4() })"] = "COLOR0_BIT is the only colour key",
    ["render.constant_buffer().tint = nil"] = "`tint` must be a number, a vector",
    ["return render.constant_buffer().tint"] = "the constant `tint` is not set",
    ["render.set_render_target(12)"] = "12 is not the handle of a texture or a render target",
    ["render.enable_texture(16, 'x')"] = "a unit from 0 to 15",
  }
  for code, message in pairs(cases) do
    test(code, function()
      local host = footlight.open({ materials = { glow = {} }, render_script = "\nfunction update()\n" .. code .. "\nend" })
      assert_error(function() host:step() end, "/inline.render_script:3: ", message)
    end)
  end

  test("leaves what was queued before it to be drawn", function()
    local host = footlight.open({
      render_script = function()
        support.clear(0, 1, 0, 1)
        error("on purpose")
      end,
    })
    assert_error(function() host:step() end, "draw_test.lua:", "on purpose")
    host:frame():assert_all("#0f0")
  end)

  test("at the top of the file, or from a game script", function()
    assert_error(function() footlight.open({ render_script = "render.get_width()" }) end, "only from within a render script")
    assert_error(function() support.in_script("render.get_width()") end, "only from within a render script")
  end)
end)
