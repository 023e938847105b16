-- The goldens here were drawn by Ren'Py 8.0.3, not by footlight: never bless them.
-- A scene matches when at most 0.5% of its pixels are off by more than 3.

local document = json.decode(footlight.read("scenes.json"))

for _, scene in ipairs(document.scenes) do
  test(scene.name, function()
    local host = footlight.open({ project = ".", config = { ["scene.name"] = scene.name } })
    host:step()
    host:frame():opaque():assert_matches(scene.name, { channel = 3, pixels = 256 * 256 * 0.005 })
  end)
end
