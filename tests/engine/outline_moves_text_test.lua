-- Source of the expected values: a whole padding was seen in a 1.9.7 frame with a proportional font. That a monospaced font, as here,
-- moves by half of it is a reading of the engine's source, and was not measured.
local function first_lit_column(outline)
  local host = footlight.open({
    files = {
      ["/a.font"] = 'font: "/builtins/fonts/vera_mo_bd.ttf" material: "/builtins/fonts/font.material" size: 24 '
        .. "outline_alpha: 1 outline_width: " .. outline,
      ["/hud.gui"] = 'fonts { name: "a" font: "/a.font" } nodes { id: "text" type: TYPE_TEXT font: "a" text: "H" '
        .. "pivot: PIVOT_W position { x: 20 y: 32 } size { x: 40 y: 30 } outline { x: 0 y: 0 z: 0 } }",
    },
    objects = { { id = "a", components = { { id = "gui", file = "/hud.gui" } } } },
  })
  host:step()
  local frame = host:frame()
  for x = 0, 63 do
    if frame:pixel(x, 32) > 150 then return x end
  end
end

test("an outline of 8 moves monospaced text by 4", function()
  assert_equal(first_lit_column(8) - first_lit_column(0), 4)
end)
