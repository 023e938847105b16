//! `model`.

use footlight_base::Code;
use footlight_compositor::Bounds;
use footlight_scene::components::{ModelComponent, Play};
use footlight_scene::{HasKind, Value};

use super::add_constant_setters;
use crate::bind::{Fields, Lax, List, Module};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::{Addressee, Out, out};

pub fn install(model: &Module<Engine>) -> Outcome {
    add_constant_setters(model, ModelComponent::KIND)?;
    let signature = "play_anim(url, anim_id, playback, [play_properties], [complete_function])";
    model.add(signature, |call, (url, id, playback, options, Lax(on_end)): (_, _, _, Fields, _)| {
        let blend = options.get_or("blend_duration", 0.0)?;
        let cursor = options.get_or("offset", 0.0_f32)?.clamp(0.0, 1.0);
        let play = Play { playback, blend, cursor, rate: options.get_or("playback_rate", 1.0)? };
        let listener = call.own_url();
        call.edit(&url, |model: &mut ModelComponent, context| {
            call.unless_unknown(model.play(context, id, play, Some(listener)))
        })?;
        call.listen(call.lua, call.find_kind(&url, ModelComponent::KIND)?, Topic::Animation, on_end)
    })?;
    model.add("cancel(url)", |call, (url,): (Option<Addressee>,)| {
        call.tell(url.as_ref(), |model: &mut ModelComponent, _| {
            model.cancel();
            Ok(())
        })
        .map(drop)
    })?;
    model.add("get_go(url, bone_id)", |call, (url, bone)| {
        call.edit(&url, |model: &mut ModelComponent, context| model.bone_object(context, bone).map(out))
    })?;
    model.add("get_blend_weights(url)", |call, (url,)| {
        call.edit(&url, |model: &mut ModelComponent, _| Ok(model.weights()))
    })?;
    model.add("set_blend_weights(url, [weights])", |call, (url, weights): (_, Option<List<f32>>)| {
        if weights.as_ref().is_some_and(|list| list.0.is_empty()) {
            call.log.refuse(Code::RefusedArgument, "`weights` may be nil, but may not be empty")?;
        }
        call.edit(&url, |model: &mut ModelComponent, context| {
            model.set_weights(context, weights.map(|list| list.0).filter(|list| !list.is_empty()));
            Ok(())
        })
    })?;
    add_meshes(model)
}

fn add_meshes(model: &Module<Engine>) -> Outcome {
    model.add("set_mesh_enabled(url, mesh_id, enabled)", |call, (url, name, enabled): (_, _, bool)| {
        call.edit(&url, |model: &mut ModelComponent, context| {
            model.items_named(name).map(|items| {
                for item in items {
                    context.stage.set_hidden(item, !enabled);
                }
            })
        })
    })?;
    model.add("get_mesh_enabled(url, mesh_id)", |call, (url, name)| {
        call.edit(&url, |model: &mut ModelComponent, context| Ok(!context.stage.is_hidden(model.items_named(name)?[0])))
    })?;
    model.add("get_aabb(url)", |call, (url,)| {
        call.edit(&url, |model: &mut ModelComponent, _| Ok(Out(bounding_box(model.parts().filter_map(|part| part.2)))))
    })?;
    model.add("get_mesh_aabb(url)", |call, (url,)| {
        call.edit(&url, |model: &mut ModelComponent, _| {
            let of_name = |name| bounding_box(model.parts().filter(|part| part.0 == name).filter_map(|part| part.2));
            Ok(Out(Value::Table(model.parts().map(|(name, ..)| (name.into(), of_name(name))).collect())))
        })
    })
}

fn bounding_box(boxes: impl Iterator<Item = Bounds>) -> Value {
    let (min, max) = boxes.reduce(Bounds::union).map(|bounds| (bounds.min, bounds.max)).unwrap_or_default();
    Value::table([("min", min.into()), ("max", max.into())])
}
