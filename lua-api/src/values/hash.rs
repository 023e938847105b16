//! Hashes. There is one userdata for each name, so that they work as table keys.

use footlight_stage::ObjectKey;
use mlua::{Function, Lua, Table, Value};
use ustr::Ustr;

use super::out;
use crate::bind::{Bytes, Call, Hash, HashContents, LooseName, Module, plain};
use crate::sandbox::Outcome;

struct Hashes {
    /// This weak table holds the hashes that are in use, by the address of each one's name.
    in_use: Table,
    metatable: Table,
}

/// Returns the function that finds a name's hash.
pub(super) fn install(lua: &Lua) -> Outcome<Function> {
    let in_use = lua.create_table()?;
    let globals = Module::globals(lua, ());
    in_use.set_metatable(Some(lua.create_table_from([("__mode", "v")])?))?;
    let metatable = super::url::metatable(lua)?;
    metatable.set(
        "__tostring",
        globals.function("tostring(hash)", |_, (hash,): (Hash,)| Ok(format!("hash: [{}]", hash.0)))?,
    )?;
    for (name, is_less) in [("__lt", u64::lt as fn(&u64, &u64) -> bool), ("__le", u64::le)] {
        let compare =
            move |_: &Call<()>, (a, b): (Hash, Hash)| Ok(is_less(&murmur(a.0.as_bytes()), &murmur(b.0.as_bytes())));
        metatable.set(name, globals.function("compare(left, right)", compare)?)?;
    }
    lua.set_app_data(Hashes { in_use, metatable });

    globals.add("hash_to_hex(hash)", |_, (hash,): (Hash,)| Ok(format!("{:016x}", murmur(hash.0.as_bytes()))))?;
    globals.add("hashmd5(text)", |_, (Bytes(text),)| Ok(format!("{:x}", md5::compute(text))))?;
    globals.function("hash(name)", |_, (LooseName(name),)| Ok(out(name)))
}

pub(super) fn intern(lua: &Lua, name: Ustr) -> mlua::Result<Value> {
    intern_id(lua, name, ObjectKey::default())
}

/// Returns the hash of a name. A new one starts out knowing that it is the id of `object`.
pub(crate) fn intern_id(lua: &Lua, name: Ustr, object: ObjectKey) -> mlua::Result<Value> {
    let hashes = lua.app_data_ref::<Hashes>().ok_or_else(|| mlua::Error::runtime("this state has no hashes"))?;
    let key = name.as_char_ptr() as usize as f64;
    match hashes.in_use.raw_get(key)? {
        Value::Nil => plain::create_in(lua, &hashes.in_use, key, &hashes.metatable, HashContents { name, object }),
        known => Ok(known),
    }
}

/// MurmurHash2 in 64 bits, in the incremental form that mixes in the tail and the length as whole words.
pub(super) fn murmur(bytes: &[u8]) -> u64 {
    const MULTIPLIER: u64 = 0xc6a4_a793_5bd1_e995;
    let scramble = |word: u64| word ^ (word >> 47);
    let mix = |hash: u64, word: u64| {
        hash.wrapping_mul(MULTIPLIER) ^ scramble(word.wrapping_mul(MULTIPLIER)).wrapping_mul(MULTIPLIER)
    };
    let (words, tail) = bytes.as_chunks::<8>();
    let tail = tail.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
    let words = words.iter().map(|word| u64::from_le_bytes(*word)).chain([tail, bytes.len() as u64]);
    scramble(scramble(words.fold(0, mix)).wrapping_mul(MULTIPLIER))
}
