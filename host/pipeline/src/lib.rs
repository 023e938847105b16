//! Defold's render API, in Rust.
//!
//! A render script's calls are recorded as [`Op`]s. [`Pipeline::execute`] then runs them against a scene: each
//! draw selects by predicate, culls, sorts, and hands the result to the compositor.

mod cull;
mod draw;
mod op;
mod order;
mod pipeline;
mod quad;
mod resources;
pub mod trace;

pub use cull::Planes;
pub use op::{CameraChoice, Draw, Op, Predicate, StateChange, Switch};
pub use order::SortOrder;
pub use pipeline::{Grain, Pipeline, RecordedDraw, RecordedOp, Recording, Stats};
pub use quad::QUAD_TAG;
pub use resources::{BufferSpec, RenderResources, TargetShape, create_target};
