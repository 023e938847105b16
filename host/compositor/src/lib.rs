//! The compositor: Models and Renders in, GPU commands out.
//!
//! A [`Plan`] walks [`Node`]s, finds each [`Model`]'s program by joining its shader [`Part`]s, and merges
//! neighbours into batches. It is kept between frames, and [`Plan::emit_batches`] turns it into commands for a [`Pass`].

mod builtin;
mod glsl;
mod model;
mod part;
mod plan;
mod program;
mod value;

pub use builtin::BuiltinUniform;
pub use glsl::declarations::Declaration;
pub use glsl::tokens::words;
pub use glsl::{Glsl, PART_MARK};
pub use model::{
    Bounds, Constant, GlyphCell, Glyphs, Layout, Material, MaterialSampler, Mesh, MeshAttribute, Model, ModelTexture,
    Node, Pieces, Properties, Render, Space, Style, VertexInput, ZRange,
};
pub use part::{Keyword, Part, PartBuilder, PartFiles, Parts, Storage, Variable, base_name, expand_name};
pub use plan::{
    BatchInfo, Binding, FrameInfo, Linker, Mover, Offscreen, OffscreenDesc, Overrides, Pass, Placement, Plan,
    QuadMover, Split, TargetPool, TextureBindings, emit_dispatch,
};
pub use program::{Baked, Linked, Programs, Recipe, SELECTOR, ShaderSettings, bake};
pub use value::{UniformValue, Uniforms};
