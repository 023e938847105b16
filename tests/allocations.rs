//! A steady frame allocates nothing in Rust. Lua's own garbage and the driver's memory do not count.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::c_void;

use footlight::mlua::ffi::{lua_Alloc, lua_getallocf, lua_setallocf};
use footlight::{Host, Project};

thread_local! {
    /// `None` while nothing is counted.
    static COUNT: Cell<Option<usize>> = const { Cell::new(None) };
    static LUAS_OWN: Cell<Option<lua_Alloc>> = const { Cell::new(None) };
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it hands every call to the system's. Growing goes through `alloc`, so that counts too.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(count) = COUNT.take() {
            if std::env::var_os("SHOW_ALLOCATIONS").is_some() {
                eprintln!("{}", std::backtrace::Backtrace::force_capture());
            }
            COUNT.set(Some(count + 1));
        }
        // SAFETY: the caller promises the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        // SAFETY: the caller promises the same.
        unsafe { System.dealloc(memory, layout) }
    }
}

unsafe extern "C" fn uncounted(data: *mut c_void, memory: *mut c_void, old_size: usize, size: usize) -> *mut c_void {
    let count = COUNT.take();
    // SAFETY: it is the function that Lua would have called, with its arguments.
    let memory = unsafe { LUAS_OWN.get().unwrap()(data, memory, old_size, size) };
    COUNT.set(count);
    memory
}

fn allocations_in_steady_frames(project: Project) -> usize {
    let project = project.size(16, 16).config("footlight.remember_shaders", "0").extend_lua(|lua| {
        // SAFETY: the new allocator is the old one with a wrapping, and has the same data.
        unsafe {
            lua.exec_raw((), |state| {
                let mut data = std::ptr::null_mut();
                LUAS_OWN.set(Some(lua_getallocf(state, &mut data)));
                lua_setallocf(state, uncounted, data);
            })
        }
    });
    let mut host = Host::new(&project).unwrap();
    (0..20).for_each(|_| host.step().unwrap());
    COUNT.set(Some(0));
    (0..10).for_each(|_| host.step().unwrap());
    COUNT.take().unwrap()
}

#[test]
fn moving_sprites_allocate_nothing() {
    assert_eq!(allocations_in_steady_frames(Project::open("benches/projects/sprites").config("bench.count", "200")), 0);
}

#[test]
fn the_samples_allocate_nothing() {
    let samples =
        ["basic", "bloom", "lights_2d", "material_swap", "pixel_perfect", "shadows", "split_screen", "stencil"];
    let counts = samples.map(|name| (name, allocations_in_steady_frames(Project::open(format!("samples/{name}")))));
    assert_eq!(counts, samples.map(|name| (name, 0)));
}

#[test]
fn a_frame_that_makes_objects_is_counted() {
    let project = Project::open("benches/projects/sprites")
        .file("/main.script", "function update() factory.create('#factory') end");
    assert!(allocations_in_steady_frames(project) > 0);
}
