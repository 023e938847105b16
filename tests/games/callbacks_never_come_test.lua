local function whole(value, bytes)
  return bytes == 0 and "" or string.char(value % 256) .. whole(math.floor(value / 256), bytes - 1)
end
-- A tenth of a second of silence.
local WAVE = "RIFF" .. whole(36 + 8820, 4) .. "WAVEfmt " .. whole(16, 4) .. whole(1, 2) .. whole(1, 2) .. whole(44100, 4)
  .. whole(88200, 4) .. whole(2, 2) .. whole(16, 2) .. "data" .. whole(8820, 4) .. ("\0"):rep(8820)

test("sound.play", function()
  local host = footlight.open({
    files = { ["/hush.wav"] = WAVE },
    objects = { { id = "a", script = "", components = { { type = "sound", data = 'sound: "/hush.wav"' } } } },
  })
  host:run_as("/a#script", 'sound.play("#sound", nil, function(self, id) self.heard = id end)')
  host:step(30)
  assert_equal(host:run_as("/a#script", "return self.heard"), hash("sound_done"))
end)

test("http.request", function()
  local host = footlight.open({ objects = { { id = "a", script = "" } } })
  host:run_as("/a#script", 'http.request("", "GET", function(self, _, response) self.status = response.status end)')
  host:step(30)
  assert_equal(host:run_as("/a#script", "return self.status"), 0)
end)
