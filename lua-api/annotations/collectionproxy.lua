---@meta
-- Worlds that the messages `load`, `init`, `enable`, `disable`, `final` and `unload` control.

---@class collectionproxy
---@field RESULT_ALREADY_LOADED integer
---@field RESULT_LOADING integer
---@field RESULT_NOT_EXCLUDED integer
collectionproxy = {}

---Chooses another collection, or its own again.
---@param url address
---@param prototype? string
---@return boolean
function collectionproxy.set_collection(url, prototype) end

---Empty, because nothing is downloaded.
---@param collectionproxy address
---@return table
function collectionproxy.get_resources(collectionproxy) end

---Empty, because nothing is downloaded.
---@param collectionproxy address
---@return table
function collectionproxy.missing_resources(collectionproxy) end

---Loads the world, and calls back with `proxy_ready` or `proxy_error`.
---@param url address
---@param options table?
---@param callback function
function collectionproxy.load(url, options, callback) end
