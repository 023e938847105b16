//! `msg`.

mod schemas;

use footlight_base::Code;
use footlight_scene::Url;
use mlua::{MultiValue, Table, Value};
use ustr::Ustr;

use crate::bind::{Call, LooseName, LuaUrl, Module, read};
use crate::engine::{Caller, Engine};
use crate::sandbox::{Failure, Outcome};
use crate::values::{Addressee, stored_copy};

const MAX_MESSAGE_BYTES: usize = 2048;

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
    msg.add(
        "post(receiver, message_id, [message])",
        |call, (receiver, LooseName(id), body): (Addressee, _, Option<Table>)| {
            let body = body
                .map(|body| stored_copy(call.lua, body, Code::RefusedMessage, MAX_MESSAGE_BYTES))
                .transpose()?
                .unwrap_or_default();
            let body = schemas::conform(&call.log, id, body)?;
            Ok(call.post(call.resolve(&receiver)?, &id, body)?)
        },
    )
}

/// The default of a `go.property`, which each instance of the script resolves from its own address.
fn unresolved(text: &str) -> Outcome<Url> {
    let url = Url::default().resolve(text)?;
    let path = text.split('#').next().filter(|path| !path.is_empty()).map(Ustr::from);
    Ok(if url.socket.is_some() { url } else { Url { path, ..url } })
}

fn from_parts(call: &Call<Engine>, socket: &Value, path: &Value, fragment: &Value) -> Outcome<Url> {
    let own = call.own_url();
    if [socket, path, fragment].into_iter().all(Value::is_nil) {
        return Ok(own);
    }
    let named = |name, value| read::<Option<LooseName>>(name, value).map(|name| name.map(|name| name.0));
    let given_socket = named("socket", socket)?;
    if socket.is_string() && given_socket.is_some_and(|name| name.is_empty() || name.contains([':', '#'])) {
        call.log.refuse(Code::RefusedArgument, "a socket's name may not be empty, or hold `:` or `#`")?;
    }
    if given_socket.is_some() && path.is_nil() && !fragment.is_nil() {
        call.log.refuse(Code::RefusedArgument, "a url with a socket and a fragment needs a path")?;
    }
    let is_given = |name: &Ustr| !name.is_empty();
    let socket = given_socket.filter(is_given);
    let resolved = match named("path", path)?.filter(is_given) {
        Some(text) if path.is_string() && socket.is_none() => Some(own.resolve_path(&text)),
        None if socket.is_none() => own.path,
        exact => exact,
    };
    Ok(Url { socket: socket.or(own.socket), path: resolved, fragment: named("fragment", fragment)?.filter(is_given) })
}
