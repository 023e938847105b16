-- The expected values are Defold's, as these probes measure them: proxies.

local function open(main, other)
  local host = footlight.open({
    config = { ["footlight.strict"] = 1 },
    files = {
      ["/other.script"] = other or "",
      ["/other.go"] = 'components { id: "script" component: "/other.script" }',
      ["/other.collection"] = 'name: "other" instances { id: "a" prototype: "/other.go" }',
    },
    objects = { { id = "hero", script = main or "",
      components = { { id = "proxy", type = "collectionproxy", data = 'collection: "/other.collection"' } } } },
  })
  host:run_as("/hero#script", [[msg.post("#proxy", "load")]])
  host:step()
  host:run_as("/hero#script", [[msg.post("#proxy", "enable")]])
  host:step()
  return host
end

for _, code in ipairs({
  [[go.get_position("other:/a")]],
  [[go.set("other:/a", "position.x", 1)]],
  [[go.delete("other:/a")]],
}) do
  test("refuses " .. code, function()
    local host = open()
    assert_error(function() host:run_as("/hero#script", code) end)
  end)
end
