//! The built-in files that are another with a word or two changed, and the binding of every key.

use footlight_base::paths;
use footlight_formats::input::GAMEPAD_TRIGGERS;
use footlight_formats::input::triggers;

use super::MATERIALS;

/// A file's name, the file beside it that it is made from, and each text there with what replaces it.
type Variant = (&'static str, &'static str, &'static [(&'static str, &'static str)]);

const PAGED: &[(&str, &str)] = &[
    ("in vec2 texcoord0;", "in vec2 texcoord0;\nin float page_index;\nout float var_page_index;"),
    ("    gl_Position", "    var_page_index = page_index;\n    gl_Position"),
    ("uniform sampler2D ", "in float var_page_index;\nuniform sampler2DArray "),
    ("(texture_sampler, var_texcoord0)", "(texture_sampler, vec3(var_texcoord0, var_page_index))"),
];
const INSTANCED: &[(&str, &str)] = &[
    ("    mat4 mtx_worldview;\n", ""),
    ("    mat4 mtx_normal;\n", ""),
    ("in vec3 normal;", "in vec3 normal;\nin mat4 mtx_world;\nin mat4 mtx_normal;"),
    ("mtx_worldview *", "mtx_view * mtx_world *"),
];
const SKINNED: &[(&str, &str)] = &[
    ("in vec3 normal;", "in vec3 normal;\nin vec4 bone_weights;\nin vec4 bone_indices;\nin vec4 animation_data;"),
    ("void main", "#include \"/builtins/materials/skinning.glsl\"\n\nvoid main"),
    ("vec4(position.xyz, 1.0)", "get_skinned_position(position)"),
    ("* normal", "* get_skinned_normal(normal)"),
];
const FOR_LABELS: &[(&str, &str)] = &[("\"gui\"", "\"tile\"")];
const LIT: &[(&str, &str)] = &[("model.fp", "model_lit.fp")];
const POSE_SAMPLER: &str = "MAG_LINEAR\n}\nsamplers { name: \"pose_matrix_cache\" }";

const VARIANTS: &[Variant] = &[
    ("font-df.material", "font.material", &[("font.fp", "font-df.fp"), ("_DEFAULT", "_LINEAR")]),
    ("font-fnt.material", "font.material", &[("font.fp", "font-fnt.fp")]),
    ("font-df.vp", "font.vp", &[]),
    ("font-fnt.vp", "font.vp", &[]),
    ("label.material", "font.material", FOR_LABELS),
    ("label-df.material", "font-df.material", FOR_LABELS),
    ("label-fnt.material", "font-fnt.material", FOR_LABELS),
    ("system_font.material", "font.material", &[]),
    ("always_on_top_font.material", "../font.material", &[("\"gui\"", "\"debug_text\"")]),
    ("tile_map.vp", "sprite.vp", &[]),
    ("tile_map.fp", "sprite.fp", &[("texture_sampler", "DIFFUSE_TEXTURE")]),
    ("particlefx.vp", "gui.vp", &[]),
    ("sprite_paged_atlas.material", "sprite.material", &[("/sprite.", "/sprite_paged_atlas.")]),
    ("sprite_paged_atlas.vp", "sprite.vp", PAGED),
    ("sprite_paged_atlas.fp", "sprite.fp", PAGED),
    ("gui_paged_atlas.material", "gui.material", &[("/gui.", "/gui_paged_atlas.")]),
    ("gui_paged_atlas.vp", "gui.vp", PAGED),
    ("gui_paged_atlas.fp", "gui.fp", PAGED),
    ("particlefx_paged_atlas.material", "particlefx.material", &[("/particlefx.", "/particlefx_paged_atlas.")]),
    ("particlefx_paged_atlas.vp", "gui.vp", PAGED),
    ("particlefx_paged_atlas.fp", "particlefx.fp", PAGED),
    ("model_instanced.material", "model.material", &[("model.vp", "model_instanced.vp")]),
    ("model_instanced.vp", "model.vp", INSTANCED),
    ("model_skinned.material", "model.material", &[("model.vp", "model_skinned.vp"), ("MAG_LINEAR\n}", POSE_SAMPLER)]),
    ("model_skinned.vp", "model.vp", SKINNED),
    ("model_skinned_instanced.material", "model_skinned.material", &[("skinned.vp", "skinned_instanced.vp")]),
    ("model_skinned_instanced.vp", "model_instanced.vp", SKINNED),
    ("model_lit.material", "model.material", LIT),
    ("model_instanced_lit.material", "model_instanced.material", LIT),
    ("model_skinned_lit.material", "model_skinned.material", LIT),
    ("model_skinned_instanced_lit.material", "model_skinned_instanced.material", LIT),
];

pub fn generate(path: &str) -> Option<Vec<u8>> {
    if path == "builtins/input/all.input_binding" { Some(all_bindings()) } else { text_of(path) }
        .map(String::into_bytes)
}

fn text_of(path: &str) -> Option<String> {
    if let Some(file) = MATERIALS.get_file(path) {
        return file.contents_utf8().map(|text| text.replace("\r\n", "\n"));
    }
    let (_, base, changes) = VARIANTS.iter().find(|(name, ..)| path.rsplit('/').next() == Some(name))?;
    let text = text_of(&paths::resolve(path, base)?[1..])?;
    Some(changes.iter().fold(text, |text, (from, to)| text.replace(from, to)))
}

/// Each action is its key's name in lower case. The first mouse button is also `touch`.
fn all_bindings() -> String {
    let binding = |list: &str, trigger: &str, action: &str| {
        format!("{list}_trigger {{ input: {trigger} action: \"{action}\" }}\n")
    };
    let named = triggers()
        .map(|name| binding(if name.starts_with("KEY") { "key" } else { "mouse" }, &name, &name.to_lowercase()));
    let of_gamepad = GAMEPAD_TRIGGERS
        .into_iter()
        .chain(["GAMEPAD_CONNECTED"])
        .map(|name| binding("gamepad", name, &name.to_lowercase()));
    let others =
        [("mouse", "MOUSE_BUTTON_1", "touch"), ("text", "TEXT", "text"), ("touch", "TOUCH_MULTI", "touch_multi")];
    others
        .into_iter()
        .map(|(list, trigger, action)| binding(list, trigger, action))
        .chain(named)
        .chain(of_gamepad)
        .collect()
}
