//! A Lua state with the engine's value types, and the loading of code into it.

use std::io::Write;

use footlight_formats::{Diagnostic, FileRef, Files, Limit, Limits, Location, Result};
use mlua::chunk::ChunkMode;
use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, LuaOptions, StdLib};

use crate::bind::Module;
use crate::{Failure, Guard, Outcome, modules, values};

/// A sandboxed state with `vmath`, `hash`, `json` and `pprint`. `find_module` gives `require` a module's chunk.
pub fn new_state(
    limits: Limits,
    find_module: impl Fn(&Lua, &str) -> Result<Function> + 'static,
) -> Outcome<(Lua, Guard)> {
    let libraries = StdLib::TABLE | StdLib::STRING | StdLib::MATH | StdLib::BIT | StdLib::OS | StdLib::PACKAGE;
    let guarded = StdLib::JIT | StdLib::FFI | StdLib::DEBUG;
    // SAFETY: `sandbox.lua` takes `ffi`, `debug` and native modules away before any script runs.
    let lua = unsafe { Lua::unsafe_new_with(libraries | guarded, LuaOptions::new()) };
    lua.set_memory_limit(limits.bytes(Limit::LuaMib))?;
    let guard = Guard::new(&lua, limits)?;
    lua.set_named_registry_value("jit", lua.globals().get::<mlua::Table>("jit")?)?;
    let debug: mlua::Table = lua.globals().get("debug")?;
    lua.set_app_data(Upvalues { get: debug.get("getupvalue")?, set: debug.get("setupvalue")? });
    let types = values::install(&lua)?;
    modules::vmath::install(&lua, types)?;
    modules::json::install(&lua)?;
    let write_line = lua.create_function(|_, line: mlua::LuaString| {
        // A reader that has gone away is no fault of the script's.
        let _ = std::io::stdout().write_all(&[&line.as_bytes(), &b"\n"[..]].concat());
        Ok(())
    })?;
    run_prelude::<()>(&lua, include_str!("../lua/pprint.lua"), write_line)?;
    let load_module = Module::globals(&lua, ())
        .function("require(name)", move |call, (name,): (String,)| Ok(find_module(call.lua, &name)?))?;
    run_prelude::<()>(&lua, include_str!("../lua/sandbox.lua"), load_module)?;
    Ok((lua, guard))
}

pub(crate) fn turn_compiler_off(lua: &Lua) -> Outcome {
    Ok(lua.named_registry_value::<mlua::Table>("jit")?.get::<Function>("off")?.call(())?)
}

/// Runs Lua of our own. Its lines never get the blame for an error.
pub fn run_prelude<R: FromLuaMulti>(lua: &Lua, code: &str, arguments: impl IntoLuaMulti) -> Outcome<R> {
    Ok(lua.load(code).set_name("=footlight").call(arguments)?)
}

/// Compiles a user's code. Errors in it will name `path`.
pub fn load_chunk(lua: &Lua, path: &str, code: &[u8]) -> Result<Function> {
    let chunk = lua.load(code).set_name(format!("@{path}")).set_mode(ChunkMode::Text);
    chunk.into_function().map_err(|error| match &error {
        mlua::Error::SyntaxError { message, .. } => {
            let (line, text) = split_position(message).unwrap_or((0, message));
            Diagnostic::error(text).or_at(Some(Location::new(path, line)))
        }
        _ => Failure::from(error).0.or_at(Some(Location::new(path, 0))),
    })
}

pub(crate) fn load_file(lua: &Lua, files: &Files, file: FileRef) -> Result<Function> {
    load_chunk(lua, &file.path, files.text(file)?.as_bytes())
}

/// The functions of `debug` that reach a closure's variables, which the sandbox hides from scripts.
#[derive(Clone)]
pub struct Upvalues {
    get: Function,
    set: Function,
}

impl Upvalues {
    fn in_state(lua: &Lua) -> mlua::Result<Self> {
        lua.app_data_ref::<Self>().map(|found| found.clone()).ok_or_else(|| mlua::Error::runtime("not a state of ours"))
    }

    /// Each with its name.
    pub fn of(lua: &Lua, function: &Function) -> mlua::Result<Vec<(String, mlua::Value)>> {
        let get = Self::in_state(lua)?.get;
        let nth = |index: u32| get.call::<(Option<String>, mlua::Value)>((function, index)).ok();
        Ok((1..).map_while(|index| nth(index).and_then(|(name, value)| Some((name?, value)))).collect())
    }

    /// `index` counts from 1.
    pub fn set(lua: &Lua, function: &Function, index: u32, value: mlua::Value) -> mlua::Result<()> {
        Self::in_state(lua)?.set.call((function, index, value))
    }
}

/// Takes `name:line: text` apart. Lua shortens long names, so the name is of no use.
fn split_position(message: &str) -> Option<(u32, &str)> {
    message.match_indices(':').find_map(|(colon, _)| {
        let (line, text) = message[colon + 1..].split_once(": ")?;
        Some((line.parse().ok()?, text))
    })
}
