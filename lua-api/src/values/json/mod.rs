//! `json`, by the rules of lua-cjson, which Defold uses. They are looser than the standard's.

mod decode;
mod encode;

use mlua::{Lua, Value};

use crate::bind::{Bytes, Fields, Lax, Module, Truthy, Written};
use crate::sandbox::Outcome;

const MAX_DEPTH: usize = 1000;

pub fn install(lua: &Lua) -> Outcome {
    let json = Module::new(lua, "json", ())?;
    json.set("null", Value::NULL)?;
    json.add("decode(text, [options])", |call, (Bytes(text), Lax(options)): (_, Lax<Fields>)| {
        let Truthy(keeps_null) = options.get("decode_null_as_userdata")?;
        decode::decode(call.lua, &text, if keeps_null { Value::NULL } else { Value::Nil })
    })?;
    json.add("encode(value, [options])", |call, (Written(value), Lax(options)): (Written<Value>, Lax<Fields>)| {
        let Truthy(empty_is_object) = options.get_or("encode_empty_table_as_object", Truthy(true))?;
        Ok(call.lua.create_string(encode::encode(call.lua, &value, empty_is_object)?)?)
    })
}
