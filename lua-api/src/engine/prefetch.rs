//! Asks the processor for the ids that a script is about to pass.
//!
//! Once objects have come and gone, their ids lie scattered over Lua's heap, and a loop over them waits for memory at each
//! step. But a script takes its objects in much the same order in every frame, so the last frame says which come next.

use std::ffi::c_void;

use footlight_base::prefetch;

/// Memory takes about this many calls to answer.
const DISTANCE: usize = 32;
const MAX_REMEMBERED: usize = 1 << 21;
/// LuaJIT reads a userdata's header, which lies this far before its contents.
const HEADER_BYTES: usize = 48;

#[derive(Default)]
pub struct IdPrefetcher {
    /// These addresses are never read through, and may dangle.
    addresses: Vec<*const c_void>,
    calls: usize,
}

impl IdPrefetcher {
    pub fn start_frame(&mut self) {
        self.addresses.truncate(std::mem::take(&mut self.calls));
    }

    /// Notes the userdata of this call, and asks for that of a later one.
    #[inline(always)]
    pub fn note(&mut self, id: *const c_void) {
        if let Some(&coming) = self.addresses.get(self.calls + DISTANCE) {
            prefetch(coming.wrapping_byte_sub(HEADER_BYTES));
            prefetch(coming.wrapping_byte_add(size_of::<[u64; 2]>()));
        }
        match self.addresses.get_mut(self.calls) {
            Some(known) => *known = id,
            None if self.calls < MAX_REMEMBERED => self.addresses.push(id),
            None => {}
        }
        self.calls += 1;
    }
}
