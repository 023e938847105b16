//! A GUI's flipbooks, particle effects, and the textures that its script makes.

use footlight_base::Code;
use footlight_gpu::Format;
use mlua::{Function, LuaString};
use ustr::Ustr;

use super::{LuaGuiNode, with_effect_node, with_node, with_own};
use crate::bind::{Call, Fields, Lax, Module, NotNil, Truthy, args};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::out;

const TEXTURE_EXISTS: i32 = -6;
const INVALID_TEXTURE: i32 = -7;

args! {
    ChannelLayout, "\"rgb\", \"rgba\" or \"l\"", |value| {
        let formats = [("rgb", Format::Rgb), ("rgba", Format::Rgba), ("l", Format::Luminance), ("la", Format::LuminanceAlpha)];
        formats.into_iter().find(|(name, _)| value.as_string().is_some_and(|given| given == name)).map(|found| Self(found.1))
    };
}

struct ChannelLayout(Format);

type TextureArguments = (Ustr, u32, u32, ChannelLayout, LuaString, NotNil<Option<bool>>);

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    add_flipbooks(gui)?;
    gui.add("play_particlefx(node, [emitter_state_function])", |call, (node, listener): (LuaGuiNode, _)| {
        with_effect_node(call, node, |_, _| Ok(()))?;
        let play = with_own(call, |gui, context| gui.play_effect(context, node.1))?;
        call.listen(call.lua, node.0, Topic::Effect(play), listener)
    })?;
    gui.add("stop_particlefx(node, [options])", |call, (node, NotNil(options)): (_, NotNil<Fields>)| {
        let Truthy(clear) = options.get("clear")?;
        with_effect_node(call, node, |gui, node| gui.stop_effect(node, clear))
    })?;

    let results = [("TEXTURE_ALREADY_EXISTS", TEXTURE_EXISTS), ("OUT_OF_RESOURCES", -4), ("DATA_ERROR", -9)];
    for (name, number) in results {
        gui.set(&format!("RESULT_{name}"), number)?;
    }
    gui.add("new_texture(texture_id, width, height, type, buffer, [flip])", |call, texels: TextureArguments| {
        if with_own(call, |gui, _| Ok(gui.has_texture(texels.0)))? {
            return Ok((false, Some(TEXTURE_EXISTS)));
        }
        Ok(if set_texture(call, texels)? { (true, None) } else { (false, Some(INVALID_TEXTURE)) })
    })?;
    gui.add("set_texture_data(texture, width, height, type, buffer, [flip])", |call, texels: TextureArguments| {
        let is_new = !with_own(call, |gui, _| Ok(gui.has_texture(texels.0)))?;
        if is_new
            && call
                .log
                .diverges(Code::RefusedArgument, "returns false for a texture that `gui.new_texture` has not made")
        {
            return Ok(false);
        }
        set_texture(call, texels)
    })?;
    gui.add("delete_texture(texture)", |call, (name,)| {
        with_own(call, |gui, _| {
            if !gui.has_texture(name) {
                call.log.refuse(Code::RefusedArgument, format_args!("the GUI has no texture \"{name}\""))?;
            }
            gui.set_texture(name, None);
            Ok(())
        })
    })
}

/// The top row comes first, unless it is flipped. Returns false if the bytes do not fit the size.
fn set_texture(
    call: &Call<Engine>,
    (name, width, height, ChannelLayout(format), bytes, NotNil(flip)): TextureArguments,
) -> Outcome<bool> {
    let bytes = bytes.as_bytes();
    let row = width as usize * format.bytes_per_texel();
    with_own(call, |gui, context| {
        let desc = context.assets.sampled(format, width, height);
        context.assets.check_texture(&desc)?;
        if bytes.len() != row * height as usize {
            let problem = format!(
                "no texture is made: {width}x{height} pixels take {} bytes, not {}",
                row * height as usize,
                bytes.len()
            );
            call.log.warn(Code::IgnoredCall, problem, call.line());
            return Ok(false);
        }
        let texels = if flip == Some(true) { bytes.to_vec() } else { bytes.rchunks(row).flatten().copied().collect() };
        gui.set_texture(name, Some(context.assets.new_texture(desc, texels)?));
        Ok(true)
    })
}

fn add_flipbooks(gui: &Module<Engine>) -> Outcome {
    let signature = "play_flipbook(node, animation, [complete_function], [play_properties])";
    gui.add(
        signature,
        |call, (node, animation, Lax(on_end), NotNil(options)): (LuaGuiNode, _, Lax<Option<Function>>, NotNil<Fields>)| {
            let cursor = options.get_or("offset", 0.0_f32)?;
            let rate = options.get_or("playback_rate", 1.0_f32)?;
            let plays = with_node(call, node, |gui, key| {
                if gui.nodes().get(key)?.desc.texture.is_empty() {
                    call.log.refuse(Code::RefusedArgument, "a node with no texture has no animations")?;
                }
                gui.edit(key, |desc| desc.animation = animation)?;
                Ok(gui.start_flipbook(key, cursor, rate))
            })?;
            // A still image is over at once.
            if let Some(function) = on_end.clone().filter(|_| !plays) {
                call.run_callback(call.lua, &call.callback(call.lua, function)?, node);
            }
            if plays { call.listen(call.lua, node.0, Topic::Flipbook(node.1), on_end) } else { Ok(()) }
        },
    )?;
    gui.add("cancel_flipbook(node)", |call, (node,)| {
        with_node(call, node, |gui, key| gui.nodes_mut().get_mut(key).map(|node| node.playhead = None))
    })?;
    gui.add("get_flipbook(node)", |call, (node,)| {
        with_node(call, node, |gui, key| Ok(out(gui.nodes().get(key)?.desc.animation)))
    })?;
    gui.add("get_flipbook_cursor(node)", |call, (node,)| {
        with_node(call, node, |gui, key| Ok(gui.nodes().get(key)?.cursor))
    })?;
    gui.add("set_flipbook_cursor(node, cursor)", |call, (node, cursor)| {
        with_node(call, node, |gui, key| {
            gui.seek_flipbook(key, cursor);
            Ok(())
        })
    })?;
    gui.add("get_flipbook_playback_rate(node)", |call, (node,)| {
        with_node(call, node, |gui, key| Ok(gui.nodes().get(key)?.playback_rate))
    })?;
    gui.add("set_flipbook_playback_rate(node, playback_rate)", |call, (node, rate): (_, f32)| {
        with_node(call, node, |gui, key| gui.nodes_mut().get_mut(key).map(|node| node.playback_rate = rate.max(0.0)))
    })
}
