//! Loads code into a Lua state, calls it under limits, and turns its errors into diagnostics.

mod failure;
mod memory;
mod watch;

pub(crate) use failure::message_of;
pub use failure::{Failure, Guard, Outcome, WorkingFor, calling_line, calling_stack};
use footlight_base::{Code, Diagnostic, FileRef, Location, Result};
use footlight_formats::Files;
use mlua::chunk::ChunkMode;
use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua};
pub use watch::Watch;

pub(crate) fn disable_jit(lua: &Lua) -> Outcome {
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
            Diagnostic::new(Code::LuaSyntax, text).or_at(Some(Location::new(path, line)))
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
    pub(crate) get: Function,
    pub(crate) set: Function,
}

impl Upvalues {
    fn in_state(lua: &Lua) -> mlua::Result<Self> {
        lua.app_data_ref::<Self>().map(|found| found.clone()).ok_or_else(|| mlua::Error::runtime("not a state of ours"))
    }

    /// Lists a function's upvalues, each with its name.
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
