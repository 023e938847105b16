---@meta
-- Reads and changes a loaded material, for every component that uses it.

---@class material
---@field CONSTANT_TYPE_NORMAL integer
---@field CONSTANT_TYPE_PROJECTION integer
---@field CONSTANT_TYPE_PROJECTION_INVERSE integer
---@field CONSTANT_TYPE_TEXTURE integer
---@field CONSTANT_TYPE_TIME integer
---@field CONSTANT_TYPE_USER integer
---@field CONSTANT_TYPE_USER_MATRIX4 integer
---@field CONSTANT_TYPE_VIEW integer
---@field CONSTANT_TYPE_VIEWPROJ integer
---@field CONSTANT_TYPE_VIEWPROJ_INVERSE integer
---@field CONSTANT_TYPE_VIEW_INVERSE integer
---@field CONSTANT_TYPE_WORLD integer
---@field CONSTANT_TYPE_WORLDVIEW integer
---@field CONSTANT_TYPE_WORLDVIEWPROJ integer
---@field CONSTANT_TYPE_WORLDVIEWPROJ_INVERSE integer
---@field CONSTANT_TYPE_WORLDVIEW_INVERSE integer
---@field CONSTANT_TYPE_WORLD_INVERSE integer
material = {}

---Lists its constants.
---@param path name
---@return table[]
function material.get_constants(path) end

---Changes its constants, by name.
---@param path name
---@param changes table
function material.set_constants(path, changes) end

---Lists its samplers' filters and wrapping.
---@param path name
---@return table[]
function material.get_samplers(path) end

---Changes its samplers' filters and wrapping, by name.
---@param path name
---@param changes table
function material.set_samplers(path, changes) end

---Lists the textures of its samplers.
---@param path name
---@return table[]
function material.get_textures(path) end

---Changes the textures of its samplers, by name.
---@param path name
---@param changes table
function material.set_textures(path, changes) end

---Lists its vertex attributes.
---@param path name
---@return table[]
function material.get_vertex_attributes(path) end

---Changes its vertex attributes, by name.
---@param path name
---@param changes table
function material.set_vertex_attributes(path, changes) end
