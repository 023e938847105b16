---@meta
-- Compressed bytes.

---@class zlib
zlib = {}

---Packs.
---@param buffer string
---@return string
function zlib.deflate(buffer) end

---Unpacks zlib or gzip.
---@param buffer string
---@return string
function zlib.inflate(buffer) end
