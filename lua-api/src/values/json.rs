//! `json`.

use footlight_base::Code;
use footlight_scene::Value;
use mlua::{Lua, LuaString};
use serde_json::Value as Json;

use super::Out;
use crate::bind::{Fields, Module, describe, read};
use crate::sandbox::{Failure, Outcome};

/// `serde_json` reads no deeper than this.
const MAX_DEPTH: usize = 128;

pub fn install(lua: &Lua) -> Outcome {
    let json = Module::new(lua, "json", ())?;
    json.set("null", mlua::Value::NULL)?;
    json.add("decode(text, [options])", |call, (text, options): (LuaString, Fields)| {
        let parsed = serde_json::from_slice(&text.as_bytes()).map_err(|error| Failure::new(error.to_string()))?;
        let keeps_null = options.get_or("decode_null_as_userdata", false)?;
        decode(call.lua, parsed, &if keeps_null { mlua::Value::NULL } else { mlua::Value::Nil })
    })?;
    json.add("encode(value, [options])", |_, (value, options): (mlua::Value, Fields)| {
        Ok(encode(&value, options.get_or("encode_empty_table_as_object", true)?, 0)?.to_string())
    })
}

fn decode(lua: &Lua, json: Json, null: &mlua::Value) -> Outcome<mlua::Value> {
    let table = |entries: &mut dyn Iterator<Item = (Value, Json)>| {
        let table = lua.create_table()?;
        for (key, item) in entries {
            table.raw_set(Out(key), decode(lua, item, null)?)?;
        }
        Ok(mlua::Value::Table(table))
    };
    match json {
        Json::Null => Ok(null.clone()),
        Json::Bool(flag) => Ok(mlua::Value::Boolean(flag)),
        Json::Number(number) => Ok(mlua::Value::Number(number.as_f64().unwrap_or_default())),
        Json::String(text) => Ok(mlua::Value::String(lua.create_string(text)?)),
        Json::Array(items) => table(&mut (1_u32..).map(Value::from).zip(items)),
        Json::Object(fields) => table(&mut fields.into_iter().map(|(key, item)| (key.as_str().into(), item))),
    }
}

fn encode(value: &mlua::Value, empty_is_object: bool, depth: usize) -> Outcome<Json> {
    let inner = |value: &mlua::Value| encode(value, empty_is_object, depth + 1);
    Ok(match value {
        _ if value.is_nil() || value.is_null() => Json::Null,
        mlua::Value::Boolean(flag) => (*flag).into(),
        mlua::Value::Integer(number) => (*number).into(),
        mlua::Value::Number(number) if number.is_finite() => (*number).into(),
        mlua::Value::String(text) => text.to_string_lossy().into(),
        mlua::Value::Table(_) if depth == MAX_DEPTH => {
            return Err(Failure::coded(Code::TooLarge, "the table is too deep, or contains itself"));
        }
        mlua::Value::Table(table) => {
            let entries = Fields(Some(table.clone())).entries()?;
            if entries.len() == table.raw_len() && !(entries.is_empty() && empty_is_object) {
                Json::Array((1..=entries.len()).map(|index| inner(&table.raw_get(index)?)).collect::<Outcome<_>>()?)
            } else {
                let field = |(key, value): &(_, _)| Ok((read("a key", key)?, inner(value)?));
                Json::Object(entries.iter().map(field).collect::<Outcome<_>>()?)
            }
        }
        _ => return Err(Failure::new(format!("JSON cannot hold {}", describe(value)))),
    })
}
