-- Source of the expected values: each is in that reference, or in Lua 5.1's library. Doing nothing would serve for liveupdate and sys.reboot.
local NAMES = [[sys.serialize sys.deserialize sys.reboot io.output io.type liveupdate.add_mount liveupdate.get_current_manifest resource.create_sound_data
  sys.load_buffer sys.load_buffer_async sys.get_host_path resource.create_texture_async resource.set gui.set_layout gui.get_layouts
  font.get_info window.get_safe_area]]

test("they are functions", function()
  local host, missing = footlight.open({}), {}
  for space, name in NAMES:gmatch("([%w_]+)%.([%w_]+)") do
    if host:run(("return type((%s or {}).%s)"):format(space, name)) ~= "function" then
      missing[#missing + 1] = space .. "." .. name
    end
  end
  assert_equal(missing, {})
end)

test("a table comes back from sys.serialize", function()
  assert_equal(footlight.open({}):run("return sys.deserialize(sys.serialize({ best = 7 })).best"), 7)
end)

test("a logger can write to io.stdout", function()
  footlight.open({}):run('io.stdout:write("hello", "\\n") io.stdout:flush() io.stderr:write("")')
end)
