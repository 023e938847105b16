//! Files that footlight writes.

use std::path::Path;

use footlight_base::write_whole;

use crate::error::{Error, Result};

/// Writes the file whole or not at all, and makes its folder if that is missing.
pub fn write(path: &Path, contents: &[u8]) -> Result<()> {
    let attempt = || {
        // A device or a pipe must not be replaced by a file.
        if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            return std::fs::write(path, contents);
        }
        // A file that is right already is left alone, so that nothing that watches it starts again.
        if path.metadata().is_ok_and(|old| old.len() == contents.len() as u64) && std::fs::read(path)? == contents {
            return Ok(());
        }
        write_whole(path, contents)
    };
    attempt().map_err(|source| Error::Write { path: path.to_owned(), source })
}
