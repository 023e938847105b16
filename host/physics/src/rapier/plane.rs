//! rapier in 2D, tuned to be like Box2D.

#[path = "simulation.rs"]
mod simulation;

use engine::{
    AngVector, CoefficientCombineRule, GenericJoint, GenericJointBuilder, ImpulseJoint, JointAxesMask, JointAxis,
    MotorModel, Pose, Rotation, SharedShape, Vector,
};
use glam::{Quat, Vec3};
use rapier2d::prelude as engine;
pub use simulation::Simulation;

use crate::joint::{JointDesc, JointKind, Motor, Spring};

const IS_3D: bool = false;
const FRICTION_RULE: CoefficientCombineRule = CoefficientCombineRule::GeometricMean;
const RESTITUTION_RULE: CoefficientCombineRule = CoefficientCombineRule::Max;
const SECONDS_TO_SLEEP: f32 = 0.5;
/// Flat shapes are this many metres thicker than they look.
const SKIN: f32 = 0.01;
const MAX_METRES_IN_A_STEP: f32 = 2.0;
/// A motor reaches its speed at once, as far as its force allows.
const MOTOR_GAIN: f32 = 1e6;

fn vector(vector: Vec3) -> Vector {
    Vector::new(vector.x, vector.y)
}

fn vec3(vector: Vector) -> Vec3 {
    Vec3::new(vector.x, vector.y, 0.0)
}

fn spin(radians: Vec3) -> AngVector {
    radians.z
}

fn spin_vec3(spin: AngVector) -> Vec3 {
    Vec3::Z * spin
}

fn rotation(quat: Quat) -> Rotation {
    let heading = quat * Vec3::X;
    Rotation::from_angle(heading.y.atan2(heading.x))
}

fn quat(rotation: Rotation) -> Quat {
    Quat::from_rotation_z(rotation.angle())
}

fn cuboid(reach: Vec3) -> SharedShape {
    SharedShape::cuboid(reach.x, reach.y)
}

fn joint(desc: &JointDesc) -> Option<GenericJoint> {
    use JointAxis::{AngX, LinX};
    let locking = GenericJointBuilder::new;
    let apart = || locking(JointAxesMask::empty()).coupled_axes(JointAxesMask::LIN_AXES);
    let joint = match desc.kind {
        JointKind::Distance { length, spring: None } => apart().limits(LinX, [length; 2]),
        JointKind::Distance { length, spring } => sprung(apart(), LinX, length, spring),
        JointKind::Rope { max_length } => apart().limits(LinX, [0.0, max_length]),
        JointKind::Hinge { limits, motor } => driven(locking(JointAxesMask::LIN_AXES), AngX, limits, motor),
        JointKind::Slider { limits, motor, .. } => {
            driven(locking(JointAxesMask::LOCKED_PRISMATIC_AXES), LinX, limits, motor)
        }
        JointKind::Weld { spring: None } => locking(JointAxesMask::LOCKED_FIXED_AXES),
        JointKind::Weld { spring } => sprung(locking(JointAxesMask::LIN_AXES), AngX, 0.0, spring),
        JointKind::Wheel { spring, motor, .. } => {
            driven(sprung(locking(JointAxesMask::LIN_Y), LinX, 0.0, spring), AngX, None, motor)
        }
    };
    let heading = match desc.kind {
        JointKind::Slider { axis, .. } | JointKind::Wheel { axis, .. } => axis.y.atan2(axis.x),
        _ => 0.0,
    };
    let frames = joint
        .local_frame1(Pose::new(vector(desc.anchors[0]), heading))
        .local_frame2(Pose::new(vector(desc.anchors[1]), heading - desc.reference_angle));
    Some(frames.contacts_enabled(desc.bodies_collide).build())
}

fn sprung(joint: GenericJointBuilder, axis: JointAxis, rest: f32, spring: Option<Spring>) -> GenericJointBuilder {
    let Some(Spring { hertz, damping_ratio }) = spring else { return joint };
    let omega = hertz * std::f32::consts::TAU;
    joint.motor_model(axis, MotorModel::AccelerationBased).motor_position(
        axis,
        rest,
        omega * omega,
        2.0 * damping_ratio * omega,
    )
}

fn driven(
    joint: GenericJointBuilder,
    axis: JointAxis,
    limits: Option<[f32; 2]>,
    motor: Option<Motor>,
) -> GenericJointBuilder {
    let joint = limits.map_or(joint, |limits| joint.limits(axis, limits));
    motor.map_or(joint, |motor| {
        joint.motor_velocity(axis, motor.speed, MOTOR_GAIN).motor_max_force(axis, motor.max_force)
    })
}

fn joint_impulse(joint: &ImpulseJoint) -> (Vec3, f32) {
    (Vec3::new(joint.impulses.x, joint.impulses.y, 0.0), joint.impulses.z)
}
