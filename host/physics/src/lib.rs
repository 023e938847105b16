//! Rigid bodies in game units, behind the [`World`] interface. The engine is rapier.

mod joint;
#[cfg(feature = "rapier")]
mod rapier;
mod world;

pub use joint::{JointDesc, JointKind, Motor, Spring};
pub use world::{
    BodyKey, Contact, Filter, Hit, JointKey, Placement, Shape, ShapeKey, Touch, Velocity, World, WorldDesc,
};

/// Makes an empty world, or returns `None` in a build with no engine.
#[cfg_attr(not(feature = "rapier"), expect(unused_variables))]
pub fn new_world(desc: WorldDesc) -> Option<Box<dyn World>> {
    #[cfg(feature = "rapier")]
    return Some(rapier::new_world(desc));
    #[cfg(not(feature = "rapier"))]
    None
}
