//! Reads the engine's own types out of Lua: vectors, quats, matrices, hashes and urls.
//!
//! Scripts make and read millions of these in a frame, and a call into Rust ends a compiled trace. So `vmath` values are
//! FFI structs, which LuaJIT keeps in registers, and hashes and urls are bare userdata. mlua cannot tell Rust the type
//! of either, so each starts with a tag. Three invariants make reading one safe:
//!
//! - All cdata and userdata that a script can hold has at least 8 bytes, so the tag can always be read.
//! - Tags are random for each process and no script can read one, so none can be forged.
//! - The layout after a tag is that of `math_types.lua` for a struct, and of [`plain::Contents`] for userdata.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use footlight_base::Code;
use footlight_scene::{Url, Value};
use footlight_stage::ObjectKey;
use glam::{Mat4, Quat, Vec3, Vec4};
use ustr::Ustr;

use super::arg::{Arg, Objection};
use super::{args, plain};

#[derive(Clone, Copy, Debug)]
pub struct Hash(pub Ustr);

/// What a hash's userdata holds.
#[derive(Clone, Copy)]
pub(crate) struct HashContents {
    pub name: Ustr,
    /// The object that last had this id.
    pub object: ObjectKey,
}

// SAFETY: it is a pointer and two 32-bit numbers, and a url has another kind.
unsafe impl plain::Contents for HashContents {
    const KIND: u64 = 0;
}

/// What `msg.url` makes.
#[derive(Clone, Copy, Debug)]
pub struct LuaUrl(pub Url);

// SAFETY: it is three pointers, and a hash has another kind.
unsafe impl plain::Contents for LuaUrl {
    const KIND: u64 = 1;
}

/// The tags are this number and the three after it. A script can make cdata of its own, such as `1LL`, so they
/// are random and lie in a field of random name: no script can learn one to forge a struct.
pub(crate) static FIRST_TAG: LazyLock<f64> = LazyLock::new(|| (RandomState::new().hash_one(()) >> 12) as f64);

#[derive(Clone, Copy)]
pub(crate) enum StructKind {
    Vector3,
    Vector4,
    Quat,
    Matrix4,
}

/// The numbers of a struct of this kind, of which it has `N`.
fn numbers<const N: usize>(value: &mlua::Value, kind: StructKind) -> Option<[f32; N]> {
    let mlua::Value::Other(_) = value else { return None };
    let tag = value.to_pointer().cast::<f64>();
    // SAFETY: the value is cdata, which `value` keeps alive. All cdata that scripts can get has 8 bytes or more.
    let is_of_kind = unsafe { tag.read_unaligned() } == *FIRST_TAG + f64::from(kind as u8);
    // SAFETY: only our own struct of this kind has that tag, and its `N` floats follow it.
    is_of_kind.then(|| unsafe { tag.add(1).cast::<[f32; N]>().read_unaligned() })
}

args! {
    Vec3, "a vector3", |value| numbers(value, StructKind::Vector3).map(Self::from_array), not_a_number;
    Vec4, "a vector4", |value| numbers(value, StructKind::Vector4).map(Self::from_array), not_a_number;
    Quat, "a quat", |value| numbers(value, StructKind::Quat).map(Self::from_array), not_a_number;
    Mat4, "a matrix4", |value| numbers(value, StructKind::Matrix4).map(|numbers| Self::from_cols_array(&numbers)),
        not_a_number;
    Hash, "a hash", |value| plain::of::<HashContents>(value).map(|contents| Self(contents.get().name));
    LuaUrl, "a url", |value| plain::of(value).map(std::cell::Cell::get);
}

/// Reads a vector, quat, matrix, hash or url.
pub(crate) fn engine_value(value: &mlua::Value) -> Option<Value> {
    (Vec3::read(value).map(Value::from))
        .or_else(|| Vec4::read(value).map(Value::from))
        .or_else(|| Quat::read(value).map(Value::from))
        .or_else(|| Mat4::read(value).map(Value::from))
        .or_else(|| Hash::read(value).map(|hash| Value::Hash(hash.0)))
        .or_else(|| LuaUrl::read(value).map(|url| Value::Url(url.0)))
}

/// Defold checks most vectors, quats and matrices that it is given for NaN.
pub(crate) fn not_a_number(value: &mlua::Value) -> Option<Objection> {
    let has_nan = match engine_value(value)? {
        Value::Matrix4(matrix) => matrix.is_nan(),
        mut other => other.components_mut().iter().any(|number| number.is_nan()),
    };
    has_nan.then(|| (Code::NotANumber, "holds NaN".into()))
}
