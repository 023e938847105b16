---@meta
-- Streams of numbers.

---@class buffer_data: userdata

---@class buffer
---@field VALUE_TYPE_FLOAT32 integer
---@field VALUE_TYPE_INT16 integer
---@field VALUE_TYPE_INT32 integer
---@field VALUE_TYPE_INT64 integer
---@field VALUE_TYPE_INT8 integer
---@field VALUE_TYPE_UINT16 integer
---@field VALUE_TYPE_UINT32 integer
---@field VALUE_TYPE_UINT64 integer
---@field VALUE_TYPE_UINT8 integer
buffer = {}

---Each stream has a `name`, a `type` and a `count`.
---@param element_count integer
---@param declaration table[]
---@return buffer_data
function buffer.create(element_count, declaration) end

---Its numbers, from 1.
---@param buffer buffer_data
---@param stream_name name
---@return number[]
function buffer.get_stream(buffer, stream_name) end

---A copy.
---@param buffer buffer_data
---@param stream_name? name
---@return string
function buffer.get_bytes(buffer, stream_name) end

---Copies numbers.
---@param dst number[]
---@param dstoffset integer
---@param src number[]
---@param srcoffset integer
---@param count integer
function buffer.copy_stream(dst, dstoffset, src, srcoffset, count) end

---Copies whole elements.
---@param dst buffer_data
---@param dstoffset integer
---@param src buffer_data
---@param srcoffset integer
---@param count integer
function buffer.copy_buffer(dst, dstoffset, src, srcoffset, count) end

---The numbers, and their type.
---@param buf buffer_data
---@param metadata_name name
---@return number?[]
---@return integer?
function buffer.get_metadata(buf, metadata_name) end

---Numbers that go along with it.
---@param buf buffer_data
---@param metadata_name name
---@param values number[]
---@param value_type integer
function buffer.set_metadata(buf, metadata_name, values, value_type) end
