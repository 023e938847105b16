//! Reads and makes the FFI structs of `math_types.lua`.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use footlight_scene::Value;
use glam::{Mat4, Quat, Vec3, Vec4};
use mlua::{Function, Lua, MetaMethod, Table, UserData, UserDataMethods};

use crate::state::run_prelude;
use crate::{Failure, Outcome, args};

/// The tags are this number and the three after it. A script can make cdata of its own, such as `1LL`, so they
/// are random and lie in a field of random name: no script can learn one to forge a struct.
static FIRST_TAG: LazyLock<f64> = LazyLock::new(|| (RandomState::new().hash_one(()) >> 12) as f64);

#[derive(Clone, Copy)]
enum Kind {
    Vector3,
    Vector4,
    Quat,
    Matrix4,
}

/// By [`Kind`].
struct Constructors([Function; 4]);

pub(super) fn install(lua: &Lua) -> Outcome<Table> {
    let ffi: Table = lua.globals().get("ffi")?;
    // LuaJIT's own tables of C types hang from the library, and must outlive the sandbox's removal of it.
    lua.set_named_registry_value("ffi", &ffi)?;
    let tag_field = format!("tag_{:x}", RandomState::new().hash_one(()));
    let types: Table = run_prelude(lua, include_str!("../../lua/math_types.lua"), (ffi, *FIRST_TAG, tag_field))?;
    lua.set_named_registry_value("math_types", &types)?;
    let constructors = [types.get("vector3")?, types.get("vector4")?, types.get("quat")?, types.get("matrix4")?];
    lua.set_app_data(Constructors(constructors));
    Ok(types)
}

/// The numbers of a struct of this kind, of which it has `N`.
fn numbers<const N: usize>(value: &mlua::Value, kind: Kind) -> Option<[f32; N]> {
    let mlua::Value::Other(_) = value else { return None };
    let tag = value.to_pointer().cast::<f64>();
    // SAFETY: the value is cdata, which `value` keeps alive. All cdata that scripts can get has 8 bytes or more.
    let is_of_kind = unsafe { tag.read_unaligned() } == *FIRST_TAG + f64::from(kind as u8);
    // SAFETY: only our own struct of this kind has that tag, and its `N` floats follow it.
    is_of_kind.then(|| unsafe { tag.add(1).cast::<[f32; N]>().read_unaligned() })
}

args! {
    Vec3, "a vector3", |value| numbers(value, Kind::Vector3).map(Self::from_array);
    Vec4, "a vector4", |value| numbers(value, Kind::Vector4).map(Self::from_array);
    Quat, "a quat", |value| numbers(value, Kind::Quat).map(Self::from_array);
    Mat4, "a matrix4", |value| numbers(value, Kind::Matrix4).map(|numbers| Self::from_cols_array(&numbers));
    Samples, "a vmath.vector", |value| value.as_userdata()?.borrow::<Self>().ok().map(|samples| samples.clone());
}

pub(super) fn read(value: &mlua::Value) -> Option<Value> {
    use crate::bind::Arg;
    (Vec3::read(value).map(Value::from))
        .or_else(|| Vec4::read(value).map(Value::from))
        .or_else(|| Quat::read(value).map(Value::from))
        .or_else(|| Mat4::read(value).map(Value::from))
}

pub(super) fn create(lua: &Lua, value: &Value) -> mlua::Result<mlua::Value> {
    let all = lua.app_data_ref::<Constructors>().ok_or_else(|| mlua::Error::runtime("this state has no vmath"))?;
    let constructor = |kind| &all.0[kind as usize];
    match value {
        Value::Vector3(v) => constructor(Kind::Vector3).call((v.x, v.y, v.z)),
        Value::Vector4(v) => constructor(Kind::Vector4).call((v.x, v.y, v.z, v.w)),
        Value::Quat(q) => constructor(Kind::Quat).call((q.x, q.y, q.z, q.w)),
        Value::Matrix4(matrix) => {
            let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = matrix.to_cols_array();
            constructor(Kind::Matrix4).call((a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p))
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
