-- `footlight export` replaces this with what it has baked, for baked.lua.

---@class footlight.BakedIndex
---@field prefers_footlight boolean Whether footlight's own calls are used where they exist.
---@field quads table<string, boolean> Each list of parts on the quad is a material, of that name in the .render file.
---@field selectors table<string, integer> Each list of parts that a draw adds runs while `u_parts` has its number.
---@field unions table<string, boolean> Each of these tags stands for several predicates.
---@field constants table<string, integer> Each constant of a baked material stands for this many numbers.
---@field fed table<string, boolean> Defold has nothing like these uniforms, so each draw is given them.
---@field identities table<string, boolean> These matrices must not move the quad.
local index = { prefers_footlight = true, quads = {}, selectors = {}, unions = {}, constants = {}, fed = {}, identities = {} }

return index
