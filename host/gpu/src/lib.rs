//! footlight's OpenGL layer. Every GL call in the project is in this crate.
//!
//! [`Texture`], [`Buffer`] and [`Target`] are descriptions that need no context. A [`Gpu`] makes their GL
//! objects when a [`CommandList`] first uses them, and again after a lost context.

mod buffer;
mod command;
mod context;
mod device;
mod error;
mod format;
mod gpu;
mod object;
mod program;
mod state;
mod target;
mod texture;

pub use buffer::Buffer;
pub use command::{AttributeSource, Clear, Command, CommandList, Label, Primitive, Rect};
pub use device::readback::{Readback, Texels};
pub use error::GpuError;
pub use format::Format;
pub use gpu::{Capabilities, Gpu};
pub use program::{Attribute, CompileError, Program, ProgramSource, Scalar, Stage, Uniform, UniformType};
pub use state::{Blend, BlendEquation, BlendFactor, BlendRule, Compare, Face, State, Stencil, StencilOp, Winding};
pub use target::{Attachment, DepthStencil, Target};
pub use texture::{Filter, Region, Sampler, Texture, TextureDesc, TextureKind, Wrap};
