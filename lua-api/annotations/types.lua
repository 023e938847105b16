---@meta
-- Tells the engine's values apart, all of which `type` calls `"userdata"`.

---@class types
types = {}

---Whether it is a `vector3`.
---@param value any
---@return boolean
function types.is_vector3(value) end

---Whether it is a `vector4`.
---@param value any
---@return boolean
function types.is_vector4(value) end

---Whether it is a `quat`.
---@param value any
---@return boolean
function types.is_quat(value) end

---Whether it is a `matrix4`.
---@param value any
---@return boolean
function types.is_matrix4(value) end

---Whether it is a `vector`.
---@param value any
---@return boolean
function types.is_vector(value) end

---Whether it is a `hash`.
---@param value any
---@return boolean
function types.is_hash(value) end

---Whether it is a `url`.
---@param value any
---@return boolean
function types.is_url(value) end
