//! Makes a Lua state that has the engine's value types and no way out of the sandbox.

use std::io::Write;

use footlight_base::{Limit, Limits, Result};
use mlua::{Function, Lua, LuaOptions, StdLib};

use super::{json, vmath};
use crate::bind::Module;
use crate::sandbox::{Guard, Outcome, Upvalues, run_prelude};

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
    let types = super::install(&lua)?;
    vmath::install(&lua, types)?;
    json::install(&lua)?;
    let write_line = lua.create_function(|_, line: mlua::LuaString| {
        // A reader that has gone away is no fault of the script's.
        let _ = std::io::stdout().write_all(&[&line.as_bytes(), &b"\n"[..]].concat());
        Ok(())
    })?;
    run_prelude::<()>(&lua, include_str!("../../lua/pprint.lua"), write_line)?;
    let load_module = Module::globals(&lua, ())
        .function("require(name)", move |call, (name,): (String,)| Ok(find_module(call.lua, &name)?))?;
    run_prelude::<()>(&lua, include_str!("../../lua/sandbox.lua"), load_module)?;
    Ok((lua, guard))
}
