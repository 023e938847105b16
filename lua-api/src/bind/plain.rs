//! Userdata that holds a few plain words in Lua's own memory. One of mlua's also takes a table and a box.

use std::cell::Cell;
use std::ffi::c_void;
use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use mlua::{Lua, Table, Value, ffi};

/// Random, so that no other userdata starts with a tag.
static FIRST_TAG: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(()));

/// # Safety
/// No two types may have the same `KIND`, and none may need more alignment than the 8 bytes that LuaJIT gives.
pub(crate) unsafe trait Contents: Copy + 'static {
    const KIND: u64;
}

#[repr(C)]
struct Tagged<T> {
    tag: u64,
    contents: Cell<T>,
}

/// # Safety
/// `memory` must be that of a userdata which outlives the result.
#[inline]
pub(crate) unsafe fn at<'a, T: Contents>(memory: *const c_void) -> Option<&'a Cell<T>> {
    // SAFETY: scripts cannot make userdata, and mlua's and ours are aligned and have 8 bytes or more. Only `create`
    // writes a tag, and what follows it is of that tag's type.
    unsafe { (memory.cast::<u64>().read() == *FIRST_TAG ^ T::KIND).then(|| &(*memory.cast::<Tagged<T>>()).contents) }
}

pub(crate) fn of<T: Contents>(value: &Value) -> Option<&Cell<T>> {
    // SAFETY: it is a userdata, which `value` keeps alive.
    unsafe { at(value.as_userdata()?.to_pointer()) }
}

pub(crate) fn create<T: Contents>(lua: &Lua, metatable: &Table, contents: T) -> mlua::Result<Value> {
    // SAFETY: the stack holds the metatable, and has room for one more value.
    unsafe { lua.exec_raw(metatable, |state| push(state, contents)) }
}

/// Does as [`create`], and also stores the result in `list`, which it keeps alive. One protected call costs half of what two do.
pub(crate) fn create_in<T: Contents>(
    lua: &Lua,
    list: &Table,
    index: usize,
    metatable: &Table,
    contents: T,
) -> mlua::Result<Value> {
    // SAFETY: the stack holds the list and the metatable, and has room for one more value.
    unsafe {
        lua.exec_raw((list, metatable), |state| {
            push(state, contents);
            ffi::lua_pushvalue(state, -1);
            ffi::lua_rawseti(state, -3, index as _);
            ffi::lua_insert(state, -2);
            ffi::lua_setfenv(state, -2);
        })
    }
}

/// Puts a new userdata in place of the metatable that is on top of the stack.
///
/// # Safety
/// The call must be protected, with room on the stack for one more value.
unsafe fn push<T: Contents>(state: *mut ffi::lua_State, contents: T) {
    // SAFETY: the memory is as large and as aligned as its contents, which need no drop.
    unsafe {
        let memory = ffi::lua_newuserdata(state, size_of::<Tagged<T>>()).cast::<Tagged<T>>();
        memory.write(Tagged { tag: *FIRST_TAG ^ T::KIND, contents: Cell::new(contents) });
        ffi::lua_insert(state, -2);
        ffi::lua_setmetatable(state, -2);
    }
}
