//! A collision object. Its state lies in its collection's [`Space`](crate::core::Space).

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{Code, Result, one_of};
use footlight_formats::collection::Definition;
use footlight_formats::collision::CollisionDesc;
use footlight_formats::proto::ProtoMessage;
use footlight_physics::Velocity;

use super::inert;
use crate::core::{Component, Context, Grid, Kind, Message, Prototype, Remnant, Value};

struct CollisionPrototype {
    desc: CollisionDesc,
    grid: Option<Grid>,
}

struct CollisionObject;

pub static KIND: Kind = Kind::new("collisionobject", load).with_max_count("physics.max_collision_object_count", 128);

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let read = || -> Result<_> {
        let desc = CollisionDesc::read(&*definition.message(&assets.files)?, &assets.files)?;
        let grid = desc.tilemap.map(|file| Grid::read(&assets.files, file)).transpose()?;
        Ok(CollisionPrototype { desc, grid })
    };
    match read() {
        Ok(prototype) => Ok(Rc::new(prototype)),
        // A project can be drawn without its physics, so outside strict mode it still opens.
        Err(error) => {
            assets.log.refuse(Code::NotInBuild, format_args!("a collision object cannot be read: {error}"))?;
            Ok(Rc::new(inert::body()))
        }
    }
}

impl Prototype for CollisionPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let (url, object, socket) = (context.url(), context.object(), context.socket());
        let Some(space) = context.physics.ensure(socket, &context.assets.settings)? else {
            context.assets.note_not_hosted("physics");
            return Ok(Box::new(inert::body()));
        };
        let left_out = space.add(context.key, url, object, self.desc.clone(), self.grid.clone());
        if !left_out.is_empty() {
            let message = format!(
                "a collection has 16 collision groups, here as in Defold, so {} meets nothing",
                one_of(left_out)
            );
            context.assets.log.warn(Code::OverCapacity, message, None);
        }
        Ok(Box::new(CollisionObject))
    }
}

impl Component for CollisionObject {
    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        let key = context.key;
        if message.id == "apply_force"
            && let Some((space, objects)) = context.space()
        {
            let force = message.body.field("force").vector3("force")?;
            let point = message.body.field("position").vector3("position")?;
            space.prepare(key, objects);
            if let Some(body) = space.body(key).filter(|body| body.is_dynamic() && (force + point).is_finite()) {
                space.world.apply_force(body.key, force, point);
            }
        }
        Ok(())
    }

    fn get(&self, context: &Context, name: &str) -> Option<Value> {
        let space = context.physics.get(context.socket())?;
        let body = space.body(context.key)?;
        Some(match name {
            "linear_velocity" => space.velocity(body).linear.into(),
            "angular_velocity" => space.velocity(body).angular.into(),
            "linear_damping" => body.desc.body.linear_damping.into(),
            "angular_damping" => body.desc.body.angular_damping.into(),
            "mass" => body.desc.body.mass.into(),
            _ => return None,
        })
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        let key = context.key;
        if name == "mass" {
            context.refuse("`mass` can only be read; use `physics.update_mass`")?;
        }
        let Some((space, _)) = context.space() else { return Ok(false) };
        let Some((old, mut desc)) = space.body(key).map(|body| (space.velocity(body), body.desc.body)) else {
            return Ok(false);
        };
        let finite = || value.vector3(name).map(|vector| if vector.is_finite() { vector } else { Default::default() });
        match name {
            "linear_velocity" => space.set_velocity(key, Velocity { linear: finite()?, ..old }),
            "angular_velocity" => space.set_velocity(key, Velocity { angular: finite()?, ..old }),
            "linear_damping" | "angular_damping" | "mass" => {
                *match name {
                    "linear_damping" => &mut desc.linear_damping,
                    "angular_damping" => &mut desc.angular_damping,
                    _ => &mut desc.mass,
                } = value.number(name)?;
                space.tune(key, desc);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn on_switch(&mut self, context: &mut Context, is_enabled: bool) {
        let key = context.key;
        if let Some((space, objects)) = context.space() {
            space.set_enabled(key, is_enabled, objects);
        }
    }

    fn on_delete(&mut self, context: &mut Context) -> Vec<Box<dyn Remnant>> {
        let key = context.key;
        if let Some((space, _)) = context.space() {
            space.remove(key);
        }
        Vec::new()
    }
}
