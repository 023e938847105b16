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
mod model;
mod msg;
mod particlefx;
mod render;
mod resource;
mod sprite;
mod sys;
mod tilemap;
mod timer;
mod transforms;
pub mod window;

pub(crate) use compositor::LuaNode;
use footlight_scene::Kind;
pub(crate) use gui::LuaGuiNode;
use mlua::{Function, Lua, Table};
pub(crate) use window::WindowEvent;

use crate::bind::Module;
use crate::engine::{Engine, Timebase};
use crate::sandbox::{Outcome, run_prelude};
use crate::values::from_lua;

type Install = fn(&Module<Engine>) -> Outcome;

/// The namespaces that need a running project.
const NAMESPACES: [(&str, Install); 23] = [
    ("buffer", buffer::install),
    ("camera", camera::install),
    ("collectionfactory", factory::install_for_collections),
    ("collectionproxy", factory::install_for_proxies),
    ("compositor", compositor::install),
    ("factory", factory::install),
    ("font", font::install),
    ("go", go::install),
    ("graphics", graphics::install),
    ("gui", gui::install),
    ("image", image::install),
    ("label", label::install),
    ("model", model::install),
    ("msg", msg::install),
    ("particlefx", particlefx::install),
    ("render", render::install),
    ("resource", resource::install),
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
    absent::install(lua, engine)?;
    run_prelude::<()>(lua, include_str!("../../lua/io.lua"), ())?;
    let clock = Module::globals(lua, engine.clone()).function("os.clock()", |call, ()| Ok(call.world().clock.time))?;
    run_prelude::<()>(lua, include_str!("../../lua/repeatable.lua"), (clock, timebase.start_time))?;
    let namespaces = lua.create_table_from(lua.globals().pairs::<String, mlua::Value>().flatten())?;
    Ok(lua.set_named_registry_value("namespaces", namespaces)?)
}

/// The chunk that gives one of the engine's namespaces to `require`, which finds them in Defold.
pub(crate) fn as_module(lua: &Lua, name: &str) -> Option<Function> {
    let namespace: Table = lua.named_registry_value::<Table>("namespaces").ok()?.raw_get(name).ok()?;
    lua.create_function(move |_, ()| Ok(namespace.clone())).ok()
}

/// The two functions from before `go.set` could set a constant.
fn add_constant_setters(module: &Module<Engine>, kind: &'static Kind) -> Outcome {
    module.add("set_constant(url, constant, value)", move |call, (url, name, value)| {
        let key = call.find_kind(&url, kind)?;
        let value = from_lua(&value)?;
        Ok(call.scene().context(key).map_or(Ok(()), |mut context| context.force_constant(name, &value))?)
    })?;
    module.add("reset_constant(url, constant)", move |call, (url, name)| {
        let key = call.find_kind(&url, kind)?;
        if let Some(mut context) = call.scene().context(key) {
            context.reset_constant(name);
        }
        Ok(())
    })
}
