-- Source of the expected values: measured on Defold 1.13.1 at a step of 1/60, which counts down in 32-bit floats:
-- 0.05 s fires in frame 3, but 0.1 s in frame 7.
test("timers count down in single precision", function()
  local host = footlight.open({ objects = { { id = "a", script = [[
    function init(self)
      self.frame, self.fired = 1, {}
      for i, delay in ipairs({ 0.05, 0.1 }) do timer.delay(delay, false, function() self.fired[i] = self.frame end) end
    end
    function update(self) self.frame = self.frame + 1 end]] } } })
  host:step(8)
  assert_equal(host:run_as("/a#script", "return self.fired"), { 3, 7 })
end)
