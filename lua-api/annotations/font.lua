---@meta
-- Fonts.

---@class font
font = {}

---A typeface for the glyphs that a font lacks.
---@param fontc name
---@param ttf name
function font.add_font(fontc, ttf) end

---Undoes `add_font`.
---@param fontc name
---@param ttf name
function font.remove_font(fontc, ttf) end

---Only calls back, because glyphs are drawn as they are needed.
---@param fontc name
---@param text string
---@param callback? function
---@return integer
function font.prewarm_text(fontc, text, callback) end

---Its path and its typefaces.
---@param fontc name
---@return table
function font.get_info(fontc) end
