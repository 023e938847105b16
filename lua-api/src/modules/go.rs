//! `go`: objects, their transforms and their properties.

use footlight_base::{Code, Easing, Playback, Timing};
use footlight_formats::collection::Pose;
use footlight_scene::{Animation, Key, Message, Objects, Property, PropertyStore, Value};
use footlight_stage::ObjectKey;
use glam::{Affine3A, Mat4, Quat, Vec3};
use mlua::Function;
use ustr::Ustr;

use crate::bind::{Arg, Call, Fields, List, Module, args, read};
use crate::engine::{AllProperties, Callback, Declared, Engine, World};
use crate::sandbox::{Failure, Outcome};
use crate::values::{Addressee, Samples, from_lua, out};

/// A number for all three axes, or a vector3.
pub struct Scale(pub Vec3);

args! {
    Scale, "a number or a vector3", |value| Vec3::read(value).or(f32::read(value).map(Vec3::splat)).map(Self);
    Property, "a string or a hash", |value| Ustr::read(value).map(|name| Self::parse(&name));
    Playback, "one of the `go.PLAYBACK_` constants", |value| Self::NAMES.get(u32::read(value)? as usize).map(|named| named.1);
    Easing, "one of the `go.EASING_` constants, or a vmath.vector", |value| match Samples::read(value) {
        Some(samples) => (!samples.0.is_empty()).then(|| Self::Samples(samples.0.into())),
        None => Self::all().nth(u32::read(value)? as usize).map(|named| named.1),
    };
}

pub fn install(go: &Module<Engine>) -> Outcome {
    add_transforms(go)?;
    super::transforms::install(go)?;
    add_objects(go)?;
    add_properties(go)?;
    add_animation(go)
}

fn add_transforms(go: &Module<Engine>) -> Outcome {
    type Getter = fn(&Objects, ObjectKey) -> Value;
    let getters: [(&str, Getter); 10] = [
        ("get_position", |objects, key| objects.pose(key).position.into()),
        ("get_rotation", |objects, key| objects.pose(key).rotation.into()),
        ("get_scale", |objects, key| objects.pose(key).scale.into()),
        ("get_scale_vector", |objects, key| objects.pose(key).scale.into()),
        ("get_scale_uniform", |objects, key| objects.pose(key).scale.min_element().into()),
        ("get_world_position", |objects, key| Vec3::from(objects.world(key).translation).into()),
        ("get_world_rotation", |objects, key| Pose::of(&objects.world(key)).rotation.into()),
        ("get_world_scale", |objects, key| Pose::of(&objects.world(key)).scale.into()),
        ("get_world_scale_uniform", |objects, key| Pose::of(&objects.world(key)).scale.min_element().into()),
        ("get_world_transform", |objects, key| Mat4::from(objects.world(key)).into()),
    ];
    for (name, get) in getters {
        go.add(&format!("{name}([id])"), move |call, (id,): (Option<Addressee>,)| {
            let object = call.find_object(id.as_ref())?;
            Ok(out(get(&call.scene().objects, object)))
        })?;
    }
    add_setter(go, "set_position(position, [id])", |pose, position| pose.position = position)?;
    add_setter(go, "set_rotation(rotation, [id])", |pose, rotation: Quat| pose.rotation = rotation)?;
    add_setter(go, "set_scale(scale, [id])", |pose, Scale(scale)| pose.scale = scale)?;
    add_setter(go, "set_scale_xy(scale, [id])", |pose, Scale(scale)| pose.scale = scale.with_z(pose.scale.z))?;
    go.add("update_world_transform([id])", |call, (id,): (Option<Addressee>,)| {
        let object = call.find_object(id.as_ref())?;
        call.scene().objects.refresh_world(object);
        Ok(())
    })?;
    let to_local = |call: &Call<Engine>, id: &Addressee| -> Outcome<Affine3A> {
        let object = call.find_object(Some(id))?;
        Ok(call.scene().objects.world(object).inverse())
    };
    go.add("world_to_local_position(position, url)", move |call, (position, id)| {
        Ok(out(to_local(call, &id)?.transform_point3(position)))
    })?;
    go.add("world_to_local_transform(transform, url)", move |call, (transform, id): (Mat4, _)| {
        Ok(out(Mat4::from(to_local(call, &id)?) * transform))
    })
}

fn add_setter<T: Arg + 'static>(go: &Module<Engine>, signature: &str, set: fn(&mut Pose, T)) -> Outcome {
    go.add(signature, move |call, (value, id): (T, Option<Addressee>)| {
        let object = call.find_object(id.as_ref())?;
        call.scene().objects.edit_pose(object, |pose| set(pose, value));
        Ok(())
    })
}

fn add_objects(go: &Module<Engine>) -> Outcome {
    go.add("get_id([path])", |call, (path,): (Option<String>,)| {
        let own = call.own_url();
        Ok(out(path.map(|path| own.resolve_path(&path)).or(own.path)))
    })?;
    go.add("exists(url)", |call, (id,): (Addressee,)| {
        let url = call.resolve(&id)?;
        Ok(url.socket.zip(url.path).is_some_and(|(socket, id)| call.scene().objects.find(socket, id).is_some()))
    })?;
    go.add("get_parent([id])", |call, (id,): (Option<Addressee>,)| {
        let object = call.find_object(id.as_ref())?;
        let objects = &call.scene().objects;
        Ok(out(objects.parent(object).and_then(|parent| objects.url(parent).path)))
    })?;
    go.add(
        "set_parent([id], [parent_id], [keep_world_transform])",
        |call, (id, parent, keep): (Option<Addressee>, Option<Addressee>, Option<bool>)| {
            let child = call.find_object(id.as_ref())?;
            let sender = call.own_url();
            let parent = parent.map(|parent| call.find_object(Some(&parent))).transpose()?;
            let mut scene = call.scene();
            let body = Value::table([
                ("parent_id", parent.and_then(|parent| scene.objects.url(parent).path).into()),
                ("keep_world_transform", u32::from(keep.unwrap_or(false)).into()),
            ]);
            let message = Message::new(sender, scene.objects.url(child), "set_parent", body);
            Ok(scene.post(Message { posted_at: call.line(), ..message })?)
        },
    )?;
    let delete = |call: &Call<Engine>, (first, recursive): (mlua::Value, Option<bool>)| {
        let ids = match &first {
            mlua::Value::Boolean(_) => vec![None],
            mlua::Value::Table(table) => {
                let entries = Fields(Some(table.clone())).entries()?;
                entries.iter().map(|(_, id)| read("id", id).map(Some)).collect::<Outcome<_>>()?
            }
            _ => vec![read::<Option<Addressee>>("id", &first)?],
        };
        let recursive = first.as_boolean().or(recursive).unwrap_or(false);
        for id in ids.iter() {
            let object = call.find_object(id.as_ref())?;
            let mut scene = call.scene();
            let pending_delete = if recursive { scene.objects.subtree(object) } else { vec![object] };
            for object in pending_delete {
                scene.mark_deleted(object);
            }
        }
        Ok(())
    };
    go.add("delete([id], [recursive])", delete)?;
    go.add("delete_all(ids)", delete)
}

fn with_properties<T>(call: &Call<Engine>, work: impl FnOnce(&mut AllProperties) -> T) -> T {
    let World { scene, scripts, .. } = &mut *call.world();
    work(&mut AllProperties { lua: call.lua, scene, scripts })
}

fn indexed(property: Property, options: &Fields) -> Outcome<Property> {
    match options.get::<Option<u32>>("index")? {
        Some(0) => Err(Failure::new("`index` counts from 1")),
        index => {
            let listed = options.get::<Option<List<Ustr>>>("keys")?.and_then(|keys| keys.0.first().copied());
            let key = options.get::<Option<Ustr>>("key")?.or(listed).map(Key::Name);
            Ok(Property { index: index.map(|index| index as usize - 1), key, ..property })
        }
    }
}

fn add_properties(go: &Module<Engine>) -> Outcome {
    go.add("property(name, value)", |call, (name, value): (Ustr, mlua::Value)| {
        let default = from_lua(&value)?;
        if matches!(default, Value::Nil | Value::Text(_) | Value::Matrix4(_) | Value::Table(_)) {
            return Err(default.mismatch("value", "a number, boolean, hash, url, vector, quat or resource").into());
        }
        let mut world = call.world();
        let loading = world
            .loading
            .as_mut()
            .ok_or_else(|| Failure::coded(Code::WrongCaller, "it belongs at the top level of a script"))?;
        let is_resource = std::mem::take(&mut loading.named_resource);
        loading.properties.push(Declared { name, default, is_resource });
        Ok(())
    })?;
    go.add("get(url, property, [options])", |call, (url, property, options)| {
        let address = call.find(&url)?;
        let property = indexed(property, &options)?;
        Ok(out(with_properties(call, |properties| properties.get(address, property))?))
    })?;
    go.add("set(url, property, value, [options])", |call, (url, property, value, options)| {
        let address = call.find(&url)?;
        let property = indexed(property, &options)?;
        let value = from_lua(&value)?;
        Ok(with_properties(call, |properties| properties.set(address, property, &value))?)
    })
}

/// `gui` has these too.
pub fn add_animation_constants(go: &Module<Engine>) -> Outcome {
    for (number, (name, _)) in (0..).zip(Playback::NAMES) {
        go.set(&format!("PLAYBACK_{name}"), number)?;
    }
    for (number, (name, _)) in (0..).zip(Easing::all()) {
        go.set(&format!("EASING_{name}"), number)?;
    }
    Ok(())
}

pub fn start_animation(call: &Call<Engine>, animation: Animation<Callback>) -> Outcome {
    let World { scene, scripts, animator, .. } = &mut *call.world();
    Ok(animator.start(animation, &mut AllProperties { lua: call.lua, scene, scripts })?)
}

fn add_animation(go: &Module<Engine>) -> Outcome {
    add_animation_constants(go)?;
    go.add(
        "animate(url, property, playback, to, easing, duration, [delay], [complete_function])",
        |call,
         (url, property, playback, to, easing, duration, delay, on_end): (
            _,
            _,
            _,
            _,
            _,
            _,
            Option<f64>,
            Option<Function>,
        )| {
            let animation = Animation {
                address: call.find(&url)?,
                property,
                goal: from_lua(&to)?,
                timing: Timing { playback, easing, duration, delay: delay.unwrap_or(0.0) },
                on_end: on_end.map(|function| call.callback(call.lua, function)).transpose()?,
            };
            start_animation(call, animation)
        },
    )?;
    go.add("cancel_animations(url, [property])", |call, (url, property): (_, Option<Property>)| {
        let address = call.find(&url)?;
        call.world().animator.cancel(address, |running| property.is_none_or(|property| property.overlaps(running)));
        Ok(())
    })
}
