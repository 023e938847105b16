---@meta
-- Reads and changes a loaded compute program.

---@class compute
compute = {}

---Lists its constants.
---@param path name
---@return table[]
function compute.get_constants(path) end

---Changes its constants, by name.
---@param path name
---@param changes table
function compute.set_constants(path, changes) end

---Lists its samplers' filters and wrapping.
---@param path name
---@return table[]
function compute.get_samplers(path) end

---Changes its samplers' filters and wrapping, by name.
---@param path name
---@param changes table
function compute.set_samplers(path, changes) end

---Lists the textures of its samplers.
---@param path name
---@return table[]
function compute.get_textures(path) end

---Changes the textures of its samplers, by name.
---@param path name
---@param changes table
function compute.set_textures(path, changes) end
