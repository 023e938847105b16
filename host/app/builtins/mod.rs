//! The files that every project has: `/builtins/`, at Defold's paths, and footlight's own under `/footlight/`.

mod meshes;
mod pictures;
mod variants;

use std::borrow::Cow;

use footlight_formats::Builtins;
use include_dir::{Dir, include_dir};
pub use meshes::screen_quad;

static MATERIALS: Dir = include_dir!("$CARGO_MANIFEST_DIR/materials");
pub static RENDER_SCRIPTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/render-scripts");
pub static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/samples");

/// The start of a project path, the folder that it leads to, and what stands for that start there.
static MOUNTS: [(&str, &Dir, &str); 6] = [
    ("/builtins/render/default.render", &RENDER_SCRIPTS, "default.render"),
    ("/builtins/", &MATERIALS, "builtins/"),
    ("/footlight/demo/", &SAMPLES, "demo/"),
    ("/footlight/materials/", &MATERIALS, ""),
    ("/footlight/parts/", &MATERIALS, "parts/"),
    ("/footlight/", &RENDER_SCRIPTS, ""),
];

pub const BUILTINS: Builtins = Builtins { read, list };

fn list() -> Vec<String> {
    let parts = MATERIALS.get_dir("parts").into_iter().flat_map(Dir::files);
    parts.filter_map(|file| Some(format!("/footlight/parts/{}", file.path().file_name()?.to_str()?))).collect()
}

fn read(path: &str) -> Option<Cow<'static, [u8]>> {
    let (folder, name) =
        MOUNTS.iter().find_map(|(start, folder, own)| Some((folder, format!("{own}{}", path.strip_prefix(start)?))))?;
    // A script can `require` any ready pipeline, and add to it.
    let as_module = || folder.get_file(name.strip_suffix(".lua")?.to_owned() + ".render_script");
    let generators = [meshes::generate, pictures::generate, variants::generate];
    let generated = || generators.into_iter().find_map(|generate| generate(&path[1..])).map(Cow::from);
    let typeface = (path == "/builtins/fonts/vera_mo_bd.ttf").then(dejavu::sans_mono::bold);
    folder.get_file(&name).or_else(as_module).map(|file| file.contents()).or(typeface).map(Cow::from).or_else(generated)
}
