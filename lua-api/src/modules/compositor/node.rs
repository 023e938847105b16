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

/// This weak table has the address of the node in each userdata that the fast path knows.
struct Addresses(Table);

/// Makes a node known to the fast path, and returns its address.
///
/// The constructors do so at once. If it were left to the first move, the loop that makes it would never be compiled.
pub(super) fn remember(lua: &Lua, userdata: &AnyUserData) -> mlua::Result<f64> {
    let address = userdata.borrow_scoped(|LuaNode(node)| std::ptr::from_ref(node).expose_provenance() as f64)?;
    if let Some(addresses) = lua.app_data_ref::<Addresses>() {
        addresses.0.raw_set(userdata, address)?;
    }
    Ok(address)
}

/// Puts `nodes.lua` before the metamethod that sets a node's properties.
pub(super) fn install_fast_path(lua: &Lua) -> Outcome {
    /// # Safety
    /// `address` must be one from [`remember`], of a userdata that is alive.
    unsafe extern "C" fn change(address: f64, index: c_int, number: f32) -> c_int {
        // SAFETY: the caller promises it.
        let node = unsafe { &*std::ptr::with_exposed_provenance::<Displayable>(address as i64 as usize) };
        let set = |name: &&str| node.set(name, number).is_ok();
        (node.change_position(index as usize, number) || Displayable::POSITIONS.get(index as usize).is_some_and(set))
            .into()
    }
    let addresses = lua.create_table()?;
    addresses.set_metatable(Some(lua.create_table_from([("__mode", "k")])?))?;
    lua.set_app_data(Addresses(addresses.clone()));
    let sample = lua.create_userdata(LuaNode(Displayable::new(Kind::Solid)))?;
    // SAFETY: the stack holds the userdata, which has a metatable, and that takes its place.
    let metatable: Table = unsafe {
        lua.exec_raw(sample, |state| {
            mlua::ffi::lua_getmetatable(state, -1);
            mlua::ffi::lua_replace(state, -2);
        })?
    };
    let remember_later = lua.create_function(|lua, node: AnyUserData| remember(lua, &node))?;
    let ffi: Table = lua.named_registry_value("ffi")?;
    let arguments =
        (metatable, ffi, Displayable::POSITIONS, LightUserData(change as *mut c_void), addresses, remember_later);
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
