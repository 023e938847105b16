//! The functions of `sound` that decide when a sound ends. `absent.lua` has the rest, which do nothing.

use std::cell::Cell;

use footlight_scene::Value;
use footlight_scene::components::sound::KIND;
use footlight_stage::ComponentKey;

use crate::bind::{Call, Fields, Lax, Module, Truthy};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::Addressee;

pub fn install(sound: &Module<Engine>) -> Outcome {
    let next_id = Cell::new(0_u32);
    sound.add(
        "play(url, [play_properties], [complete_function])",
        move |call, (url, Lax(options), Lax(on_end)): (_, Lax<Fields>, _)| {
            let id = next_id.replace(next_id.get().wrapping_add(1));
            let mut body = Value::table([("play_id", id.into())]);
            for name in ["delay", "speed", "start_time"] {
                body = body.with(options.get::<Option<f32>>(name)?.map(|number| (name, number.into())));
            }
            if let Some(key) = post(call, url, "play_sound", body)? {
                call.listen(call.lua, key, Topic::Sound(id), on_end)?;
            }
            Ok(id)
        },
    )?;
    sound.add("stop(url, [stop_properties])", |call, (url, Lax(options)): (_, Lax<Fields>)| {
        let body = Value::Nil.with(options.get::<Option<u32>>("play_id")?.map(|id| ("play_id", id.into())));
        post(call, url, "stop_sound", body).map(drop)
    })?;
    sound.add("pause(url, pause)", |call, (url, Truthy(pause))| {
        post(call, url, "pause_sound", Value::table([("pause", pause.into())])).map(drop)
    })
}

fn post(call: &Call<Engine>, url: Option<Addressee>, id: &str, body: Value) -> Outcome<Option<ComponentKey>> {
    call.scene().assets.note_not_hosted("sound");
    Ok(call.post_to(url.as_ref(), &KIND, id, body)?)
}
