//! `.collisionobject` and `.convexshape`.

use footlight_base::{FileRef, Result, paths};
use glam::{Quat, Vec3};
use ustr::Ustr;

use crate::files::Files;
use crate::proto::ProtoMessage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyType {
    Dynamic,
    Kinematic,
    Static,
    Trigger,
}

/// How a body moves, and what its surface is like.
#[derive(Clone, Copy, Debug)]
pub struct BodyDesc {
    pub kind: BodyType,
    pub mass: f32,
    pub friction: f32,
    pub restitution: f32,
    /// Each damping is the share of the speed that is lost in a second.
    pub linear_damping: f32,
    pub angular_damping: f32,
    pub locks_rotation: bool,
    pub is_bullet: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Geometry {
    /// The box reaches this far from its centre.
    Box(Vec3),
    Sphere {
        radius: f32,
    },
    /// A capsule stands along y, and its height lies between the centres of its caps.
    Capsule {
        radius: f32,
        height: f32,
    },
    Hull(Vec<Vec3>),
}

#[derive(Clone, Debug)]
pub struct ShapeDesc {
    pub id: Ustr,
    pub geometry: Geometry,
    pub position: Vec3,
    pub rotation: Quat,
}

/// Which messages a collision object gets.
#[derive(Clone, Copy, Debug)]
pub struct EventFlags {
    pub collision: bool,
    pub contact: bool,
    pub trigger: bool,
}

#[derive(Clone, Debug)]
pub struct CollisionDesc {
    pub body: BodyDesc,
    pub group: Ustr,
    pub mask: Vec<Ustr>,
    pub events: EventFlags,
    pub shapes: Vec<ShapeDesc>,
    /// The cells of this tilemap are shapes too.
    pub tilemap: Option<FileRef>,
}

impl CollisionDesc {
    pub fn read(message: &ProtoMessage, files: &Files) -> Result<Self> {
        let kinds = [
            ("DYNAMIC", BodyType::Dynamic),
            ("KINEMATIC", BodyType::Kinematic),
            ("STATIC", BodyType::Static),
            ("TRIGGER", BodyType::Trigger),
        ];
        let kind = message.choice("type", "COLLISION_OBJECT_TYPE_", &kinds)?.unwrap_or(BodyType::Dynamic);
        let body = BodyDesc {
            kind,
            mass: if kind == BodyType::Dynamic { message.number("mass", 1.0)? } else { 0.0 },
            friction: message.number("friction", 0.0)?,
            restitution: message.number("restitution", 0.0)?,
            linear_damping: message.number("linear_damping", 0.0)?,
            angular_damping: message.number("angular_damping", 0.0)?,
            locks_rotation: message.flag("locked_rotation", false)?,
            is_bullet: message.flag("bullet", false)?,
        };
        let events = EventFlags {
            collision: message.flag("event_collision", true)?,
            contact: message.flag("event_contact", true)?,
            trigger: message.flag("event_trigger", true)?,
        };
        let mut shapes = Vec::new();
        let mut tilemap = message.file("collision_shape")?;
        if let Some(file) = tilemap.take_if(|file| paths::extension(&file.path) == "convexshape") {
            let shape = files.message(file)?;
            shapes.push(ShapeDesc::read(&shape, &numbers(&shape)?)?);
        }
        if let Some(embedded) = message.block("embedded_collision_shape")?.filter(|_| tilemap.is_none()) {
            let data = numbers(embedded)?;
            shapes.extend(embedded.blocks("shapes", |shape| {
                ShapeDesc::read(shape, data.get(shape.count("index", 0)? as usize..).unwrap_or_default())
            })?);
        }
        Ok(Self { body, group: message.name("group")?, mask: message.names("mask")?, events, shapes, tilemap })
    }
}

fn numbers(message: &ProtoMessage) -> Result<Vec<f32>> {
    message.fields("data").map(|field| Ok(field.number()? as f32)).collect()
}

impl ShapeDesc {
    /// `data` starts with the shape's own numbers.
    fn read(message: &ProtoMessage, data: &[f32]) -> Result<Self> {
        let number = |index: usize| data.get(index).copied().unwrap_or(0.0);
        let count = (message.count("count", u32::MAX)? as usize).min(data.len());
        let kinds = [("SPHERE", 0), ("BOX", 1), ("CAPSULE", 2), ("HULL", 3)];
        let geometry = match message.choice("shape_type", "TYPE_", &kinds)?.unwrap_or(0) {
            0 => Geometry::Sphere { radius: number(0) },
            1 => Geometry::Box(Vec3::new(number(0), number(1), number(2))),
            2 => Geometry::Capsule { radius: number(0), height: number(1) },
            _ => Geometry::Hull(data[..count].chunks_exact(3).map(Vec3::from_slice).collect()),
        };
        let position = message.vec3("position", Vec3::ZERO)?;
        Ok(Self { id: message.name("id")?, geometry, position, rotation: message.quat("rotation")? })
    }

    /// Scales the shape about its object's origin. A factor of -1 in `mirror` flips that axis.
    pub fn transformed(&self, scale: f32, mirror: Vec3) -> Self {
        let geometry = match &self.geometry {
            Geometry::Box(reach) => Geometry::Box(reach * scale),
            Geometry::Sphere { radius } => Geometry::Sphere { radius: radius * scale },
            Geometry::Capsule { radius, height } => {
                Geometry::Capsule { radius: radius * scale, height: height * scale }
            }
            Geometry::Hull(points) => Geometry::Hull(points.iter().map(|point| point * mirror * scale).collect()),
        };
        let axis = self.rotation.xyz() * mirror * mirror.element_product();
        let rotation = Quat::from_vec4(axis.extend(self.rotation.w));
        Self { id: self.id, geometry, position: self.position * mirror * scale, rotation }
    }
}
