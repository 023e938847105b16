-- Source of the expected values: measured on Defold 1.13.1. The message waits for the script's init, and the proxy's world goes first.
local function run()
  local host = footlight.open({
    config = { ["script.shared_state"] = 1 },
    files = {
      ["/level.collectionproxy"] = 'collection: "/level.collection"',
      ["/level.collection"] = [[name: "level"
        embedded_instances { id: "go" data: "components { id: \"script\" component: \"/level.script\" }" }]],
      ["/level.script"] = [[
        function init() table.insert(LOG, "level init") end
        function on_message() table.insert(LOG, "level message") end
        function update() table.insert(LOG, "level update") end]],
    },
    objects = { { id = "a", components = { { id = "proxy", file = "/level.collectionproxy" } }, script = [[
      function init() LOG = {} msg.post("#proxy", "load") end
      function on_message() msg.post("level:/go#script", "setup") msg.post("#proxy", "enable") end
      function update() table.insert(LOG, "main update") end]] } },
  })
  host:step()
  return host:run_as("/a#script", "return LOG")
end

test("the message arrives after init", function()
  local log = run()
  assert_equal({ log[1], log[2] }, { "level init", "level message" })
end)

test("the proxy's world is updated before the scripts round it", function()
  local log = run()
  assert_equal({ log[#log - 1], log[#log] }, { "level update", "main update" })
end)
