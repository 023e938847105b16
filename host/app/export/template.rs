//! The files of a new project.

use std::path::{Path, PathBuf};

use footlight_lua::ANNOTATIONS;
use include_dir::Dir;
use serde_json::json;

use crate::builtins::{RENDER_SCRIPTS, SAMPLES};

/// The samples that have a test.
pub fn template_names() -> Vec<&'static str> {
    let has_test = |sample: &&Dir| sample.files().any(|file| file.path().to_string_lossy().ends_with("_test.lua"));
    SAMPLES.dirs().filter(has_test).filter_map(|sample| sample.path().to_str()).collect()
}

/// Returns each file of a new project, by its path within it.
pub fn template(name: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let files = SAMPLES.get_dir(name).into_iter().flat_map(Dir::files);
    let mut files: Vec<_> =
        files.filter_map(|file| Some((file.path().file_name()?.into(), file.contents().to_vec()))).collect();
    files.push((".gitignore".into(), b"/.internal\n/build\n*.actual.*\n*.diff.png\n".to_vec()));
    files.extend(editor_files());
    files
}

/// Returns what the Lua language server needs in order to complete and check a project's scripts.
fn editor_files() -> impl Iterator<Item = (PathBuf, Vec<u8>)> {
    let endings = ["*.script", "*.gui_script", "*.render_script"].map(|pattern| (pattern.to_owned(), "lua".into()));
    let server = json!({ "runtime.version": "LuaJIT", "workspace.library": [".footlight"], "diagnostics.disable": ["lowercase-global"] });
    let editor = json!({ "files.associations": serde_json::Map::from_iter(endings) });
    let settings = [(".luarc.json", server), (".vscode/settings.json", editor)];
    let lua_of = |dir: &'static Dir, folder: &'static str| {
        let files = dir.files().filter(|file| file.path().extension().is_some_and(|kind| kind == "lua"));
        files.map(move |file| (Path::new(folder).join(file.path()), file.contents().to_vec()))
    };
    let library = lua_of(&ANNOTATIONS, ".footlight/api").chain(lua_of(&RENDER_SCRIPTS, ".footlight/footlight"));
    settings.into_iter().map(|(path, json)| (path.into(), format!("{json:#}\n").into_bytes())).chain(library)
}
