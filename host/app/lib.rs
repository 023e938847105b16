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
mod builtins;
mod check;
pub mod compositor;
mod error;
#[allow(missing_docs)]
mod export;
mod host;
#[allow(missing_docs)]
mod inspect;
mod markup;
mod output;
mod picture;
mod project;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod testing;
#[doc(hidden)]
pub mod tools;
mod watch;
#[doc(hidden)]
#[allow(missing_docs)]
pub mod window;

pub use allocator::Allocator;
pub use check::check;
pub use error::{Error, Problem, Result};
pub use footlight_base::{Code, Device, Location, PlainDiagnostic as Diagnostic, Severity};
pub use footlight_gpu::{Attachment, GpuError};
pub use footlight_pipeline::{Stats, trace};
pub use footlight_scene::Value;
pub use glam;
pub use host::{Host, Memory};
pub use image;
pub use inspect::{Cause, Touch, Why};
pub use mlua;
pub use picture::{Channels, Picture};
pub use project::Project;

pub use host::Source;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Manual;
