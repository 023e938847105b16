//! Joints, which exist only in 2D.

use glam::Vec3;

#[derive(Clone, Copy, Debug)]
pub struct JointDesc {
    pub kind: JointKind,
    /// Each anchor is in its own body's space.
    pub anchors: [Vec3; 2],
    /// The second body stands at this angle to the first when the joint is at rest.
    pub reference_angle: f32,
    pub bodies_collide: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum JointKind {
    /// The anchors keep a distance.
    Distance {
        length: f32,
        spring: Option<Spring>,
    },
    Rope {
        max_length: f32,
    },
    Hinge {
        limits: Option<[f32; 2]>,
        motor: Option<Motor>,
    },
    /// The axis is in the first body's space.
    Slider {
        axis: Vec3,
        limits: Option<[f32; 2]>,
        motor: Option<Motor>,
    },
    /// The spring lets the bodies turn against each other.
    Weld {
        spring: Option<Spring>,
    },
    /// The second body turns freely, and rides on a spring along the axis.
    Wheel {
        axis: Vec3,
        spring: Option<Spring>,
        motor: Option<Motor>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Spring {
    pub hertz: f32,
    pub damping_ratio: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Motor {
    pub speed: f32,
    /// This is a torque for a motor that turns.
    pub max_force: f32,
}
