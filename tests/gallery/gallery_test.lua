-- Each sample's picture, which the README shows.

local FRAMES = { visual_novel = 80 }

for _, name in ipairs({
  "basic", "bloom", "compute", "deferred", "lights_2d", "material_swap", "pbr",
  "pixel_perfect", "platformer", "shadows", "split_screen", "stencil", "visual_novel",
}) do
  test(name, function()
    if name == "compute" then
      require("support").needs_compute()
    end
    local host = footlight.open({ project = "../../samples/" .. name })
    host:step(FRAMES[name] or 1)
    host:assert_no_warnings()
    host:frame():opaque():assert_matches(name)
  end)
end
