use std::process::Command;

use crate::sandbox::{Run, Sandbox};

const LEGACY: [(&str, &str); 3] = [
    (
        "old.material",
        r#"tags: "model" vertex_program: "/old.vp" fragment_program: "/old.fp" vertex_space: VERTEX_SPACE_LOCAL parts: "my.types"
        vertex_constants { name: "mvp" type: CONSTANT_TYPE_WORLDVIEWPROJ } fragment_constants { name: "shades" value { x: 0.9 y: 0.5 w: 1 } }"#,
    ),
    (
        "old.vp",
        "uniform highp mat4 mvp;\nattribute vec3 position;\nvoid main() { gl_Position = mvp * vec4(position, 1.0); }",
    ),
    ("old.fp", "#define COUNT 1\nuniform lowp vec4 shades[COUNT];\nvoid main() { gl_FragColor = shades[0]; }"),
];
const TYPES_PART: &str = "#pragma variables
uniform int u_count = 2;\nuniform bool u_on = true;\nuniform mat2 u_turn = mat2(0, 1, 1, 0);\nuniform vec2 u_both = vec2(0.1, 0.2);
#pragma vertex 300\ngl_Position.x += u_both.x;
#pragma fragment 300\nif (u_on) gl_FragColor.rg = u_turn * gl_FragColor.rg / float(u_count) + u_both;";

/// One object in front of a camera, whose material and parts the settings name.
fn project() -> Sandbox {
    let script = r#"function init()
        go.set("/it#" .. sys.get_config("my.kind"), "material", hash(sys.get_config("my.material") .. "c"))
        msg.post("/it#" .. (sys.get_config("my.kind") == "model" and "sprite" or "model"), "disable")
    end"#;
    let render = r#"function update()
        local parts = {}
        for name in sys.get_config("my.parts", ""):gmatch("[^,]+") do table.insert(parts, name) end
        render.set_camera("main:/eye#camera")
        render.enable_state(graphics.STATE_CULL_FACE)
        render.draw(render.predicate({ sys.get_config("my.kind") == "model" and "model" or "tile" }), { parts = parts })
    end"#;
    let sandbox = Sandbox::with(&[
        (
            "game.project",
            "[bootstrap]\nmain_collection = /main.collectionc\n[display]\nwidth = 64\nheight = 64\n[my]\nkind = model\nmaterial = /old.material",
        ),
        (
            "main.collection",
            r#"name: "main" instances { id: "it" prototype: "/it.go" } instances { id: "eye" prototype: "/footlight/demo/camera.go" position { z: 8 } }"#,
        ),
        (
            "it.go",
            r#"components { id: "model" component: "/it.model" scale { x: 4 y: 4 z: 4 } } components { id: "script" component: "/it.script" }
            components { id: "sprite" component: "/it.sprite" scale { x: 0.05 y: 0.05 } }"#,
        ),
        (
            "it.model",
            r#"mesh: "/builtins/assets/gltf/sphere.gltf" material: "/footlight/materials/lit.material" textures: "/footlight/demo/dusk.png""#,
        ),
        ("it.sprite", r#"textures { texture: "/footlight/demo/art.atlas" } default_animation: "gem""#),
        ("alone.material", r#"tags: "tile" parts: "renpy.texture""#),
        ("my.types.part", TYPES_PART),
        ("it.script", script),
        ("a.render_script", render),
    ]);
    for (name, text) in LEGACY.iter() {
        sandbox.write(name, text);
    }
    sandbox
}

#[test]
fn a_baked_material_draws_the_same_and_is_valid_glsl() {
    let sandbox = project();
    for (kind, material, parts) in [
        ("sprite", "/builtins/materials/sprite.material", "fx.outline,fx.wave,fx.palette,fx.dissolve"),
        ("model", "/footlight/materials/lit.material", "fx.toon,fx.rim,fx.fog"),
        ("model", "/old.material", "fx.rim"),
        ("sprite", "/alone.material", "fx.outline,my.types"),
    ] {
        let flags: String = parts.split(',').map(|part| format!(" --part {part}")).collect();
        sandbox.run(&format!("bake {material}{flags} -o baked")).expect(0, &[]);
        let baked = format!("baked/{}", material.rsplit('/').next().unwrap().trim_end_matches(".material"));
        let frame = |material: &str, parts: &str| {
            let settings = format!("--config my.kind={kind} --config my.material={material} --config my.parts={parts}");
            sandbox.run(&format!("render --alpha --frame 7 --script a.render_script {settings}")).expect(0, &[]);
            sandbox.image("frame.png")
        };
        let with_parts = frame(material, parts);
        assert!(frame(&format!("/{baked}.material"), "") == with_parts, "{material} differs once baked");
        assert!(frame(material, "") != with_parts, "the parts change nothing on {material}");

        let text = |extension: &str| std::fs::read_to_string(sandbox.path(&format!("{baked}.{extension}"))).unwrap();
        assert!(!text("material").contains("parts"));
        for (extension, name) in [("vp", "check.vert"), ("fp", "check.frag")] {
            let loose = text(extension)
                .lines()
                .any(|line| line.starts_with("uniform ") && !line.contains("sampler") && !line.contains('{'));
            assert!(text(extension).starts_with("#version 140\n") && !loose, "{}", text(extension));
            sandbox.write(name, text(extension));
        }
        let mut validator = Command::new("glslangValidator");
        match validator.args(["-l", "check.vert", "check.frag"]).current_dir(sandbox.path("")).output() {
            Ok(output) => drop(Run::of(output).expect(0, &[])),
            Err(error) => assert!(std::env::var_os("CI").is_none(), "CI must have glslangValidator: {error}"),
        }
    }
}

#[test]
fn bake_says_what_defold_cannot_take_and_overwrites_nothing_unasked() {
    let sandbox = project();
    sandbox.run("bake old.material -o .").expect(1, &["old.material is there already", "--force"]);
    sandbox.run("bake old.material --part no.such -o out").expect(1, &["no shader part \"no.such\""]);
    sandbox.write(
        "my.list.part",
        "#pragma variables\nuniform float u_list[2];\n#pragma fragment 300\ngl_FragColor.r = u_list[1];",
    );
    sandbox.run("bake old.material --part my.list -o out").expect(1, &["my.list.part:2", "only vec4s and mat4s"]);
    sandbox.write(
        "my.noisy.part",
        "#pragma variables\nuniform vec4 u_random;\n#pragma fragment 300\ngl_FragColor = u_random;",
    );
    sandbox.run("bake old.material --part my.noisy -o out").expect(0, &["Defold has no `u_random`"]);
    sandbox.run("bake old.material -o out --force").expect(0, &["wrote out/old.fp"]);
}
