local function first_frame()
  local host = footlight.open({ project = "." })
  host:step()
  return host:frame(), host
end

test("the rod's light spills onto the sky beside it", function()
  local glowing, host = first_frame()
  host:save("/main.render_script", (footlight.read("main.render_script"):gsub("post.bloom%b(),", "")))
  host:step()
  assert(glowing:mean(328, 80, 8, 20) > host:frame():mean(328, 80, 8, 20) + 30)
end)
