//! `factory`, `collectionfactory` and `collectionproxy`.

use footlight_base::{Code, Diagnostic, FileRef, Result, Severity, paths};
use footlight_formats::collection::Pose;
use footlight_scene::components::Factory;
use footlight_scene::components::factory::{COLLECTION_FACTORY, FACTORY, PROXY};
use footlight_scene::{Kind, Message, Value};
use footlight_stage::ComponentKey;
use glam::{Mat4, Quat, Vec3};
use hashbrown::HashMap;
use mlua::Function;
use ustr::Ustr;

use super::go::Scale;
use super::id_table;
use crate::bind::{Arg, Call, Fields, Hash, Lax, Module, Narrow, Written, not_a_number, read};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::{Addressee, Out, from_lua, intern_id, out};

const ALREADY_LOADED: i32 = -2;
const NOT_EXCLUDED: i32 = -3;
const UNKNOWN_ERROR: i32 = -1000;

const CREATE: &str = "create(url, [position], [rotation], [properties], [scale])";

type Create<Properties> = (Addressee, Option<Vec3>, Option<Quat>, Properties, Option<Scale>);

pub fn install(factory: &Module<Engine>) -> Outcome {
    add_loading(factory, &FACTORY)?;
    factory.add(CREATE, |call, arguments: Create<Lax<Fields>>| {
        let (socket, file, pose) = prepare(call, &FACTORY, &arguments)?;
        let properties = read_properties(call, &arguments.3.0)?;
        let made = call.scene().spawn_instance(socket, file, pose);
        let Some(object) = unless_full(call, made)? else { return Ok(mlua::Value::Nil) };
        call.scene().give_properties(object, &properties);
        let id = call.scene().objects.url(object).path.unwrap_or_default();
        call.start_new_scripts(call.lua);
        Ok(intern_id(call.lua, id, object)?)
    })
}

pub fn install_for_collections(factory: &Module<Engine>) -> Outcome {
    add_loading(factory, &COLLECTION_FACTORY)?;
    factory.add(CREATE, |call, arguments: Create<Fields>| {
        let (socket, file, pose) = prepare(call, &COLLECTION_FACTORY, &arguments)?;
        let mut properties = HashMap::<Ustr, Vec<_>>::new();
        for (id, given) in arguments.3.entries() {
            let id = call.read::<Narrow<Ustr, Hash>>("an object's id", &id)?.0;
            properties.entry(id).or_default().extend(read_properties(call, &read("its properties", &given)?)?);
        }
        let mut ids = Vec::new();
        let made = call.scene().spawn_group(socket, file, pose);
        let Some(made) = unless_full(call, made)? else { return Ok(None) };
        for (id, object) in made {
            let mut scene = call.scene();
            if let Some(given) = properties.get(&id) {
                scene.give_properties(object, given);
            }
            ids.push((id, out(scene.objects.url(object).path)));
        }
        call.start_new_scripts(call.lua);
        id_table(call.lua, ids).map(Some)
    })
}

pub fn install_for_proxies(proxy: &Module<Engine>) -> Outcome {
    // These are about content that is downloaded, and here all of it is at hand.
    for signature in ["get_resources(collectionproxy)", "missing_resources(collectionproxy)"] {
        proxy.add(signature, |call, (url,)| {
            call.edit_at(call.find_kind(&url, &PROXY)?, |_: &mut Factory, _| Ok(Out(Value::table([]))))
        })?;
    }
    for (name, number) in [("LOADING", -1), ("ALREADY_LOADED", ALREADY_LOADED), ("NOT_EXCLUDED", NOT_EXCLUDED)] {
        proxy.set(&format!("RESULT_{name}"), number)?;
    }
    proxy.add("set_collection(url, [prototype])", |call, (url, Written(path)): (_, Written<Option<Ustr>>)| {
        let key = call.find_kind(&url, &PROXY)?;
        if path.is_some_and(|path| !path.ends_with(".collectionc")) {
            call.log.refuse(Code::RefusedArgument, "`prototype` must end in .collectionc")?;
        }
        let is_excluded = call.edit_at(key, |proxy: &mut Factory, _| Ok(proxy.can_choose))?;
        let problem = match call.scene().is_proxy_loaded(key) {
            true => Some((ALREADY_LOADED, "is loaded")),
            false => (!is_excluded).then_some((NOT_EXCLUDED, "lacks `exclude: true`")),
        };
        if let Some((result, why)) = problem
            && call.log.diverges(Code::RefusedArgument, format_args!("keeps the collection of a proxy that {why}"))
        {
            return Ok((false, Some(result)));
        }
        choose(call, key, path).map(|()| (true, None))
    })?;
    proxy.add("load(url, options, callback)", |call, (url, _, callback): (_, Fields, Function)| {
        let key = call.find_kind(&url, &PROXY)?;
        let (own, address) = (call.own_url(), call.scene().url_of(key).unwrap_or_default());
        call.listen(call.lua, key, Topic::Loading, Some(callback))?;
        if call.scene().is_proxy_loaded(key) {
            return Ok(call.scene().post(Message::new(
                address,
                own,
                "proxy_error",
                Value::table([("code", UNKNOWN_ERROR.into())]),
            ))?);
        }
        Ok(call.post(address, "async_load", Value::Nil)?)
    })
}

/// Returns where the new objects go, and their file. What a script leaves out comes from its own object.
fn prepare<P>(
    call: &Call<Engine>,
    kind: &Kind,
    (url, position, rotation, _, scale): &Create<P>,
) -> Outcome<(Ustr, FileRef, Pose)> {
    let file = call.edit_at(call.find_kind(url, kind)?, |factory: &mut Factory, _| {
        factory.is_loaded = true;
        Ok(factory.file())
    })?;
    let creator = call.find_object(None)?;
    let objects = &call.scene().objects;
    let own = Pose::of(&objects.world(creator));
    let pose = Pose {
        position: position.unwrap_or(own.position),
        rotation: rotation.unwrap_or(own.rotation),
        scale: scale.as_ref().map_or(own.scale, |scale| scale.0),
    };
    Ok((objects.url(creator).socket.unwrap_or_default(), file, pose))
}

/// Defold logs that a collection is full, and the call returns nil.
fn unless_full<T>(call: &Call<Engine>, made: Result<T>) -> Outcome<Option<T>> {
    match made {
        Err(error) if error.code == Code::OverCapacity => {
            call.log.report(Diagnostic { severity: Severity::Warning, ..error });
            Ok(None)
        }
        made => Ok(Some(made?)),
    }
}

/// Defold passes over a value that no property can have, such as a function.
fn read_properties(call: &Call<Engine>, given: &Fields) -> Outcome<Vec<(Ustr, Value)>> {
    let mut properties = Vec::new();
    for (name, value) in given.entries().filter(|(_, value)| !value.is_function()) {
        let name: Ustr = read("a property's name", &name)?;
        if let Some((code, why)) = not_a_number(&value).filter(|_| Mat4::read(&value).is_none()) {
            call.log.refuse(code, format_args!("`{name}` {why}"))?;
        }
        properties.push((name, from_lua(&value)?));
    }
    Ok(properties)
}

fn choose(call: &Call<Engine>, key: ComponentKey, path: Option<Ustr>) -> Outcome {
    call.edit_at(key, |factory: &mut Factory, context| {
        let file = path.map(|path| context.assets.files.source_of(path.as_str().into()));
        if let Some(file) = file.filter(|file| paths::extension(&file.path) != paths::extension(&factory.own.path)) {
            return Err(file.misnamed(
                Code::WrongFileType,
                format!("{} is not the same kind of file as {}", file.path, factory.own.path),
            ));
        }
        file.map(|file| context.assets.files.require(file)).transpose().map(|_| factory.chosen = file)
    })
}

fn add_loading(factory: &Module<Engine>, kind: &'static Kind) -> Outcome {
    for (name, number) in ["UNLOADED", "LOADING", "LOADED"].into_iter().zip(0..) {
        factory.set(&format!("STATUS_{name}"), number)?;
    }
    factory.add("get_status(url)", move |call, (url,)| {
        call.edit_at(call.find_kind(&url, kind)?, |factory: &mut Factory, _| Ok(2 * u8::from(factory.is_loaded)))
    })?;
    factory.add("set_prototype(url, [prototype])", move |call, (url, path)| {
        let key = call.find_kind(&url, kind)?;
        if !call.edit_at(key, |factory: &mut Factory, _| Ok(factory.can_choose))? {
            call.log.refuse(
                Code::RefusedArgument,
                "only a factory with `dynamic_prototype: true` takes another prototype",
            )?;
        }
        choose(call, key, path)
    })?;
    factory.add("unload(url)", move |call, (url,)| {
        call.edit_at(call.find_kind(&url, kind)?, |factory: &mut Factory, _| {
            factory.is_loaded = false;
            Ok(())
        })
    })?;
    factory.add(
        "load(url, [complete_function])",
        move |call, (url, Narrow(on_end, _)): (_, Narrow<Option<Function>, Function>)| {
            let listener = call.own_url();
            let has_listener = on_end.is_some();
            call.listen(call.lua, call.find_kind(&url, kind)?, Topic::Loading, on_end)?;
            call.edit_at(call.find_kind(&url, kind)?, |factory: &mut Factory, context| {
                factory.is_loaded = true;
                if has_listener {
                    context.post(Message::new(context.url(), listener, Topic::LOADED, Value::Nil));
                }
                Ok(())
            })
        },
    )
}
