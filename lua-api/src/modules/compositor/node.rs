//! A displayable in Lua, where each property is a field.

use std::ffi::{c_int, c_void};

use footlight_tree::{Displayable, Kind, Prop};
use glam::{Mat4, Vec3, Vec4};
use mlua::{AnyUserData, IntoLua, LightUserData, Lua, LuaString, MetaMethod, Table, UserData, UserDataMethods, Value};

use super::builders;
use super::builders::Methods;
use super::matrix::LuaMatrix;
use crate::bind::{Arg, Hash, args, name_in, read};
use crate::sandbox::{Outcome, run_prelude};

/// No property takes lists that are nested deeper.
const MAX_LIST_DEPTH: usize = 3;

pub struct LuaNode(pub Displayable);

args! {
    LuaNode, "a node, or an image's path", |value| match value {
        Value::String(path) => Displayable::named(&path.to_string_lossy()).ok().map(Self),
        _ => value.as_userdata()?.borrow::<Self>().ok().map(|node| Self(node.0.clone())),
    };
    Prop, "a number, boolean, string, vector, matrix or node, or a list of them", |value| prop_of(value, 0);
}

fn prop_of(value: &Value, depth: usize) -> Option<Prop> {
    match value {
        Value::Integer(_) | Value::Number(_) => f32::read(value).map(Prop::Number),
        Value::Boolean(flag) => Some(Prop::Flag(*flag)),
        Value::String(text) => Some(Prop::Text(text.to_string_lossy())),
        Value::Table(list) if depth < MAX_LIST_DEPTH && list.pairs::<Value, Value>().count() == list.raw_len() => {
            list.sequence_values().map(|item| prop_of(&item.ok()?, depth + 1)).collect()
        }
        _ => (LuaNode::read(value).map(|node| node.0.into()))
            .or_else(|| LuaMatrix::read(value).map(|matrix| matrix.0.into()))
            .or_else(|| Vec3::read(value).map(Prop::from))
            .or_else(|| Vec4::read(value).map(Prop::from))
            .or_else(|| Mat4::read(value).map(Prop::from))
            .or_else(|| Hash::read(value).map(|name| name.0.as_str().into())),
    }
}

fn to_lua(lua: &Lua, prop: &Prop) -> mlua::Result<Value> {
    match prop {
        Prop::Flag(flag) => flag.into_lua(lua),
        Prop::Number(number) => number.into_lua(lua),
        Prop::Text(text) => text.as_str().into_lua(lua),
        Prop::List(items) => {
            let list = lua.create_table_with_capacity(items.len(), 0)?;
            for item in items.iter() {
                list.raw_push(to_lua(lua, item)?)?;
            }
            list.into_lua(lua)
        }
        Prop::Matrix(matrix) => LuaMatrix(matrix.clone()).into_lua(lua),
        Prop::Node(node) => LuaNode(node.clone()).into_lua(lua),
        _ => Ok(Value::Nil),
    }
}

/// Sets a property, or unsets it for nil.
pub(super) fn assign(lua: &Lua, node: &Displayable, name: &str, value: &Value) -> Outcome {
    let prop = match (name, value) {
        (_, &Value::Number(number)) if node.change_number(name, number as f32) => return Ok(()),
        (_, Value::Nil) => return Ok(node.unset(name)?),
        ("mesh", _) if node.kind() == Kind::Model => builders::read_mesh(&read(name, value)?)?.into(),
        ("layers", _) => builders::read_layers(read(name, value)?)?,
        ("blend", Value::String(mode)) => {
            super::own_blend_mode(lua, &mode.to_str()?).map_or_else(|| read(name, value), Ok)?
        }
        ("text", _) => Prop::Text(read(name, value)?),
        _ => read(name, value)?,
    };
    Ok(node.set(name, prop)?)
}

/// Puts `nodes.lua` before the metamethod that sets a node's properties.
pub(super) fn install_fast_path(lua: &Lua) -> Outcome {
    extern "C" fn change(node: &Displayable, index: c_int, number: f32) -> c_int {
        node.change_position(index as usize, number).into()
    }
    let address_of = lua.create_function(|_, node: AnyUserData| {
        node.borrow_scoped(|LuaNode(node)| LightUserData(std::ptr::from_ref(node).cast_mut().cast()))
    })?;
    let sample = lua.create_userdata(LuaNode(Displayable::new(Kind::Solid)))?;
    // SAFETY: the stack holds the userdata, which has a metatable, and that takes its place.
    let metatable: Table = unsafe {
        lua.exec_raw(sample, |state| {
            mlua::ffi::lua_getmetatable(state, -1);
            mlua::ffi::lua_replace(state, -2);
        })?
    };
    let ffi: Table = lua.named_registry_value("ffi")?;
    let arguments = (metatable, ffi, Displayable::POSITIONS, LightUserData(change as *mut c_void), address_of);
    run_prelude(lua, include_str!("../../../lua/nodes.lua"), arguments)
}

impl UserData for LuaNode {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Index, |lua, Self(node), name: LuaString| {
            match Methods::find(lua, node.kind(), &name) {
                Some(method) => Ok(method),
                None => node
                    .get(&name_in(&name))
                    .map_err(|error| mlua::Error::external(Methods::suggest(lua, node.kind(), error.into())))?
                    .map_or(Ok(Value::Nil), |prop| to_lua(lua, &prop)),
            }
        });
        methods.add_meta_method(MetaMethod::NewIndex, |lua, Self(node), (name, value): (LuaString, Value)| {
            Ok(assign(lua, node, &name_in(&name), &value)?)
        });
        methods.add_meta_method(MetaMethod::Eq, |_, Self(node), other: Value| {
            Ok(Self::read(&other).is_some_and(|other| other.0 == *node))
        });
        methods.add_meta_method(MetaMethod::ToString, |_, Self(node), ()| Ok(format!("{node:?}")));
    }
}
