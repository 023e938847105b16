-- The expected values are Defold's, as these probes measure them: gui_flipbooks.

local function open(nodes, files)
  files = files or {}
  files["/hud.gui_script"] = files["/hud.gui_script"] or ""
  files["/hud.gui"] = 'script: "/hud.gui_script" material: "/builtins/materials/gui.material" ' .. (nodes or "")
  return footlight.open({ files = files, objects = { { id = "hud", script = "", components = { { id = "gui", file = "/hud.gui" } } } } })
end

local function play(playback, frames)
  local host = open('textures { name: "art" texture: "/art.atlas" } nodes { id: "a" type: TYPE_BOX texture: "art/run" size_mode: SIZE_MODE_AUTO }', {
    ["/small.png"] = footlight.png({ { "#f00" } }),
    ["/wide.png"] = footlight.png({ { "#f00", "#f00" } }),
    ["/art.atlas"] = 'animations { id: "run" fps: 25 playback: PLAYBACK_' .. playback .. ('images { image: "/small.png" } '):rep(3):gsub("^", " ")
      .. 'images { image: "/wide.png" } }',
  })
  host:step(frames)
  return host:run_as("/hud#gui", 'local a = gui.get_node("a") return gui.get_size(a).x, gui.get_flipbook_cursor(a)')
end

test("the size follows the frame", function() assert_equal((play("ONCE_FORWARD", 12)), 2) end)
test("backward", function() assert_near(select(2, play("ONCE_BACKWARD", 1)), 0.9, 0.01) end)
test("ping-pong takes twice as long as forward", function() assert_near(select(2, play("ONCE_PINGPONG", 12)), 0.75, 0.01) end)
