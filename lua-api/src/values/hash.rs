//! Hashes. There is one userdata for each name, so that they work as table keys.

use mlua::{Function, Lua, MetaMethod, Table, UserData, UserDataMethods, Value};
use ustr::Ustr;

use super::out;
use crate::bind::{Arg, Module, read};
use crate::{Outcome, args};

#[derive(Clone, Copy, Debug)]
pub struct Hash(pub Ustr);

args! {
    Hash, "a hash", |value| value.as_userdata()?.borrow::<Self>().ok().map(|hash| *hash);
}

impl UserData for Hash {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::ToString, |_, hash, ()| Ok(format!("hash: [{}]", hash.0)));
        methods.add_meta_function(MetaMethod::Concat, super::url::concatenate);
    }
}

/// The hashes that are in use, by name.
struct Interned(Table);

/// Returns the table of hashes, and the function that adds to it.
pub(super) fn install(lua: &Lua) -> Outcome<(Table, Function)> {
    let hashes = lua.create_table()?;
    hashes.set_metatable(Some(lua.create_table_from([("__mode", "v")])?))?;
    lua.set_app_data(Interned(hashes.clone()));
    let globals = Module::globals(lua, ());
    globals.add("hash_to_hex(hash)", |_, (hash,): (Hash,)| Ok(format!("{:016x}", murmur(hash.0.as_bytes()))))?;
    let intern = globals.function("hash(name)", |_, (name,): (Value,)| {
        Ok(out(String::read(&name).map_or_else(|| read("name", &name), |text| Ok(Ustr::from(&text)))?))
    })?;
    Ok((hashes, intern))
}

pub(super) fn intern(lua: &Lua, name: Ustr) -> mlua::Result<Value> {
    let hashes = lua.app_data_ref::<Interned>().ok_or_else(|| mlua::Error::runtime("this state has no hashes"))?;
    let key = lua.create_string(name.as_str())?;
    let mut hash: Value = hashes.0.raw_get(&key)?;
    if hash.is_nil() {
        hash = Value::UserData(lua.create_userdata(Hash(name))?);
        hashes.0.raw_set(key, &hash)?;
    }
    Ok(hash)
}

/// MurmurHash2 in 64 bits, in the incremental form that mixes in the tail and the length as whole words.
fn murmur(bytes: &[u8]) -> u64 {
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
