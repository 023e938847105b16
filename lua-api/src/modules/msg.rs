//! `msg`.

use footlight_scene::{Message, Url};
use mlua::{MultiValue, Table, Value};
use ustr::Ustr;

use crate::bind::{Call, LuaUrl, Module, read};
use crate::engine::{Caller, Engine};
use crate::sandbox::{Failure, Outcome};
use crate::values::{Addressee, from_lua};

pub fn install(msg: &Module<Engine>) -> Outcome {
    msg.add("url([socket], [path], [fragment])", |call, mut values: MultiValue| {
        let url = match values.make_contiguous() {
            [] | [Value::Nil] => call.own_url(),
            [Value::String(text)] if call.caller.get() == Caller::Nobody => unresolved(&text.to_string_lossy())?,
            [addressee] => call.resolve(&read("url", addressee)?)?,
            [socket, path, fragment] => from_parts(call, socket, path, fragment)?,
            _ => return Err(Failure::new("it takes nothing, an address, or (socket, path, fragment)")),
        };
        Ok(LuaUrl(url))
    })?;
    msg.add("post(receiver, message_id, [message])", |call, (receiver, id, body): (Addressee, Ustr, Option<Table>)| {
        let body = from_lua(&body.map_or(Value::Nil, Value::Table))?;
        let message =
            Message { sender: call.own_url(), receiver: call.resolve(&receiver)?, id, body, posted_at: call.line() };
        Ok(call.scene().post(message)?)
    })
}

/// The default of a `go.property`, which each instance of the script resolves from its own address.
fn unresolved(text: &str) -> Outcome<Url> {
    let url = Url::default().resolve(text)?;
    let path = text.split('#').next().filter(|path| !path.is_empty()).map(Ustr::from);
    Ok(if url.socket.is_some() { url } else { Url { path, ..url } })
}

fn from_parts(call: &Call<Engine>, socket: &Value, path: &Value, fragment: &Value) -> Outcome<Url> {
    let named = |name, value| read::<Option<Ustr>>(name, value).map(|name| name.filter(|name| !name.is_empty()));
    let own = call.own_url();
    let socket = named("socket", socket)?;
    let resolved = match named("path", path)? {
        Some(text) if path.is_string() && socket.is_none() => Some(own.resolve_path(&text)),
        None if socket.is_none() => own.path,
        exact => exact,
    };
    Ok(Url { socket: socket.or(own.socket), path: resolved, fragment: named("fragment", fragment)? })
}
