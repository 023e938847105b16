-- The expected values are Defold's, from its reference or measured on the engine.

local function open(code)
  local host = footlight.open({
    materials = { paint = {} },
    computes = { fill = { constants = { shade = { 1, 2, 3, 4 } }, shader = "#version 430\nlayout(local_size_x = 1) in;\nlayout(rgba32f) uniform image2D o;\nuniform u { vec4 shade; };\nvoid main() { imageStore(o, ivec2(0), shade); }" } },
    objects = { { id = "hero", color = "#fff", material = "paint", script = "" } },
  })
  return host, host:run_as("/hero#script", code)
end
test("material.set_constants changes what uses the material", function()
  require("support").needs_compute()
  local host = open('material.set_constants("/paint.materialc", { tint = { value = vmath.vector4(0, 1, 0, 1) } })')
  host:step()
  host:frame():assert_all("#0f0")
end)
test("material.get_samplers lists them", function()
  assert_true(select(2, open('return material.get_samplers("/paint.materialc")[1].name == hash("texture_sampler")')))
end)
test("compute.get_constants gives the values", function()
  assert_equal(select(2, open('return compute.get_constants("/fill.computec")[1].value.z')), 3)
end)
