//! `sprite`.

use footlight_scene::Context;
use footlight_scene::components::Sprite;
use mlua::Function;

use crate::bind::{Call, Fields, Module};
use crate::runtime::Engine;
use crate::values::{Addressee, from_lua};
use crate::{Failure, Outcome};

pub fn install(sprite: &Module<Engine>) -> Outcome {
    for (axis, name) in ["set_hflip", "set_vflip"].into_iter().enumerate() {
        sprite.add(&format!("{name}(url, flip)"), move |call, (url, flip): (_, Option<bool>)| {
            edit(call, &url, |sprite, context| sprite.set_flip(context, axis, flip.unwrap_or(false)))
        })?;
    }
    sprite.add(
        "play_flipbook(url, id, [complete_function], [play_properties])",
        |call, (url, id, on_end, options): (_, _, Option<Function>, Fields)| {
            let (offset, rate) = (options.get_or("offset", 0.0)?, options.get_or("playback_rate", 1.0)?);
            let (key, listener) = (call.find_kind(&url, "sprite")?, call.own_url());
            edit(call, &url, |sprite, context| sprite.play(context, id, offset, rate, listener))??;
            let callback = on_end.map(|function| call.callback(call.lua, function)).transpose()?;
            let listeners = &mut call.world().animation_listeners;
            listeners.remove(&key);
            listeners.extend(callback.map(|callback| (key, callback)));
            Ok(())
        },
    )?;
    sprite.add("set_constant(url, constant, value)", |call, (url, name, value)| {
        let value = from_lua(&value)?;
        Ok(edit(call, &url, |_, context| context.force_constant(name, &value))??)
    })?;
    sprite.add("reset_constant(url, constant)", |call, (url, name)| {
        edit(call, &url, |_, context| context.reset_constant(name))
    })
}

fn edit<T>(call: &Call<Engine>, url: &Addressee, work: impl FnOnce(&mut Sprite, &mut Context) -> T) -> Outcome<T> {
    let (key, mut scene) = (call.find_kind(url, "sprite")?, call.scene());
    let (sprite, mut context) = scene.component_mut(key).ok_or_else(|| Failure::new("the sprite is gone"))?;
    Ok(work(sprite, &mut context))
}
