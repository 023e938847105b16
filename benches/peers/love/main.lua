-- The picture of ../../projects/sprites, drawn by LÖVE. usage: love . draw|batch|still COUNT FRAMES OUT.png
local function position(i, frame)
  return (i * 7919 + frame) % 1263 + 0.3, 704 - (i * 104729 % 701 + 0.3)
end

function love.run()
  local args = love.arg.parseGameArguments(arg)
  local mode, count, frames = args[1], tonumber(args[2]), tonumber(args[3])
  local dot = love.graphics.newImage("dot.png")
  local batch = love.graphics.newSpriteBatch(dot, count, mode == "still" and "static" or "stream")
  for frame = 1, frames do
    love.event.pump()
    love.graphics.clear(0, 0, 0, 1)
    if mode == "draw" then
      for i = 1, count do love.graphics.draw(dot, position(i, frame)) end
    else
      if mode == "batch" or frame == 1 then
        batch:clear()
        for i = 1, count do batch:add(position(i, mode == "batch" and frame or 0)) end
      end
      love.graphics.draw(batch)
    end
    if frame == frames then
      love.graphics.captureScreenshot(function(picture)
        local file = assert(io.open(args[4], "wb"))
        file:write(picture:encode("png"):getString())
        file:close()
      end)
    end
    love.graphics.present()
  end
  return function() return 0 end
end
