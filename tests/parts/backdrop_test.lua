local INVERT = [[
#pragma variables
uniform sampler2D u_backdrop;
uniform vec2 u_backdrop__res;
#pragma fragment 300
gl_FragColor = vec4(1.0 - texture2D(u_backdrop, gl_FragCoord.xy / u_backdrop__res).rgb, 1.0);
]]

local function frame(objects)
  local host = footlight.open({ files = { ["/my.invert.part"] = INVERT }, objects = objects, render_script = function()
    render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0, 0, 1, 1) })
    render.set_projection(vmath.matrix4_orthographic(0, 64, 0, 64, -1, 1))
    render.draw(render.predicate({ "ground" }))
    render.draw(render.predicate({ "glass" }), { parts = { "my.invert" } })
  end })
  host:step(2)
  return host:frame()
end

test("it sees each pixel behind it", function()
  local seen = frame({
    { id = "floor", color = "#f00", size = { 64, 32 }, position = { 32, 16, 0 }, tags = { "ground" } },
    { id = "pane", color = "#fff", size = { 16, 16 }, position = { 32, 32, 0 }, tags = { "glass" } },
  })
  seen:assert_pixel(32, 28, "#ff0")
  seen:assert_pixel(32, 36, "#0ff")
  seen:assert_pixel(4, 4, "#00f")
end)
