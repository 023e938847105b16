//! The engine's values in Lua: vectors, hashes and addresses, and their passage to and from the scene's [`Value`].

mod hash;
mod json;
mod math;
pub(crate) mod serial;
mod state;
mod url;
mod vmath;

use footlight_base::Code;
use footlight_scene::Value;
pub(crate) use hash::intern_id;
pub use math::Samples;
use mlua::{IntoLua, Lua, Table};
pub use state::{Printer, new_state};
pub use url::Addressee;
pub(crate) use vmath::Point;

use crate::bind::{Arg, Hash, LuaUrl, Module, describe, diverges, engine_value, refuse};
use crate::sandbox::{Failure, Outcome, message_of, run_prelude};

/// Tables that lie deeper than this are taken to contain themselves.
const MAX_DEPTH: usize = 64;
/// A table may hold another many times over, so a few of them can unfold into more than memory holds.
const MAX_ENTRIES: usize = 1 << 22;

/// Returns the constructors and tests of `math_types.lua`.
pub(crate) fn install(lua: &Lua) -> Outcome<Table> {
    let types = math::install(lua)?;
    url::install(lua)?;
    let intern = hash::install(lua)?;
    let message_of = lua.create_function(message_of)?;
    let instances: Table = run_prelude(lua, include_str!("../../lua/values.lua"), (&types, intern, message_of))?;
    lua.set_named_registry_value("instances", instances)?;

    let tests = Module::new(lua, "types", ())?;
    tests.add("is_hash(value)", |_, (value,): (mlua::Value,)| Ok(Hash::read(&value).is_some()))?;
    tests.add("is_url(value)", |_, (value,): (mlua::Value,)| Ok(LuaUrl::read(&value).is_some()))?;
    tests.add("is_vector(value)", |_, (value,): (mlua::Value,)| Ok(Samples::read(&value).is_some()))?;
    Ok(types)
}

/// Copies a value out of Lua, as posting it in a message does.
pub fn from_lua(value: &mlua::Value) -> Outcome<Value> {
    copy(value, 0, &mut 0)
}

/// Copies a table that Defold would serialize, as for a message or a save, into at most `max_length` bytes.
pub(crate) fn stored_copy(lua: &Lua, table: Table, code: Code, max_length: usize) -> Outcome<Value> {
    let mut copy = from_lua(&mlua::Value::Table(table))?;
    check_keys(lua, &mut copy, code)?;
    let length = serial::serialized_length(&copy);
    if length > max_length {
        refuse(lua, code, format_args!("the table takes {length} bytes, and there is room for {max_length}"))?;
    }
    Ok(copy)
}

fn check_keys(lua: &Lua, value: &mut Value, code: Code) -> Outcome {
    let Value::Table(entries) = value else { return Ok(()) };
    for (key, value) in entries {
        match key {
            Value::Number(index) if index.fract() != 0.0 && diverges(lua, code, "cuts a key to a whole number") => {
                *index = index.trunc()
            }
            _ if serial::is_storable_key(key) => {}
            _ => {
                refuse(lua, code, format_args!("a key must be a number, a string or a hash, not {}", key.type_name()))?
            }
        }
        check_keys(lua, value, code)?;
    }
    Ok(())
}

fn copy(value: &mlua::Value, depth: usize, entries: &mut usize) -> Outcome<Value> {
    *entries += 1;
    Ok(match value {
        mlua::Value::Nil => Value::Nil,
        mlua::Value::Boolean(flag) => Value::Boolean(*flag),
        mlua::Value::Integer(number) => Value::Number(*number as f64),
        mlua::Value::Number(number) => Value::Number(*number),
        mlua::Value::String(text) => Value::Text(text.as_bytes().to_vec()),
        mlua::Value::Table(_) if depth == MAX_DEPTH || *entries > MAX_ENTRIES => {
            return Err(Failure::coded(Code::TooLarge, "the table is too large to copy, or contains itself"));
        }
        mlua::Value::Table(table) => {
            let mut fields = Vec::new();
            for pair in table.pairs() {
                let (key, value) = pair?;
                fields.push((copy(&key, depth + 1, entries)?, copy(&value, depth + 1, entries)?));
            }
            Value::Table(fields)
        }
        _ => engine_value(value).ok_or_else(|| {
            let kinds = "numbers, booleans, strings, hashes, urls, vmath values and tables of them";
            Failure::new(format!("{} cannot be copied; only {kinds} can", describe(value)))
        })?,
    })
}

pub fn to_lua(lua: &Lua, value: &Value) -> mlua::Result<mlua::Value> {
    match value {
        Value::Nil => Ok(mlua::Value::Nil),
        Value::Boolean(flag) => flag.into_lua(lua),
        Value::Number(number) => number.into_lua(lua),
        Value::Text(text) => lua.create_string(text).map(mlua::Value::String),
        Value::Hash(name) => hash::intern(lua, *name),
        Value::Url(url) => LuaUrl(*url).into_lua(lua),
        Value::Table(fields) => {
            let table = lua.create_table()?;
            for (key, value) in fields.iter() {
                table.raw_set(to_lua(lua, key)?, to_lua(lua, value)?)?;
            }
            Ok(mlua::Value::Table(table))
        }
        Value::Vector3(_) | Value::Vector4(_) | Value::Quat(_) | Value::Matrix4(_) => math::create(lua, value),
    }
}

/// A [`Value`] that a function can return to Lua.
pub struct Out(pub Value);

pub fn out(value: impl Into<Value>) -> Out {
    Out(value.into())
}

impl IntoLua for Out {
    fn into_lua(self, lua: &Lua) -> mlua::Result<mlua::Value> {
        to_lua(lua, &self.0)
    }
}
