-- Source of the expected values: measured on Defold 1.13.1. A move is not seen in the callback that made it, but is in the next phase.
test("a move shows once init or update is over", function()
  local host = footlight.open({
    objects = { { id = "mover" }, { id = "a", script = [[
      local function note(self, when) table.insert(self.log, when .. " " .. go.get_world_position("mover").x) end
      local function move(self, x, when)
        go.set_position(vmath.vector3(x, 0, 0), "mover")
        note(self, when)
        msg.post("#", "look")
      end
      function init(self) self.log = {} move(self, 5, "init") end
      function update(self) move(self, 10, "update") end
      function on_message(self) note(self, "message") end
      function late_update(self) note(self, "late") end]] } },
  })
  host:step()
  assert_equal(host:run_as("/a#script", "return self.log"), { "init 0", "message 5", "update 5", "message 10", "late 10" })
end)
