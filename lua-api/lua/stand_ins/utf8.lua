-- The `utf8` extension: Lua's string functions, counting in characters.

---@type table, table<string, function>
local utf8, natives = ...
local concat, floor = table.concat, math.floor

local CHARACTER = "[^\128-\191][\128-\191]*"
local WIDE = "[\192-\255][\128-\191]*"

utf8.charpattern = "[%z\1-\127\194-\244][\128-\191]*"
utf8.upper, utf8.title, utf8.lower, utf8.fold = natives.upper, natives.upper, natives.lower, natives.lower

---@param text string|number
---@return string[]
local function split(text)
  local characters = {}
  for character in tostring(text):gmatch(CHARACTER) do
    characters[#characters + 1] = character
  end
  return characters
end

---@param character string
---@return integer
local function decode(character)
  local code = character:byte() % (#character == 1 and 256 or 2 ^ (7 - #character))
  for index = 2, #character do
    code = code * 64 + character:byte(index) % 64
  end
  return floor(code)
end

---Turns positions that may count from the end into a range within 1 to `count`.
---@param count integer
---@param first integer
---@param last integer
---@return integer, integer
local function range(count, first, last)
  return math.max(first < 0 and count + first + 1 or first, 1), math.min(last < 0 and count + last + 1 or last, count)
end

---@param ... integer
---@return string
function utf8.char(...)
  local characters = {}
  for index, code in ipairs({ ... }) do
    local tail, room = "", code < 128 and 128 or 0
    while code >= room do
      tail, code, room = string.char(128 + code % 64) .. tail, floor(code / 64), floor(room == 0 and 32 or room / 2)
    end
    characters[index] = string.char(tail == "" and code or 256 - 2 * room + code) .. tail
  end
  return concat(characters)
end

---@param text string
---@param first? integer In bytes.
---@param last? integer
---@return integer
function utf8.len(text, first, last)
  return #split(tostring(text):sub(first or 1, last or -1))
end

---@param text string
---@param first integer
---@param last? integer
---@return string
function utf8.sub(text, first, last)
  local characters = split(text)
  return concat(characters, "", range(#characters, first, last or -1))
end

---@param text string
---@return string
function utf8.reverse(text)
  local characters, reversed = split(text), {}
  for index, character in ipairs(characters) do
    reversed[#characters + 1 - index] = character
  end
  return concat(reversed)
end

---@param text string
---@param first? integer
---@param last? integer
---@return integer ...
function utf8.byte(text, first, last)
  local codes = {}
  for index, character in ipairs(split(utf8.sub(text, first or 1, last or first or 1))) do
    codes[index] = decode(character)
  end
  return unpack(codes)
end

---@param text string
---@param first? integer In bytes.
---@param last? integer
---@return integer ...
function utf8.codepoint(text, first, last)
  local from, to = range(#text, first or 1, last or first or 1)
  return utf8.byte(text:sub(from, to) .. text:match("^[\128-\191]*", to + 1), 1, -1)
end

---@param text string
---@return fun(): integer?, integer?
function utf8.codes(text)
  local next_character = text:gmatch("()(" .. CHARACTER .. ")")
  return function()
    local position, character = next_character()
    return tonumber(position), character and decode(character)
  end
end

---@param text string
---@param count integer
---@param start? integer
---@return integer?
function utf8.offset(text, count, start)
  local from = start or count < 0 and #text + 1 or 1
  local starts, here = {}, 1
  for position in (text .. " "):gmatch("()[^\128-\191]") do
    starts[#starts + 1] = position
    here = position <= (from < 0 and #text + from + 1 or from) and #starts or here
  end
  return starts[here + (count > 0 and count - 1 or count)]
end

---@param text string
---@param position? integer
---@param step? integer
---@return integer?, integer?
function utf8.next(text, position, step)
  local count = step or position and 1 or 0
  local found = utf8.offset(text, count > 0 and count + 1 or count, position or 1)
  if found and found <= #text then
    return found, utf8.codepoint(text, found)
  end
  return nil, nil
end

---@param text string
---@param position integer|string
---@param added? string
---@return string
function utf8.insert(text, position, added)
  if type(position) == "string" or position == 0 then
    return text .. (added or position)
  end
  return utf8.sub(text, 1, position - 1) .. added .. utf8.sub(text, position)
end

---@param text string
---@param first? integer
---@param last? integer
---@return string
function utf8.remove(text, first, last)
  local from, to = range(utf8.len(text), first or -1, last or -1)
  return from > to and text or utf8.sub(text, 1, from - 1) .. utf8.sub(text, to + 1)
end

---@param one string
---@param other string
---@return integer
function utf8.ncasecmp(one, other)
  local a, b = utf8.fold(one), utf8.fold(other)
  return a < b and -1 or a > b and 1 or 0
end

---Lua's patterns match bytes. So each wide character gets a byte from 128 up, in the order of their codes.
---@param text string
---@param pattern string
---@param is_plain? boolean
---@return string text, string pattern, fun(...): ... widen
local function narrow(text, pattern, is_plain)
  local wide, bytes, characters = {}, {}, {}
  for character in (text .. pattern):gmatch(WIDE) do
    wide[#wide + 1], bytes[character] = not bytes[character] and character or nil, ""
  end
  assert(#wide <= 128, "footlight's utf8 matches patterns in texts of up to 128 different wide characters")
  table.sort(wide)
  local classes = { a = "", l = "", u = "" }
  for index, character in ipairs(wide) do
    local byte = string.char(127 + index)
    bytes[character], characters[byte] = byte, character
    classes.a = classes.a .. (natives.is_letter(character) and byte or "")
    classes.l = classes.l .. (natives.upper(character) ~= character and byte or "")
    classes.u = classes.u .. (natives.lower(character) ~= character and byte or "")
  end
  classes.w = classes.a

  local is_in_set = false
  local function add_wide_letters(piece)
    is_in_set = piece == "[" or is_in_set and piece ~= "]"
    local class = piece:match("^%%(%a)")
    local more = class and classes[class:lower()]
    if not more or is_in_set then
      return piece .. (class and classes[class] or "")
    end
    return (classes[class] and "[%" or "[^%") .. class:lower() .. more .. "]"
  end
  local narrowed = pattern:gsub(WIDE, bytes)

  local function widen(...)
    local values = { ... }
    for index, value in ipairs(values) do
      values[index] = type(value) == "string" and value:gsub("[\128-\255]", characters) or value
    end
    return unpack(values, 1, select("#", ...))
  end
  return (text:gsub(WIDE, bytes)), is_plain and narrowed or narrowed:gsub("%%?.", add_wide_letters), widen
end

for _, name in ipairs({ "find", "match" }) do
  utf8[name] = function(text, pattern, start, is_plain)
    local bytes, narrowed, widen = narrow(tostring(text), pattern, is_plain)
    return widen(string[name](bytes, narrowed, start, is_plain))
  end
end

---@param text string
---@param pattern string
---@return function
function utf8.gmatch(text, pattern)
  local bytes, narrowed, widen = narrow(tostring(text), pattern)
  local next_match = bytes:gmatch(narrowed)
  return function()
    return widen(next_match())
  end
end

---@param text string
---@param pattern string
---@param replacement any
---@param limit? integer
---@return string, integer
function utf8.gsub(text, pattern, replacement, limit)
  local bytes, narrowed, widen = narrow(tostring(text), pattern)
  -- A replacement is put in once the rest is wide again, since its bytes would be taken for narrowed ones.
  local pieces, done, count, at = {}, 0, 0, 1
  while count < (limit or math.huge) and at <= #bytes + 1 do
    local found = { bytes:find(narrowed, at) }
    if not found[1] then
      break
    end
    local whole = widen(bytes:sub(found[1], found[2]))
    ---@type any
    local captures = found[3] and { widen(unpack(found, 3)) } or { whole }
    local new
    if type(replacement) == "function" then
      new = replacement(unpack(captures))
    elseif type(replacement) == "table" then
      new = replacement[captures[1]]
    else
      new = tostring(replacement):gsub("%%(.)", function(key)
        return key == "0" and whole or captures[tonumber(key)] or key
      end)
    end
    pieces[#pieces + 1] = widen(bytes:sub(done + 1, found[1] - 1)) .. (new or whole)
    ---@type any, any
    local first, last = found[1], found[2]
    done, count, at = last, count + 1, (last > first and last or first) + 1
    if narrowed:sub(1, 1) == "^" then
      break
    end
  end
  return concat(pieces) .. widen(bytes:sub(done + 1)), count
end
