//! The files that every project has: `/builtins/`, at Defold's paths, and footlight's own under `/footlight/`.

mod meshes;
mod pictures;

use std::borrow::Cow;

use include_dir::{Dir, include_dir};

static MATERIALS: Dir = include_dir!("$CARGO_MANIFEST_DIR/materials");
static RENDER_SCRIPTS: Dir = include_dir!("$CARGO_MANIFEST_DIR/render-scripts");

pub fn read(path: &str) -> Option<Cow<'static, [u8]>> {
    let embedded = |folder: &'static Dir, path: &str| Some(Cow::from(folder.get_file(path)?.contents()));
    let path = path.strip_prefix('/')?;
    if let Some(name) = path.strip_prefix("builtins/render/").filter(|name| name.starts_with("default.")) {
        return embedded(&RENDER_SCRIPTS, name);
    }
    let generated = || meshes::generate(path).or_else(|| pictures::generate(path)).map(Cow::from);
    path.starts_with("builtins/").then(|| embedded(&MATERIALS, path).or_else(generated))?
}
