//! What `transforms.lua` and `delete.lua` call through the FFI. These never fail or call Lua: they say no, and it asks again.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::rc::Rc;

use footlight_scene::Scene;
use footlight_stage::{ComponentKey, ObjectKey};
use glam::{Quat, Vec3, Vec3A, Vec4};
use mlua::{LightUserData, Table};

use crate::bind::{HashContents, Module, plain};
use crate::engine::{Caller, Engine, ScriptKind, Shared};
use crate::sandbox::{Outcome, run_prelude};

const POSITION: c_int = 1;
const ROTATION: c_int = 2;
const SCALE: c_int = 3;

pub(super) fn install(go: &Module<Engine>) -> Outcome {
    let (ffi, types): (Table, Table) =
        (go.lua.named_registry_value("ffi")?, go.lua.named_registry_value("math_types")?);
    let address = |of: *const c_void| LightUserData(of.cast_mut());
    // The functions that these stand before keep the engine alive.
    let engine = address(Rc::as_ptr(go.state()).cast());
    let pairs = [
        ("position", read::<POSITION> as _, write::<POSITION> as _),
        ("rotation", read::<ROTATION> as _, write::<ROTATION> as _),
        ("scale", read::<SCALE> as _, write::<SCALE> as _),
    ];
    for (name, read, write) in pairs {
        let arguments = (&go.table, &ffi, &types, name, engine, address(read), address(write));
        run_prelude::<()>(go.lua, include_str!("../../lua/transforms.lua"), arguments)?;
    }
    run_prelude(go.lua, include_str!("../../lua/delete.lua"), (&go.table, ffi, types, engine, address(delete as _)))
}

/// # Safety
/// `id` must be null, for the script's own object, or the memory of a userdata.
#[inline(always)]
unsafe fn find(engine: &Shared, scene: &Scene, id: *const c_void) -> Option<ObjectKey> {
    let (Caller::Script(script), ScriptKind::Game) = (engine.caller.get(), engine.caller_kind.get()) else {
        return None;
    };
    if id.is_null() {
        return scene.object_of(script);
    }
    // SAFETY: the caller promises it.
    let hash = unsafe { plain::at::<HashContents>(id)? };
    let known = hash.get().object;
    if scene.has_one_world() && scene.objects.contains(known) { Some(known) } else { look_up(scene, script, hash) }
}

/// Finds the object of an id in a script's world, and has the id remember it.
#[inline(never)]
fn look_up(scene: &Scene, script: ComponentKey, hash: &Cell<HashContents>) -> Option<ObjectKey> {
    let HashContents { name, object: known } = hash.get();
    let (objects, socket) = (&scene.objects, scene.socket_of(script)?);
    if objects.contains(known) && objects.url(known).socket == Some(socket) {
        return Some(known);
    }
    objects.find(socket, name).inspect(|&object| hash.set(HashContents { name, object }))
}

/// # Safety
/// As for [`find`].
unsafe extern "C" fn read<const PART: c_int>(engine: &Shared, id: *const c_void, numbers: &mut [f32; 4]) -> c_int {
    let Some(mut world) = engine.try_world() else { return 0 };
    world.id_prefetcher.note(id);
    // SAFETY: the caller promises it.
    let Some(object) = (unsafe { find(engine, &world.scene, id) }) else { return 0 };
    let pose = world.scene.objects.pose(object);
    *numbers = match PART {
        POSITION => pose.position.extend(0.0),
        ROTATION => Vec4::from(pose.rotation),
        _ => pose.scale.extend(0.0),
    }
    .into();
    1
}

/// # Safety
/// As for [`find`].
unsafe extern "C" fn write<const PART: c_int>(
    engine: &Shared,
    id: *const c_void,
    x: f32,
    y: f32,
    z: f32,
    w: f32,
) -> c_int {
    // The ordinary function says what Defold makes of these.
    let is_doubtful = (x + y + z + w).is_nan() || PART == SCALE && x.min(y).min(z) <= 0.0;
    let Some(mut world) = engine.try_world().filter(|_| !is_doubtful) else { return 0 };
    world.id_prefetcher.note(id);
    // SAFETY: the caller promises it.
    let Some(object) = (unsafe { find(engine, &world.scene, id) }) else { return 0 };
    let Scene { objects, stage, .. } = &mut world.scene;
    match PART {
        POSITION => objects.set_position(object, Vec3A::new(x, y, z), stage),
        ROTATION => objects.edit_pose(object, move |pose| pose.rotation = Quat::from_xyzw(x, y, z, w)),
        _ => objects.edit_pose(object, move |pose| pose.scale = Vec3::new(x, y, z)),
    }
    1
}

/// # Safety
/// As for [`find`].
unsafe extern "C" fn delete(engine: &Shared, id: *const c_void) -> c_int {
    let Some(mut world) = engine.try_world() else { return 0 };
    // SAFETY: the caller promises it.
    let Some(object) = (unsafe { find(engine, &world.scene, id) }) else { return 0 };
    world.scene.mark_deleted(object);
    1
}
