---@meta
-- Makes objects.

---@class factory
---@field STATUS_LOADED integer
---@field STATUS_LOADING integer
---@field STATUS_UNLOADED integer
factory = {}

---Makes an object, and runs its `init`.
---@param url address
---@param position? vector3
---@param rotation? quat
---@param properties? table
---@param scale? number|vector3
---@return hash
function factory.create(url, position, rotation, properties, scale) end

---Calls back at once, because everything is at hand.
---@param url address
---@param complete_function? function
function factory.load(url, complete_function) end

---Changes only its status.
---@param url address
function factory.unload(url) end

---One of the `STATUS_` constants.
---@param url address
---@return integer
function factory.get_status(url) end

---Chooses another file, or its own again.
---@param url address
---@param prototype? string
function factory.set_prototype(url, prototype) end
