-- The expected values are Defold's, as these probes measure them: transforms.

local function open() return footlight.open({ config = { ["footlight.strict"] = 1 }, objects = { { id = "hero", color = "#fff", script = "" } } }) end

for _, code in ipairs({
  [[go.set_scale(0)]],
  [[go.set_scale(vmath.vector3(-1, 1, 1))]],
  [[go.set_scale_xy(0)]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hero#script", code) end)
  end)
end
