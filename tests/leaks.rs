//! Memory and GL objects stay flat.

use footlight::{Host, Memory, Project};

fn settled_memory(host: &mut Host) -> Memory {
    for _ in 0..3 {
        host.run_lua("collectgarbage() collectgarbage()").unwrap();
        host.step().unwrap();
    }
    host.run_lua("collectgarbage()").unwrap();
    host.memory()
}

#[track_caller]
fn assert_flat(before: Memory, after: Memory) {
    assert_eq!((after.gl_objects, after.texture_bytes), (before.gl_objects, before.texture_bytes));
    assert!(after.lua_bytes < before.lua_bytes * 5 / 4, "{before:?} became {after:?}");
}

/// With the compiler off, Lua's memory holds no traces, which come and go.
fn open(sample: &str) -> Host {
    let project = Project::open(format!("samples/{sample}")).config("footlight.remember_shaders", "0");
    Host::new(&project.config("footlight.jit", "0").size(32, 32)).unwrap()
}

#[test]
fn a_hundred_reloads_of_each_kind_of_file_leak_nothing() {
    let files = [
        ("bloom", "main.render_script"),
        ("material_swap", "x_ray.fp"),
        ("material_swap", "x_ray.material"),
        ("basic", "main.collection"),
        ("basic", "game.project"),
        ("pixel_perfect", "island.png"),
    ];
    for (sample, name) in files {
        let mut host = open(sample);
        let bytes = std::fs::read(format!("samples/{sample}/{name}")).unwrap();
        let mut reload = |numbers: std::ops::Range<u32>| {
            for number in numbers {
                // Each shader is another, so that no cache has it.
                let change = if name.ends_with(".fp") { format!("\nconst int N = {number};") } else { String::new() };
                host.replace_file(&format!("/{name}"), [&bytes, change.as_bytes()].concat()).unwrap();
                host.step().unwrap();
            }
            settled_memory(&mut host)
        };
        // The context keeps its last 32 programs.
        let before = reload(0..40);
        let after = reload(40..140);
        println!("{name}");
        assert_flat(before, after);
    }
}

#[test]
fn frames_leak_nothing() {
    for sample in ["basic", "deferred"] {
        let mut host = open(sample);
        let before = settled_memory(&mut host);
        (0..300).for_each(|_| host.step().unwrap());
        assert_flat(before, settled_memory(&mut host));
    }
}
