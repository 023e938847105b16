-- vector3, vector4, quat and matrix4 as FFI structs, which LuaJIT keeps in registers inside a compiled loop.
-- Each starts with a tag, by which Rust knows its kind. `values/math.rs` reads this layout.

local ffi, first_tag, tag_field, defold_refuses = ...
local istype, format = ffi.istype, string.format
local error, tonumber, tostring, type = error, tonumber, tostring, type

---@class footlight.Struct
---@field _x number
---@field _y number
---@field _z number
---@field _w number
---@field [string] number

---@param fields string
---@return any
local function struct(fields)
  return ffi.typeof(format("struct { const double %s; float %s; }", tag_field, fields))
end

-- The components go by other names, so that assigning to `x` passes through `__newindex`, which takes a numeric string.
local Vector3, Vector4, Quat = struct("_x, _y, _z"), struct("_x, _y, _z, _w"), struct("_x, _y, _z, _w")
local Matrix4 = struct("m00, m10, m20, m30, m01, m11, m21, m31, m02, m12, m22, m32, m03, m13, m23, m33")

---@param x number
---@param y number
---@param z number
---@return footlight.Struct
local function vector3(x, y, z)
  return Vector3(first_tag, x, y, z)
end

---@param x number
---@param y number
---@param z number
---@param w number
---@return footlight.Struct
local function vector4(x, y, z, w)
  return Vector4(first_tag + 1, x, y, z, w)
end

---@param x number
---@param y number
---@param z number
---@param w number
---@return footlight.Struct
local function quat(x, y, z, w)
  return Quat(first_tag + 2, x, y, z, w)
end

---Takes its 16 numbers column by column.
---@param ... number
---@return footlight.Struct
local function matrix4(...)
  return Matrix4(first_tag + 3, ...)
end

-- `istype` alone would also accept a number, which it takes for a type's id.
---@param ctype any
---@return fun(value: any): boolean
local function test_for(ctype)
  return function(value)
    return type(value) == "cdata" and istype(ctype, value)
  end
end
local is_vector3, is_vector4, is_quat, is_matrix4 = test_for(Vector3), test_for(Vector4), test_for(Quat), test_for(Matrix4)

---@param value any
---@return string
local function describe(value)
  local name = is_vector3(value) and "vector3" or is_vector4(value) and "vector4" or is_quat(value) and "quat"
  return value == nil and "nil" or "a " .. (name or is_matrix4(value) and "matrix4" or type(value))
end

---@param verb string
---@param a any
---@param b any
---@return any
local function refuse(verb, a, b)
  error(format("cannot %s %s and %s", verb, describe(a), describe(b)), 0)
end

---Defold refuses NaN in most operands.
---@param a number
---@param b number
---@param c number
---@param d number
local function check_numbers(a, b, c, d)
  if a ~= a or b ~= b or c ~= c or d ~= d then
    defold_refuses("not-a-number", "a vector, a quat or a matrix holds NaN")
  end
end

---Returns a vmath value once it has been checked for NaN.
---@param v any
---@return any
local function checked(v)
  if is_vector3(v) then
    check_numbers(v._x, v._y, v._z, 0)
  elseif is_vector4(v) or is_quat(v) then
    check_numbers(v._x, v._y, v._z, v._w)
  elseif is_matrix4(v) then
    check_numbers(v.m00, v.m10, v.m20, v.m30)
    check_numbers(v.m01, v.m11, v.m21, v.m31)
    check_numbers(v.m02, v.m12, v.m22, v.m32)
    check_numbers(v.m03, v.m13, v.m23, v.m33)
  end
  return v
end

---What every one of the four does alike.
---@param name string
---@param is fun(value: any): boolean
---@param fields string[]
---@param metatable table
---@return table
local function with_basics(name, is, fields, metatable)
  local function text(value)
    local numbers = format("%.14g", value[fields[1]])
    for index = 2, #fields do
      numbers = format("%s, %.14g", numbers, value[fields[index]])
    end
    return format("vmath.%s(%s)", name, numbers)
  end
  metatable.__tostring = text
  function metatable.__concat(a, b)
    if is(a) then
      defold_refuses("refused-argument", "a " .. name .. " can only follow a string in a concatenation")
    end
    return (is(a) and text(a) or tostring(a)) .. (is(b) and text(checked(b)) or tostring(b))
  end
  -- LuaJIT asks this of any pair, nil included.
  function metatable.__eq(a, b)
    if not (is(a) and is(b)) then
      return false
    end
    for index = 1, #fields do
      if a[fields[index]] ~= b[fields[index]] then
        return false
      end
    end
    return true
  end
  return metatable
end

---@param name string
---@param is fun(value: any): boolean
---@param has_w boolean
---@param metatable table
---@return table
local function with_components(name, is, has_w, metatable)
  ---Defold looks only at the first letter of a key, so that `xy` is `x`.
  ---@param key any
  ---@return string
  local function first_letter(key)
    local letter = type(key) == "string" and key:match(has_w and "^[xyzw]" or "^[xyz]")
    local fields = has_w and "x, y, z and w" or "x, y and z"
    return letter or error(format("a %s has the fields %s, and no `%s`", name, fields, tostring(key)), 0)
  end
  function metatable.__index(v, key)
    if key == "x" then
      return v._x
    elseif key == "y" then
      return v._y
    elseif key == "z" then
      return v._z
    elseif key == "w" and has_w then
      return v._w
    end
    return v[first_letter(key)]
  end
  function metatable.__newindex(v, key, value)
    local number = type(value) ~= "cdata" and tonumber(value)
    if not number then
      error(format("`%s` of a %s must be a number, not %s", tostring(key), name, describe(value)), 0)
    elseif key == "x" then
      v._x = number
    elseif key == "y" then
      v._y = number
    elseif key == "z" then
      v._z = number
    elseif key == "w" and has_w then
      v._w = number
    else
      v[first_letter(key)] = number
    end
  end
  return with_basics(name, is, { "_x", "_y", "_z", has_w and "_w" or nil }, metatable)
end

---@param value any
---@return number?
local function scalar(value)
  return type(value) ~= "cdata" and tonumber(value) or nil
end

ffi.metatype(Vector3, with_components("vector3", is_vector3, false, {
  __add = function(a, b)
    checked(a)
    checked(b)
    return is_vector3(a) and is_vector3(b) and vector3(a._x + b._x, a._y + b._y, a._z + b._z) or refuse("add", a, b)
  end,
  __sub = function(a, b)
    checked(a)
    checked(b)
    return is_vector3(a) and is_vector3(b) and vector3(a._x - b._x, a._y - b._y, a._z - b._z) or refuse("subtract", a, b)
  end,
  __mul = function(a, b)
    local v, n = is_vector3(a) and a or checked(b), scalar(b) or scalar(a)
    return n and vector3(v._x * n, v._y * n, v._z * n) or refuse("multiply", a, b)
  end,
  __div = function(a, b)
    checked(a)
    local n = scalar(b)
    return n and vector3(a._x / n, a._y / n, a._z / n) or refuse("divide", a, b)
  end,
  __unm = function(a)
    return vector3(-a._x, -a._y, -a._z)
  end,
}))

ffi.metatype(Vector4, with_components("vector4", is_vector4, true, {
  __add = function(a, b)
    checked(a)
    checked(b)
    return is_vector4(a) and is_vector4(b) and vector4(a._x + b._x, a._y + b._y, a._z + b._z, a._w + b._w)
      or refuse("add", a, b)
  end,
  __sub = function(a, b)
    checked(a)
    checked(b)
    return is_vector4(a) and is_vector4(b) and vector4(a._x - b._x, a._y - b._y, a._z - b._z, a._w - b._w)
      or refuse("subtract", a, b)
  end,
  __mul = function(a, b)
    local v, n = is_vector4(a) and a or checked(b), scalar(b) or scalar(a)
    return n and vector4(v._x * n, v._y * n, v._z * n, v._w * n) or refuse("multiply", a, b)
  end,
  __div = function(a, b)
    checked(a)
    local n = scalar(b)
    return n and vector4(a._x / n, a._y / n, a._z / n, a._w / n) or refuse("divide", a, b)
  end,
  __unm = function(a)
    return vector4(-a._x, -a._y, -a._z, -a._w)
  end,
}))

ffi.metatype(Quat, with_components("quat", is_quat, true, {
  __mul = function(a, b)
    return is_quat(checked(a)) and is_quat(checked(b)) and quat(
      a._w * b._x + a._x * b._w + a._y * b._z - a._z * b._y,
      a._w * b._y + a._y * b._w + a._z * b._x - a._x * b._z,
      a._w * b._z + a._z * b._w + a._x * b._y - a._y * b._x,
      a._w * b._w - a._x * b._x - a._y * b._y - a._z * b._z
    ) or refuse("multiply", a, b)
  end,
}))

---@param m footlight.Struct
---@param x number
---@param y number
---@param z number
---@param w number
---@return number, number, number, number
local function transform(m, x, y, z, w)
  return m.m00 * x + m.m01 * y + m.m02 * z + m.m03 * w,
    m.m10 * x + m.m11 * y + m.m12 * z + m.m13 * w,
    m.m20 * x + m.m21 * y + m.m22 * z + m.m23 * w,
    m.m30 * x + m.m31 * y + m.m32 * z + m.m33 * w
end

---@param a footlight.Struct
---@param b footlight.Struct
---@return footlight.Struct
local function multiply(a, b)
  local x0, y0, z0, w0 = transform(a, b.m00, b.m10, b.m20, b.m30)
  local x1, y1, z1, w1 = transform(a, b.m01, b.m11, b.m21, b.m31)
  local x2, y2, z2, w2 = transform(a, b.m02, b.m12, b.m22, b.m32)
  return matrix4(x0, y0, z0, w0, x1, y1, z1, w1, x2, y2, z2, w2, transform(a, b.m03, b.m13, b.m23, b.m33))
end

---@type table<any, string[]>, string[]
local columns, elements = {}, {}
for column = 0, 3 do
  columns["c" .. column] = { "m0" .. column, "m1" .. column, "m2" .. column, "m3" .. column }
  -- Defold reads only the digit, and scripts have come to rely on that.
  columns["m" .. column] = columns["c" .. column]
  for row = 0, 3 do
    elements[#elements + 1] = "m" .. column .. row
  end
end

---@param key any
---@return string[]
local function column_named(key)
  return columns[key] or error(format("a matrix4 has the fields m00 to m33 and c0 to c3, and no `%s`", tostring(key)), 0)
end

ffi.metatype(Matrix4, with_basics("matrix4", is_matrix4, elements, {
  __index = function(m, key)
    local column = column_named(key)
    return vector4(m[column[1]], m[column[2]], m[column[3]], m[column[4]])
  end,
  __newindex = function(m, key, v)
    local column = column_named(key)
    if not is_vector4(v) then
      error(format("`%s` of a matrix4 must be a vector4, not %s", key, describe(v)), 0)
    end
    m[column[1]], m[column[2]], m[column[3]], m[column[4]] = v._x, v._y, v._z, v._w
  end,
  __mul = function(a, b)
    local n = scalar(b) or scalar(a)
    checked(a)
    if n then
      return multiply(is_matrix4(a) and a or checked(b), matrix4(n, 0, 0, 0, 0, n, 0, 0, 0, 0, n, 0, 0, 0, 0, n))
    elseif is_vector4(b) then
      return vector4(transform(a, b._x, b._y, b._z, b._w))
    end
    return is_matrix4(a) and is_matrix4(b) and multiply(a, b) or refuse("multiply", a, b)
  end,
}))

return {
  vector3 = vector3,
  vector4 = vector4,
  quat = quat,
  matrix4 = matrix4,
  is_vector3 = is_vector3,
  is_vector4 = is_vector4,
  is_quat = is_quat,
  is_matrix4 = is_matrix4,
  is_userdata = function(value)
    return type(value) == "userdata"
  end,
  describe = describe,
  scalar = scalar,
  checked = checked,
  check_numbers = check_numbers,
  defold_refuses = defold_refuses,
}
