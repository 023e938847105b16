//! rapier in 3D, tuned to be like Bullet.

#[path = "simulation.rs"]
mod simulation;

use engine::{AngVector, CoefficientCombineRule, GenericJoint, ImpulseJoint, Rotation, SharedShape, Vector};
use glam::{Quat, Vec3};
use rapier3d::prelude as engine;
pub use simulation::Simulation;

use crate::joint::JointDesc;

const IS_3D: bool = true;
const FRICTION_RULE: CoefficientCombineRule = CoefficientCombineRule::Multiply;
const RESTITUTION_RULE: CoefficientCombineRule = CoefficientCombineRule::Multiply;
const SECONDS_TO_SLEEP: f32 = 2.0;
/// Flat shapes are this many metres thicker than they look.
const SKIN: f32 = 0.0;
const MAX_METRES_IN_A_STEP: f32 = 1000.0;

fn vector(vector: Vec3) -> Vector {
    Vector::from_array(vector.to_array())
}

fn vec3(vector: Vector) -> Vec3 {
    Vec3::from_array(vector.to_array())
}

fn spin(radians: Vec3) -> AngVector {
    vector(radians)
}

fn spin_vec3(spin: AngVector) -> Vec3 {
    vec3(spin)
}

fn rotation(quat: Quat) -> Rotation {
    Rotation::from_array(quat.to_array())
}

fn quat(rotation: Rotation) -> Quat {
    Quat::from_array(rotation.to_array())
}

fn cuboid(reach: Vec3) -> SharedShape {
    SharedShape::cuboid(reach.x, reach.y, reach.z)
}

fn joint(_desc: &JointDesc) -> Option<GenericJoint> {
    None
}

fn joint_impulse(_joint: &ImpulseJoint) -> (Vec3, f32) {
    (Vec3::ZERO, 0.0)
}
