//! footlight's OpenGL layer. Every GL call in the project and every type of `glow` is in the folder `gl`.
//!
//! [`Texture`], [`Buffer`] and [`Target`] are descriptions that need no context. A [`Gpu`] makes their GL
//! objects when a [`CommandList`] first uses them, and again after a lost context.

mod buffer;
mod capabilities;
mod command;
mod download;
mod error;
mod format;
mod gl;
mod gpu;
mod liveness;
mod program;
mod rect;
mod shortcuts;
mod slot;
mod state;
mod target;
mod texture;

pub use buffer::{Buffer, Patcher};
pub use capabilities::Capabilities;
pub use command::{AttributeSource, Clear, Command, CommandList, PassLabel, Primitive};
pub use download::Download;
pub use error::GpuError;
pub use format::Format;
pub use gl::device::probe::{Probe, Verdict};
pub use gl::device::readback::{Readback, Texels};
pub use gpu::Gpu;
pub use program::{Attribute, CompileError, Program, ProgramSource, Scalar, ShaderStage, Uniform, UniformType};
pub use rect::Rect;
pub use state::{Blend, BlendEquation, BlendFactor, BlendRule, Compare, Face, State, Stencil, StencilOp, Winding};
pub use target::{Attachment, DepthStencil, Surface, Target};
pub use texture::{Filter, Region, Sampler, Texture, TextureDesc, TextureKind, Wrap};
