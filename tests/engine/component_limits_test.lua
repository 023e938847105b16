-- The expected values are Defold's, as these probes measure them: capacities.

test("the 129th sprite is refused or warned of", function()
  local host = footlight.open({
    files = {
      ["/dot.png"] = footlight.png({ { "#fff" } }),
      ["/dot.atlas"] = 'images { image: "/dot.png" }',
      ["/dot.sprite"] = 'tile_set: "/dot.atlas" default_animation: "dot"',
      ["/dot.go"] = 'components { id: "sprite" component: "/dot.sprite" }',
    },
    objects = { { id = "hero", script = "", components = { { id = "maker", type = "factory", data = 'prototype: "/dot.go"' } } } },
  })
  local last = host:run_as("/hero#script", 'for _ = 1, 128 do factory.create("#maker") end return factory.create("#maker")')
  host:step()
  assert_true(last == nil or #host:warnings() > 0)
end)
