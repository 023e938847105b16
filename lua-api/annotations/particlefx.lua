---@meta
-- Particle effects. Each is seeded by its address, so runs repeat.

---@class particlefx
---@field EMITTER_STATE_POSTSPAWN integer
---@field EMITTER_STATE_PRESPAWN integer
---@field EMITTER_STATE_SLEEPING integer
---@field EMITTER_STATE_SPAWNING integer
particlefx = {}

---Starts it once more.
---@param url address
---@param emitter_state_function? function
function particlefx.play(url, emitter_state_function) end

---Stops spawning.
---@param url address
---@param options? { clear?: boolean }
function particlefx.stop(url, options) end

---For one emitter.
---@param url address
---@param emitter name
---@param constant name
---@param value vector4
function particlefx.set_constant(url, emitter, constant, value) end

---Back to the material's.
---@param url address
---@param emitter name
---@param constant name
function particlefx.reset_constant(url, emitter, constant) end
