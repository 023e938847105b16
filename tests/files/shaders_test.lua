local function shown(material, files)
  local host =
    footlight.open({ materials = { own = material }, files = files, objects = { { color = "#369", material = "own" } } })
  host:step()
  return host:frame()
end

local LEGACY_VERTEX = [[
uniform highp mat4 view_proj;
attribute highp vec4 position;
attribute mediump vec2 texcoord0;
varying mediump vec2 var_texcoord0;
void main() {
  var_texcoord0 = texcoord0;
  gl_Position = view_proj * vec4(position.xyz, 1.0);
}]]

local LEGACY_FRAGMENT = [[
precision mediump float;
varying mediump vec2 var_texcoord0;
uniform lowp sampler2D texture_sampler;
void main() { gl_FragColor = texture2D(texture_sampler, var_texcoord0).bgra; }]]

test("the two dialects mix in one material", function()
  shown({ vertex = LEGACY_VERTEX }):assert_all("#369")
  shown({ fragment = LEGACY_FRAGMENT }):assert_all("#963")
  shown({ vertex = LEGACY_VERTEX, fragment = LEGACY_FRAGMENT }):assert_all("#963")
end)

test(
  "block members are constants, by their own names or their instance's",
  function()
    shown({
      fragment = [[
      #version 140
      out vec4 color;
      uniform plain { uniform vec4 a; };
      uniform named { vec4 b; } block;
      void main() { color = a + block.b; }]],
      constants = { a = { 0.2, 0, 0, 0 }, ["block.b"] = { 0, 0.4, 0, 1 } },
    }):assert_all("#336600")
  end
)

test(
  "a fragment input that no vertex shader writes is no error",
  function()
    shown({
      fragment = "#version 140\nin vec4 unwritten;\nout vec4 color;\nvoid main() { vec4 unused = unwritten; color = vec4(1); }",
    }):assert_all("#fff")
  end
)

test("a function may return an int as a float, as in Defold", function()
  shown({ fragment = "float one() { return 1; }\nvoid main() { gl_FragColor = vec4(one()); }" }):assert_all("#fff")
end)

describe("#include", function()
  local fragment = '#version 140\n#include "lib/outer.glsl"\nout vec4 color;\nvoid main() { color = outer(); }'
  local outer = '#include "inner.glsl"\n#include </top.glsl>\nvec4 outer() { return inner() + TOP; }'

  test("nests, from the including file or the root", function()
    local files = {
      ["/lib/outer.glsl"] = outer,
      ["/lib/inner.glsl"] = "vec4 inner() { return vec4(0.2); }",
      ["/top.glsl"] = "#define TOP 0.2",
    }
    shown({ fragment = fragment }, files):assert_all("#666")
  end)

  test("blames the included file's own line", function()
    local files = {
      ["/lib/outer.glsl"] = outer,
      ["/lib/inner.glsl"] = "\n\nvec4 inner() { return nope; }",
      ["/top.glsl"] = "#define TOP 0.2",
    }
    assert_error(function() shown({ fragment = fragment }, files) end, "/lib/inner.glsl:3: ", "nope")
    assert_error(function() shown({ fragment = fragment }, {}) end, "/own.fp:2: /lib/outer.glsl is not in the project")
  end)
end)

test("a shader that is never drawn is still checked", function()
  local host = footlight.open({ materials = { broken = { vertex = "\nvoid main() { gl_Position = 1 + ; }" } } })
  assert_error(function() host:step() end, "/broken.vp:2: ")
end)

test("the engine's constants follow the matrices", function()
  local vertex = [[
    attribute vec4 position;
    uniform mat4 world, view, projection, worldviewproj, view_inverse;
    varying vec4 shade;
    void main() {
      shade = vec4(world[3].x, view[3].y, view_inverse[3].y + 1.0, projection[0].x * 16.0);
      gl_Position = worldviewproj * position;
    }]]
  local constants =
    { world = "WORLD", view = "VIEW", projection = "PROJECTION", worldviewproj = "WORLDVIEWPROJ", view_inverse = "VIEW_INVERSE" }
  local material = {
    space = "local",
    vertex = vertex,
    fragment = "varying vec4 shade; void main() { gl_FragColor = shade; }",
    constants = constants,
  }
  local support = require("support")
  support
    .run(
      { materials = { own = material }, objects = { { model = "quad", material = "own", position = { 0.2 }, scale = 200 } } },
      function()
        render.set_view(vmath.matrix4_translation(vmath.vector3(0, 0.4, 0)))
        support.draw("tile")
      end
    )
    :frame()
    :assert_all("#33669980")
end)
