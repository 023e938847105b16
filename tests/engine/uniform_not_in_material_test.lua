-- Source of the expected values: measured on Defold 1.13.1, where it starts at zero and can be set like a listed one.
test("an unlisted uniform is a property", function()
  local host = footlight.open({
    materials = { plain = { fragment = "uniform vec4 shade; void main() { gl_FragColor = vec4(shade.rgb, 1.0); }" } },
    objects = { { id = "a", position = { 32, 32 }, color = "#fff", size = { 64, 64 }, material = "plain", script = "" } },
  })
  host:step()
  assert_equal(host:run_as("/a#script", 'return go.get("#sprite", "shade")'), vmath.vector4(0, 0, 0, 0))
  host:run_as("/a#script", 'go.set("#sprite", "shade", vmath.vector4(0, 1, 0, 1))')
  host:step()
  host:frame():assert_pixel(32, 32, "#0f0")
end)
