//! Makes a Lua state that has the engine's value types and no way out of the sandbox.

use std::io::Write;
use std::rc::Rc;

use footlight_base::{Limits, Result};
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
    let guard = Guard::new(&lua, limits)?;
    lua.set_named_registry_value("jit", lua.globals().get::<mlua::Table>("jit")?)?;
    let debug: mlua::Table = lua.globals().get("debug")?;
    lua.set_app_data(Upvalues { get: debug.get("getupvalue")?, set: debug.get("setupvalue")? });
    let types = super::install(&lua)?;
    vmath::install(&lua, types)?;
    json::install(&lua)?;
    let write = lua.create_function(|lua, (text, is_error): (mlua::LuaString, bool)| {
        if let Some(printer) = lua.app_data_ref::<Printer>() {
            printer.0(&text.as_bytes());
            return Ok(());
        }
        // A reader that has gone away is no fault of the script's.
        let _ = if is_error {
            std::io::stderr().write_all(&text.as_bytes())
        } else {
            std::io::stdout().write_all(&text.as_bytes())
        };
        Ok(())
    })?;
    lua.set_named_registry_value("write", &write)?;
    run_prelude::<()>(
        &lua,
        include_str!("../../lua/pprint.lua"),
        (write, lua.named_registry_value::<mlua::Table>("instances")?),
    )?;
    let load_module = Module::globals(&lua, ())
        .function("require(name)", move |call, (name,): (String,)| Ok(find_module(call.lua, &name)?))?;
    let add_loaders: Function = run_prelude(&lua, include_str!("../../lua/sandbox.lua"), load_module)?;
    lua.set_named_registry_value("add_loaders", add_loaders)?;
    Ok((lua, guard))
}

/// A state that has this as app data prints through it.
#[derive(Clone)]
pub struct Printer(pub Rc<Receiver>);

type Receiver = dyn Fn(&[u8]);
