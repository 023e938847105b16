use std::alloc::{GlobalAlloc, Layout, System};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned, mi_zalloc_aligned};

/// The `footlight` command's allocator, for a program that wants its speed in scenes of many objects.
///
/// Lua's objects come from the global allocator too. mimalloc keeps those of one size together, which a loop over many
/// of them needs. Huge blocks go to the system, which grows an array without keeping its old copies, and on
/// Linux they ask for huge pages.
///
/// ```
/// #[global_allocator]
/// static ALLOCATOR: footlight::Allocator = footlight::Allocator;
///
/// let mut numbers = vec![7_u32];
/// numbers.resize(20_000_000, 1);
/// numbers.truncate(2);
/// numbers.shrink_to_fit();
/// assert_eq!(numbers, [7, 1]);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Allocator;

/// A picture of 1920x1080 is just under this size, so it takes pages that mimalloc already has.
///
/// On Linux on Arm the system's addresses are too high for LuaJIT, and mimalloc's are not. A mix would put high ones in
/// a state that began with low ones, so there every block is the system's, and LuaJIT keeps to its own allocator.
const HUGE_BYTES: usize = if cfg!(all(target_arch = "aarch64", target_os = "linux")) { 0 } else { 8 << 20 };

#[inline]
#[allow(clippy::absurd_extreme_comparisons, reason = "the limit is 0 on one system")]
fn is_huge(size: usize) -> bool {
    size >= HUGE_BYTES
}

/// Whether any block of this size is aligned enough. mimalloc's aligned functions are slower, and pad most sizes.
#[inline]
fn is_aligned_anyway(size: usize, align: usize) -> bool {
    align <= size.min(16)
}

/// Asks for huge pages. A frame walks arrays of many megabytes, and small pages would overflow the processor's TLB.
#[cfg(target_os = "linux")]
fn in_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    const HUGE_PAGE: usize = 2 << 20;
    if size >= HUGE_PAGE && !block.is_null() {
        // SAFETY: the advice changes no contents, so it may cover the rest of the block's first page.
        unsafe {
            let before = block.addr() % libc::sysconf(libc::_SC_PAGESIZE) as usize;
            libc::madvise(block.wrapping_sub(before).cast(), before + size, libc::MADV_HUGEPAGE);
        }
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn in_huge_pages(block: *mut u8, _size: usize) -> *mut u8 {
    block
}

// SAFETY: a block's size alone says which allocator has it, and callers give the size that it was made with.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            if is_huge(layout.size()) {
                in_huge_pages(System.alloc(layout), layout.size())
            } else if is_aligned_anyway(layout.size(), layout.align()) {
                mi_malloc(layout.size()).cast()
            } else {
                mi_malloc_aligned(layout.size(), layout.align()).cast()
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        unsafe {
            if is_huge(layout.size()) {
                System.alloc_zeroed(layout)
            } else {
                mi_zalloc_aligned(layout.size(), layout.align()).cast()
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { if is_huge(layout.size()) { System.dealloc(block, layout) } else { mi_free(block.cast()) } }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the new size makes a layout, and both blocks hold the bytes that are copied.
        unsafe {
            match (is_huge(layout.size()), is_huge(new_size)) {
                (false, false) if is_aligned_anyway(new_size, layout.align()) => {
                    mi_realloc(block.cast(), new_size).cast()
                }
                (false, false) => mi_realloc_aligned(block.cast(), new_size, layout.align()).cast(),
                (true, true) => in_huge_pages(System.realloc(block, layout, new_size), new_size),
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_block_is_aligned_and_keeps_its_bytes_as_it_grows() {
        for align in [1, 2, 4, 8, 16, 32, 64] {
            for size in (1..300).chain([4095, 70_001, (8 << 20) - 9]) {
                let [small, large] = [size, size + 24].map(|size| Layout::from_size_align(size, align).unwrap());
                // SAFETY: each block is written within its size, and is given back with the layout that it has.
                unsafe {
                    for block in [(); 3].map(|()| Allocator.alloc(small)) {
                        assert_eq!(block.addr() % align, 0, "{small:?}");
                        block.write_bytes(7, size);
                        let grown = Allocator.realloc(block, small, large.size());
                        assert_eq!((grown.addr() % align, grown.add(size - 1).read()), (0, 7), "{large:?}");
                        Allocator.dealloc(grown, large);
                    }
                }
            }
        }
    }
}
