//! `physics`.

use footlight_base::{Code, Diagnostic, Result, one_of};
use footlight_formats::collision::{BodyDesc, Geometry};
use footlight_scene::components::collision_object::KIND;
use footlight_scene::{Body, JointType, Objects, RayRequest, Space, Value};
use footlight_stage::ComponentKey;
use glam::Vec3;
use mlua::{Function, Table};
use ustr::Ustr;

use crate::bind::Lax;
use crate::bind::{Call, Fields, Hash, List, Module, Names, Narrow, Truthy, constants};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Addressee, Out, from_lua, out};

constants! {
    JointType, "physics.JOINT_TYPE_" {
        SPRING = 0 => Self::Spring,
        FIXED = 1 => Self::Fixed,
        HINGE = 2 => Self::Hinge,
        SLIDER = 3 => Self::Slider,
        WELD = 4 => Self::Weld,
        WHEEL = 5 => Self::Wheel,
    }
}

type Groups = Narrow<Names, List<Hash>>;

pub fn install(physics: &Module<Engine>) -> Outcome {
    physics.add("get_gravity()", |call, ()| Ok(out(in_space(call, |space| space.world.gravity())?)))?;
    physics.add("set_gravity(gravity)", |call, (gravity,): (Vec3,)| {
        in_space(call, |space| space.world.set_gravity(if gravity.is_finite() { gravity } else { Vec3::ZERO }))
    })?;
    physics.add("set_event_listener(callback)", |call, (callback,): (Option<Function>,)| {
        let socket = own_socket(call);
        match callback.map(|callback| call.callback(call.lua, callback)).transpose()? {
            Some(callback) => call.world().physics_listeners.insert(socket, callback),
            None => call.world().physics_listeners.remove(&socket),
        };
        Ok(())
    })?;
    physics.add("wakeup(url)", |call, (url,)| {
        with_body(call, &url, |space, key, _| {
            let body = space.body(key).map(|body| body.key);
            if let Some(body) = body {
                space.world.wake(body);
            }
            Ok(())
        })
    })?;
    physics.add("update_mass(collisionobject, mass)", |call, (url, mass): (_, f32)| {
        with_body(call, &url, |space, key, _| {
            let desc = body(space, key)?.desc.body;
            if !body(space, key)?.is_dynamic() || !mass.is_finite() {
                return Err(Diagnostic::new(
                    Code::InvalidArgument,
                    "only a dynamic object has a mass, and it is finite",
                ));
            }
            space.tune(key, BodyDesc { mass, ..desc });
            Ok(())
        })
    })?;
    add_rays(physics)?;
    add_groups(physics)?;
    add_shapes(physics)?;
    add_joints(physics)
}

fn add_rays(physics: &Module<Engine>) -> Outcome {
    physics.add(
        "raycast(from, to, groups, [options])",
        |call, (from, to, groups, Lax(options)): (_, _, Groups, Lax<Option<Table>>)| {
            let wants_all = Fields(options.clone()).get::<Truthy>("all")?.0;
            let count = if wants_all { usize::MAX } else { 1 };
            let mut hits: Vec<_> =
                in_space(call, |space| space.cast_ray([from, to], &groups.0.0).take(count).collect())?;
            Ok(Out(if options.is_some() && !hits.is_empty() {
                Value::list(hits)
            } else {
                hits.pop().unwrap_or_default()
            }))
        },
    )?;
    physics.add(
        "raycast_async(from, to, groups, [request_id])",
        |call, (from, to, groups, id): (Vec3, Vec3, Groups, Option<i32>)| {
            let id = u8::try_from(id.unwrap_or(0)).map_err(|_| Failure::new("`request_id` must be from 0 to 255"))?;
            let request = RayRequest { asker: call.own_url(), ends: [from, to], groups: groups.0.0.to_vec(), id };
            in_space(call, |space| space.rays.extend((from != to).then_some(request)))
        },
    )
}

fn add_groups(physics: &Module<Engine>) -> Outcome {
    physics.add("get_group(url)", |call, (url,)| {
        with_body(call, &url, |space, key, _| Ok(body(space, key)?.desc.group)).map(out)
    })?;
    physics.add("set_group(url, group)", |call, (url, group)| {
        with_body(call, &url, |space, key, _| {
            space.check_group(group)?;
            body(space, key)?.desc.group = group;
            space.refilter(key);
            Ok(())
        })
    })?;
    physics.add("get_maskbit(url, group)", |call, (url, group)| {
        with_body(call, &url, |space, key, _| {
            space.check_group(group)?;
            Ok(body(space, key)?.desc.mask.contains(&group))
        })
    })?;
    physics.add("set_maskbit(url, group, maskbit)", |call, (url, group, is_set): (_, _, bool)| {
        with_body(call, &url, |space, key, _| {
            space.check_group(group)?;
            let mask = &mut body(space, key)?.desc.mask;
            mask.retain(|&other| other != group);
            mask.extend(is_set.then_some(group));
            space.refilter(key);
            Ok(())
        })
    })
}

fn add_shapes(physics: &Module<Engine>) -> Outcome {
    for (name, number) in ["SPHERE", "BOX", "CAPSULE", "HULL"].into_iter().zip(0..) {
        physics.set(&format!("SHAPE_TYPE_{name}"), number)?;
    }
    for (axis, signature) in ["set_hflip(url, flip)", "set_vflip(url, flip)"].into_iter().enumerate() {
        physics.add(signature, move |call, (url, Truthy(is_flipped))| {
            with_body(call, &url, |space, key, _| {
                only_in_2d(space)?;
                let sign = if is_flipped { -1.0 } else { 1.0 };
                if std::mem::replace(&mut body(space, key)?.mirror[axis], sign) != sign {
                    space.reshape(key);
                }
                Ok(())
            })
        })?;
    }
    physics.add("get_shape(url, shape)", |call, (url, id)| {
        let described = with_body(call, &url, |space, key, _| {
            Ok(match *geometry(space, key, id)? {
                Geometry::Sphere { radius } => Value::table([("type", 0.into()), ("diameter", (2.0 * radius).into())]),
                Geometry::Box(reach) => Value::table([("type", 1.into()), ("dimensions", (2.0 * reach).into())]),
                Geometry::Capsule { radius, height } => {
                    Value::table([("type", 2.into()), ("diameter", (2.0 * radius).into()), ("height", height.into())])
                }
                Geometry::Hull(_) => Value::table([("type", 3.into())]),
            })
        });
        described.map(Out)
    })?;
    physics.add("set_shape(url, shape, table)", |call, (url, id, fields): (_, _, Fields)| {
        let radius = || fields.get::<f32>("diameter").map(|diameter| diameter / 2.0);
        let new = match fields.get::<u32>("type")? {
            0 => Geometry::Sphere { radius: radius()? },
            1 => Geometry::Box(fields.get::<Vec3>("dimensions")? / 2.0),
            2 => Geometry::Capsule { radius: radius()?, height: fields.get("height")? },
            _ => return Err(Failure::new("`type` must be physics.SHAPE_TYPE_SPHERE, _BOX or _CAPSULE")),
        };
        with_body(call, &url, |space, key, _| {
            if std::mem::replace(geometry(space, key, id)?, new.clone()) != new {
                space.reshape(key);
            }
            Ok(())
        })
    })
}

fn add_joints(physics: &Module<Engine>) -> Outcome {
    physics.constants::<JointType>("JOINT_TYPE_")?;
    physics.add(
        "create_joint(joint_type, collisionobject_a, joint_id, position_a, collisionobject_b, position_b, [properties])",
        |call, (kind, first, id, first_anchor, second, second_anchor, properties)| {
            let (second, properties) = (call.find_kind(&second, &KIND)?, from_lua(&properties)?);
            with_body(call, &first, |space, first, objects| {
                only_in_2d(space)?;
                body(space, second)?;
                space.create_joint(kind, id, [(first, first_anchor), (second, second_anchor)], &properties, objects)
            })
        },
    )?;
    physics.add("destroy_joint(collisionobject, joint_id)", |call, (url, id)| {
        with_body(call, &url, |space, key, _| space.destroy_joint(key, id))
    })?;
    physics.add("get_joint_properties(collisionobject, joint_id)", |call, (url, id)| {
        with_body(call, &url, |space, key, _| space.joint_properties(key, id)).map(Out)
    })?;
    physics.add("set_joint_properties(collisionobject, joint_id, properties)", |call, (url, id, properties)| {
        let properties = from_lua(&properties)?;
        with_body(call, &url, |space, key, _| space.set_joint_properties(key, id, &properties))
    })?;
    physics.add("get_joint_reaction_force(collisionobject, joint_id)", |call, (url, id)| {
        with_body(call, &url, |space, key, _| space.joint_reaction(key, id)).map(|(force, _)| out(force))
    })?;
    physics.add("get_joint_reaction_torque(collisionobject, joint_id)", |call, (url, id)| {
        with_body(call, &url, |space, key, _| space.joint_reaction(key, id)).map(|(_, torque)| torque)
    })
}

/// The render script and a file's top level count as part of the main collection.
fn own_socket(call: &Call<Engine>) -> Ustr {
    let own = call.own_url();
    own.path.and(own.socket).unwrap_or_else(|| call.scene().main_socket().unwrap_or_default())
}

/// Works on the caller's space. In a build with no physics the result is the default.
fn in_space<T: Default>(call: &Call<Engine>, work: impl FnOnce(&mut Space) -> T) -> Outcome<T> {
    let socket = own_socket(call);
    let scene = &mut *call.scene();
    Ok(scene.physics.ensure(socket, &scene.assets.settings)?.map(work).unwrap_or_default())
}

/// Works on a collision object. For one that is not run the result is the default.
fn with_body<T: Default>(
    call: &Call<Engine>,
    url: &Addressee,
    work: impl FnOnce(&mut Space, ComponentKey, &Objects) -> Result<T>,
) -> Outcome<T> {
    let key = call.find_kind(url, &KIND)?;
    let scene = &mut *call.scene();
    let space =
        scene.socket_of(key).and_then(|socket| scene.physics.get_mut(socket)).filter(|space| space.body(key).is_some());
    Ok(space.map(|space| work(space, key, &scene.objects)).transpose()?.unwrap_or_default())
}

fn body(space: &mut Space, key: ComponentKey) -> Result<&mut Body> {
    space
        .body_mut(key)
        .ok_or_else(|| Diagnostic::new(Code::InvalidArgument, "the collision object is in another collection"))
}

fn geometry(space: &mut Space, key: ComponentKey, id: Ustr) -> Result<&mut Geometry> {
    let shapes = &mut body(space, key)?.desc.shapes;
    let Some(index) = shapes.iter().position(|shape| shape.id == id) else {
        let known = one_of(shapes.iter().map(|shape| shape.id));
        return Err(Diagnostic::new(
            Code::UnknownName,
            format!("the collision object has no shape \"{id}\"; it could be {known}"),
        ));
    };
    Ok(&mut shapes[index].geometry)
}

fn only_in_2d(space: &Space) -> Result<()> {
    if space.desc.is_3d { Err(Diagnostic::new(Code::InvalidArgument, "it works only in 2D physics")) } else { Ok(()) }
}
