local support = require("support")

test("two models have two indices", function()
  local objects = {}
  for index = 1, 2 do
    objects[index] = { model = "quad_2x2", material = "counted", image = "/white.png", position = { index * 32 - 16, 32 }, scale = 8 }
  end
  local host = support.run({
    files = { ["/white.png"] = footlight.png({ { "#fff" } }) },
    materials = { counted = {
      space = "local",
      vertex = "#version 140\nuniform inputs { mat4 view_proj; };\nin vec4 position;\nin mat4 mtx_world;\nout float n;\n"
        .. "void main() { n = float(gl_InstanceIndex); gl_Position = view_proj * mtx_world * vec4(position.xyz, 1.0); }",
      fragment = "#version 140\nin float n;\nout vec4 color;\nvoid main() { color = vec4(n, 1.0 - n, 0.0, 1.0); }",
    } },
    objects = objects,
  }, function() support.draw("tile", {}) end)
  local frame = host:frame()
  assert_equal(host:commands().draw_calls, 1)
  assert_equal({ frame:count("#f00"), frame:count("#0f0") }, { 256, 256 })
end)
