//! Holds a Lua state to its limit of memory, whichever allocator it has.
//!
//! LuaJIT keeps 47 bits of a pointer, and Linux on Arm hands out 48. Where Rust's allocator starts with such an address,
//! mlua leaves the state to LuaJIT's own, which stays low, and sets no limit on it. [`Meter`] is the limit there.

use std::cell::Cell;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::rc::Rc;

use footlight_base::Code;
use mlua::{Lua, ffi};

use super::failure::{Failure, Outcome};

const POINTER_BITS: u32 = 47;
/// mlua makes a few small blocks where it cannot take an error, so those have this much room over the limit.
const SMALL_BLOCK: usize = 128;
const ROOM_FOR_SMALL_BLOCKS: usize = 1 << 16;

/// Returns a meter where the state needs one. The limit holds while that lives.
pub(crate) fn limit_memory(lua: &Lua, bytes: usize) -> Outcome<Option<Rc<Meter>>> {
    if lua.set_memory_limit(bytes).is_err() {
        return Meter::install(lua, bytes).map(Some);
    }
    // An allocator may keep its large blocks far from its small ones.
    let large = std::hint::black_box(Vec::<u8>::with_capacity(64 << 20));
    if large.as_ptr() as u64 >> POINTER_BITS != 0 {
        return Err(Failure::coded(
            Code::LimitExceeded,
            "this program's global allocator gives both low addresses and ones that LuaJIT cannot hold: \
             use the system's, or `footlight::Allocator`",
        ));
    }
    Ok(None)
}

/// Stands before a state's allocator, and refuses what would pass the limit.
pub(crate) struct Meter {
    /// This handle keeps the state open until the meter has stood down.
    _lua: Lua,
    state: *mut ffi::lua_State,
    inner: (ffi::lua_Alloc, *mut c_void),
    used: Cell<usize>,
    limit: usize,
    limit_for_small_blocks: Cell<usize>,
}

impl Meter {
    fn install(lua: &Lua, limit: usize) -> Outcome<Rc<Self>> {
        let (mut state, mut data) = (null_mut(), null_mut());
        // SAFETY: no coroutine runs, so this is the main thread, which lives as long as `lua`. The meter does not move,
        // and takes itself out again when it drops.
        unsafe {
            lua.exec_raw::<()>((), |main| state = main)?;
            let inner = ffi::lua_getallocf(state, &mut data);
            let meter = Rc::new(Self {
                _lua: lua.clone(),
                state,
                inner: (inner, data),
                used: lua.used_memory().into(),
                limit,
                limit_for_small_blocks: (limit + ROOM_FOR_SMALL_BLOCKS).into(),
            });
            ffi::lua_setallocf(state, allocate, Rc::as_ptr(&meter).cast_mut().cast());
            Ok(meter)
        }
    }

    fn admits(&self, old_size: usize, size: usize) -> bool {
        let used = (self.used.get() - old_size).saturating_add(size);
        let limit = if size <= SMALL_BLOCK { self.limit_for_small_blocks.get() } else { self.limit };
        if size > old_size && used > limit {
            // The error has to find its way out.
            self.limit_for_small_blocks.set(self.used.get().max(self.limit) + ROOM_FOR_SMALL_BLOCKS);
            return false;
        }
        true
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        // SAFETY: the state is open. LuaJIT frees its arena only if it finds its own allocator as it closes.
        unsafe { ffi::lua_setallocf(self.state, self.inner.0, self.inner.1) }
    }
}

unsafe extern "C" fn allocate(meter: *mut c_void, block: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    // SAFETY: Lua passes what `Meter::install` gave it.
    let meter = unsafe { &*meter.cast::<Meter>() };
    if !meter.admits(old_size, size) {
        return null_mut();
    }
    // SAFETY: the block came from the inner allocator.
    let moved = unsafe { meter.inner.0(meter.inner.1, block, old_size, size) };
    if size == 0 || !moved.is_null() {
        meter.used.set(meter.used.get() - old_size + size);
    }
    moved
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meter_refuses_large_and_small_blocks_and_leaves_the_state_usable() {
        let lua = Lua::new();
        let meter = Meter::install(&lua, 4 << 20).unwrap();
        for hoard in ["return #('x'):rep(8e6)", "local list while true do list = { list } end"] {
            assert!(matches!(lua.load(hoard).exec(), Err(mlua::Error::MemoryError(_))), "{hoard}");
            assert!(lua.used_memory() < 5 << 20);
            lua.gc_collect().unwrap();
            assert_eq!(lua.load("#('x'):rep(1e5)").eval::<u32>().unwrap(), 100_000);
            assert_eq!(meter.used.get(), lua.used_memory());
        }
    }
}
