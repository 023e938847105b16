-- Source of the expected values: Defold 1.13.1 has both streams (measured), and both sys functions.
local host
before(function()
  host = footlight.open({ objects = { { id = "a", script = "" } } })
  host:step()
end)

test("the standard streams can be written to", function()
  host:run_as("/a#script", 'io.stdout:write("", "") io.stdout:flush() io.stderr:write("")')
end)

test("a table survives sys.serialize and sys.deserialize", function()
  local copy = host:run_as("/a#script", 'return sys.deserialize(sys.serialize({ 7, name = "x", at = vmath.vector3(1, 2, 3) }))')
  assert_equal(copy, { 7, name = "x", at = vmath.vector3(1, 2, 3) })
end)
