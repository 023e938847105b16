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
        "/dot#sprite<td>tile<td>64 pixels in",
        "/far#sprite<td>tile<td>It was culled",
        "/deep#sprite<td>tile<td>It was drawn in <a href=\"#step1\">step 2</a> and left no pixel",
        "/&#60;i&#62;lost#sprite<td>lost<td>No predicate matched its tags.",
        "main.render_script:4",
        "-- &#60;/pre&#62;&#60;script&#62;",
    ] {
        assert!(page.contains(text), "{text} is not in the page");
    }
}

#[test]
fn a_frame_that_fails_still_gets_its_page() {
    let sandbox = dot_project();
    sandbox.write("dot.script", "function update() error('boom') end");
    sandbox.run("inspect").expect(1, &["boom"]);
    assert!(sandbox.text("frame.html").contains("dot.script:1: boom"));
}
