//! `gui`: the nodes of the GUI whose script is running.

mod fields;
mod pictures;
mod properties;
mod tree;

use footlight_base::Code;
use footlight_formats::gui::NodeKind;
use footlight_scene::components::Gui;
use footlight_scene::{Context, HasKind, NodeKey, Value};
use footlight_stage::ComponentKey;
use glam::{Vec2, Vec3};
use mlua::{MetaMethod, UserData, UserDataMethods};

use crate::bind::{Arg, Call, Module, args, not_a_number};
use crate::engine::{Caller, Engine, Hook};
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, Point, out};

#[derive(Clone, Copy, PartialEq)]
pub struct LuaGuiNode(pub ComponentKey, pub NodeKey);

impl UserData for LuaGuiNode {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Eq, |_, node, other: mlua::Value| Ok(Self::read(&other) == Some(*node)));
        methods.add_meta_method(MetaMethod::ToString, |_, node, ()| Ok(format!("node: {:?}", node.1)));
    }
}

/// A vector3 or a vector4, of which Defold checks only the first for NaN.
struct NodePoint(Vec3);

args! {
    NodePoint, Point::expected(), |value| Point::read(value).map(|point| Self(point.0)), |value| {
        Vec3::read(value).and_then(|_| not_a_number(value))
    };
    LuaGuiNode, "a GUI node", |value| value.as_userdata()?.borrow::<Self>().ok().map(|node| *node);
}

pub fn install(gui: &Module<Engine>) -> Outcome {
    fields::install(gui)?;
    pictures::install(gui)?;
    tree::install(gui)?;
    properties::install(gui)?;
    add_places(gui)?;
    gui.add("get_width()", |call, ()| with_own(call, |gui, _| Ok(gui.size().x)))?;
    gui.add("get_height()", |call, ()| with_own(call, |gui, _| Ok(gui.size().y)))?;
    gui.add("get_layout()", |call, ()| with_own(call, |gui, _| Ok(out(gui.layout_name()))))?;
    gui.add("get_layouts()", |call, ()| {
        with_own(call, |gui, _| {
            Ok(Out(Value::Table(gui.layouts().map(|(name, size)| (name.into(), size.extend(0.0).into())).collect())))
        })
    })?;
    gui.add("set_layout(layout)", |call, (name,)| {
        let Some(changed) = with_own(call, |gui, context| Ok(gui.set_layout(context, name)))? else { return Ok(false) };
        // As in Defold, the script hears of it before the call returns.
        call.run_hook(
            call.lua,
            call.caller.get(),
            Hook::OnMessage,
            (out(changed.id), Out(changed.body), out(changed.sender)),
        );
        Ok(true)
    })?;
    // A window has no insets, so every mode gives the same picture.
    for (name, number) in ["NONE", "LONG", "SHORT", "BOTH"].into_iter().zip(0..) {
        gui.set(&format!("SAFE_AREA_{name}"), number)?;
    }
    gui.add("set_safe_area_mode(mode)", |call, (_,): (u32,)| own_gui(call).map(drop))?;
    gui.add("reset_nodes()", |call, ()| {
        with_own(call, |gui, _| {
            gui.reset_nodes();
            Ok(())
        })
    })?;
    gui.add("set_render_order(order)", |call, (order,): (i32,)| {
        with_own(call, |gui, _| {
            gui.set_render_order(order.max(0) as u32);
            Ok(())
        })
    })?;
    // These are for a phone's keyboard.
    let keyboards = ["DEFAULT", "NUMBER_PAD", "EMAIL", "PASSWORD"].into_iter().zip(0..);
    for (name, number) in keyboards {
        gui.set(&format!("KEYBOARD_TYPE_{name}"), number)?;
    }
    for signature in ["show_keyboard(type, autoclose)", "hide_keyboard()", "reset_keyboard()"] {
        gui.add(signature, |_, ()| Ok(()))?;
    }
    Ok(())
}

fn own_gui(call: &Call<Engine>) -> Outcome<ComponentKey> {
    match call.caller.get() {
        Caller::Script(key) if call.scene().kind_of(key) == Some(Gui::KIND) => Ok(key),
        _ => Err(Failure::coded(Code::WrongCaller, "it can be called only from within a GUI script's callbacks")),
    }
}

fn with_own<T>(
    call: &Call<Engine>,
    work: impl FnOnce(&mut Gui, &mut Context) -> footlight_base::Result<T>,
) -> Outcome<T> {
    call.edit_at(own_gui(call)?, work)
}

fn with_node<T>(
    call: &Call<Engine>,
    LuaGuiNode(owner, node): LuaGuiNode,
    work: impl FnOnce(&mut Gui, NodeKey) -> footlight_base::Result<T>,
) -> Outcome<T> {
    if own_gui(call)? != owner {
        return Err(Failure::coded(Code::WrongCaller, "that node belongs to another GUI"));
    }
    with_own(call, |gui, _| gui.nodes().get(node).map(drop).and_then(|()| work(gui, node)))
}

/// Works on a node that Defold wants to be of the kind that shows an effect.
fn with_effect_node<T>(
    call: &Call<Engine>,
    node: LuaGuiNode,
    work: impl FnOnce(&mut Gui, NodeKey) -> footlight_base::Result<T>,
) -> Outcome<T> {
    with_node(call, node, |gui, key| {
        if gui.nodes().get(key)?.desc.kind != NodeKind::Particles {
            call.log.refuse(Code::RefusedArgument, "the node is no particlefx node")?;
        }
        work(gui, key)
    })
}

fn add_places(gui: &Module<Engine>) -> Outcome {
    gui.add("pick_node(node, x, y)", |call, (node, x, y)| {
        with_node(call, node, |gui, node| gui.picks(node, Vec2::new(x, y)))
    })?;
    gui.add("get_screen_position(node)", |call, (node,)| {
        with_node(call, node, |gui, node| Ok(out(Vec3::from(gui.world_of(node).translation))))
    })?;
    gui.add("screen_to_local(node, screen_position)", |call, (node, NodePoint(point))| {
        with_node(call, node, |gui, node| gui.position_for(node, point).map(out))
    })?;
    gui.add("set_screen_position(node, screen_position)", |call, (node, NodePoint(point))| {
        with_node(call, node, |gui, node| {
            let position = gui.position_for(node, point)?;
            gui.edit(node, |desc| desc.position = position)
        })
    })
}
