//! What the command line needs beside the library. It is not a stable API.

use std::path::{Component, Path, PathBuf};

use footlight_formats::Diagnostic;
use include_dir::Dir;
use serde_json::json;

use crate::builtins::{RENDER_SCRIPTS, SAMPLES};
pub use crate::inspect::inspect;
pub use crate::movie::Movie;
use crate::{Result, output};

/// The samples that have a test.
pub fn template_names() -> Vec<&'static str> {
    let has_test = |sample: &&Dir| sample.files().any(|file| file.path().to_string_lossy().ends_with("_test.lua"));
    SAMPLES.dirs().filter(has_test).filter_map(|sample| sample.path().to_str()).collect()
}

/// Each file of a new project, by its path within it.
pub fn template(name: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let files = SAMPLES.get_dir(name).into_iter().flat_map(Dir::files);
    let mut files: Vec<_> =
        files.filter_map(|file| Some((file.path().file_name()?.into(), file.contents().to_vec()))).collect();
    files.push((".gitignore".into(), b"/.internal\n/build\n*.actual.*\n*.diff.png\n".to_vec()));
    files.extend(editor_files());
    files
}

/// What the Lua language server needs in order to complete and check a project's scripts.
fn editor_files() -> impl Iterator<Item = (PathBuf, Vec<u8>)> {
    let endings = ["*.script", "*.gui_script", "*.render_script"].map(|pattern| (pattern.to_owned(), "lua".into()));
    let server = json!({ "runtime.version": "LuaJIT", "workspace.library": [".footlight"], "diagnostics.disable": ["lowercase-global"] });
    let editor = json!({ "files.associations": serde_json::Map::from_iter(endings) });
    let settings = [(".luarc.json", server), (".vscode/settings.json", editor)];
    let lua_of = |dir: &'static Dir, folder: &'static str| {
        let files = dir.files().filter(|file| file.path().extension().is_some_and(|kind| kind == "lua"));
        files.map(move |file| (Path::new(folder).join(file.path()), file.contents().to_vec()))
    };
    let library =
        lua_of(&footlight_lua::ANNOTATIONS, ".footlight/api").chain(lua_of(&RENDER_SCRIPTS, ".footlight/footlight"));
    settings.into_iter().map(|(path, json)| (path.into(), format!("{json:#}\n").into_bytes())).chain(library)
}

/// Writes no file unless it may write them all.
pub fn write_all(files: &[(PathBuf, Vec<u8>)], replace: bool) -> Result<()> {
    if let Some((taken, _)) = files.iter().find(|(path, _)| !replace && path.symlink_metadata().is_ok()) {
        return Err(Diagnostic::error(format!("{} is there already; `--force` replaces it", taken.display())).into());
    }
    files.iter().try_for_each(|(path, contents)| output::write(path, contents))
}

/// The folder of the project that `path` lies in, or would, and its project path there.
pub fn project_around(path: &Path) -> Option<(PathBuf, String)> {
    let mut absolute = PathBuf::new();
    for component in std::path::absolute(path).ok()?.components() {
        if component == Component::ParentDir {
            absolute.pop();
        } else {
            absolute.push(component);
        }
    }
    let root = absolute.ancestors().find(|folder| folder.join("game.project").is_file())?;
    let within = absolute.strip_prefix(root).ok()?.iter().map(|name| format!("/{}", name.to_string_lossy())).collect();
    Some((root.to_owned(), within))
}

/// Exits with 1, and runs none of the driver's clean-up, which would pull it from under a thread that still draws.
pub fn exit_at_once() -> ! {
    unsafe extern "C" {
        safe fn _exit(code: std::ffi::c_int) -> !;
    }
    _exit(1)
}
