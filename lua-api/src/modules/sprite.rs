//! `sprite`. As in Defold, each function posts a message, so its effect shows once messages have been delivered.

use footlight_scene::components::Sprite;
use footlight_scene::{HasKind, Value};
use glam::Vec3;
use mlua::Function;
use ustr::Ustr;

use super::add_constant_setters;
use crate::bind::{Call, Fields, Lax, Module, NotNil, Truthy};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::Addressee;

pub fn install(sprite: &Module<Engine>) -> Outcome {
    add_constant_setters(sprite, Sprite::KIND)?;
    for (name, id) in [("set_hflip", "set_flip_horizontal"), ("set_vflip", "set_flip_vertical")] {
        sprite.add(&format!("{name}(url, flip)"), move |call, (url, Truthy(flip))| {
            post(call, url, id, Value::table([("flip", u32::from(flip).into())]))
        })?;
    }
    sprite.add("set_scale(url, scale)", |call, (url, scale): (_, Vec3)| {
        post(call, url, "set_scale", Value::table([("scale", scale.into())]))
    })?;
    type Play = (Option<Addressee>, Ustr, Lax<Option<Function>>, NotNil<Fields>);
    sprite.add(
        "play_flipbook(url, id, [complete_function], [play_properties])",
        |call, (url, id, Lax(on_end), NotNil(options)): Play| {
            let body = Value::table([
                ("id", id.into()),
                ("offset", options.get_or("offset", 0.0_f32)?.into()),
                ("playback_rate", options.get_or("playback_rate", 1.0_f32)?.into()),
            ]);
            let receiver = call.post_to(url.as_ref(), Sprite::KIND, "play_animation", body)?;
            receiver.map_or(Ok(()), |key| call.listen(call.lua, key, Topic::Animation, on_end))
        },
    )
}

fn post(call: &Call<Engine>, url: Option<Addressee>, id: &str, body: Value) -> Outcome {
    Ok(call.post_to(url.as_ref(), Sprite::KIND, id, body).map(drop)?)
}
