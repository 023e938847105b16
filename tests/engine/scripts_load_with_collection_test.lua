-- Source of the expected values: Defold loads a factory's prototype with its collection unless "Load Dynamically" is set (manual: factory), and loading a script runs it.
test("a global of a prototype's script is there at init", function()
  local host = footlight.open({
    files = { ["/shot.go"] = 'components { id: "script" component: "/shot.script" }', ["/shot.script"] = "SHOT_SPEED = 5" },
    objects = { { id = "gun", script = "function init(self) self.speed = SHOT_SPEED end", components = { { type = "factory", data = 'prototype: "/shot.go"' } } } },
  })
  assert_equal(host:run_as("/gun#script", "return self.speed"), 5)
end)
