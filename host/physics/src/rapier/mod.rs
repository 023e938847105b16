//! rapier is two crates with one API. So `simulation.rs` is compiled twice, each time against a module that holds what
//! differs between the dimensions.

#![expect(clippy::duplicate_mod)]

mod plane;
mod space;

use crate::world::{World, WorldDesc};

pub fn new_world(desc: WorldDesc) -> Box<dyn World> {
    if desc.is_3d { Box::new(space::Simulation::new(desc)) } else { Box::new(plane::Simulation::new(desc)) }
}
