//! Reads and makes the FFI structs of `math_types.lua`.

use std::hash::{BuildHasher, RandomState};

use footlight_base::Code;
use footlight_scene::Value;
use mlua::{Function, Lua, MetaMethod, Table, UserData, UserDataMethods};

use crate::bind::{FIRST_TAG, StructKind, args, refuse};
use crate::sandbox::{Failure, Outcome, run_prelude};

/// The constructor of each [`StructKind`], in that order.
struct Constructors([Function; 4]);

pub(super) fn install(lua: &Lua) -> Outcome<Table> {
    let ffi: Table = lua.globals().get("ffi")?;
    // LuaJIT's own tables of C types hang from the library, and must outlive the sandbox's removal of it.
    lua.set_named_registry_value("ffi", &ffi)?;
    let tag_field = format!("tag_{:x}", RandomState::new().hash_one(()));
    let refuse = lua.create_function(|lua, (code, why): (String, String)| {
        Ok(refuse(lua, Code::named(&code).unwrap_or(Code::RefusedArgument), why)?)
    })?;
    let types: Table =
        run_prelude(lua, include_str!("../../lua/math_types.lua"), (ffi, *FIRST_TAG, tag_field, refuse))?;
    lua.set_named_registry_value("math_types", &types)?;
    let constructors = [types.get("vector3")?, types.get("vector4")?, types.get("quat")?, types.get("matrix4")?];
    lua.set_app_data(Constructors(constructors));
    Ok(types)
}

args! {
    Samples, "a vmath.vector", |value| value.as_userdata()?.borrow::<Self>().ok().map(|samples| samples.clone());
}

pub(super) fn create(lua: &Lua, value: &Value) -> mlua::Result<mlua::Value> {
    let all = lua.app_data_ref::<Constructors>().ok_or_else(|| mlua::Error::runtime("this state has no vmath"))?;
    let constructor = |kind| &all.0[kind as usize];
    match value {
        Value::Vector3(v) => constructor(StructKind::Vector3).call((v.x, v.y, v.z)),
        Value::Vector4(v) => constructor(StructKind::Vector4).call((v.x, v.y, v.z, v.w)),
        Value::Quat(q) => constructor(StructKind::Quat).call((q.x, q.y, q.z, q.w)),
        Value::Matrix4(matrix) => {
            let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = matrix.to_cols_array();
            constructor(StructKind::Matrix4).call((a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p))
        }
        _ => Ok(mlua::Value::Nil),
    }
}

/// What `vmath.vector` makes: any number of floats.
#[derive(Clone, Debug)]
pub struct Samples(pub Vec<f32>);

impl Samples {
    fn index(&self, position: usize) -> Outcome<usize> {
        let index = position.checked_sub(1).filter(|&index| index < self.0.len());
        index.ok_or_else(|| Failure::new(format!("the vector has items 1 to {}, not {position}", self.0.len())))
    }
}

impl UserData for Samples {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Len, |_, samples, ()| Ok(samples.0.len()));
        methods.add_meta_method(MetaMethod::ToString, |_, samples, ()| {
            Ok(format!("vmath.vector (size: {})", samples.0.len()))
        });
        methods.add_meta_method(MetaMethod::Index, |_, samples, position| Ok(samples.0[samples.index(position)?]));
        methods.add_meta_method_mut(MetaMethod::NewIndex, |_, samples, (position, number)| {
            let index = samples.index(position)?;
            samples.0[index] = number;
            Ok(())
        });
    }
}
