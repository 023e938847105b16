//! A GUI's flipbooks, particle effects, and the textures that its script makes.

use footlight_base::{Code, Diagnostic};
use footlight_gpu::Format;
use footlight_scene::components::GuiNode;
use mlua::{Function, IntoLuaMulti, LuaString, MultiValue};
use ustr::Ustr;

use super::{LuaGuiNode, with_node, with_own};
use crate::bind::{Call, Fields, Module, args};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::out;

const TEXTURE_EXISTS: i32 = -2;

args! {
    ChannelLayout, "\"rgb\", \"rgba\" or \"l\"", |value| {
        let formats = [("rgb", Format::Rgb), ("rgba", Format::Rgba), ("l", Format::Luminance), ("la", Format::LuminanceAlpha)];
        formats.into_iter().find(|(name, _)| value.as_string().is_some_and(|given| given == name)).map(|found| Self(found.1))
    };
}

struct ChannelLayout(Format);

type TextureArguments = (Ustr, u32, u32, ChannelLayout, LuaString, Option<bool>);

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    add_flipbooks(gui)?;
    gui.add("play_particlefx(node, [emitter_state_function])", |call, (node, listener): (LuaGuiNode, _)| {
        with_node(call, node, |_, _| Ok(()))?;
        let play = with_own(call, |gui, context| gui.play_effect(context, node.1))?;
        call.listen(call.lua, node.0, Topic::Effect(play), listener)
    })?;
    gui.add("stop_particlefx(node, [options])", |call, (node, options): (_, Fields)| {
        let clear = options.get_or("clear", false)?;
        with_node(call, node, |gui, node| gui.stop_effect(node, clear))
    })?;

    let results = [("TEXTURE_ALREADY_EXISTS", TEXTURE_EXISTS), ("OUT_OF_RESOURCES", -3), ("DATA_ERROR", -6)];
    for (name, number) in results {
        gui.set(&format!("RESULT_{name}"), number)?;
    }
    gui.add("new_texture(texture_id, width, height, type, buffer, [flip])", |call, texels: TextureArguments| {
        if with_own(call, |gui, _| Ok(gui.has_texture(texels.0)))? {
            return Ok((false, TEXTURE_EXISTS).into_lua_multi(call.lua)?);
        }
        set_texture(call, texels)
    })?;
    gui.add("set_texture_data(texture, width, height, type, buffer, [flip])", set_texture)?;
    gui.add("delete_texture(texture)", |call, (name,)| {
        with_own(call, |gui, _| {
            gui.set_texture(name, None);
            Ok(())
        })
    })
}

/// The top row comes first, unless it is flipped.
fn set_texture(
    call: &Call<Engine>,
    (name, width, height, ChannelLayout(format), bytes, flip): TextureArguments,
) -> Outcome<MultiValue> {
    let bytes = bytes.as_bytes();
    let row = width as usize * format.bytes_per_texel();
    with_own(call, |gui, context| {
        let desc = context.assets.sampled(format, width, height);
        context.assets.check_texture(&desc)?;
        if bytes.len() != row * height as usize {
            return Err(Diagnostic::new(
                Code::InvalidArgument,
                format!("{width}x{height} pixels take {} bytes, not {}", row * height as usize, bytes.len()),
            ));
        }
        let texels = if flip == Some(true) { bytes.to_vec() } else { bytes.rchunks(row).flatten().copied().collect() };
        gui.set_texture(name, Some(context.assets.new_texture(desc, texels)?));
        Ok(())
    })?;
    Ok(true.into_lua_multi(call.lua)?)
}

fn add_flipbooks(gui: &Module<Engine>) -> Outcome {
    let signature = "play_flipbook(node, animation, [complete_function], [play_properties])";
    gui.add(signature, |call, (node, animation, on_end, options): (LuaGuiNode, _, Option<Function>, Fields)| {
        let cursor = options.get_or("offset", 0.0_f32)?;
        let rate = options.get_or("playback_rate", 1.0_f32)?;
        with_node(call, node, |gui, key| {
            gui.edit(key, |desc| desc.animation = animation)?;
            let node = gui.nodes_mut().get_mut(key)?;
            node.cursor = cursor.clamp(0.0, 1.0);
            node.playback_rate = rate.max(0.0);
            node.is_playing = true;
            Ok(())
        })?;
        call.listen(call.lua, node.0, Topic::Flipbook(node.1), on_end)
    })?;
    gui.add("cancel_flipbook(node)", |call, (node,)| {
        with_node(call, node, |gui, key| gui.nodes_mut().get_mut(key).map(|node| node.is_playing = false))
    })?;
    gui.add("get_flipbook(node)", |call, (node,)| {
        with_node(call, node, |gui, key| Ok(out(gui.nodes().get(key)?.desc.animation)))
    })?;
    type Field = fn(&mut GuiNode) -> &mut f32;
    let fields: [(&str, Field); 2] =
        [("cursor", |node| &mut node.cursor), ("playback_rate", |node| &mut node.playback_rate)];
    for (name, field) in fields {
        gui.add(&format!("get_flipbook_{name}(node)"), move |call, (node,)| {
            with_node(call, node, |gui, key| Ok(*field(gui.nodes_mut().get_mut(key)?)))
        })?;
        gui.add(&format!("set_flipbook_{name}(node, {name})"), move |call, (node, value): (_, f32)| {
            with_node(call, node, |gui, key| gui.nodes_mut().get_mut(key).map(|node| *field(node) = value.max(0.0)))
        })?;
    }
    Ok(())
}
