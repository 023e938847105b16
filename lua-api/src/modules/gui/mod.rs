//! `gui`: the nodes of the GUI whose script is running.

mod fields;
mod pictures;
mod tree;

use footlight_base::{Code, Easing, Playback, Timing};
use footlight_scene::components::Gui;
use footlight_scene::{Address, Animation, Context, HasKind, Key, NodeKey, Property, Value};
use footlight_stage::ComponentKey;
use glam::{Vec2, Vec3};
use mlua::{Function, MetaMethod, UserData, UserDataMethods};
use ustr::Ustr;

use super::go::{add_animation_constants, start_animation};
use crate::bind::{Arg, Call, Fields, Module, args, read};
use crate::engine::{Caller, Engine};
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, from_lua, out};

#[derive(Clone, Copy, PartialEq)]
pub struct LuaGuiNode(pub ComponentKey, pub NodeKey);

impl UserData for LuaGuiNode {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_meta_method(MetaMethod::Eq, |_, node, other: mlua::Value| Ok(Self::read(&other) == Some(*node)));
        methods.add_meta_method(MetaMethod::ToString, |_, node, ()| Ok(format!("node: {:?}", node.1)));
    }
}

args! {
    LuaGuiNode, "a GUI node", |value| value.as_userdata()?.borrow::<Self>().ok().map(|node| *node);
}

pub fn install(gui: &Module<Engine>) -> Outcome {
    fields::install(gui)?;
    pictures::install(gui)?;
    tree::install(gui)?;
    add_properties(gui)?;
    add_places(gui)?;
    gui.add("get_width()", |call, ()| with_own(call, |gui, _| Ok(gui.size().x)))?;
    gui.add("get_height()", |call, ()| with_own(call, |gui, _| Ok(gui.size().y)))?;
    gui.add("get_layout()", |call, ()| with_own(call, |gui, _| Ok(out(gui.layout_name()))))?;
    gui.add("reset_nodes()", |call, ()| {
        with_own(call, |gui, _| {
            gui.reset_nodes();
            Ok(())
        })
    })?;
    gui.add("set_render_order(order)", |call, (order,)| {
        with_own(call, |gui, _| {
            gui.set_render_order(order);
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

/// Returns the address and the property by which the scene knows a node's property.
fn locate(call: &Call<Engine>, node: LuaGuiNode, property: Property) -> Outcome<(Address, Property)> {
    with_node(call, node, |_, _| Ok(()))?;
    let address = Address { object: call.find_object(None)?, component: Some(node.0) };
    // `rotation` was the angles before it was a quat, and no one means a quat's z.
    let name = if property.name == "rotation" && property.component.is_some() { "euler".into() } else { property.name };
    Ok((address, Property { name, key: Some(Key::Node(node.1)), ..property }))
}

fn get(call: &Call<Engine>, node: LuaGuiNode, property: Property) -> Outcome<Out> {
    let (address, property) = locate(call, node, property)?;
    Ok(Out(call.scene().get(address, property)?))
}

fn set(call: &Call<Engine>, node: LuaGuiNode, property: Property, value: &mlua::Value) -> Outcome {
    let (address, property) = locate(call, node, property)?;
    let value = from_lua(value)?;
    Ok(call.scene().set(address, property, &value)?)
}

fn add_properties(gui: &Module<Engine>) -> Outcome {
    let names =
        "position rotation euler scale color outline shadow size slice9 fill_angle inner_radius leading tracking";
    for name in names.split(' ') {
        gui.set(&format!("PROP_{}", name.to_uppercase()), name)?;
    }
    for (name, path) in names.split(' ').map(|name| (name, name)).chain([("alpha", "color.w")]) {
        let property = Property::parse(path);
        gui.add(&format!("get_{name}(node)"), move |call, (node,)| get(call, node, property))?;
        gui.add(&format!("set_{name}(node, {name})"), move |call, (node, value)| set(call, node, property, &value))?;
    }
    gui.add("get(node, property)", |call, (node, property)| get(call, node, property))?;
    gui.add(
        "set(node, property, value, [options])",
        |call, (node, property, value, options): (mlua::Value, _, _, Fields)| {
            if let Some(node) = LuaGuiNode::read(&node) {
                return set(call, node, property, &value);
            }
            let address = call.find(&read("node", &node)?)?;
            let key = options.get::<Option<Ustr>>("key")?.map(Key::Name);
            let value = from_lua(&value)?;
            Ok(call.scene().set(address, Property { key, ..property }, &value)?)
        },
    )?;

    add_animation_constants(gui)?;
    type Animate = (LuaGuiNode, Property, mlua::Value, Easing, f64, Option<f64>, Option<Function>, Option<Playback>);
    let signature = "animate(node, property, to, easing, duration, [delay], [complete_function], [playback])";
    gui.add(signature, |call, (node, mut property, to, easing, duration, delay, on_end, playback): Animate| {
        let goal = from_lua(&to)?;
        if property.name == "rotation" && !matches!(goal, Value::Quat(_)) {
            property.name = "euler".into();
        }
        let (address, property) = locate(call, node, property)?;
        let timing = Timing {
            playback: playback.unwrap_or(Playback::OnceForward),
            easing,
            duration,
            delay: delay.unwrap_or(0.0),
        };
        let on_end = on_end.map(|function| call.callback(call.lua, function)).transpose()?;
        start_animation(call, Animation { address, property, goal, timing, on_end })
    })?;
    for name in ["cancel_animation", "cancel_animations"] {
        gui.add(&format!("{name}(node, [property])"), |call, (node, property): (_, Option<Property>)| {
            let (address, selected) = locate(call, node, property.unwrap_or(Property::parse("")))?;
            let is_angles = |running: &Property| selected.name == "rotation" && running.name == "euler";
            let is_selected =
                |running: &Property| property.is_none() || running.overlaps(&selected) || is_angles(running);
            call.world().animator.cancel(address, |running| running.key == selected.key && is_selected(running));
            Ok(())
        })?;
    }
    Ok(())
}

fn add_places(gui: &Module<Engine>) -> Outcome {
    gui.add("pick_node(node, x, y)", |call, (node, x, y)| {
        with_node(call, node, |gui, node| gui.picks(node, Vec2::new(x, y)))
    })?;
    gui.add("get_screen_position(node)", |call, (node,)| {
        with_node(call, node, |gui, node| Ok(out(Vec3::from(gui.world_of(node).translation))))
    })?;
    gui.add("screen_to_local(node, screen_position)", |call, (node, point)| {
        with_node(call, node, |gui, node| gui.position_for(node, point).map(out))
    })?;
    gui.add("set_screen_position(node, screen_position)", |call, (node, point)| {
        with_node(call, node, |gui, node| {
            let position = gui.position_for(node, point)?;
            gui.edit(node, |desc| desc.position = position)
        })
    })
}
