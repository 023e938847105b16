//! A host for Defold-style render pipelines written in Lua.
//!
//! Describe a [`Project`], open it in a [`Host`], step it, and read its pixels. It needs an OpenGL driver and no
//! display.
//!
//! ```
//! use footlight::{Host, Project};
//!
//! let script = "function update(self)
//!     render.clear({ [graphics.BUFFER_TYPE_COLOR0_BIT] = vmath.vector4(0.2, 0.4, 0.6, 1) })
//! end";
//! let project = Project::empty().file("/my.render_script", script).script("/my.render_script").size(64, 64);
//!
//! let mut host = Host::new(&project)?;
//! host.step()?;
//! assert_eq!(host.frame()?.rgba8(3, 3), Some([0x33, 0x66, 0x99, 0xff]));
//! # Ok::<(), footlight::Error>(())
//! ```

#![warn(missing_docs)]

mod allocator;
mod bake;
mod builtins;
mod check;
pub mod compositor;
mod error;
mod host;
mod inspect;
mod markup;
#[allow(missing_docs)]
mod movie;
mod output;
mod picture;
mod project;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod testing;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod tools;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod window;

pub use allocator::Allocator;
pub use check::check;
pub use error::{Error, Problem};
pub use footlight_formats::{Diagnostic, Location, Severity};
pub use footlight_gpu::{Attachment, GpuError};
pub use footlight_pipeline::{Stats, trace};
pub use footlight_scene::Value;
pub use host::{Host, Memory, Source};
pub use picture::{Channels, Picture};
pub use project::Project;
pub use {glam, image, mlua};

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;

/// A result whose error is, unless it says otherwise, an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;
