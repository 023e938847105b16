//! The contexts that footlight makes for itself.
//!
//! A headless context needs no event loop on any system, so any thread can make one.

#[cfg(target_vendor = "apple")]
mod cgl;
#[cfg(all(unix, not(target_vendor = "apple")))]
mod egl;
#[cfg(windows)]
mod wgl;
mod window;

use std::ffi::{CStr, c_void};

use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
pub(crate) use window::WindowContext;

#[cfg(target_vendor = "apple")]
use self::cgl::HeadlessContext;
#[cfg(all(unix, not(target_vendor = "apple")))]
use self::egl::HeadlessContext;
#[cfg(windows)]
use self::wgl::HeadlessContext;
use crate::error::GpuError;

pub(crate) enum GlContext {
    Headless(HeadlessContext),
    Window(Box<WindowContext>),
}

impl GlContext {
    pub fn headless() -> Result<Self, GpuError> {
        HeadlessContext::new().map(Self::Headless)
    }

    /// Puts a new context, with no objects, in this one's place.
    pub fn renew(&mut self) -> Result<(), GpuError> {
        match self {
            Self::Headless(context) => {
                *context = HeadlessContext::new()?;
                // On some systems, deleting the old context leaves the thread with none.
                context.make_current()
            }
            Self::Window(context) => context.renew(),
        }
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        match self {
            Self::Headless(context) => context.make_current(),
            Self::Window(context) => context.make_current(),
        }
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        match self {
            Self::Headless(context) => context.proc_address(name),
            Self::Window(context) => context.proc_address(name),
        }
    }
}

/// Drivers answer a request for 3.3 core with the newest version that is compatible with it.
fn core_profile() -> ContextAttributesBuilder {
    let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
    ContextAttributesBuilder::new().with_profile(GlProfile::Core).with_context_api(api)
}
