//! The files that every project has: `/builtins/`, at Defold's paths, and footlight's own under `/footlight/`.

mod meshes;
mod pictures;

use std::borrow::Cow;

use footlight_formats::Builtins;
use include_dir::{Dir, include_dir};

static MATERIALS: Dir = include_dir!("$CARGO_MANIFEST_DIR/materials");
static RENDER_SCRIPTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/render-scripts");

pub const BUILTINS: Builtins = Builtins { read, list };

/// Each folder under `/footlight/`, and what it holds.
fn own_folders() -> [(&'static str, &'static Dir<'static>); 2] {
    [("footlight/render/", &RENDER_SCRIPTS), ("footlight/", &MATERIALS)]
}

fn list() -> Vec<String> {
    let parts = MATERIALS.get_dir("parts").into_iter().flat_map(Dir::files);
    parts.map(|file| format!("/footlight/{}", file.path().display())).collect()
}

fn read(path: &str) -> Option<Cow<'static, [u8]>> {
    let embedded = |folder: &'static Dir, path: &str| Some(Cow::from(folder.get_file(path)?.contents()));
    let path = path.strip_prefix('/')?;
    if let Some(name) = path.strip_prefix("builtins/render/").filter(|name| name.starts_with("default.")) {
        return embedded(&RENDER_SCRIPTS, name);
    }
    if let Some(own) =
        own_folders().into_iter().find_map(|(prefix, folder)| embedded(folder, path.strip_prefix(prefix)?))
    {
        return Some(own);
    }
    let generated = || meshes::generate(path).or_else(|| pictures::generate(path)).map(Cow::from);
    path.starts_with("builtins/").then(|| embedded(&MATERIALS, path).or_else(generated))?
}
