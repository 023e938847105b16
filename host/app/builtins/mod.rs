//! The files that every project has: `/builtins/`, at Defold's paths, and footlight's own under `/footlight/`.

mod meshes;
mod pictures;

use std::borrow::Cow;

use footlight_formats::Builtins;
use include_dir::{Dir, include_dir};

static MATERIALS: Dir = include_dir!("$CARGO_MANIFEST_DIR/materials");
static RENDER_SCRIPTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/render-scripts");
pub static SAMPLES: Dir = include_dir!("$CARGO_MANIFEST_DIR/samples");

/// The start of a project path, the folder that it leads to, and what stands for that start there.
static MOUNTS: [(&str, &Dir, &str); 7] = [
    ("/builtins/render/default.", &RENDER_SCRIPTS, "default."),
    ("/builtins/", &MATERIALS, "builtins/"),
    // So that a script can `require` the default pipeline, and add to it.
    ("/footlight/default.lua", &RENDER_SCRIPTS, "default.render_script"),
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
    let generated = || meshes::generate(&path[1..]).or_else(|| pictures::generate(&path[1..])).map(Cow::from);
    folder.get_file(name).map(|file| file.contents().into()).or_else(generated)
}
