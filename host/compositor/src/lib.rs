//! The compositor: Models and Renders in, GPU commands out.
//!
//! A [`Plan`] walks [`Node`]s, finds each [`Model`]'s program by joining its shader [`Part`]s, and merges
//! neighbours into batches. It is kept between frames, and [`Plan::emit_batches`] turns it into commands for a [`Pass`].

mod clip;
mod glsl;
mod material;
mod mesh;
mod model;
mod offscreen;
mod part;
mod plan;
mod programs;
mod properties;
mod render;
mod standard;
mod value;
mod walk;

pub use glsl::{Origin, Source};
pub use material::{Constant, Material, MaterialSampler, Space, VertexInput};
pub use mesh::{Bounds, Layout, Mesh, MeshAttribute};
pub use model::{Model, ModelTexture, Style};
pub use offscreen::{Offscreen, OffscreenDesc, TargetPool};
pub use part::{Baked, PART_MARK, Part, PartBuilder, PartFiles, Parts, Storage, Variable, bake};
pub use plan::{
    BatchInfo, Binding, FrameInfo, Linker, Overrides, Pass, Placement, Plan, Split, TextureBindings, emit_dispatch,
};
pub use programs::{Linked, Programs};
pub use properties::Properties;
pub use render::{Node, Render};
pub use standard::Standard;
pub use value::{Uniforms, Value};

/// Why something cannot be drawn.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub message: String,
    /// The line of the user's own file that is at fault.
    pub origin: Option<Origin>,
}

impl Error {
    pub fn new(message: impl Into<String>, origin: Option<Origin>) -> Self {
        Self { message: message.into(), origin }
    }
}

impl From<footlight_gpu::GpuError> for Error {
    fn from(error: footlight_gpu::GpuError) -> Self {
        Self::new(error.to_string(), None)
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
