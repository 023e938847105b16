//! `go`: objects, their transforms and their properties.

use footlight_base::{Code, Easing, Playback, Timing};
use footlight_formats::collection::Pose;
use footlight_scene::{Address, Animation, Key, Message, Objects, Property, PropertyStore, Value};
use footlight_stage::ObjectKey;
use glam::{Affine3A, Mat4, Quat, Vec3};
use mlua::Function;
use ustr::Ustr;

use crate::bind::{Arg, Call, Fields, Lax, List, Module, NotNil, Objection, Truthy, args, read};
use crate::engine::{AllProperties, Callback, Declared, Engine, ScriptKind, World};
use crate::sandbox::{Failure, Outcome};
use crate::values::{Addressee, Samples, from_lua, out};

/// A number for all three axes, or a vector3.
pub struct Scale(pub Vec3);

/// A scale that Defold wants to be over 0 on the first `AXES` axes.
struct PositiveScale<const AXES: usize>(Vec3);

impl<const AXES: usize> Arg for PositiveScale<AXES> {
    fn expected() -> String {
        Scale::expected()
    }

    fn read(value: &mlua::Value) -> Option<Self> {
        Scale::read(value).map(|scale| Self(scale.0))
    }

    fn objection(value: &mlua::Value) -> Option<Objection> {
        let is_flat = Self::read(value)?.0.to_array()[..AXES].iter().any(|&factor| factor <= 0.0);
        is_flat.then(|| (Code::RefusedArgument, "must be over 0; `go.set` takes any scale".into()))
    }
}

args! {
    Scale, "a number or a vector3", |value| Vec3::read(value).or(f32::read(value).map(Vec3::splat)).map(Self);
    Property, "a string or a hash", |value| Ustr::read(value).map(|name| Self::parse(&name));
    Playback, "one of the `go.PLAYBACK_` constants", |value| Self::NAMES.get(u32::read(value)? as usize).map(|named| named.1);
    Easing, "one of the `go.EASING_` constants, or a vmath.vector", |value| match Samples::read(value) {
        Some(samples) => (!samples.0.is_empty()).then(|| Self::Samples(samples.0.into())),
        None => Self::all().nth(u32::read(value)? as usize).map(|named| named.1),
    };
}

pub fn install(module: &Module<Engine>) -> Outcome {
    let go = &module.checked_by(|engine| match engine.caller_kind.get() {
        ScriptKind::Game => Ok(()),
        _ => Ok(engine.log.refuse(Code::RefusedCaller, "only a game object's script can call `go` functions")?),
    });
    add_transforms(go)?;
    add_objects(go)?;
    super::transforms::install(go)?;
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
        ("get_world_rotation", |objects, key| objects.world_rotation(key).into()),
        ("get_world_scale", |objects, key| Pose::of(&objects.world(key)).scale.into()),
        ("get_world_scale_uniform", |objects, key| Pose::of(&objects.world(key)).scale.max_element().into()),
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
    add_setter(go, "set_scale(scale, [id])", |pose, PositiveScale::<3>(scale)| pose.scale = scale)?;
    add_setter(go, "set_scale_xy(scale, [id])", |pose, PositiveScale::<2>(scale)| {
        pose.scale = scale.with_z(pose.scale.z)
    })?;
    go.add("update_world_transform([id])", |call, (id,): (Option<Addressee>,)| {
        let object = call.find_object(id.as_ref())?;
        call.scene().objects.refresh_world(object);
        Ok(())
    })?;
    let to_local = |call: &Call<Engine>, id: &Option<Addressee>| -> Outcome<Affine3A> {
        let object = call.find_object(id.as_ref())?;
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
    go.add("get_id([path])", |call, (NotNil(path),): (NotNil<Option<String>>,)| {
        let own = call.own_url();
        Ok(out(path.map(|path| own.resolve_path(&path)).or(own.path)))
    })?;
    go.add("exists([url])", |call, (NotNil(id),): (NotNil<Option<Addressee>>,)| {
        let url = id.map_or(Ok(call.own_url()), |id| call.resolve(&id))?;
        Ok(url.socket.zip(url.path).is_some_and(|(socket, id)| call.scene().objects.find(socket, id).is_some()))
    })?;
    go.add("get_parent([id])", |call, (id,): (Option<Addressee>,)| {
        let object = call.find_object(id.as_ref())?;
        let objects = &call.scene().objects;
        Ok(out(objects.parent(object).and_then(|parent| objects.url(parent).path)))
    })?;
    go.add(
        "set_parent([id], [parent_id], [keep_world_transform])",
        |call, (id, parent, Truthy(keep)): (Option<Addressee>, Option<Addressee>, _)| {
            let child = call.find_object(id.as_ref())?;
            let sender = call.own_url();
            let parent = parent.map(|parent| call.find_object(Some(&parent))).transpose()?;
            let mut scene = call.scene();
            let body = Value::table([
                ("parent_id", parent.and_then(|parent| scene.objects.url(parent).path).into()),
                ("keep_world_transform", u32::from(keep).into()),
            ]);
            let message = Message::new(sender, scene.objects.url(child), "set_parent", body);
            Ok(scene.post(Message { posted_at: call.line(), ..message })?)
        },
    )?;
    let delete = |call: &Call<Engine>, (first, NotNil(recursive)): (mlua::Value, NotNil<Option<bool>>)| {
        let mut objects = Vec::new();
        match &first {
            mlua::Value::Boolean(_) => objects.push(call.find_object(None)?),
            mlua::Value::Table(table) => {
                for (_, id) in Fields(Some(table.clone())).entries() {
                    objects.extend(call.unless_unknown(call.find_object(Some(&read("id", &id)?)))?);
                }
            }
            _ => objects.push(call.find_object(read::<Option<Addressee>>("id", &first)?.as_ref())?),
        }
        let recursive = first.as_boolean().or(recursive).unwrap_or(false);
        let mut scene = call.scene();
        for object in objects {
            for member in if recursive { scene.objects.subtree(object) } else { vec![object] } {
                scene.mark_deleted(member);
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
    go.add("get(url, property, [options])", |call, (url, property, NotNil(options))| {
        let address = call.find(&url)?;
        let property = indexed(property, &options)?;
        Ok(out(with_properties(call, |properties| properties.get(address, property))?))
    })?;
    go.add("set(url, property, value, [options])", |call, (url, property, value, NotNil(options))| {
        let address = call.find(&url)?;
        let property = indexed(property, &options)?;
        let value = from_lua(&value)?;
        match &value {
            Value::Text(_) => call.log.refuse(
                Code::RefusedProperty,
                format_args!("no property takes a string; `{property}` may take a hash"),
            )?,
            // A table sets each of its elements.
            Value::Table(elements) if elements.is_empty() => return Ok(()),
            _ => {}
        }
        Ok(with_properties(call, |properties| properties.set(address, property, &value))?)
    })
}

/// `gui` has these too.
pub fn add_easings(module: &Module<Engine>) -> Outcome {
    for (number, (name, _)) in (0..).zip(Easing::all()) {
        module.set(&format!("EASING_{name}"), number)?;
    }
    Ok(())
}

pub fn start_animation(call: &Call<Engine>, animation: Animation<Callback>) -> Outcome {
    let World { scene, scripts, animator, .. } = &mut *call.world();
    Ok(animator.start(animation, &mut AllProperties { lua: call.lua, scene, scripts })?)
}

fn add_animation(go: &Module<Engine>) -> Outcome {
    for (number, (name, _)) in (0..).zip(Playback::NAMES) {
        go.set(&format!("PLAYBACK_{name}"), number)?;
    }
    add_easings(go)?;
    type Animate =
        (Addressee, Property, Playback, mlua::Value, Easing, f64, NotNil<Option<f64>>, Lax<Option<Function>>);
    let signature = "animate(url, property, playback, to, easing, duration, [delay], [complete_function])";
    go.add(signature, |call, (url, property, playback, to, easing, duration, NotNil(delay), Lax(on_end)): Animate| {
        let address = call.find(&url)?;
        let goal = from_lua(&to)?;
        if let (Value::Vector3(_), Value::Vector4(_)) | (Value::Vector4(_), Value::Vector3(_)) =
            (with_properties(call, |properties| properties.get(address, property))?, &goal)
        {
            call.log.refuse(
                Code::RefusedProperty,
                format_args!("`{property}` cannot be animated to {}", goal.type_name()),
            )?;
        }
        let timing = Timing { playback, easing, duration, delay: delay.unwrap_or(0.0) };
        let on_end = on_end.map(|function| call.callback(call.lua, function)).transpose()?;
        start_animation(call, Animation { address, property, goal, timing, on_end })
    })?;
    go.add("cancel_animations([url], [property])", |call, (NotNil(url), property): (NotNil<Option<Addressee>>, _)| {
        let address = call.find(&url.unwrap_or(Addressee::Url(call.own_url())))?;
        cancel_animations(call, address, None, property)
    })
}

/// With no property, this cancels every animation of the address or of its node.
pub fn cancel_animations(
    call: &Call<Engine>,
    address: Address,
    key: Option<Key>,
    property: Option<Property>,
) -> Outcome {
    let Some(property) = property else {
        call.world().animator.cancel_all(address, key);
        return Ok(());
    };
    if let Err(error) = with_properties(call, |properties| properties.get(address, property)) {
        call.log.refuse(Code::RefusedProperty, error.message)?;
    }
    call.world().animator.cancel(address, property);
    Ok(())
}
