-- Source of the expected values: measured on Defold 1.13.1 with this font. In a font that is not monospaced, the line ends at the right
-- edge of its last glyph's picture: "aa" is 12 wide, not 20.
local function columns(pivot)
  local white = {}
  for y = 1, 16 do
    white[y] = {}
    for x = 1, 16 do white[y][x] = "#fff" end
  end
  local host = footlight.open({
    files = {
      ["/bars.png"] = footlight.png(white),
      ["/bars.fnt"] = 'common lineHeight=8 base=8 scaleW=16 scaleH=16 pages=1\npage id=0 file="bars.png"\n'
        .. "char id=97 x=4 y=4 width=2 height=8 xoffset=0 yoffset=0 xadvance=10 page=0\n"
        .. "char id=98 x=4 y=4 width=4 height=8 xoffset=0 yoffset=0 xadvance=6 page=0\n",
      ["/bars.font"] = 'font: "/bars.fnt" material: "/builtins/fonts/font-fnt.material" size: 8',
      ["/hud.gui"] = 'fonts { name: "bars" font: "/bars.font" } nodes { id: "text" type: TYPE_TEXT font: "bars" text: "aa" '
        .. "pivot: " .. pivot .. " position { x: 40 y: 32 } size { x: 40 y: 8 } }",
    },
    objects = { { id = "a", components = { { id = "gui", file = "/hud.gui" } } } },
  })
  host:step()
  local frame, lit = host:frame(), {}
  for x = 0, 63 do
    if frame:pixel(x, 32) > 150 then table.insert(lit, x) end
  end
  return lit
end

test("right-aligned", function() assert_equal(columns("PIVOT_E"), { 28, 29, 38, 39 }) end)
test("centred", function() assert_equal(columns("PIVOT_CENTER"), { 34, 35, 44, 45 }) end)
