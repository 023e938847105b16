use crate::sandbox::dot_project;

#[test]
fn the_page_says_what_became_of_each_object() {
    let sandbox = dot_project();
    sandbox.write("lost.material", sandbox.text("dot.material").replace("\"tile\"", "\"lost\""));
    sandbox.write("lost.sprite", sandbox.text("dot.sprite").replace("dot.material", "lost.material"));
    sandbox.write("lost.go", "components { id: \"sprite\" component: \"/lost.sprite\" }");
    let others = r#"instances { id: "far" prototype: "/dot.go" position { x: 900 } }
        instances { id: "deep" prototype: "/dot.go" position { x: 8 y: 8 z: -50 } }
        instances { id: "<i>lost" prototype: "/lost.go" }"#;
    sandbox.write("main.collection", sandbox.text("main.collection") + others);
    let script = "function update()
      local projection = vmath.matrix4_orthographic(0, 16, 0, 16, -1, 1)
      render.set_projection(projection)
      render.draw(render.predicate({ 'tile' }), { frustum = projection }) -- </pre><script>
    end";
    sandbox.write("main.render_script", script);
    sandbox.run("inspect -o page.html").expect(0, &["wrote page.html"]);

    let page = sandbox.text("page.html");
    for text in [
        "/dot#sprite is seen",
        "/far#sprite is outside the frustum of the draw at /main.render_script:4",
        "/deep#sprite is before the near plane or beyond the far one",
        "/\\u003ci>lost#sprite has the tags [lost]",
        "-- \\u003c/pre>\\u003cscript>",
    ] {
        assert!(page.contains(text), "{text} is not in the page");
    }
    sandbox.run("why /far#sprite .").expect(0, &["culled: /far#sprite"]);
    sandbox.run("why /far#label").expect(1, &["#sprite"]);
    sandbox.run("why --pixel 8,8").expect(0, &["main.render_script:4: /dot#sprite in screen", "-> 255 255 255 255"]);
}

#[test]
fn a_frame_that_fails_still_gets_its_page() {
    let sandbox = dot_project();
    sandbox.write("dot.script", "function update() error('boom') end");
    sandbox.run("inspect").expect(1, &["boom"]);
    assert!(sandbox.text("frame.html").contains("dot.script:1: boom"));
}

#[test]
fn a_pass_of_a_post_chain_is_put_down_to_the_line_that_made_its_effect() {
    let sandbox = dot_project();
    let script = "local post = require('footlight.post')\nlocal lost = post.effect('my.lost')\nupdate = post.around(function() end, { lost })";
    sandbox.write("main.render_script", script);
    sandbox.run("render").expect(1, &["main.render_script:2", "through /footlight/post.lua:"]);
}

#[test]
fn check_names_an_unset_uniform_and_an_unknown_option() {
    let sandbox = dot_project();
    sandbox.edit("dot.material", "view_proj", "viewproj");
    sandbox.write(
        "main.render_script",
        "function update() render.draw(render.predicate({ 'tile' }), { frustrum = 1 }) end",
    );
    sandbox.run("check").expect(0, &["`view_proj`, and nothing sets it", "frustrum", "[unknown-option]"]);
    sandbox.run("why /dot#sprite").expect(0, &["no_area", "nothing sets `view_proj`"]);
}

#[test]
fn a_failed_test_s_report_has_its_frame_and_its_page_and_a_test_can_ask_for_one() {
    let sandbox = dot_project();
    sandbox.write("a_test.lua", "test('a', function() local host = footlight.open({ project = '.' }) host:step() host:inspect() error('no') end)");
    sandbox.run("test --report out").expect(1, &[]);
    assert!(["<img", "frame-1.html"].iter().all(|text| sandbox.text("out/index.html").contains(text)));
    assert!(["out/frame-1.html", "frame.html"].iter().all(|page| sandbox.text(page).contains("/dot#sprite is seen")));
}
