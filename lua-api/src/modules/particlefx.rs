//! `particlefx`.

use footlight_scene::components::ParticleFx;
use footlight_scene::{EmitterState, Value};
use glam::Vec4;
use ustr::Ustr;

use crate::bind::{Fields, Module, Narrow, NotNil, Truthy, Written, constants};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::{Addressee, from_lua};

constants! {
    EmitterState, "particlefx.EMITTER_STATE_" {
        SLEEPING = 0 => Self::Sleeping, PRESPAWN = 1 => Self::Waiting, SPAWNING = 2 => Self::Spawning,
        POSTSPAWN = 3 => Self::Fading,
    }
}

type Receiver = Option<Addressee>;

pub fn install(particlefx: &Module<Engine>) -> Outcome {
    particlefx.constants::<EmitterState>("EMITTER_STATE_")?;
    particlefx.add(
        "play(url, [emitter_state_function])",
        |call, (Written(url), listener): (Written<Receiver>, _)| {
            let played = call.tell(url.as_ref(), |effect: &mut ParticleFx, context| Ok(effect.play(context)))?;
            played.map_or(Ok(()), |(key, play)| call.listen(call.lua, key, Topic::Effect(play), listener))
        },
    )?;
    particlefx.add("stop(url, [options])", |call, (url, NotNil(options)): (Receiver, NotNil<Fields>)| {
        let Truthy(clear) = options.get("clear")?;
        call.tell(url.as_ref(), |effect: &mut ParticleFx, _| {
            effect.stop(clear);
            Ok(())
        })
        .map(drop)
    })?;
    particlefx.add(
        "set_constant(url, emitter, constant, value)",
        |call, (url, emitter, name, value): (Receiver, _, Ustr, _)| {
            let constant = from_lua(&value)?;
            if !name.starts_with("u_") && !matches!(constant, Value::Matrix4(_)) {
                call.read::<Narrow<mlua::Value, Vec4>>("value", &value)?;
            }
            call.tell(url.as_ref(), |effect: &mut ParticleFx, _| effect.set_constant(emitter, name, Some(&constant)))
                .map(drop)
        },
    )?;
    particlefx.add("reset_constant(url, emitter, constant)", |call, (url, emitter, name): (Receiver, _, _)| {
        call.tell(url.as_ref(), |effect: &mut ParticleFx, _| effect.set_constant(emitter, name, None)).map(drop)
    })
}
