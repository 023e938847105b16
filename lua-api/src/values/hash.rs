//! Hashes. There is one userdata for each name, so that they work as table keys.

use footlight_stage::ObjectKey;
use mlua::{Function, Lua, Table, Value};
use ustr::Ustr;

use super::out;
use crate::bind::{Bytes, Call, Hash, HashContents, LooseName, Module, plain};
use crate::sandbox::Outcome;

const PAGE_BYTES: usize = 4096;
/// No two names lie closer than this, since each is a hash, a length, and text that is padded to a word.
const NAME_BYTES: usize = size_of::<(u64, usize, u8)>();

struct Hashes {
    /// This weak table holds a weak list for each page of names that has a hash in use. Each hash keeps its list alive.
    ///
    /// Names that are made in a row lie side by side, and so do their hashes here. One table of them all would cost each new
    /// id several cache misses.
    pages: Table,
    weak_values: Table,
    metatable: Table,
}

/// Returns the function that finds a name's hash.
pub(super) fn install(lua: &Lua) -> Outcome<Function> {
    let (pages, weak_values) = (lua.create_table()?, lua.create_table_from([("__mode", "v")])?);
    let globals = Module::globals(lua, ());
    pages.set_metatable(Some(weak_values.clone()))?;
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
    lua.set_app_data(Hashes { pages, weak_values, metatable });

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
    let address = name.as_char_ptr() as usize;
    let (page, index) = (hashes.page(lua, address / PAGE_BYTES)?, address % PAGE_BYTES / NAME_BYTES + 1);
    match page.raw_get(index)? {
        Value::Nil => plain::create_in(lua, &page, index, &hashes.metatable, HashContents { name, object }),
        known => Ok(known),
    }
}

impl Hashes {
    fn page(&self, lua: &Lua, number: usize) -> mlua::Result<Table> {
        if let Value::Table(known) = self.pages.raw_get(number as f64)? {
            return Ok(known);
        }
        let page = lua.create_table_with_capacity(PAGE_BYTES.div_ceil(NAME_BYTES), 0)?;
        page.set_metatable(Some(self.weak_values.clone()))?;
        self.pages.raw_set(number as f64, &page)?;
        Ok(page)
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
