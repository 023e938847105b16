---@meta
-- Label components.

---@class label
label = {}

---What it says.
---@param url address
---@return string
function label.get_text(url) end

---What it says.
---@param url address
---@param text string|number
function label.set_text(url, text) end

---The size of its text.
---@param url address
---@return text_metrics
function label.get_text_metrics(url) end
