//! `factory`, `collectionfactory` and `collectionproxy`.

use footlight_base::{Code, FileRef, paths};
use footlight_formats::collection::Pose;
use footlight_scene::components::Factory;
use footlight_scene::components::factory::{COLLECTION_FACTORY, FACTORY, PROXY};
use footlight_scene::{Kind, Message, Value};
use glam::{Quat, Vec3};
use mlua::Function;
use ustr::Ustr;

use super::go::Scale;
use crate::bind::{Call, Fields, Module, read};
use crate::engine::{Engine, Topic};
use crate::sandbox::Outcome;
use crate::values::{Addressee, Out, from_lua, out};

const CREATE: &str = "create(url, [position], [rotation], [properties], [scale])";

type Create = (Addressee, Option<Vec3>, Option<Quat>, Fields, Option<Scale>);

pub fn install(factory: &Module<Engine>) -> Outcome {
    add_loading(factory, &FACTORY)?;
    factory.add(CREATE, |call, arguments: Create| {
        let (socket, file, pose) = prepare(call, &FACTORY, &arguments)?;
        let properties = read_properties(&arguments.3)?;
        let id = {
            let mut scene = call.scene();
            let object = scene.spawn_instance(socket, file, pose)?;
            scene.give_properties(object, &properties);
            scene.objects.url(object).path
        };
        call.start_new_scripts(call.lua);
        Ok(out(id))
    })
}

pub fn install_for_collections(factory: &Module<Engine>) -> Outcome {
    add_loading(factory, &COLLECTION_FACTORY)?;
    factory.add(CREATE, |call, arguments: Create| {
        let (socket, file, pose) = prepare(call, &COLLECTION_FACTORY, &arguments)?;
        let of_object =
            |(id, given): &(_, _)| Ok((read("an object's id", id)?, read_properties(&read("its properties", given)?)?));
        let properties: Vec<(Ustr, _)> = arguments.3.entries()?.iter().map(of_object).collect::<Outcome<_>>()?;
        let mut ids = Vec::new();
        let made = call.scene().spawn_group(socket, file, pose)?;
        for (id, object) in made {
            let mut scene = call.scene();
            for (_, given) in properties.iter().filter(|(known, _)| *known == id) {
                scene.give_properties(object, given);
            }
            ids.push((id.into(), scene.objects.url(object).path.into()));
        }
        call.start_new_scripts(call.lua);
        Ok(Out(Value::Table(ids)))
    })
}

pub fn install_for_proxies(proxy: &Module<Engine>) -> Outcome {
    // These are about content that is downloaded, and here all of it is at hand.
    for signature in ["get_resources(collectionproxy)", "missing_resources(collectionproxy)"] {
        proxy.add(signature, |call, (url,)| {
            call.edit_at(call.find_kind(&url, &PROXY)?, |_: &mut Factory, _| Ok(Out(Value::table([]))))
        })?;
    }
    proxy.add("set_collection(url, [prototype])", |call, (url, path)| choose(call, &PROXY, &url, path).map(|()| true))
}

/// Returns where the new objects go, and their file. What a script leaves out comes from its own object.
fn prepare(
    call: &Call<Engine>,
    kind: &Kind,
    (url, position, rotation, _, scale): &Create,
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

fn read_properties(given: &Fields) -> Outcome<Vec<(Ustr, Value)>> {
    given.entries()?.iter().map(|(name, value)| Ok((read("a property's name", name)?, from_lua(value)?))).collect()
}

fn choose(call: &Call<Engine>, kind: &Kind, url: &Addressee, path: Option<Ustr>) -> Outcome {
    call.edit_at(call.find_kind(url, kind)?, |factory: &mut Factory, context| {
        let file = path.map(|path| context.assets.resource(path));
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
    factory.add("set_prototype(url, [prototype])", move |call, (url, path)| choose(call, kind, &url, path))?;
    factory.add("unload(url)", move |call, (url,)| {
        call.edit_at(call.find_kind(&url, kind)?, |factory: &mut Factory, _| {
            factory.is_loaded = false;
            Ok(())
        })
    })?;
    factory.add("load(url, [complete_function])", move |call, (url, on_end): (_, Option<Function>)| {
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
    })
}
