//! The contexts that footlight makes for itself.

#[cfg(all(unix, not(target_vendor = "apple")))]
mod egl;
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod hidden_window;
mod window;

use std::ffi::{CStr, c_void};

use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
pub(crate) use window::WindowContext;

use crate::error::GpuError;

pub(crate) enum GlContext {
    #[cfg(all(unix, not(target_vendor = "apple")))]
    Surfaceless(egl::SurfacelessContext),
    Window(Box<WindowContext>),
}

impl GlContext {
    pub fn headless() -> Result<Self, GpuError> {
        #[cfg(all(unix, not(target_vendor = "apple")))]
        return egl::SurfacelessContext::new().map(Self::Surfaceless);
        #[cfg(not(all(unix, not(target_vendor = "apple"))))]
        return hidden_window::open().map(|context| Self::Window(context.into()));
    }

    /// Puts a new context, with no objects, in this one's place.
    pub fn renew(&mut self) -> Result<(), GpuError> {
        match self {
            #[cfg(all(unix, not(target_vendor = "apple")))]
            Self::Surfaceless(_) => Self::headless().map(|fresh| *self = fresh),
            Self::Window(context) => context.renew(),
        }
    }

    pub fn make_current(&self) -> Result<(), GpuError> {
        match self {
            #[cfg(all(unix, not(target_vendor = "apple")))]
            Self::Surfaceless(context) => context.make_current(),
            Self::Window(context) => context.make_current(),
        }
    }

    pub fn proc_address(&self, name: &CStr) -> *const c_void {
        match self {
            #[cfg(all(unix, not(target_vendor = "apple")))]
            Self::Surfaceless(context) => context.proc_address(name),
            Self::Window(context) => context.proc_address(name),
        }
    }
}

/// Drivers answer a request for 3.3 core with the newest version that is compatible with it.
fn core_profile() -> ContextAttributesBuilder {
    let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
    ContextAttributesBuilder::new().with_profile(GlProfile::Core).with_context_api(api)
}
