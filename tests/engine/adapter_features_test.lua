-- The expected values are Defold's, from its reference or measured on the engine.

test("the list of features has instancing", function()
  assert_true(footlight.open({}):run(function()
    for _, feature in ipairs(graphics.get_adapter_info().features) do
      if feature == graphics.CONTEXT_FEATURE_INSTANCING then
        return true
      end
    end
  end))
end)
