use footlight::{Host, Project};
use proptest::prelude::*;

const SCRIPT: &str = "function update() render.enable_material('m') render.draw_quad({ parts = PARTS }) end";
const MATERIAL: &str = "vertex_program: '/m.vp' fragment_program: '/m.fp'
    fragment_constants { name: 'tint' type: CONSTANT_TYPE_USER value { x: 0.2 y: 0.4 z: 1 w: 1 } }";

/// Each pair of shaders draws the tint times (1, 1, 0.6, 1). A space may become any gap.
const VERTEX: [&str; 2] = [
    "attribute highp vec4 position ; varying mediump vec4 NAME ; void main ( ) { NAME = vec4 ( 1.0 , 1.0 , 0.6 , 1.0 ) ; gl_Position = position ; }",
    "#version\t140\nin highp vec4 position ; out mediump vec4 NAME ; void main ( void ) { NAME = vec4 ( 1.0 , 1.0 , 0.6 , 1.0 ) ; gl_Position = position ; }",
];
const FRAGMENT: [&str; 3] = [
    "precision mediump float ; varying mediump vec4 NAME ; uniform lowp vec4 tint ; void main ( ) { gl_FragColor = tint * NAME ; }",
    "varying vec4 NAME ; uniform vec4 tint ; void main ( ) { gl_FragData [ 0 ] = tint * NAME ; return ; }",
    "#version\t140\nin mediump vec4 NAME ; out vec4 result ; uniform block { mediump vec4 tint ; } ; void main ( ) { result = tint * NAME ; }",
];
const GAPS: [&str; 6] =
    [" ", "\n", "\t", " /* uniform main() { gl_FragColor; */ ", " // varying out vec4 x; }\n", "/*\n#version 100\n*/ "];
/// Each looks like a word that the rewriting cares for.
const NAMES: [&str; 6] = ["shade", "varying_", "my_main", "texture2Dish", "attribute2", "outer"];

fn respaced(shader: &str, name: &str, gaps: &[&str]) -> String {
    let spaced = shader.split(' ').zip(gaps.iter().cycle()).flat_map(|(token, gap)| [token, gap]);
    gaps[0].to_owned() + "\n" + &spaced.collect::<String>().replace("NAME", name)
}

proptest! {
    #![proptest_config(crate::config(40))]

    #[test]
    fn comments_spacing_names_and_dialects_change_no_pixel(
        vertex in prop::sample::select(&VERTEX),
        fragment in prop::sample::select(&FRAGMENT),
        name in prop::sample::select(&NAMES),
        gaps in prop::collection::vec(prop::sample::select(&GAPS), 1..12),
        has_part in any::<bool>(),
    ) {
        let project = Project::empty()
            .config("bootstrap.render", "/a.render")
            .file("/a.render", "script: '/a.render_script' render_resources { name: 'm' path: '/m.material' }")
            .file("/a.render_script", SCRIPT.replace("PARTS", if has_part { "{ 'my.swap' }" } else { "{}" }))
            .file("/my.swap.part", "#pragma fragment 300\ngl_FragColor = gl_FragColor.bgra;")
            .file("/m.material", MATERIAL)
            .file("/m.vp", respaced(vertex, name, &gaps))
            .file("/m.fp", respaced(fragment, name, &gaps));
        let frame = crate::next_frame(&mut Host::new(&project.size(2, 2)).unwrap());
        prop_assert_eq!(frame.rgba8(0, 0), Some(if has_part { [153, 102, 51, 255] } else { [51, 102, 153, 255] }));
    }
}
