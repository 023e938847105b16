//! `sprite`.

use footlight_scene::HasKind;
use footlight_scene::components::Sprite;

use super::add_constant_setters;
use crate::bind::{Fields, Module};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;

pub fn install(sprite: &Module<Engine>) -> Outcome {
    add_constant_setters(sprite, Sprite::KIND)?;
    for (axis, name) in ["set_hflip", "set_vflip"].into_iter().enumerate() {
        sprite.add(&format!("{name}(url, flip)"), move |call, (url, flip): (_, Option<bool>)| {
            call.edit(&url, |sprite: &mut Sprite, context| {
                sprite.set_flip(context, axis, flip.unwrap_or(false));
                Ok(())
            })
        })?;
    }
    let signature = "play_flipbook(url, id, [complete_function], [play_properties])";
    sprite.add(signature, |call, (url, id, on_end, options): (_, _, _, Fields)| {
        let offset = options.get_or("offset", 0.0)?;
        let rate = options.get_or("playback_rate", 1.0)?;
        let listener = call.own_url();
        call.edit(&url, |sprite: &mut Sprite, context| sprite.play(context, id, offset, rate, listener))?;
        call.listen(call.lua, call.find_kind(&url, Sprite::KIND)?, Topic::Animation, on_end)
    })
}
