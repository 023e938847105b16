-- The expected values are Defold's, as these probes measure them: proxies.

local function open(main, other)
  local host = footlight.open({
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

test("the proxy's world comes first", function()
  local host = open([[function update() ORDER = (ORDER or "") .. "main " end]], [[function update() ORDER = (ORDER or "") .. "other " end]])
  host:run("ORDER = nil")
  host:step()
  assert_equal(host:run("return ORDER"), "other main ")
end)

test("a disabled world hears nothing", function()
  local host = open("", "function on_message() HEARD = true end")
  host:run_as("/hero#script", [[msg.post("#proxy", "disable")]])
  host:step()
  host:post("other:/a#script", "ping")
  host:step()
  assert_nil((host:run("return HEARD")))
end)
