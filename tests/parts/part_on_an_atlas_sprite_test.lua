local support = require("support")
local draw, run = support.draw, support.run

test("u_model_size", function()
  local host = run({
    files = { ["/my.size.part"] = "#pragma variables\nuniform vec2 u_model_size;\n#pragma fragment 300\ngl_FragColor = vec4(u_model_size / 255.0, 0.0, 1.0);" },
    objects = { { color = "#fff", size = { 40, 20 } } },
  }, function() draw("tile", { parts = { "my.size" } }) end)
  host:frame():assert_pixel(32, 32, { 40, 20, 0 })
end)
