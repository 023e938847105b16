---@meta
-- Tilemap components. Cells and tiles count from 1, and tile 0 is none.

---@class tilemap
---@field H_FLIP integer
---@field ROTATE_180 integer
---@field ROTATE_270 integer
---@field ROTATE_90 integer
---@field V_FLIP integer
tilemap = {}

---The first cell's x and y, the width and the height.
---@param url address
---@return integer
---@return integer
---@return integer
---@return integer
function tilemap.get_bounds(url) end

---Nil outside its bounds.
---@param url address
---@param layer name
---@param x integer
---@param y integer
---@return integer?
function tilemap.get_tile(url, layer, x, y) end

---With its flips and turn.
---@param url address
---@param layer name
---@param x integer
---@param y integer
---@return table?
function tilemap.get_tile_info(url, layer, x, y) end

---By row, and then by column.
---@param url address
---@param layer name
---@return integer[][]
function tilemap.get_tiles(url, layer) end

---False outside its bounds.
---@param url address
---@param layer name
---@param x integer
---@param y integer
---@param tile integer
---@param transform_bitmask? integer
---@return boolean
function tilemap.set_tile(url, layer, x, y, tile, transform_bitmask) end

---Shows or hides a layer.
---@param url address
---@param layer name
---@param visible boolean
function tilemap.set_visible(url, layer, visible) end

---The old way to `go.set` a constant.
---@param url address
---@param constant name
---@param value vector4
function tilemap.set_constant(url, constant, value) end

---Back to the material's.
---@param url address
---@param constant name
function tilemap.reset_constant(url, constant) end
