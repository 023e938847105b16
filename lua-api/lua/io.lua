-- `io` over the project's files, which can be read, and the run's own, which are kept in memory.
---@type (fun(path: string): string?), fun(text: string, is_error: boolean)
local read_project_file, write_stream = ...
local concat, error, select, setmetatable, tonumber = table.concat, error, select, setmetatable, tonumber

---What has been written is kept in pieces, and joined when it is read.
---@type table<string, string[]>
local written = {}

---@param pieces string[]?
---@return string?
local function joined(pieces)
  if pieces and #pieces > 1 then
    local text = concat(pieces)
    for index = #pieces, 2, -1 do
      pieces[index] = nil
    end
    pieces[1] = text
  end
  return pieces and pieces[1]
end

---@class footlight.File
---@field pieces string[]
---@field at integer How many bytes have been read.
---@field path string? Where it writes.
---@field stream string? The name of a standard stream.
---@field is_closed boolean?
local File = {}
File.__index = File

---@param format string|integer|nil
---@return string|number|nil
function File:read(format)
  local text, first = joined(self.pieces) or "", self.at + 1
  local kind = type(format) == "string" and format:match("%a") or format or "l"
  ---@type any, any
  local taken, value
  if kind ~= "a" and first > #text then
    return nil
  elseif kind == "l" then
    taken, value = text:match("^(([^\n]*)\n?)", first)
  elseif kind == "n" then
    taken = text:match("^%s*%S*", first)
    value = tonumber(taken)
  else
    taken = text:sub(first, type(kind) == "number" and self.at + math.floor(kind) or -1)
    value = taken
  end
  self.at = self.at + #taken
  return value
end

---@return fun(): string|number|nil
function File:lines()
  return function()
    return self:read()
  end
end

---@param ... string|number
---@return footlight.File
function File:write(...)
  local text = concat({ ... }, "", 1, select("#", ...))
  if self.stream then
    write_stream(text, self.stream == "stderr")
  else
    written[self.path or error("the file is open for reading", 0)] = self.pieces
    self.pieces[#self.pieces + 1] = text
  end
  return self
end

---@param whence? string
---@param offset? integer
---@return integer
function File:seek(whence, offset)
  self.at = (whence == "set" and 0 or whence == "end" and #joined(self.pieces) or self.at) + (offset or 0)
  return self.at
end

---@return boolean
function File:close()
  self.is_closed = not self.stream
  return true
end

---@return boolean
function File.flush()
  return true
end

File.setvbuf = File.flush

---@type table<string, any>
local io = { flush = File.flush }
for _, stream in ipairs({ "stdin", "stdout", "stderr" }) do
  io[stream] = setmetatable({ pieces = { "" }, at = 0, stream = stream }, File)
end

---@type table<string, footlight.File>
local current = { input = io.stdin, output = io.stdout }
for name, mode in pairs({ input = "r", output = "w" }) do
  io[name] = function(file)
    current[name] = type(file) == "string" and assert(io.open(file, mode)) or file or current[name]
    return current[name]
  end
end

---@param ... string|number
---@return footlight.File
function io.write(...)
  return current.output:write(...)
end

---@param format string|integer|nil
---@return string|number|nil
function io.read(format)
  return current.input:read(format)
end

---@param file? footlight.File
---@return boolean
function io.close(file)
  return (file or current.output):close()
end

---@param value any
---@return string?
function io.type(value)
  return getmetatable(value) == File and (value.is_closed and "closed file" or "file") or nil
end

---@param path string
---@param mode? string
---@return footlight.File?, string?
function io.open(path, mode)
  local kind = (mode or "r"):sub(1, 1)
  -- A log is opened again for each line, so its pieces are not joined for that.
  if kind == "a" and written[path] then
    return setmetatable({ pieces = written[path], at = 0, path = path }, File)
  end
  local text = kind ~= "w" and (joined(written[path]) or read_project_file(path)) or kind ~= "r" and ""
  if not text then
    return nil, path .. ": No such file or directory"
  end
  local pieces = { text }
  written[path] = kind ~= "r" and pieces or written[path]
  return setmetatable({ pieces = pieces, at = 0, path = kind ~= "r" and path or nil }, File)
end

---@param path string
---@return fun(): string|number|nil
function io.lines(path)
  return assert(io.open(path)):lines()
end

---@param path string
---@return boolean?
function _G.os.remove(path)
  local existed = written[path] ~= nil
  written[path] = nil
  return existed or nil
end

---@param from string
---@param to string
---@return boolean?, string?
function _G.os.rename(from, to)
  local text = written[from]
  if not text then
    return nil, from .. ": No such file or directory"
  end
  written[from] = nil
  written[to] = text
  return true
end

---@param code? integer|boolean
function _G.os.exit(code)
  sys.exit(code == false and 1 or math.floor(tonumber(code) or 0))
end

_G.io, package.loaded.io = io, io
