//! What scripts get, set and animate on a node.

use footlight_base::{Code, Easing, Playback, Timing};
use footlight_scene::{Address, Animation, Key, Property, Value, quat_to_euler};
use glam::Vec4;
use mlua::Function;
use ustr::Ustr;

use super::{LuaGuiNode, with_node};
use crate::bind::{Arg, Call, Fields, Lax, Module, NotNil, constants, not_a_number, read};
use crate::engine::Engine;
use crate::modules::go::{add_easings, cancel_animations, start_animation};
use crate::sandbox::Outcome;
use crate::values::{Out, from_lua};

/// A GUI numbers its playbacks in its own way.
#[derive(Clone, Copy, PartialEq)]
struct GuiPlayback(Playback);

constants! {
    GuiPlayback, "gui.PLAYBACK_" {
        ONCE_FORWARD = 0 => Self(Playback::OnceForward),
        ONCE_BACKWARD = 1 => Self(Playback::OnceBackward),
        ONCE_PINGPONG = 2 => Self(Playback::OncePingpong),
        LOOP_FORWARD = 3 => Self(Playback::LoopForward),
        LOOP_BACKWARD = 4 => Self(Playback::LoopBackward),
        LOOP_PINGPONG = 5 => Self(Playback::LoopPingpong),
        NONE = 6 => Self(Playback::None),
    }
}

/// How the pair of `gui.get_` and `gui.set_` for a property shows it.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Number,
    Vector3,
    Whole,
}

const PROPERTIES: [(&str, Shape); 13] = [
    ("position", Shape::Vector3),
    ("rotation", Shape::Whole),
    ("euler", Shape::Vector3),
    ("scale", Shape::Vector3),
    ("color", Shape::Whole),
    ("outline", Shape::Whole),
    ("shadow", Shape::Whole),
    ("size", Shape::Vector3),
    ("slice9", Shape::Whole),
    ("fill_angle", Shape::Number),
    ("inner_radius", Shape::Number),
    ("leading", Shape::Number),
    ("tracking", Shape::Number),
];

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    for (name, shape) in PROPERTIES {
        gui.set(&format!("PROP_{}", name.to_uppercase()), name)?;
        add_pair(gui, name, Property::parse(name), shape)?;
    }
    add_pair(gui, "alpha", Property::parse("color.w"), Shape::Number)?;
    gui.add("get(node, property)", |call, (node, property)| {
        get(call, node, with_old_rotation(call, property, None)).map(Out)
    })?;
    gui.add(
        "set(node, property, value, [options])",
        |call, (node, property, value, NotNil(options)): (mlua::Value, Property, _, NotNil<Fields>)| {
            let value = from_lua(&value)?;
            if let Some(node) = LuaGuiNode::read(&node) {
                let is_constant =
                    !property.name.starts_with("u_") && PROPERTIES.iter().all(|(name, _)| property.name != *name);
                match value {
                    Value::Vector3(_) | Value::Vector4(_) if property.name == "rotation" => {
                        call.log.refuse(Code::RefusedProperty, "`rotation` takes a quat; the angles are `euler`")?
                    }
                    Value::Number(_) | Value::Boolean(_) | Value::Vector3(_)
                        if is_constant && property.component.is_none() =>
                    {
                        call.log.refuse(Code::RefusedProperty, "a constant takes a vector4 or a matrix4")?;
                    }
                    _ => {}
                }
                return set(call, node, with_old_rotation(call, property, None), &value);
            }
            let address = call.find(&read("node", &node)?)?;
            let key = options.get::<Option<Ustr>>("key")?.map(Key::Name);
            Ok(call.scene().set(address, Property { key, ..property }, &value)?)
        },
    )?;
    add_animation(gui)
}

fn add_pair(gui: &Module<Engine>, name: &'static str, property: Property, shape: Shape) -> Outcome {
    gui.add(&format!("get_{name}(node)"), move |call, (node,)| {
        let value = get(call, node, property)?;
        Ok(Out(if shape == Shape::Vector3 { value.point(name)?.into() } else { value }))
    })?;
    gui.add(&format!("set_{name}(node, {name})"), move |call, (node, given): (_, mlua::Value)| {
        let value = if shape == Shape::Number { read::<f32>(name, &given)?.into() } else { from_lua(&given)? };
        let checks_nan = match value {
            Value::Vector4(_) => !["rotation", "euler", "slice9"].contains(&name),
            Value::Quat(_) => true,
            _ => false,
        };
        if checks_nan && let Some((code, why)) = not_a_number(&given) {
            call.log.refuse(code, format_args!("`{name}` {why}"))?;
        }
        if name == "fill_angle" && value.number(name)?.abs() > 360.0 {
            call.log.refuse(Code::RefusedArgument, "a fill angle must be from -360 to 360")?;
        }
        set(call, node, property, &value)
    })
}

fn add_animation(gui: &Module<Engine>) -> Outcome {
    gui.constants::<GuiPlayback>("PLAYBACK_")?;
    add_easings(gui)?;
    for (old, name) in [("NONE", "LINEAR"), ("IN", "INCUBIC"), ("OUT", "OUTCUBIC"), ("INOUT", "INOUTCUBIC")] {
        gui.set(&format!("EASING_{old}"), gui.table.get::<u32>(format!("EASING_{name}"))?)?;
    }
    type Animate = (
        LuaGuiNode,
        Property,
        mlua::Value,
        Easing,
        f64,
        NotNil<Option<f64>>,
        Lax<Option<Function>>,
        Lax<Option<GuiPlayback>>,
    );
    let signature = "animate(node, property, to, easing, duration, [delay], [complete_function], [playback])";
    gui.add(
        signature,
        |call, (node, property, to, easing, duration, NotNil(delay), Lax(on_end), Lax(playback)): Animate| {
            if Vec4::read(&to).is_some() {
                call.read::<Vec4>("to", &to)?;
            }
            let goal = f64::read(&to).map_or_else(|| from_lua(&to), |number| Ok(number.into()))?;
            let (address, property) = locate(call, node, with_old_rotation(call, property, Some(&goal)))?;
            let playback = playback.map_or(Playback::OnceForward, |playback| playback.0);
            let timing = Timing { playback, easing, duration, delay: delay.unwrap_or(0.0) };
            let on_end = on_end.map(|function| call.callback(call.lua, function)).transpose()?;
            start_animation(call, Animation { address, property, goal, timing, on_end })
        },
    )?;
    for name in ["cancel_animation", "cancel_animations"] {
        gui.add(&format!("{name}(node, [property])"), |call, (node, property): (_, Option<Property>)| {
            let (address, located) = locate(call, node, property.unwrap_or(Property::parse("")))?;
            if located.name == "rotation" && !call.log.is_strict() {
                call.world().animator.cancel(address, Property { name: "euler".into(), ..located });
            }
            cancel_animations(call, address, located.key, property.map(|_| located))
        })?;
    }
    Ok(())
}

/// `rotation` was the angles before it was a quat, and old scripts still mean those by `rotation.z`.
fn with_old_rotation(call: &Call<Engine>, property: Property, goal: Option<&Value>) -> Property {
    let means_angles = property.name == "rotation"
        && (property.component.is_some() || goal.is_some_and(|goal| !matches!(goal, Value::Quat(_))));
    if means_angles && !call.log.diverges(Code::RefusedProperty, "takes `rotation` for a quat; the angles are `euler`")
    {
        return Property { name: "euler".into(), ..property };
    }
    property
}

/// Returns the address and the property by which the scene knows a node's property.
fn locate(call: &Call<Engine>, node: LuaGuiNode, property: Property) -> Outcome<(Address, Property)> {
    with_node(call, node, |_, _| Ok(()))?;
    let address = Address { object: call.find_object(None)?, component: Some(node.0) };
    Ok((address, Property { key: Some(Key::Node(node.1)), ..property }))
}

fn get(call: &Call<Engine>, node: LuaGuiNode, property: Property) -> Outcome<Value> {
    let (address, property) = locate(call, node, property)?;
    Ok(call.scene().get(address, property)?)
}

fn set(call: &Call<Engine>, node: LuaGuiNode, property: Property, value: &Value) -> Outcome {
    let (address, property) = locate(call, node, property)?;
    // Setting the quat sets the angles too, which animating it does not.
    if let Value::Quat(rotation) = value
        && property.name == "rotation"
    {
        call.scene().set(address, Property { name: "euler".into(), ..property }, &quat_to_euler(*rotation).into())?;
    }
    Ok(call.scene().set(address, property, value)?)
}
