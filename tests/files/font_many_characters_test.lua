-- A font draws each character that it lists. The typeface has one square, for every character from U+4E00 to U+5FFF.
-- luacheck: no max line length

local TYPEFACE = "\x00\x01\x00\x00\x00\x07\x00\x40\x00\x02\x00\x30\x63\x6d\x61\x70\x00\x10\xae\x34\x00\x00\x01\x00\x00\x00\x00\x28"
  .. "\x67\x6c\x79\x66\xcc\xb8\x3c\xab\x00\x00\x01\x30\x00\x00\x00\x1a\x68\x65\x61\x64\x31\xa2\xd1\x10\x00\x00\x00\x7c"
  .. "\x00\x00\x00\x36\x68\x68\x65\x61\x07\x82\x03\x0e\x00\x00\x00\xb4\x00\x00\x00\x24\x68\x6d\x74\x78\x04\x06\x00\x00"
  .. "\x00\x00\x00\xf8\x00\x00\x00\x06\x6c\x6f\x63\x61\x00\x0d\x00\x00\x00\x00\x01\x28\x00\x00\x00\x06\x6d\x61\x78\x70"
  .. "\x00\x04\x00\x06\x00\x00\x00\xd8\x00\x00\x00\x20\x00\x01\x00\x00\x00\x01\x00\x00\xbf\xb7\x38\x40\x5f\x0f\x3c\xf5"
  .. "\x00\x03\x03\xe8\x00\x00\x00\x00\xe7\x51\xc6\x9c\x00\x00\x00\x00\xe7\x51\xc6\x9c\x00\x1e\xff\xa6\x03\xca\x03\x52"
  .. "\x00\x00\x00\x03\x00\x02\x00\x00\x00\x00\x00\x00\x00\x01\x00\x00\x03\x98\xff\x06\x00\x00\x03\xe8\x00\x1e\x00\x1e"
  .. "\x03\xca\x00\x01\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x01\x00\x01\x00\x00\x00\x02\x00\x04"
  .. "\x00\x01\x00\x00\x00\x00\x00\x02\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x00\x03\xe8\x00\x00"
  .. "\x00\x1e\x00\x00\x00\x00\x00\x01\x00\x03\x00\x0a\x00\x00\x00\x0c\x00\x0d\x00\x00\x00\x00\x00\x1c\x00\x00\x00\x00"
  .. "\x00\x00\x00\x01\x00\x00\x4e\x00\x00\x00\x5f\xff\x00\x00\x00\x01\x00\x00\x00\x00\x00\x0d\x00\x00\x00\x01\x00\x1e"
  .. "\xff\xa6\x03\xca\x03\x52\x00\x03\x00\x00\x17\x11\x21\x11\x1e\x03\xac\x5a\x03\xac\xfc\x54\x00\x00"

local function characters(first, count)
  local list = {}
  for code = 0x4e00 + first, 0x4e00 + first + count - 1 do
    list[#list + 1] = string.char(0xe0 + math.floor(code / 4096), 0x80 + math.floor(code / 64) % 64, 0x80 + code % 64)
  end
  return table.concat(list)
end

local MATERIAL = 'material: "/builtins/fonts/label.material"\n'

local function open(font, typeface)
  local function label_at(id, y)
    return { id = id, position = { 32.25, y + 0.25 }, script = "", components = { { type = "label", data = MATERIAL .. 'font: "/a.font"' } } }
  end
  return footlight.open({
    files = { ["/a.ttf"] = typeface or TYPEFACE, ["/a.font"] = MATERIAL .. 'font: "/a.ttf" size: 16 ' .. font },
    objects = { label_at("top", 48), label_at("bottom", 16) },
  })
end

local function show(host, id, text)
  host:run_as("/" .. id .. "#script", function() label.set_text("#label", text) end)
  host:step()
  return host:frame():count("#fff")
end

for name, font in pairs({ listed = 'characters: "' .. characters(0, 3500) .. '"', all_chars = "all_chars: true" }) do
  test("3,500 characters that are " .. name .. ", a page at a time, beside a text that stays", function()
    local host = open(font)
    local one_line = show(host, "top", characters(0, 50))
    assert_greater(one_line, 500)
    for first = 50, 3450, 50 do
      assert_equal(show(host, "bottom", characters(first, 50)), 2 * one_line)
    end
    host:assert_no_warnings()
  end)
end

test("one text has more characters than a sheet was made for", function()
  local host = open("all_chars: true")
  assert_equal(show(host, "top", characters(0, 4000)), show(open("all_chars: true"), "top", characters(0, 1):rep(4000)))
end)

test("a character that a font cannot draw is named", function()
  local host = open("all_chars: true")
  show(host, "top", characters(0, 1) .. " é")
  assert_contains(table.concat(host:warnings()), "U+00E9")
end)

test("a typeface with no outlines is refused", function()
  assert_error(function() open("", (TYPEFACE:gsub("glyf", "glye"))) end, "no outlines")
end)
