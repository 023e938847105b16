//! A context that needs no visible window.

#[cfg(all(unix, not(target_vendor = "apple")))]
mod egl;
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
mod hidden_window;

#[cfg(all(unix, not(target_vendor = "apple")))]
pub(crate) use egl::HeadlessContext;
use glutin::context::{ContextApi, ContextAttributesBuilder, GlProfile, Version};
#[cfg(not(all(unix, not(target_vendor = "apple"))))]
pub(crate) use hidden_window::HeadlessContext;

/// Drivers answer a request for 3.3 core with the newest version that is compatible with it.
fn core_profile() -> ContextAttributesBuilder {
    let api = ContextApi::OpenGl(Some(Version::new(3, 3)));
    ContextAttributesBuilder::new().with_profile(GlProfile::Core).with_context_api(api)
}
