//! Keeps each result in a file that is named after its input.

use std::fmt::Debug;
use std::sync::LazyLock;

use footlight_base::CacheEntry;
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

static VERSION: LazyLock<String> = LazyLock::new(|| format!("{:x}", md5::compute(SOURCES.concat())));

pub fn cached<T: Serialize + DeserializeOwned>(job: impl Debug, text: &str, work: impl FnOnce() -> T) -> T {
    let Some(entry) = CacheEntry::new("shaders", [VERSION.as_str(), &format!("{job:?}"), text]) else { return work() };
    if let Some(kept) = entry.read().and_then(|bytes| serde_json::from_slice(&bytes).ok()) {
        return kept;
    }
    let result = work();
    if let Ok(bytes) = serde_json::to_vec(&result) {
        entry.write(&bytes);
    }
    result
}
