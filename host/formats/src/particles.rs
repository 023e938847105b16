//! `.particlefx`.

use footlight_base::{Diagnostic, FileRef, Result};
use glam::{Quat, Vec2, Vec3};
use ustr::Ustr;

use crate::components::BlendMode;
use crate::material::AttributeDesc;
use crate::proto::ProtoMessage;

/// A value over a fraction of some time, from 0 to 1.
#[derive(Clone, Debug, Default)]
pub struct Curve {
    /// Each entry is a point, and the slope there.
    points: Vec<(Vec2, f32)>,
    /// The spread is how far a random value may lie to either side.
    pub spread: f32,
}

impl Curve {
    /// The curves of these keys, each with `prefix` before it. One that is left out is 0.
    fn read_all<const N: usize>(
        message: &ProtoMessage,
        list: &str,
        prefix: &str,
        keys: [&str; N],
    ) -> Result<[Self; N]> {
        let mut curves = keys.map(|_| Self::default());
        let point = |point: &ProtoMessage| {
            let slope = point.number("t_y", 0.0)? / point.number("t_x", 1.0)?.max(1e-6);
            Ok((Vec2::new(point.number("x", 0.0)?, point.number("y", 0.0)?), slope))
        };
        let indexed: Vec<_> = keys.into_iter().zip(0..).collect();
        message.blocks(list, |block| {
            if let Some(index) = block.choice::<usize>("key", prefix, &indexed)? {
                curves[index] = Self { points: block.blocks("points", point)?, spread: block.number("spread", 0.0)? };
            }
            Ok(())
        })?;
        Ok(curves)
    }

    /// A cubic Hermite spline through the points.
    pub fn at(&self, x: f32) -> f32 {
        let next = self.points.iter().position(|(point, _)| point.x > x);
        let Some(next @ 1..) = next else {
            return self
                .points
                .get(next.unwrap_or(self.points.len().wrapping_sub(1)))
                .map_or(0.0, |(point, _)| point.y);
        };
        let [(from, from_slope), (to, to_slope)] = [self.points[next - 1], self.points[next]];
        let width = to.x - from.x;
        let t = (x - from.x) / width;
        let eased = from.y + (to.y - from.y) * t * t * (3.0 - 2.0 * t);
        eased + width * t * (1.0 - t) * (from_slope * (1.0 - t) - to_slope * t)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmitterShape {
    Circle,
    FlatCone,
    Box,
    Sphere,
    Cone,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    Default,
    InitialDirection,
    MovementDirection,
    AngularVelocity,
}

/// What an emitter gives a particle at its birth, over the emitter's duration.
#[derive(Clone, Debug)]
pub struct BirthCurves {
    pub rate: Curve,
    pub extent: [Curve; 3],
    pub life: Curve,
    pub speed: Curve,
    pub traits: Traits,
}

/// What a particle is born with, and also what then changes it over its life.
#[derive(Clone, Debug)]
pub struct Traits {
    pub size: Curve,
    pub color: [Curve; 4],
    /// The rotation is in degrees.
    pub rotation: Curve,
    pub stretch: [Curve; 2],
    pub spin: Curve,
}

impl Traits {
    fn new([size, red, green, blue, alpha, rotation, along_x, along_y, spin]: [Curve; 9]) -> Self {
        Self { size, color: [red, green, blue, alpha], rotation, stretch: [along_x, along_y], spin }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModifierKind {
    Acceleration,
    Drag,
    Radial,
    Vortex,
}

#[derive(Clone, Debug)]
pub struct ModifierDesc {
    pub kind: ModifierKind,
    /// Whether a drag acts along its x axis alone.
    pub is_directed: bool,
    /// Within the emitter.
    pub position: Vec3,
    pub rotation: Quat,
    pub magnitude: Curve,
    pub reach: f32,
}

impl ModifierDesc {
    fn read(message: &ProtoMessage) -> Result<Self> {
        use ModifierKind::{Acceleration, Drag, Radial, Vortex};
        let kinds = [("ACCELERATION", Acceleration), ("DRAG", Drag), ("RADIAL", Radial), ("VORTEX", Vortex)];
        let [magnitude, reach] =
            Curve::read_all(message, "properties", "MODIFIER_KEY_", ["MAGNITUDE", "MAX_DISTANCE"])?;
        Ok(Self {
            kind: message.choice("type", "MODIFIER_TYPE_", &kinds)?.unwrap_or(Acceleration),
            is_directed: message.flag("use_direction", false)?,
            position: message.vec3("position", Vec3::ZERO)?,
            rotation: unit_rotation(message)?,
            magnitude,
            reach: reach.at(0.0),
        })
    }
}

#[derive(Clone, Debug)]
pub struct EmitterDesc {
    pub id: Ustr,
    pub loops: bool,
    /// These times are in seconds, each with its spread.
    pub duration: [f32; 2],
    pub delay: [f32; 2],
    /// The seconds that have already passed when it starts.
    pub head_start: f32,
    /// Whether particles stay behind when the emitter moves.
    pub in_world: bool,
    pub position: Vec3,
    pub rotation: Quat,
    pub atlas: FileRef,
    pub animation: Ustr,
    pub material: FileRef,
    pub blend_mode: BlendMode,
    pub attributes: Vec<AttributeDesc>,
    pub orientation: Orientation,
    pub inherit_velocity: f32,
    pub max_particles: usize,
    pub shape: EmitterShape,
    /// Whether a particle has the size of its picture.
    pub is_auto_sized: bool,
    pub stretches_with_velocity: bool,
    /// The pivot is measured from the particle's middle, as a fraction of its size.
    pub pivot: Vec3,
    pub birth: BirthCurves,
    pub life: Traits,
    pub modifiers: Vec<ModifierDesc>,
}

impl EmitterDesc {
    /// Returns each emitter of a `.particlefx`, with the effect's own modifiers among its own.
    pub fn read_all(effect: &ProtoMessage) -> Result<Vec<Self>> {
        let shared = effect.blocks("modifiers", ModifierDesc::read)?;
        effect.blocks("emitters", |message| {
            let mut emitter = Self::read(message)?;
            let back = emitter.rotation.inverse();
            emitter.modifiers.extend(shared.iter().map(|modifier| ModifierDesc {
                position: back * (modifier.position - emitter.position),
                rotation: back * modifier.rotation,
                ..modifier.clone()
            }));
            Ok(emitter)
        })
    }

    fn read(message: &ProtoMessage) -> Result<Self> {
        use EmitterShape::{Box, Circle, Cone, FlatCone, Sphere};
        let shapes = [("CIRCLE", Circle), ("2DCONE", FlatCone), ("BOX", Box), ("SPHERE", Sphere), ("CONE", Cone)];
        let orientations = [
            ("DEFAULT", Orientation::Default),
            ("INITIAL_DIRECTION", Orientation::InitialDirection),
            ("MOVEMENT_DIRECTION", Orientation::MovementDirection),
            ("ANGULAR_VELOCITY", Orientation::AngularVelocity),
        ];
        let either = |name, prefix, no, yes| message.choice(name, prefix, &[(no, false), (yes, true)]);
        let spread = |name: &str| {
            Ok::<_, Diagnostic>([message.number(name, 0.0)?, message.number(&format!("{name}_spread"), 0.0)?])
        };
        let [rate, x, y, z, life, speed, traits @ ..] =
            Curve::read_all(message, "properties", "EMITTER_KEY_", BIRTH_KEYS)?;
        Ok(Self {
            id: Some(message.name("id")?).filter(|id| !id.is_empty()).unwrap_or("emitter".into()),
            loops: either("mode", "PLAY_MODE_", "ONCE", "LOOP")?.unwrap_or(false),
            duration: spread("duration")?,
            delay: spread("start_delay")?,
            head_start: message.number("start_offset", 0.0)?,
            in_world: either("space", "EMISSION_SPACE_", "EMITTER", "WORLD")?.unwrap_or(true),
            position: message.vec3("position", Vec3::ZERO)?,
            rotation: unit_rotation(message)?,
            atlas: message.required_file("tile_source")?,
            animation: message.name("animation")?,
            material: message.required_file("material")?,
            blend_mode: BlendMode::read(message)?,
            attributes: message.blocks("attributes", AttributeDesc::read)?,
            orientation: message
                .choice("particle_orientation", "PARTICLE_ORIENTATION_", &orientations)?
                .unwrap_or(Orientation::Default),
            inherit_velocity: message.number("inherit_velocity", 0.0)?,
            max_particles: message.count("max_particle_count", 0)?.min(MAX_PARTICLES) as usize,
            shape: message.choice("type", "EMITTER_TYPE_", &shapes)?.unwrap_or(Sphere),
            is_auto_sized: either("size_mode", "SIZE_MODE_", "MANUAL", "AUTO")?.unwrap_or(false),
            stretches_with_velocity: message.flag("stretch_with_velocity", false)?,
            pivot: message.vec3("pivot", Vec3::ZERO)?,
            birth: BirthCurves { rate, extent: [x, y, z], life, speed, traits: Traits::new(traits) },
            life: Traits::new(Curve::read_all(message, "particle_properties", "PARTICLE_KEY_", LIFE_KEYS)?),
            modifiers: message.blocks("modifiers", ModifierDesc::read)?,
        })
    }
}

const MAX_PARTICLES: u32 = 1 << 20;

const BIRTH_KEYS: [&str; 15] = [
    "SPAWN_RATE",
    "SIZE_X",
    "SIZE_Y",
    "SIZE_Z",
    "PARTICLE_LIFE_TIME",
    "PARTICLE_SPEED",
    "PARTICLE_SIZE",
    "PARTICLE_RED",
    "PARTICLE_GREEN",
    "PARTICLE_BLUE",
    "PARTICLE_ALPHA",
    "PARTICLE_ROTATION",
    "PARTICLE_STRETCH_FACTOR_X",
    "PARTICLE_STRETCH_FACTOR_Y",
    "PARTICLE_ANGULAR_VELOCITY",
];

const LIFE_KEYS: [&str; 9] =
    ["SCALE", "RED", "GREEN", "BLUE", "ALPHA", "ROTATION", "STRETCH_FACTOR_X", "STRETCH_FACTOR_Y", "ANGULAR_VELOCITY"];

fn unit_rotation(message: &ProtoMessage) -> Result<Quat> {
    Ok(glam::Vec4::from(message.quat("rotation")?).try_normalize().map_or(Quat::IDENTITY, Quat::from_vec4))
}
