//! Addresses.

use footlight_base::{Code, Result};
use footlight_scene::Url;
use mlua::{IntoLua, Lua, Table, Value};
use ustr::Ustr;

use super::out;
use crate::bind::{Arg, Hash, LooseName, LuaUrl, Module, args, describe, plain, read, refuse};
use crate::sandbox::{Failure, Outcome};

struct Metatable(Table);

impl IntoLua for LuaUrl {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        let metatable =
            lua.app_data_ref::<Metatable>().ok_or_else(|| mlua::Error::runtime("this state has no urls"))?;
        plain::create(lua, &metatable.0, self)
    }
}

pub(super) fn install(lua: &Lua) -> Outcome {
    let methods = Module::of_table(lua, metatable(lua)?, "url:", ());
    methods.add("__index(self, key)", |_, (LuaUrl(mut url), key)| Ok(part_of(&mut url, &key)?.map(out)))?;
    methods.add("__newindex(self, key, value)", |_, (this, key, part): (_, _, Option<LooseName>)| {
        let LuaUrl(mut url) = read("self", &this)?;
        *part_of(&mut url, &key)? = part.map(|name| name.0);
        if let Some(contents) = plain::of(&this) {
            contents.set(LuaUrl(url));
        }
        Ok(())
    })?;
    methods.add("__eq(self, other)", |_, (LuaUrl(ours), LuaUrl(theirs))| Ok(ours == theirs))?;
    methods.add("__tostring(self)", |_, (LuaUrl(url),)| Ok(format!("url: [{url}]")))?;
    lua.set_app_data(Metatable(methods.table));
    Ok(())
}

fn part_of<'a>(url: &'a mut Url, key: &Value) -> Outcome<&'a mut Option<Ustr>> {
    match Ustr::read(key).unwrap_or_default().as_str() {
        "socket" => Ok(&mut url.socket),
        "path" => Ok(&mut url.path),
        "fragment" => Ok(&mut url.fragment),
        _ => Err(Failure::new(format!("its fields are socket, path and fragment, and not {}", describe(key)))),
    }
}

/// In a concatenation, Defold shows a hash or a url without the name of its type.
pub(super) fn concatenate(lua: &Lua, (left, right): (Value, Value)) -> mlua::Result<String> {
    if LuaUrl::read(&left).is_some() {
        refuse(lua, Code::RefusedArgument, "a url can only follow a string in a concatenation")?;
    }
    let text = |value: &Value| match (Hash::read(value), LuaUrl::read(value)) {
        (Some(hash), _) => Ok(format!("[{}]", hash.0)),
        (_, Some(url)) => Ok(format!("[{}]", url.0)),
        _ => value.to_string(),
    };
    Ok(text(&left)? + &text(&right)?)
}

/// Any of the ways in which a script can name an object or a component.
#[derive(Clone, Debug)]
pub enum Addressee {
    Text(Ustr),
    /// An object's id.
    Id(Ustr),
    Url(Url),
}

args! {

    Addressee, "a string, a hash or a url", |value| match value {
        Value::String(_) => Ustr::read(value).map(Self::Text),
        Value::Integer(_) | Value::Number(_) => LooseName::read(value).map(|name| Self::Text(name.0)),
        _ => Hash::read(value).map(|id| Self::Id(id.0)).or_else(|| LuaUrl::read(value).map(|url| Self::Url(url.0))),
    };
}

impl Addressee {
    /// Returns the url that the address means to the script at `own`.
    pub fn resolve(&self, own: Url) -> Result<Url> {
        match self {
            Self::Text(text) => own.resolve(text),
            Self::Id(id) => Ok(Url { socket: own.socket, path: Some(*id), fragment: None }),
            Self::Url(url) => Ok(Url { socket: url.socket.or(own.socket), ..*url }),
        }
    }
}

/// Makes a metatable. Scripts get an empty table in its place, which serves to tell one type from another.
pub(super) fn metatable(lua: &Lua) -> mlua::Result<Table> {
    let metatable = lua.create_table_from([("__metatable", lua.create_table()?)])?;
    metatable.set("__concat", lua.create_function(concatenate)?).map(|()| metatable)
}
