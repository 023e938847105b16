-- Source of the expected values: both are in Defold's engine/engine/content/builtins/assets/images/logo.
for _, size in ipairs({ 512, 1024 }) do
  test("logo_blue_" .. size, function()
    footlight.open({ objects = { { id = "a", image = "/builtins/assets/images/logo/logo_blue_" .. size .. ".png" } } }):step()
  end)
end
