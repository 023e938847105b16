//! Parts draw the same whatever they call their own variables, functions, types and macros.

use footlight::{Host, Project};
use proptest::prelude::*;

/// These are the names of the sprite material, of GLSL's functions that joining calls, and a few more to clash over.
const NAMES: [&str; 12] = [
    "color",
    "tint",
    "position",
    "texcoord0",
    "var_texcoord0",
    "texture_sampler",
    "view_proj",
    "textureSize",
    "uv",
    "rand",
    "p0_uv",
    "x",
];

/// Each of `$0` to `$5` stands for a name, and `$N` for the part's number.
const TEMPLATES: [&str; 4] = [
    "#pragma fragment 300\nvec4 $0 = gl_FragColor; float $1 = 0.1 * $N, $2 = $1 * 2.0; { vec3 $1 = $0.gbr; $0.rgb = $1 * 0.7 + $2; } gl_FragColor = $0 + $1 * $0.x;",
    "#pragma fragment_functions\n#define $0 (0.2 * $N)\nfloat $1(float $2) { return $2 * $0; }\n#pragma fragment 310\n\
     for (int $3 = 0; $3 < 2; $3++) gl_FragColor.g += $1(0.3); float $3 = 0.9; gl_FragColor.r *= $3;",
    "#pragma variables\nuniform sampler2D tex0;\nuniform vec2 res0;\nattribute vec4 a_position;\nattribute vec2 a_tex_coord;\nvarying vec2 v__at;\n\
     #pragma vertex 300\nvec2 $0 = a_tex_coord, $1 = a_position.xy / 64.0; v__at = $0 + $1;\n\
     #pragma fragment 290\nvec4 $2 = texture2D(tex0, v__at); float $3 = 1.0 / res0.x; gl_FragColor.b += $2.a * $3 * v__at.x;",
    "#pragma fragment_functions\nstruct $0 { float x, color; };\nconst float $1 = 0.05 * $N;\n$0 $2(vec2 $3) { return $0($3.x, $1); }\n\
     #pragma fragment 320\n$0 $4 = $2(gl_FragColor.rg);\n#pragma fragment 330\nvec2 $5 = vec2($4.x, $4.color); gl_FragColor.gb = gl_FragColor.gb * 0.5 + $5 * 0.4;",
];

/// A part is a template, whether it has coordinates of its own, and an order of the names.
type Recipe = (usize, bool, Vec<&'static str>);

fn draw(recipes: &[Recipe], name_of: impl Fn(usize, usize) -> String) -> Vec<Option<[u8; 4]>> {
    let sprite = "textures { texture: '/builtins/graphics/particle_blob.tilesource' } default_animation: 'anim' \
        material: '/builtins/materials/sprite.material'";
    let parts: Vec<_> = (0..recipes.len()).map(|part| format!("'part{part}'")).collect();
    let script = format!(
        "function update() render.set_projection(vmath.matrix4_orthographic(-8, 8, -8, 8, -1, 1))
        render.draw(render.predicate({{ 'tile' }}), {{ parts = {{ {} }} }}) end",
        parts.join(", ")
    );
    let mut project = Project::empty()
        .size(8, 8)
        .file("/a.sprite", sprite)
        .file("/a.render_script", script)
        .script("/a.render_script");
    project = project.file("/a.go", "components { id: 'sprite' component: '/a.sprite' }");
    for (part, &(template, has_own_coordinates, _)) in recipes.iter().enumerate() {
        let start = if has_own_coordinates { "#pragma coordinates image\n" } else { "" };
        let text = (0..6).fold(format!("{start}{}", TEMPLATES[template]), |text, slot| {
            text.replace(&format!("${slot}"), &name_of(part, slot))
        });
        project = project.file(format!("/part{part}.part"), text.replace("$N", &format!("{}.0", part + 1)));
    }
    let mut host = Host::new(&project).unwrap();
    host.spawn("/a.go", Default::default()).unwrap();
    let frame = crate::next_frame(&mut host);
    (0..64).map(|index| frame.rgba8(index % 8, index / 8)).collect()
}

proptest! {
    #![proptest_config(crate::config(40))]

    #[test]
    fn parts_draw_as_they_do_under_unique_names(
        recipes in prop::collection::vec((0..TEMPLATES.len(), any::<bool>(), Just(NAMES.to_vec()).prop_shuffle()), 1..5),
    ) {
        let unique = draw(&recipes, |part, slot| format!("unique{part}_{slot}"));
        prop_assert_ne!(&unique, &draw(&[], |_, _| String::new()));
        prop_assert_eq!(draw(&recipes, |part, slot| recipes[part].2[slot].to_owned()), unique);
    }
}
