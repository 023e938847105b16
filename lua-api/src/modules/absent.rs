//! What stands in for the parts of Defold that footlight does not run, and for native extensions.

use footlight_formats::extension;
use mlua::{Function, Lua, Table};

use crate::bind::Module;
use crate::engine::{Caller, Engine};
use crate::sandbox::{Failure, Outcome, run_prelude};

/// Each of these makes a working namespace, in a project that has the extension.
const STAND_INS: [(&str, &str); 5] = [
    ("defos", include_str!("../../lua/stand_ins/defos.lua")),
    ("event_context_manager", include_str!("../../lua/stand_ins/context.lua")),
    ("imgui", include_str!("../../lua/stand_ins/imgui.lua")),
    ("lua_script_instance", include_str!("../../lua/stand_ins/context.lua")),
    ("utf8", include_str!("../../lua/stand_ins/utf8.lua")),
];

pub fn install(lua: &Lua, engine: &Engine) -> Outcome {
    let leave_out = Module::globals(lua, engine.clone()).function("leave_out(what)", |call, (what,): (String,)| {
        call.scene().assets.note_not_hosted(&what);
        Ok(())
    })?;
    let absent: Function = run_prelude(lua, include_str!("../../lua/absent.lua"), &leave_out)?;
    let namespaces = extension::namespaces(&engine.scene().assets.files);
    if namespaces.is_empty() {
        return Ok(());
    }
    let add_namespace: Function = run_prelude(lua, include_str!("../../lua/extensions.lua"), &absent)?;
    for (name, functions) in namespaces {
        add_namespace.call::<()>((name.as_str(), functions))?;
        if let Some((_, code)) = STAND_INS.iter().find(|(known, _)| *known == name) {
            run_prelude::<()>(lua, code, (lua.globals().get::<Table>(name)?, natives(lua, engine)?))?;
        }
    }
    Ok(())
}

/// Makes the functions that stand-ins need and Lua cannot provide.
fn natives(lua: &Lua, engine: &Engine) -> Outcome<Table> {
    let natives = Module::of_table(lua, lua.create_table()?, "", engine.clone());
    natives.add("get_context()", |call, ()| Ok(call.world().scripts.this(call.lua, call.caller.get())))?;
    natives.add("set_context(instance)", |call, (this,): (mlua::Value,)| {
        let owner = if this.is_nil() { Some(Caller::Nobody) } else { call.world().scripts.owner_of(&this) };
        call.switch_to(owner.ok_or_else(|| Failure::new("that is not the `self` of a script that is alive"))?);
        Ok(())
    })?;
    natives.add("upper(text)", |_, (text,): (String,)| Ok(each_letter(&text, char::to_uppercase)))?;
    natives.add("lower(text)", |_, (text,): (String,)| Ok(each_letter(&text, char::to_lowercase)))?;
    natives.add("is_letter(text)", |_, (text,): (String,)| Ok(text.chars().all(char::is_alphabetic)))?;
    Ok(natives.table)
}

/// A letter whose other case is several letters stays, so that the text keeps its length.
fn each_letter<Letters: ExactSizeIterator<Item = char>>(text: &str, convert: fn(char) -> Letters) -> String {
    text.chars()
        .map(|letter| Some(convert(letter)).filter(|new| new.len() == 1).and_then(Iterator::last).unwrap_or(letter))
        .collect()
}
