local support = require("support")
local draw, run = support.draw, support.run

local function shade(snippet)
  return run({
    files = { ["/my.swap.part"] = "#pragma fragment 300\n" .. snippet },
    objects = { { color = "#f00" } },
  }, function() draw("tile", { parts = { "my.swap" } }) end):frame()
end
test("a vec4 named color", function() shade("vec4 color = vec4(0.0, 1.0, 0.0, 1.0);\ngl_FragColor = color;"):assert_all("#0f0") end)
test("a vec3 named color", function() shade("vec3 color = vec3(0.0, 1.0, 0.0);\ngl_FragColor = vec4(color, 1.0);"):assert_all("#0f0") end)
test("a_position beside a local named position", function()
  shade("gl_FragColor = vec4(0.0, v_one, 0.0, 1.0);\n#pragma variables\nattribute vec4 a_position;\nvarying float v_one;\n#pragma vertex 300\nvec2 position = vec2(0.0);\nv_one = a_position.w + position.x;"):assert_all("#0f0")
end)
