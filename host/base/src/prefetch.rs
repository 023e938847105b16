//! Hints that have memory on its way before a loop over very many objects needs it.

/// Asks for the cache line at an address, which need not be valid. Only x86-64 takes the hint.
#[inline(always)]
pub fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch(_address.cast(), std::arch::x86_64::_MM_HINT_T0);
    }
}

/// Asks for what lies a little after an element of an array, since objects are mostly visited as they were made.
#[inline(always)]
pub fn prefetch_ahead<T>(element: *const T) {
    const DISTANCE: usize = 1536;
    prefetch(element.wrapping_byte_add(DISTANCE));
    prefetch(element.wrapping_byte_add(DISTANCE + 64));
}
