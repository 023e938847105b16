//! Keeps each result in a file that is named after its input.

use std::fmt::Debug;
use std::io::Write;
use std::path::Path;

use footlight_base::cache_folder;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// This crate's own source is a part of every key, so a change to it leaves no stale result.
const SOURCES: [&str; 7] = [
    env!("CARGO_PKG_VERSION"),
    include_str!("cross.rs"),
    include_str!("front.rs"),
    include_str!("interface.rs"),
    include_str!("legacy.rs"),
    include_str!("lib.rs"),
    include_str!("refusal.rs"),
];

pub fn cached<T: Serialize + DeserializeOwned>(job: impl Debug, text: &str, work: impl FnOnce() -> T) -> T {
    let Some(folder) = cache_folder().map(|folder| folder.join("shaders")) else { return work() };
    let path = folder.join(format!("{:x}", md5::compute(format!("{}{job:?}{text}", SOURCES.concat()))));
    if let Some(kept) = std::fs::read(&path).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
        return kept;
    }
    let result = work();
    // Where nothing can be written, the next run only does the work again.
    let _ = store(&folder, &path, &result);
    result
}

/// Tests run side by side, so a file must appear whole.
fn store(folder: &Path, path: &Path, result: &impl Serialize) -> std::io::Result<()> {
    std::fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(&serde_json::to_vec(result)?)?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
