//! An embedder's allocator may give addresses that LuaJIT cannot hold, as the system's does on Linux on Arm.
//!
//! An emulator gives no such address. But Arm ignores a pointer's top byte, so this allocator sets a bit there.
#![cfg(all(target_arch = "aarch64", target_os = "linux"))]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Once;

use footlight::{Host, Project, Value};

const TAG: usize = 1 << 56;

struct High;

#[global_allocator]
static ALLOCATOR: High = High;

// SAFETY: the blocks are the system's, and the processor and the kernel both ignore the tag.
unsafe impl GlobalAlloc for High {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        const PR_SET_TAGGED_ADDR_CTRL: i32 = 55;
        static KERNEL_IS_TOLD: Once = Once::new();
        // SAFETY: the call takes four numbers, and the caller's promises are passed on.
        unsafe {
            KERNEL_IS_TOLD.call_once(|| _ = libc::prctl(PR_SET_TAGGED_ADDR_CTRL, 1_u64, 0_u64, 0_u64, 0_u64));
            System.alloc(layout).map_addr(|address| if address == 0 { 0 } else { address | TAG })
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block.map_addr(|address| address & !TAG), layout) }
    }
}

#[test]
fn a_project_runs_and_keeps_to_its_limit() {
    let project = Project::empty().size(8, 8).config("render.clear_color_red", "1").config("limits.lua_mib", "64");
    let mut host = Host::new(&project).unwrap();
    host.step().unwrap();
    assert_eq!(host.frame().unwrap().rgba8(0, 0), Some([255, 0, 0, 0]));
    let large = "local text, list = ('x'):rep(4e6), {} for i = 1, 3e5 do list[i] = i end return #text + #list";
    assert_eq!(host.run_lua(large).unwrap(), [Value::from(4_300_000)]);
    let error = host.run_lua("return #('x'):rep(1e8)").unwrap_err();
    assert!(error.to_string().contains("limits.lua_mib"), "{error}");
}
