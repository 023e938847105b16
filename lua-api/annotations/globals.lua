---@meta
-- Functions that belong to no namespace.

---A string or its hash.
---@alias name string|hash

---An object or a component, such as `"/hero#sprite"`.
---@alias address string|hash|url

---One of the `EASING_` constants, or a curve's samples.
---@alias easing integer|vector

---@alias text_metrics { width: number, height: number, max_ascent: number, max_descent: number }

---@class hash: userdata

---@class url: userdata
---@field socket hash
---@field path hash
---@field fragment hash?

---These accept any call, and do nothing.
---@type table<string, any>
physics = {}
---@type table<string, any>
b2d = {}
---@type table<string, any>
sound = {}
---@type table<string, any>
http = {}
---@type table<string, any>
profiler = {}
---@type table<string, any>
crash = {}

---One value for each name, so it works as a table's key.
---@param name name
---@return hash
function hash(name) end

---Its 64 bits.
---@param hash hash
---@return string
function hash_to_hex(hash) end

---Prints tables in full.
---@param ... any
function pprint(...) end

---The MD5 sum, in hex.
---@param text string
---@return string
function hashmd5(text) end
