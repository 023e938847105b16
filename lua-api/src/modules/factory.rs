//! `factory`.

use footlight_formats::collection::Pose;
use footlight_scene::components::Factory;
use glam::{Quat, Vec3};

use super::go::Scale;
use crate::bind::{Fields, Module, read};
use crate::runtime::Engine;
use crate::values::{Addressee, from_lua, out};
use crate::{Failure, Outcome};

pub fn install(factory: &Module<Engine>) -> Outcome {
    factory.add(
        "create(url, [position], [rotation], [properties], [scale])",
        |call,
         (url, position, rotation, properties, scale): (
            Addressee,
            Option<Vec3>,
            Option<Quat>,
            Fields,
            Option<Scale>,
        )| {
            let (key, creator) = (call.find_kind(&url, "factory")?, call.find_object(None)?);
            let property = |(name, value): &(_, _)| Ok((read("a property's name", name)?, from_lua(value)?));
            let properties = properties.entries()?.iter().map(property).collect::<Outcome<Vec<_>>>()?;
            let id = {
                let mut scene = call.scene();
                let inherited = Pose::of(&scene.objects.world(creator));
                let pose = Pose {
                    position: position.unwrap_or(inherited.position),
                    rotation: rotation.unwrap_or(inherited.rotation),
                    scale: scale.map_or(inherited.scale, |scale| scale.0),
                };
                let file =
                    scene.component::<Factory>(key).ok_or_else(|| Failure::new("the factory is gone"))?.prototype;
                let socket = scene.objects.url(creator).socket.unwrap_or_default();
                let object = scene.spawn_instance(socket, file, pose, &properties)?;
                scene.objects.url(object).path
            };
            call.start_new_scripts(call.lua);
            Ok(out(id))
        },
    )
}
