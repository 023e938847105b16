//! What a loop over very many objects asks of the processor.

use std::collections::VecDeque;
use std::sync::LazyLock;
use std::thread::{self, available_parallelism};

/// Runs `work` compiled for AVX2 where the processor has it. Mark the closure `#[inline(always)]`, and all that it calls.
///
/// No multiplication is fused with an addition, so every processor gives the same numbers.
#[inline(always)]
pub fn with_vector_instructions<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: the processor has just said that it can.
        return unsafe { with_avx2(work) };
    }
    work()
}

/// Gives each half of a list to `work`, with its own place for results. A long list's second half goes to another thread.
///
/// # Safety
/// It must be safe for the two calls to run at once, and for one to run on another thread: `work` may change no count of an
/// `Rc`, and write nothing that its other call reads or writes.
pub unsafe fn in_halves<T: Sync, R: Send>(list: &[T], results: &mut [R; 2], work: impl Fn(&[T], &mut R)) {
    /// A shorter list does not repay the start of a thread.
    const LONG: usize = 1 << 15;
    static HAS_SPARE_CORE: LazyLock<bool> =
        LazyLock::new(|| available_parallelism().is_ok_and(|cores| cores.get() > 1));

    struct Shared<F>(F);
    // SAFETY: the caller promises it.
    unsafe impl<F> Sync for Shared<F> {}

    let (work, [first_result, second_result]) = (&Shared(work), results);
    let (first, second) = list.split_at(list.len() / 2);
    // The braces make the closure take the wrapper, where it would take only the field.
    let mut do_second = || { work }.0(second, second_result);
    let is_shared = list.len() >= LONG
        && *HAS_SPARE_CORE
        && thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, &mut do_second);
            helper.map(|_| work.0(first, first_result)).is_ok()
        });
    if !is_shared {
        work.0(first, first_result);
        do_second();
    }
}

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

/// Where the scattered parts of some objects lie, so that those can be asked for together, and ahead of their use.
#[derive(Debug, Default)]
pub struct Footprint {
    /// These addresses are never read through, and may dangle.
    addresses: VecDeque<*const u8>,
}

impl Footprint {
    pub fn clear(&mut self) {
        self.addresses.clear();
    }

    /// Notes a value, and asks for it. The byte after it counts too, since a slot map keeps a value's version there.
    #[inline]
    pub fn add<T: ?Sized>(&mut self, value: &T) {
        const MAX_ADDRESSES: usize = 1 << 16;
        let first = std::ptr::from_ref(value).cast::<u8>();
        let ends = [first, first.wrapping_add(size_of_val(value))];
        for address in ends {
            prefetch(address);
        }
        if self.addresses.len() < MAX_ADDRESSES {
            self.addresses.extend(ends);
        }
    }

    /// Asks again for the values that were added first, a few objects' worth, and forgets them.
    #[inline]
    pub fn prefetch_next(&mut self) {
        const STRIDE: usize = 20;
        for address in self.addresses.drain(..self.addresses.len().min(STRIDE)) {
            prefetch(address);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_halves_of_any_list_make_up_the_whole_in_order() {
        for length in [0, 1, 7, 100_001] {
            let (list, mut results): (Vec<u32>, [Vec<u32>; 2]) = ((0..length).collect(), Default::default());
            // SAFETY: each call writes only its own result.
            unsafe { in_halves(&list, &mut results, |half, result| result.extend(half)) };
            assert_eq!(results.concat(), list);
        }
    }
}
