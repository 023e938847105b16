//! One module for each Lua namespace.

mod buffer;
mod camera;
pub mod compositor;
mod factory;
mod go;
pub mod graphics;
pub mod json;
mod msg;
mod render;
mod resource;
mod sprite;
mod sys;
mod timer;
pub mod vmath;
pub mod window;

use mlua::Lua;

use crate::Outcome;
use crate::bind::Module;
use crate::runtime::{Engine, Timebase};
use crate::state::run_prelude;

type Install = fn(&Module<Engine>) -> Outcome;

/// The namespaces that need a running project.
const NAMESPACES: [(&str, Install); 13] = [
    ("buffer", buffer::install),
    ("camera", camera::install),
    ("compositor", compositor::install),
    ("factory", factory::install),
    ("go", go::install),
    ("graphics", graphics::install),
    ("msg", msg::install),
    ("render", render::install),
    ("resource", resource::install),
    ("sprite", sprite::install),
    ("sys", sys::install),
    ("timer", timer::install),
    ("window", window::install),
];

pub(crate) fn install(lua: &Lua, engine: &Engine, timebase: Timebase) -> Outcome {
    for (name, install) in NAMESPACES {
        install(&Module::new(lua, name, engine.clone())?)?;
    }
    let clock = Module::globals(lua, engine.clone()).function("os.clock()", |call, ()| Ok(call.world().clock.time))?;
    run_prelude(lua, include_str!("../../lua/repeatable.lua"), (clock, timebase.start_time))
}
