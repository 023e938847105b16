---@meta
-- Makes the objects of a collection.

---@class collectionfactory
---@field STATUS_LOADED integer
---@field STATUS_LOADING integer
---@field STATUS_UNLOADED integer
collectionfactory = {}

---Returns each new id by its id in the file.
---@param url address
---@param position? vector3
---@param rotation? quat
---@param properties? table
---@param scale? number|vector3
---@return table<hash, hash>
function collectionfactory.create(url, position, rotation, properties, scale) end

---Calls back at once, because everything is at hand.
---@param url address
---@param complete_function? function
function collectionfactory.load(url, complete_function) end

---Changes only its status.
---@param url address
function collectionfactory.unload(url) end

---One of the `STATUS_` constants.
---@param url address
---@return integer
function collectionfactory.get_status(url) end

---Chooses another file, or its own again.
---@param url address
---@param prototype? string
function collectionfactory.set_prototype(url, prototype) end
