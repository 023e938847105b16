//! The functions of `sys` that store tables. A save lasts as long as the run, so that every run starts alike and none
//! writes a file.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_base::Code;
use footlight_scene::Value;
use hashbrown::HashMap;
use mlua::LuaString;

use crate::bind::Module;
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, serial, stored_copy};

pub(super) fn install(sys: &Module<Engine>) -> Outcome {
    let saves = Rc::<RefCell<HashMap<String, Value>>>::default();
    let sys = Module::of_table(sys.lua, sys.table.clone(), "sys.", saves);
    sys.add("get_save_file(application_id, file_name)", |_, (application, name): (String, String)| {
        Ok(format!("/saves/{application}/{name}"))
    })?;
    sys.add("save(filename, table)", |saves, (name, table)| {
        let copy = stored_copy(saves.lua, table, Code::RefusedArgument, usize::MAX)?;
        saves.borrow_mut().insert(name, copy);
        Ok(true)
    })?;
    sys.add("load(filename)", |saves, (name,): (String,)| {
        Ok(Out(saves.borrow().get(&name).cloned().unwrap_or(Value::table([]))))
    })?;
    sys.add("exists(path)", |saves, (name,): (String,)| Ok(saves.borrow().contains_key(&name)))?;
    sys.add("serialize(table)", |call, (table,)| {
        Ok(call.lua.create_string(serial::serialize(&stored_copy(
            call.lua,
            table,
            Code::RefusedArgument,
            usize::MAX,
        )?))?)
    })?;
    sys.add("deserialize(buffer)", |_, (bytes,): (LuaString,)| {
        serial::deserialize(&bytes.as_bytes())
            .map(Out)
            .ok_or_else(|| Failure::new("that is not what `sys.serialize` makes"))
    })
}
