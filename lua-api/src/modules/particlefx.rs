//! `particlefx`.

use footlight_scene::components::ParticleFx;
use footlight_scene::{EmitterState, HasKind};

use crate::bind::{Fields, Module, constants};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::from_lua;

constants! {
    EmitterState, "particlefx.EMITTER_STATE_" {
        SLEEPING = 0 => Self::Sleeping, PRESPAWN = 1 => Self::Waiting, SPAWNING = 2 => Self::Spawning,
        POSTSPAWN = 3 => Self::Fading,
    }
}

pub fn install(particlefx: &Module<Engine>) -> Outcome {
    particlefx.constants::<EmitterState>("EMITTER_STATE_")?;
    particlefx.add("play(url, [emitter_state_function])", |call, (url, listener)| {
        let play = call.edit(&url, |effect: &mut ParticleFx, context| Ok(effect.play(context)))?;
        call.listen(call.lua, call.find_kind(&url, ParticleFx::KIND)?, Topic::Effect(play), listener)
    })?;
    particlefx.add("stop(url, [options])", |call, (url, options): (_, Fields)| {
        let clear = options.get_or("clear", false)?;
        call.edit(&url, |effect: &mut ParticleFx, _| {
            effect.stop(clear);
            Ok(())
        })
    })?;
    particlefx.add("set_constant(url, emitter, constant, value)", |call, (url, emitter, name, value)| {
        let value = from_lua(&value)?;
        call.edit(&url, |effect: &mut ParticleFx, _| effect.set_constant(emitter, name, Some(&value)))
    })?;
    particlefx.add("reset_constant(url, emitter, constant)", |call, (url, emitter, name)| {
        call.edit(&url, |effect: &mut ParticleFx, _| effect.set_constant(emitter, name, None))
    })
}
