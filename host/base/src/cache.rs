//! Where results are kept from one run to the next.

use std::path::PathBuf;

/// Returns footlight's folder in the user's cache. It may not exist yet.
pub fn cache_folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = || {
        variable("XDG_CACHE_HOME").or(variable("LOCALAPPDATA")).or(std::env::home_dir().map(|home| home.join(".cache")))
    };
    variable("FOOTLIGHT_CACHE_DIR").or_else(|| Some(shared()?.join("footlight")))
}
