//! What more than one kind of component uses.

pub(crate) mod particles;
mod slices;
mod style;

pub(crate) use particles::{Effect, Emitter};
pub(crate) use slices::Slices;
pub(crate) use style::{component_scale, flat_style, own_attributes};
