-- The expected values are Defold's, as these probes measure them: properties, sys.

local function open()
  return footlight.open({
    config = { ["footlight.strict"] = 1 },
    files = { ["/level.json"] = "{}", ["/spare.lua"] = "return 1", ["/spare.png"] = footlight.png({ { "#f00" } }),
      ["/spare.atlas"] = 'images { image: "/spare.png" }' },
    objects = { { id = "hero", color = "#fff", script = "" } },
  })
end

test("a file that is not in project.custom_resources", function()
  assert_nil((open():run_as("/hero#script", [[return sys.load_resource("/level.json")]])))
end)

for _, code in ipairs({
  [[local name = "spare" require(name)]],
  [[go.set("#sprite", "image", hash("/spare.a.texturesetc"))]],
  [[go.set("#sprite", "image", "/spare.atlas")]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hero#script", code) end)
  end)
end
