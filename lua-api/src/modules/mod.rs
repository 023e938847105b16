//! One module for each Lua namespace.

mod absent;
mod buffer;
mod camera;
pub mod compositor;
mod factory;
mod font;
mod go;
pub mod graphics;
pub mod gui;
mod image;
mod label;
mod material;
mod model;
mod msg;
mod particlefx;
mod physics;
mod render;
mod resource;
mod saves;
mod sound;
mod sprite;
mod sys;
mod tilemap;
mod timer;
mod transforms;
pub mod window;

pub(crate) use compositor::LuaNode;
use footlight_base::Code;
use footlight_scene::Kind;
pub(crate) use gui::LuaGuiNode;
use mlua::{Function, IntoLua, Lua, Table};
use ustr::Ustr;
pub(crate) use window::WindowEvent;

use crate::bind::{Arg, Module};
use crate::engine::{Engine, Timebase};
use crate::sandbox::{Outcome, run_prelude};
use crate::values::{from_lua, out};

type Install = fn(&Module<Engine>) -> Outcome;

/// The namespaces that need a running project.
const NAMESPACES: [(&str, Install); 27] = [
    ("buffer", buffer::install),
    ("camera", camera::install),
    ("collectionfactory", factory::install_for_collections),
    ("collectionproxy", factory::install_for_proxies),
    ("compositor", compositor::install),
    ("compute", material::install_for_compute),
    ("factory", factory::install),
    ("font", font::install),
    ("go", go::install),
    ("graphics", graphics::install),
    ("gui", gui::install),
    ("image", image::install),
    ("label", label::install),
    ("material", material::install),
    ("model", model::install),
    ("msg", msg::install),
    ("particlefx", particlefx::install),
    ("physics", physics::install),
    ("render", render::install),
    ("resource", resource::install),
    ("sound", sound::install),
    ("sprite", sprite::install),
    ("sys", sys::install),
    ("tilemap", tilemap::install),
    ("timer", timer::install),
    ("window", window::install),
    ("zlib", image::install_zlib),
];

pub(crate) fn install(lua: &Lua, engine: &Engine, timebase: Timebase) -> Outcome {
    for (name, install) in NAMESPACES {
        install(&Module::new(lua, name, engine.clone())?)?;
    }
    let by_string = lua.create_function(|_, (table, key): (Table, mlua::Value)| {
        Ustr::read(&key).filter(|_| key.is_string()).map_or(Ok(mlua::Nil), |id| table.raw_get(out(id)))
    })?;
    lua.set_named_registry_value("id_table", lua.create_table_from([("__index", by_string)])?)?;
    absent::install(lua, engine)?;
    let globals = Module::globals(lua, engine.clone());
    let read_file = globals.function("io.open(path)", |call, (path,): (String,)| {
        let bytes = call.scene().assets.files.bytes(path.as_str().into()).ok();
        Ok(bytes.map(|bytes| call.lua.create_string(bytes)).transpose()?)
    })?;
    run_prelude::<()>(
        lua,
        include_str!("../../lua/io.lua"),
        (read_file, lua.named_registry_value::<Function>("write")?),
    )?;
    let clock = globals.function("os.clock()", |call, ()| Ok(call.world().clock.time))?;
    let refuse: Function = lua.named_registry_value::<Table>("math_types")?.get("defold_refuses")?;
    run_prelude::<()>(lua, include_str!("../../lua/repeatable.lua"), (clock, timebase.start_time, refuse))?;
    run_prelude::<()>(lua, include_str!("../../lua/async.lua"), ())?;
    let is_gone = globals.function("is_gone(name, advice)", |call, (name, advice): (String, String)| {
        Ok(call.log.diverges(Code::RemovedName, format_args!("has removed `{name}`, which is nil there; use {advice}")))
    })?;
    run_prelude::<()>(lua, include_str!("../../lua/removed.lua"), (is_gone, engine.log.is_strict()))?;
    let namespaces = lua.create_table_from(lua.globals().pairs::<String, mlua::Value>().flatten())?;
    Ok(lua.set_named_registry_value("namespaces", namespaces)?)
}

/// In strict mode, gives each kind of script its own globals, unless the project shares them.
pub(crate) fn separate_contexts(lua: &Lua, engine: &Engine) -> Outcome {
    if engine.log.is_strict() && !engine.scene().assets.settings.flag("script.shared_state") {
        let contexts = run_prelude(
            lua,
            include_str!("../../lua/contexts.lua"),
            lua.named_registry_value::<Function>("add_loaders")?,
        )?;
        engine.contexts.get_or_init(|| contexts);
    }
    Ok(())
}

/// Makes a table whose keys are hashes, and which can be read by their strings too.
fn id_table<T: IntoLua>(lua: &Lua, entries: impl IntoIterator<Item = (Ustr, T)>) -> Outcome<Table> {
    let table = lua.create_table_from(entries.into_iter().map(|(id, value)| (out(id), value)))?;
    table.set_metatable(Some(lua.named_registry_value("id_table")?))?;
    Ok(table)
}

/// The chunk that gives one of the engine's namespaces to `require`, which finds them in Defold.
pub(crate) fn as_module(lua: &Lua, name: &str) -> Option<Function> {
    let namespace: Table = lua.named_registry_value::<Table>("namespaces").ok()?.raw_get(name).ok()?;
    lua.create_function(move |_, ()| Ok(namespace.clone())).ok()
}

/// The two functions from before `go.set` could set a constant.
fn add_constant_setters(module: &Module<Engine>, kind: &'static Kind) -> Outcome {
    module.add("set_constant(url, constant, value)", move |call, (url, name, value)| {
        let Some(key) = call.find_receiver(Option::as_ref(&url), kind)? else { return Ok(()) };
        let value = from_lua(&value)?;
        Ok(call.scene().context(key).map_or(Ok(()), |mut context| context.force_constant(name, &value))?)
    })?;
    module.add("reset_constant(url, constant)", move |call, (url, name)| {
        if let Some(key) = call.find_receiver(Option::as_ref(&url), kind)?
            && let Some(mut context) = call.scene().context(key)
        {
            context.reset_constant(name);
        }
        Ok(())
    })
}
