//! What footlight asks of a physics engine. Lengths are in game units, and a 2D world ignores z.

use footlight_formats::collision::{BodyDesc, ShapeDesc};
use glam::{Quat, Vec3};

use crate::joint::JointDesc;

/// The engine's index and generation of a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BodyKey(pub u32, pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShapeKey(pub u32, pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JointKey(pub u32, pub u32);

#[derive(Clone, Copy, Debug)]
pub struct WorldDesc {
    pub is_3d: bool,
    pub gravity: Vec3,
    /// A metre is this many game units, and the engine's tolerances follow from it.
    pub metre: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub position: Vec3,
    pub rotation: Quat,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Velocity {
    pub linear: Vec3,
    /// Radians a second.
    pub angular: Vec3,
}

/// Two shapes meet only if the mask of each has the other's group. Each group is one bit.
#[derive(Clone, Copy, Debug)]
pub struct Filter {
    pub group: u16,
    pub mask: u16,
}

pub struct Shape {
    pub desc: ShapeDesc,
    pub filter: Filter,
    /// A tile has a neighbour against each of these sides, on whose seam a sliding body must not catch. They are left,
    /// right, bottom and top.
    pub inner_sides: [bool; 4],
}

/// Two shapes that touched in a step.
#[derive(Clone, Debug)]
pub struct Touch {
    pub bodies: [BodyKey; 2],
    pub groups: [u16; 2],
    /// A touch with a trigger has no contacts.
    pub contacts: Vec<Contact>,
}

#[derive(Clone, Copy, Debug)]
pub struct Contact {
    pub position: Vec3,
    /// The normal points from the first body to the second.
    pub normal: Vec3,
    pub depth: f32,
    pub impulse: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub body: BodyKey,
    pub group: u16,
    /// The hit lies this far along the ray, from 0 to 1.
    pub fraction: f32,
    pub normal: Vec3,
}

/// A key is valid until its body, shape or joint is removed. Shapes and joints go with their body.
pub trait World {
    fn gravity(&self) -> Vec3;
    fn set_gravity(&mut self, gravity: Vec3);

    /// Adds a body, which is disabled at first.
    fn add_body(&mut self, desc: &BodyDesc, placement: Placement) -> BodyKey;
    fn remove_body(&mut self, body: BodyKey);
    /// Gives a body the damping of `desc`, and spreads its mass evenly over its shapes.
    fn tune(&mut self, body: BodyKey, desc: &BodyDesc);
    /// Rays see the change at once.
    fn set_enabled(&mut self, body: BodyKey, is_enabled: bool);
    fn wake(&mut self, body: BodyKey);
    fn is_awake(&self, body: BodyKey) -> bool;

    /// Returns `None` for a shape with no area.
    fn add_shape(&mut self, body: BodyKey, desc: &BodyDesc, shape: &Shape) -> Option<ShapeKey>;
    fn remove_shape(&mut self, shape: ShapeKey);
    /// Sets the mask of all a body's shapes, and their group if one is given.
    fn set_filter(&mut self, body: BodyKey, group: Option<u16>, mask: u16);

    fn placement(&self, body: BodyKey) -> Placement;
    /// Moves a body at once, and leaves its velocity.
    fn place(&mut self, body: BodyKey, placement: Placement);
    fn velocity(&self, body: BodyKey) -> Velocity;
    fn set_velocity(&mut self, body: BodyKey, velocity: Velocity);
    /// The force acts for the next step, at a point in the world.
    fn apply_force(&mut self, body: BodyKey, force: Vec3, point: Vec3);

    /// Returns `None` in 3D.
    fn add_joint(&mut self, bodies: [BodyKey; 2], desc: &JointDesc) -> Option<JointKey>;
    fn remove_joint(&mut self, joint: JointKey);
    /// Returns the force and the torque with which a joint held in the last step.
    fn joint_reaction(&self, joint: JointKey) -> (Vec3, f32);

    /// Advances by `dt` seconds, and adds what touched to `touches`, but for bodies that sleep.
    fn step(&mut self, dt: f32, touches: &mut Vec<Touch>);
    /// Lists the shapes on a ray, the nearest first. It misses triggers, and the shapes that it starts in.
    fn cast_ray(&self, from: Vec3, to: Vec3, mask: u16) -> Vec<Hit>;
    /// Calls `line` for each line of the outlines of the shapes.
    fn outline(&self, line: &mut dyn FnMut(BodyKey, Vec3, Vec3));
}
