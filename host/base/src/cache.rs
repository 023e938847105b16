//! Results that are kept from one run to the next.

use std::io::Write;
use std::path::{Path, PathBuf};

/// Returns footlight's folder in the user's cache. It may not exist yet.
pub fn cache_folder() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let shared = || {
        variable("XDG_CACHE_HOME").or(variable("LOCALAPPDATA")).or(std::env::home_dir().map(|home| home.join(".cache")))
    };
    variable("FOOTLIGHT_CACHE_DIR").or_else(|| Some(shared()?.join("footlight")))
}

/// A file in the cache, which is named after all that its contents depend on.
pub struct CacheEntry(PathBuf);

impl CacheEntry {
    pub fn new<'a>(kind: &str, inputs: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let mut digest = md5::Context::new();
        for input in inputs {
            digest.consume(input.len().to_le_bytes());
            digest.consume(input);
        }
        Some(Self(cache_folder()?.join(kind).join(format!("{:x}", digest.finalize()))))
    }

    pub fn read(&self) -> Option<Vec<u8>> {
        std::fs::read(&self.0).ok()
    }

    /// Where nothing can be written, the next run only does the work again.
    pub fn write(&self, contents: &[u8]) {
        let _ = write_whole(&self.0, contents);
    }
}

/// Writes a file whole or not at all, and makes its folder if that is missing.
pub fn write_whole(path: &Path, contents: &[u8]) -> std::io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let mut draft =
        tempfile::Builder::new().prefix(".footlight").make_in(folder, |path| std::fs::File::create_new(path))?;
    draft.write_all(contents)?;
    draft.persist(path).map(drop).map_err(|error| error.error)
}
