//! The namespaces of what footlight does not run, and the files that scripts can open.

use footlight_base::paths;
use mlua::Lua;

use crate::bind::Module;
use crate::engine::Engine;
use crate::sandbox::{Outcome, run_prelude};

pub fn install(lua: &Lua, engine: &Engine) -> Outcome {
    let note_not_hosted =
        Module::globals(lua, engine.clone()).function("leave_out(what)", |call, (what,): (String,)| {
            call.scene().assets.note_not_hosted(&what);
            Ok(())
        })?;
    let extensions = extension_namespaces(engine);
    run_prelude(lua, include_str!("../../lua/absent.lua"), (note_not_hosted, extensions))
}

/// A native extension's `.script_api` names its namespaces, for the editor's sake.
fn extension_namespaces(engine: &Engine) -> Vec<String> {
    let files = engine.scene().assets.files.clone();
    let is_native = |path: &String| {
        path.rmatch_indices('/').any(|(end, _)| {
            paths::resolve(&path[..=end], "ext.manifest").is_some_and(|manifest| files.exists(&manifest))
        })
    };
    let texts =
        files.list("script_api").into_iter().filter(is_native).filter_map(|path| files.text(path.as_str().into()).ok());
    let names = |text: String| {
        text.lines().filter_map(|line| Some(line.strip_prefix("- name:")?.trim().to_owned())).collect::<Vec<_>>()
    };
    texts.flat_map(names).collect()
}
