-- The half of `vmath` that scripts call in their inner loops. The rest is in `modules/vmath.rs`.

local vmath, types = ...
local vector3, vector4, quat, scalar = types.vector3, types.vector4, types.quat, types.scalar
local is_vector3, is_vector4, is_quat = types.is_vector3, types.is_vector4, types.is_quat
local checked, check_numbers, defold_refuses = types.checked, types.check_numbers, types.defold_refuses
local cos, sin, sqrt, type = math.cos, math.sin, math.sqrt, type
local concat, error, format, select = table.concat, error, string.format, select

---@param name string
---@param takes string
---@param ... any What it was given.
---@return any
local function refuse(name, takes, ...)
  local given = {}
  for index = 1, select("#", ...) do
    given[index] = types.describe((select(index, ...)))
  end
  error(format("vmath.%s takes %s, and was given (%s)", name, takes, concat(given, ", ")), 0)
end

---Returns the one number that stands for all of a vector's components.
---@param name string
---@param x any
---@param count integer How many arguments the call has.
---@return number
local function filling(name, x, count)
  if count > 1 or count == 1 and type(x) ~= "number" then
    defold_refuses("refused-argument", "vmath." .. name .. " takes no nil, and no string as its only argument")
  end
  return scalar(x) or 0
end

---@param ... any
---@return footlight.Struct
function vmath.vector3(...)
  local x, y, z = ...
  local a, b, c = scalar(x), scalar(y), scalar(z)
  if a and b and c then
    return vector3(a, b, c)
  elseif y == nil and is_vector3(checked(x)) then
    return vector3(x._x, x._y, x._z)
  elseif y == nil and (a or x == nil) then
    local n = filling("vector3", x, select("#", ...))
    return vector3(n, n, n)
  end
  return refuse("vector3", "nothing, a number, a vector3 or (x, y, z)", x, y, z)
end

---@param ... any
---@return footlight.Struct
function vmath.vector4(...)
  local x, y, z, w = ...
  local a, b, c, d = scalar(x), scalar(y), scalar(z), scalar(w)
  if a and b and c and d then
    return vector4(a, b, c, d)
  elseif y == nil and is_vector4(checked(x)) then
    return vector4(x._x, x._y, x._z, x._w)
  elseif y == nil and (a or x == nil) then
    local n = filling("vector4", x, select("#", ...))
    return vector4(n, n, n, n)
  end
  return refuse("vector4", "nothing, a number, a vector4 or (x, y, z, w)", x, y, z, w)
end

---@param ... any
---@return footlight.Struct
function vmath.quat(...)
  local x, y, z, w = ...
  local a, b, c, d = scalar(x), scalar(y), scalar(z), scalar(w)
  if a and b and c and d then
    return quat(a, b, c, d)
  elseif is_quat(checked(x)) then
    return quat(x._x, x._y, x._z, x._w)
  elseif x == nil then
    return quat(filling("quat", x, select("#", ...)), 0, 0, 1)
  end
  return refuse("quat", "nothing, a quat or (x, y, z, w)", x, y, z, w)
end

for name, axis in pairs({ quat_rotation_x = { 1, 0, 0 }, quat_rotation_y = { 0, 1, 0 }, quat_rotation_z = { 0, 0, 1 } }) do
  local x, y, z = axis[1], axis[2], axis[3]
  vmath[name] = function(angle)
    local half = (scalar(angle) or refuse(name, "an angle in radians", angle)) / 2
    return quat(x * sin(half), y * sin(half), z * sin(half), cos(half))
  end
end

---The constructor of a vector3, vector4 or quat, and its four components.
---@param v any
---@return function?, number, number, number, number
local function open(v)
  if is_vector3(v) then
    check_numbers(v._x, v._y, v._z, 0)
    return vector3, v._x, v._y, v._z, 0
  end
  local make = is_vector4(v) and vector4 or is_quat(v) and quat
  if make then
    check_numbers(v._x, v._y, v._z, v._w)
    return make, v._x, v._y, v._z, v._w
  end
  return nil, 0, 0, 0, 0
end

---Opens a vector as `open` does, for a function that Defold gives no quats.
---@param name string
---@param v any
---@return function?, number, number, number, number
local function open_vector(name, v)
  if is_quat(v) then
    defold_refuses("refused-argument", "vmath." .. name .. " takes no quat")
  end
  return open(v)
end

local ONE, TWO = "a vector3, a vector4 or a quat", "two vectors of one kind"

---@param v footlight.Struct
---@return number
function vmath.length_sqr(v)
  local make, x, y, z, w = open(v)
  return make and x * x + y * y + z * z + w * w or refuse("length_sqr", ONE, v)
end

---@param v footlight.Struct
---@return number
function vmath.length(v)
  local make, x, y, z, w = open(v)
  return make and sqrt(x * x + y * y + z * z + w * w) or refuse("length", ONE, v)
end

---@param v footlight.Struct
---@return footlight.Struct
function vmath.normalize(v)
  local make, x, y, z, w = open(v)
  local length = sqrt(x * x + y * y + z * z + w * w)
  return make and make(x / length, y / length, z / length, w / length) or refuse("normalize", ONE, v)
end

---@param a footlight.Struct
---@param b footlight.Struct
---@return number
function vmath.dot(a, b)
  local make, x, y, z, w = open_vector("dot", a)
  local other, bx, by, bz, bw = open(b)
  return make and make == other and x * bx + y * by + z * bz + w * bw or refuse("dot", TWO, a, b)
end

---@param a footlight.Struct
---@param b footlight.Struct
---@return footlight.Struct
function vmath.mul_per_elem(a, b)
  local make, x, y, z, w = open_vector("mul_per_elem", a)
  local other, bx, by, bz, bw = open(b)
  return make and make == other and make(x * bx, y * by, z * bz, w * bw) or refuse("mul_per_elem", TWO, a, b)
end

---@param t number
---@param a any
---@param b any
---@return any
function vmath.lerp(t, a, b)
  local fraction, from, to = scalar(t), scalar(a), scalar(b)
  if fraction and from and to then
    return from + (to - from) * fraction
  end
  local make, x, y, z, w = open(a)
  local other, bx, by, bz, bw = open(b)
  if fraction and make and make == other then
    local f = fraction
    return make(x + (bx - x) * f, y + (by - y) * f, z + (bz - z) * f, w + (bw - w) * f)
  end
  return refuse("lerp", "a number, and two numbers, vectors or quats of one kind", t, a, b)
end

---@param n number
---@param low number
---@param high number
---@return number
local function clamp(n, low, high)
  return n < low and low or n > high and high or n
end

---Clamping takes no numeric string.
---@param value any
---@return number?
local function exact_scalar(value)
  local n = scalar(value)
  if n and type(value) ~= "number" then
    defold_refuses("refused-argument", "vmath.clamp takes no string")
  end
  return n
end

---A number as a limit stands for a vector of it.
---@param limit any
---@param make function
---@return boolean, number, number, number, number
local function open_limit(limit, make)
  local n = exact_scalar(limit)
  if n then
    return true, n, n, n, n
  end
  local other, x, y, z, w = open(limit)
  return other == make, x, y, z, w
end

---@param value any
---@param low any
---@param high any
---@return any
function vmath.clamp(value, low, high)
  local n, least, most = exact_scalar(value), scalar(low), scalar(high)
  if n and least and most then
    return clamp(n, least, most)
  end
  local make, x, y, z, w = open_vector("clamp", value)
  if make then
    local has_low, lx, ly, lz, lw = open_limit(low, make)
    local has_high, hx, hy, hz, hw = open_limit(high, make)
    if has_low and has_high then
      return make(clamp(x, lx, hx), clamp(y, ly, hy), clamp(z, lz, hz), clamp(w, lw, hw))
    end
  end
  return refuse("clamp", "a number or a vector, and two limits that are numbers or of its kind", value, low, high)
end

---@param a footlight.Struct
---@param b footlight.Struct
---@return footlight.Struct
function vmath.cross(a, b)
  return is_vector3(checked(a)) and is_vector3(checked(b))
    and vector3(a._y * b._z - a._z * b._y, a._z * b._x - a._x * b._z, a._x * b._y - a._y * b._x)
    or refuse("cross", "two vector3s", a, b)
end

---@param q footlight.Struct
---@return footlight.Struct
function vmath.conj(q)
  return is_quat(checked(q)) and quat(-q._x, -q._y, -q._z, q._w) or refuse("conj", "a quat", q)
end

---@param q any
---@param v footlight.Struct
---@return footlight.Struct
function vmath.rotate(q, v)
  if not (is_quat(q) and is_vector3(v)) then
    refuse("rotate", "a quat and a vector3", q, v)
  end
  ---@type any
  local turned = q * quat(v._x, v._y, v._z, 0) * quat(-q._x, -q._y, -q._z, q._w)
  return vector3(turned._x, turned._y, turned._z)
end
