//! Each way for a project to run away ends with exit 1, and a message that names the file and the limit.

use std::io::Write;

use crate::sandbox::{Sandbox, dot_project};

/// So many frames that a run which went on after its limit would never end.
const RENDER: &str = "render --frame 1000000000";

#[track_caller]
fn assert_stops(sandbox: &Sandbox, setting: &str, file: &str) {
    let key = setting.split('=').next().unwrap();
    sandbox.run(&format!("{RENDER} --config {setting}")).expect(1, &[file, &format!("(`{key}`)")]);
}

fn with_update(file: &str, body: &str) -> Sandbox {
    let sandbox = dot_project();
    sandbox.write(file, format!("\nfunction update(self) {body} end"));
    sandbox
}

const ENDLESS: [&str; 4] = [
    "while true do end",
    "while true do pcall(function() while true do end end) end",
    "while true do xpcall(function() while true do end end, function() while true do end end) end",
    "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
];

#[test]
fn an_endless_loop() {
    for body in ENDLESS.into_iter().chain(["string.rep('a', 50):find(string.rep('a*', 50) .. 'b')"]) {
        assert_stops(&with_update("dot.script", body), "limits.callback_seconds=1", "dot.script:2");
    }
    let sandbox = dot_project();
    sandbox.write("main.render_script", "while true do end");
    assert_stops(&sandbox, "limits.callback_seconds=1", "main.render_script");
}

#[test]
fn with_the_compiler_off_an_endless_loop_is_an_ordinary_error() {
    for body in [ENDLESS[0], ENDLESS[1], ENDLESS[3]] {
        let project = footlight::Project::empty().config("footlight.jit", "0").config("limits.callback_seconds", "1");
        let mut host = footlight::Host::new(&project.size(4, 4)).unwrap();
        assert!(host.run_lua(body).unwrap_err().to_string().contains("limits.callback_seconds"), "{body}");
        assert_eq!(host.run_lua("local n = 0 for _ = 1, 1e5 do n = n + 1 end return n").unwrap(), [1e5.into()]);
    }
}

#[test]
fn a_frame_without_end() {
    let body =
        "for _ = 1, 1e5 do timer.delay(0, false, function() for _ = 1, 1e9 do self.n = (self.n or 0) + 1 end end) end";
    let sandbox = with_update("dot.script", body);
    // An unoptimised glslang could use up the second on the project's own shader.
    sandbox.edit("dot.sprite", "/dot.material", "/builtins/materials/sprite.material");
    sandbox.edit("game.project", "[display]", "[limits]\nstep_seconds = 1\n[display]");
    sandbox.run(RENDER).expect(1, &["dot.script:2", "limits.step_seconds"]);
}

#[test]
fn memory_hogs() {
    let strings = with_update("dot.script", "for i = 1, 1e9 do self[i] = string.rep('x', 1e6) .. i end");
    assert_stops(&strings, "limits.lua_mib=32", "dot.script");
    let saves =
        with_update("dot.script", "local big = { string.rep('x', 1e7) } for i = 1, 1e9 do sys.save(i, big) end");
    assert_stops(&saves, "limits.process_mib=600", "dot.script:2");
}

#[test]
fn endless_commands() {
    let body = "for _ = 1, 1e4 do pcall(render.set_depth_mask, true) end";
    assert_stops(&with_update("main.render_script", body), "limits.commands=2000", "main.render_script:2");
}

#[test]
fn huge_targets() {
    let target = "render.render_target({ [render.BUFFER_COLOR_BIT] = { format = render.FORMAT_RGBA, width = 1024, height = 1024 } })";
    assert_stops(&with_update("main.render_script", target), "limits.texture_mib=40", "main.render_script:2");
    let resized = format!("render.set_render_target_size({target}, 8192, 8192)");
    assert_stops(&with_update("main.render_script", &resized), "limits.texture_mib=40", "main.render_script:2");
    let too_wide = with_update("main.render_script", &target.replace("1024", "1e9"));
    too_wide.run("render").expect(1, &["main.render_script:2", "width and height must be from 1 to"]);
    dot_project()
        .run("render --size 8192x8192 --config limits.texture_mib=40")
        .expect(1, &["limits.texture_mib", "window"]);
}

#[test]
fn a_huge_picture() {
    let sandbox = dot_project();
    image::GrayImage::new(1024, 1024).save(sandbox.path("dot.png")).unwrap();
    assert_stops(&sandbox, "limits.file_mib=2", "dot.png");
}

#[test]
fn a_huge_mesh() {
    let sandbox = dot_project();
    let gltf = r#"{ "asset": { "version": "2.0" }, "scenes": [{ "nodes": [0] }], "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "buffers": [{ "byteLength": 3, "uri": "data:;base64,AAAA" }], "bufferViews": [{ "buffer": 0, "byteLength": 3 }],
        "accessors": [{ "bufferView": 0, "componentType": 5126, "count": 4000000000, "type": "VEC3", "min": [0, 0, 0], "max": [0, 0, 0] }] }"#;
    sandbox.write("big.gltf", gltf);
    sandbox.write(
        "dot.go",
        r#"embedded_components { id: "a" type: "model" data: "mesh: '/big.gltf' material: '/dot.material'" }"#,
    );
    assert_stops(&sandbox, "limits.file_mib=64", "big.gltf");
}

#[test]
fn a_huge_dispatch() {
    let sandbox =
        with_update("main.render_script", "render.set_compute('c') render.dispatch_compute(60000, 60000, 60000)");
    sandbox.write("main.render", "script: '/main.render_script' render_resources { name: 'c' path: '/c.compute' }");
    sandbox.write("c.compute", "compute_program: '/c.cp'");
    sandbox.write("c.cp", "#version 430\nlayout(local_size_x = 1) in;\nvoid main() {}");
    assert_stops(&sandbox, "limits.work_groups=1000000", "main.render_script:2");
}

#[test]
fn a_zip_that_unpacks_huge() {
    let sandbox = dot_project();
    let mut zip = zip::ZipWriter::new(std::fs::File::create(sandbox.path("lib.zip")).unwrap());
    zip.start_file("big.lua", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![b' '; 3 << 20]).unwrap();
    zip.finish().unwrap();
    sandbox.write("dot.script", "require('big')");
    sandbox
        .run(&format!("{RENDER} --lib lib.zip --config limits.file_mib=2"))
        .expect(1, &["/big.lua", "limits.file_mib"]);
}

#[test]
fn endless_objects_and_messages() {
    let sandbox = with_update("dot.script", "for _ = 1, 50 do factory.create('#more') end");
    sandbox.write(
        "dot.go",
        sandbox.text("dot.go") + "embedded_components { id: 'more' type: 'factory' data: \"prototype: '/dot.go'\" }",
    );
    assert_stops(&sandbox, "limits.objects=500", "dot.script:2");

    let sandbox = with_update(
        "dot.script",
        "msg.post('#', 'go') end function on_message() for _ = 1, 10 do msg.post('#', 'go') end",
    );
    assert_stops(&sandbox, "limits.messages=1000", "dot.script:2");
}

#[test]
fn deep_nesting() {
    let sandbox = dot_project();
    sandbox.write("dot.sprite", "a {".repeat(100_000));
    assert_stops(&sandbox, "limits.nesting=256", "dot.sprite:1");

    let sandbox = dot_project();
    for level in 0..9 {
        sandbox.write(&format!("{level}.glsl"), format!("#include \"{}.glsl\"", level + 1));
    }
    sandbox.write("tint.glsl", "#include \"0.glsl\"");
    assert_stops(&sandbox, "limits.nesting=5", "3.glsl:1");

    let nested = |level: u32| format!("collection_instances {{ id: 'a' collection: '/{level}.collection' }}");
    for level in 0..9 {
        sandbox.write(&format!("{level}.collection"), nested(level + 1));
    }
    sandbox.write("main.collection", nested(0));
    assert_stops(&sandbox, "limits.nesting=5", "4.collection:1");

    let tree = "local node = '#fff' for _ = 1, 9 do node = compositor.transform(node) end compositor.show(node)";
    assert_stops(&with_update("dot.script", tree), "limits.nesting=5", "dot.script:2");
    with_update("dot.script", "local function f() return 1 + f() end f()")
        .run("render")
        .expect(1, &["dot.script:2", "stack overflow"]);
}

#[test]
fn files_that_multiply() {
    let sandbox = dot_project();
    for level in 0..40 {
        sandbox.write(&format!("{level}.glsl"), format!("#include \"{}.glsl\"\n", level + 1).repeat(2))
    }
    sandbox.write("40.glsl", "");
    sandbox.write("tint.glsl", "#include \"0.glsl\"");
    sandbox.run("render").expect(1, &[".glsl:", "limit of 10000 includes"]);

    let nested = |level: u32| format!("collection_instances {{ id: 'a' collection: '/{level}.collection' }}").repeat(2);
    for level in 0..40 {
        sandbox.write(&format!("{level}.collection"), nested(level + 1));
    }
    sandbox.write("40.collection", "");
    sandbox.write("main.collection", nested(0));
    sandbox.run("render").expect(1, &["main.collection", "limit of 50000 collections"]);
}

#[test]
fn cycles() {
    let cycles = [
        ("tint.glsl", "#include \"dot.fp\"", "/dot.fp includes itself"),
        ("main.collection", "collection_instances { id: 'a' collection: '/main.collection' }", "contains itself"),
        ("main.collection", "instances { id: 'a' prototype: '/dot.go' children: 'a' }", "its own ancestor"),
        ("dot.script", "function init() go.set_parent('.', '.') end", "its own ancestor"),
        ("dot.script", "function init() local t = {} t.t = t msg.post('#', 'a', t) end", "contains itself"),
    ];
    for (file, text, message) in cycles {
        let sandbox = dot_project();
        sandbox.write(file, text);
        sandbox.run("render").expect(1, &[&format!("{file}:1"), message]);
    }
    let sandbox = dot_project();
    sandbox.write("dot.script", "function init() msg.post('#', 'a') end function on_message() msg.post('#', 'a') end");
    sandbox.run("render --frame 3").expect(0, &[]);

    sandbox.write("dot.script", "function init() factory.create('#more') end");
    sandbox.write(
        "dot.go",
        sandbox.text("dot.go") + "embedded_components { id: 'more' type: 'factory' data: \"prototype: '/dot.go'\" }",
    );
    assert_stops(&sandbox, "limits.nesting=256", "dot.script:1");
}

#[test]
fn a_project_cannot_raise_its_own_limits() {
    let sandbox = dot_project();
    sandbox.write("game.project", "[limits]\ncallback_seconds = 9999");
    sandbox.run("render").expect(1, &["game.project:2", "from 1 to 10"]);
    sandbox.run("render --config limits.callback_seconds=9999").expect(0, &[]);
}
