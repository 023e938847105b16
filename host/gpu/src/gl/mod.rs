//! The OpenGL back end: contexts, and the device that replays commands.

pub(crate) mod context;
pub(crate) mod device;
mod enums;
mod objects;
