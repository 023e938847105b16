-- Source of the expected values: script_camera.cpp (acquire_focus, release_focus) and gui_script.cpp (SETEASINGOLD); Gooey of 2025 calls gui.get_text_metrics.
for _, name in ipairs({ "camera.acquire_focus", "camera.release_focus", "gui.get_text_metrics" }) do
  test(name, function()
    assert_equal(footlight.open({}):run("return type(" .. name .. ")"), "function")
  end)
end

test("the first four easings", function()
  local host = footlight.open({})
  assert_equal({ host:run("return gui.EASING_NONE, gui.EASING_IN, gui.EASING_OUT, gui.EASING_INOUT") },
    { host:run("return gui.EASING_LINEAR, gui.EASING_INCUBIC, gui.EASING_OUTCUBIC, gui.EASING_INOUTCUBIC") })
end)
