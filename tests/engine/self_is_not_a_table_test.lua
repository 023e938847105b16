-- The expected values are Defold's, as these probes measure them: printing.

test("pairs(self) is refused", function()
  local host = footlight.open({ config = { ["footlight.strict"] = 1 }, objects = { { id = "hero", script = "function update(self) pairs(self) end" } } })
  assert_error(function() host:step() end)
end)
