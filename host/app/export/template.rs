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
    copy_pipeline(&mut files);
    copy_required_pipeline(&mut files);
    files.push((".gitignore".into(), b"/.internal\n/build\n*.actual.*\n*.diff.png\n".to_vec()));
    files.extend(editor_files());
    files
}

/// Gives a sample that runs a ready pipeline its own copy, to edit.
fn copy_pipeline(files: &mut Vec<(PathBuf, Vec<u8>)>) {
    let Some((_, settings)) = files.iter_mut().find(|(path, _)| path == Path::new("game.project")) else { return };
    let text = String::from_utf8_lossy(settings).into_owned();
    let line = text.lines().find(|line| line.starts_with("render = "));
    let name = line.map_or(Some("default"), |line| line.strip_prefix("render = /footlight/")?.strip_suffix(".renderc"));
    let read = |extension| RENDER_SCRIPTS.get_file(format!("{}.{extension}", name?))?.contents_utf8();
    let (Some(render), Some(script)) = (read("render"), read("render_script")) else { return };
    let own = "render = /main.renderc";
    *settings =
        line.map_or(text.replace("[bootstrap]", &format!("[bootstrap]\n{own}")), |line| text.replace(line, own)).into();
    let resources = render.split_once('\n').unwrap_or_default().1;
    files.push(("main.render".into(), format!("script: \"/main.render_script\"\n{resources}").into()));
    files.push(("main.render_script".into(), script.into()));
}

/// Writes a ready pipeline out in the render script that requires it.
fn copy_required_pipeline(files: &mut [(PathBuf, Vec<u8>)]) {
    let Some((_, script)) = files.iter_mut().find(|(path, _)| path == Path::new("main.render_script")) else { return };
    let text = String::from_utf8_lossy(script).into_owned();
    let required = text.lines().find_map(|line| line.strip_prefix("require(\"footlight.")?.strip_suffix("\")"));
    if let Some((name, pipeline)) =
        required.and_then(|name| Some((name, RENDER_SCRIPTS.get_file(format!("{name}.render_script"))?)))
    {
        *script = text
            .replace(
                &format!("require(\"footlight.{name}\")\n"),
                &format!("\n{}", pipeline.contents_utf8().unwrap_or_default()),
            )
            .into();
    }
}

/// Returns what the Lua language server needs in order to complete and check a project's scripts.
pub(super) fn editor_files() -> impl Iterator<Item = (PathBuf, Vec<u8>)> {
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
