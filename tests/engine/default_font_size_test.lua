-- Source of the expected values: read from the compiled font in public HTML5 builds of Defold 1.9.3, 1.10.4, 1.11.1 and 1.13.0:
-- size 14, an advance of 8, ascent 13 and descent 4.
test("the default font has size 14", function()
  local host = footlight.open({
    files = {
      ["/hud.gui"] = 'script: "/hud.gui_script" fonts { name: "default" font: "/builtins/fonts/default.font" }',
      ["/hud.gui_script"] = "",
    },
    objects = { { id = "a", components = { { id = "gui", file = "/hud.gui" } } } },
  })
  host:step()
  local function measure(text)
    return host:run_as("/a#gui", ('return resource.get_text_metrics(gui.get_font_resource("default"), %q)'):format(text))
  end
  local one, two = measure("0"), measure("00")
  assert_equal({ two.width - one.width, one.max_ascent, one.max_descent }, { 8, 13, 4 })
end)
