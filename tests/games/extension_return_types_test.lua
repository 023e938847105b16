test("a number is a number, and a table a table", function()
  local host = footlight.open({
    files = {
      ["/desk/ext.manifest"] = 'name: "Desk"',
      ["/desk/api/desk.script_api"] = [[
- name: desk
  type: table
  members:
  - name: get_width
    type: function
    returns:
    - type: number
  - name: get_screens
    type: function
    returns:
    - type: table
]],
    },
  })
  assert_equal({ host:run("return type(desk.get_width()), type(desk.get_screens())") }, { "number", "table" })
end)
