//! Addresses.

use footlight_formats::Result;
use footlight_scene::Url;
use mlua::{MetaMethod, UserData, UserDataFields, UserDataMethods, Value};
use ustr::Ustr;

use super::{Hash, out};
use crate::args;
use crate::bind::{Arg, read};

/// What `msg.url` makes.
#[derive(Clone, Copy, Debug)]
pub struct LuaUrl(pub Url);

type Part = fn(&mut Url) -> &mut Option<Ustr>;

impl UserData for LuaUrl {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        let parts: [(&str, Part); 3] =
            [("socket", |url| &mut url.socket), ("path", |url| &mut url.path), ("fragment", |url| &mut url.fragment)];
        for (name, part) in parts {
            fields.add_field_method_get(name, move |_, url| Ok(part(&mut url.0.clone()).map(out)));
            fields.add_field_method_set(name, move |_, url, value: Value| {
                *part(&mut url.0) = read(name, &value)?;
                Ok(())
            });
        }
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, url, ()| Ok(format!("url: [{}]", url.0)));
        methods.add_meta_function(MetaMethod::Concat, concatenate);
        methods.add_meta_method(MetaMethod::Eq, |_, url, other: Value| {
            Ok(Self::read(&other).is_some_and(|other| other.0 == url.0))
        });
    }
}

/// In a concatenation, Defold shows a hash or a url without the name of its type.
pub(super) fn concatenate(_: &mlua::Lua, (left, right): (Value, Value)) -> mlua::Result<String> {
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
    Text(mlua::LuaString),
    /// An object's id.
    Id(Ustr),
    Url(Url),
}

args! {
    LuaUrl, "a url", |value| value.as_userdata()?.borrow::<Self>().ok().map(|url| *url);
    Addressee, "a string, a hash or a url", |value| match value {
        Value::String(text) => Some(Self::Text(text.clone())),
        _ => Hash::read(value).map(|id| Self::Id(id.0)).or_else(|| LuaUrl::read(value).map(|url| Self::Url(url.0))),
    };
}

impl Addressee {
    /// What it means to the script at `own`.
    pub fn resolve(&self, own: Url) -> Result<Url> {
        match self {
            Self::Text(text) => own.resolve(&String::from_utf8_lossy(&text.as_bytes())),
            Self::Id(id) => Ok(Url { socket: own.socket, path: Some(*id), fragment: None }),
            Self::Url(url) => Ok(Url { socket: url.socket.or(own.socket), ..*url }),
        }
    }
}
