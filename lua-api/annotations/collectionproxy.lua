---@meta
-- Worlds that the messages `load`, `init`, `enable`, `disable`, `final` and `unload` control.

---@class collectionproxy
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
