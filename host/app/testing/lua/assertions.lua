-- Assertions on ordinary values.

local COMPONENTS = { "x", "y", "z", "w" }

---@param value any
---@param depth integer?
---@return string
local function show(value, depth)
  if type(value) ~= "table" then
    return type(value) == "string" and ("%q"):format(value) or tostring(value)
  elseif (depth or 0) > 3 then
    return "{ ... }"
  end
  local listed, named = {}, {}
  for key, item in pairs(value) do
    if type(key) == "number" and key >= 1 and key <= #value then
      listed[key] = show(item, (depth or 0) + 1)
    else
      named[#named + 1] = tostring(key) .. " = " .. show(item, (depth or 0) + 1)
    end
  end
  table.sort(named)
  return "{ " .. table.concat(listed, ", ") .. (#listed > 0 and #named > 0 and ", " or "") .. table.concat(named, ", ") .. " }"
end

---The numbers of a vector, quat or matrix as a list. Any other value is left as it is.
---@param value any
---@return any
local function spread(value)
  if types.is_matrix4(value) then
    return { value.c0, value.c1, value.c2, value.c3 }
  elseif not (types.is_vector3(value) or types.is_vector4(value) or types.is_quat(value)) then
    return value
  end
  local numbers = {}
  for index = 1, types.is_vector3(value) and 3 or 4 do
    numbers[index] = value[COMPONENTS[index]]
  end
  return numbers
end

---@param actual any
---@param expected any
---@param tolerance number?
---@return boolean
local function alike(actual, expected, tolerance)
  if tolerance then
    actual, expected = spread(actual), spread(expected)
  end
  if tolerance and type(actual) == "number" and type(expected) == "number" then
    return math.abs(actual - expected) <= tolerance
  elseif actual == expected or type(actual) ~= "table" or type(expected) ~= "table" then
    return actual == expected
  end
  for key, value in pairs(expected) do
    if not alike(actual[key], value, tolerance) then
      return false
    end
  end
  for key in pairs(actual) do
    if expected[key] == nil then
      return false
    end
  end
  return true
end

---@param holds any
---@param message string?
---@param complaint string
---@param ... any
local function check(holds, message, complaint, ...)
  if not holds then
    local values = { ... }
    for index = 1, select("#", ...) do
      values[index] = show(values[index])
    end
    error((message and message .. ": " or "") .. complaint:format(unpack(values)), 0)
  end
end

---Tables are compared by what they hold.
---@param actual any
---@param expected any
---@param message? string
function _G.assert_equal(actual, expected, message)
  check(alike(actual, expected), message, "got %s, and expected %s", actual, expected)
end

---@param actual any
---@param unwanted any
---@param message? string
function _G.assert_not_equal(actual, unwanted, message)
  check(not alike(actual, unwanted), message, "got %s, and expected anything else", actual)
end

---For numbers, vectors, quats, matrices, and tables of them.
---@param actual any
---@param expected any
---@param tolerance? number
---@param message? string
function _G.assert_near(actual, expected, tolerance, message)
  tolerance = tolerance or 1e-5
  check(alike(actual, expected, tolerance), message, "got %s, and expected %s within %s", actual, expected, tolerance)
end

---@param actual any
---@param message? string
function _G.assert_true(actual, message)
  _G.assert_equal(actual, true, message)
end

---@param actual any
---@param message? string
function _G.assert_false(actual, message)
  _G.assert_equal(actual, false, message)
end

---@param actual any
---@param message? string
function _G.assert_nil(actual, message)
  _G.assert_equal(actual, nil, message)
end

---That a string has this text in it, or a list this item.
---@param whole string|table
---@param part any
---@param message? string
function _G.assert_contains(whole, part, message)
  local found = type(whole) == "string" and whole:find(part, 1, true) ~= nil
  for _, item in ipairs(type(whole) == "table" and whole or {}) do
    found = found or alike(item, part)
  end
  check(found, message, "%s does not contain %s", whole, part)
end

---That `body` raises an error with each of these texts in it. Returns the error.
---@param body function
---@param ... string
---@return any
function _G.assert_error(body, ...)
  check(type(body) == "function", nil, "assert_error takes a function, not %s", body)
  ---@type boolean, any
  local succeeded, failure = pcall(body)
  check(not succeeded, nil, "no error was raised")
  for _, text in ipairs({ ... }) do
    _G.assert_contains(tostring(failure), text, "the error is another")
  end
  return failure
end

---@param actual number
---@param limit number
---@param message? string
function _G.assert_less(actual, limit, message)
  check(actual < limit, message, "got %s, and expected less than %s", actual, limit)
end

---@param actual number
---@param limit number
---@param message? string
function _G.assert_greater(actual, limit, message)
  check(actual > limit, message, "got %s, and expected greater than %s", actual, limit)
end

---@param actual number
---@param limit number
---@param message? string
function _G.assert_at_most(actual, limit, message)
  check(actual <= limit, message, "got %s, and expected at most %s", actual, limit)
end

---@param actual number
---@param limit number
---@param message? string
function _G.assert_at_least(actual, limit, message)
  check(actual >= limit, message, "got %s, and expected at least %s", actual, limit)
end

---@param actual number
---@param low number
---@param high number
---@param message? string
function _G.assert_between(actual, low, high, message)
  check(low <= actual and actual <= high, message, "got %s, and expected from %s to %s", actual, low, high)
end
