-- The expected values are Defold's, as these probes measure them: render_arguments, vmath_arguments.

local function open() return footlight.open({ config = { ["footlight.strict"] = 1 }, objects = { { id = "hero", color = "#fff", script = "" } } }) end

for _, code in ipairs({
  [[return vmath.vector3(0 / 0) + vmath.vector3(1)]],
  [[return vmath.length(vmath.vector3(0 / 0))]],
  [[go.set_position(vmath.vector3(0 / 0))]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hero#script", code) end)
  end)
end
