//! Files that footlight writes.

use std::io::Write;
use std::path::Path;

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
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        std::fs::create_dir_all(folder)?;
        let mut draft =
            tempfile::Builder::new().prefix(".footlight").make_in(folder, |path| std::fs::File::create_new(path))?;
        draft.write_all(contents)?;
        draft.persist(path).map(drop).map_err(|error| error.error)
    };
    attempt().map_err(|source| Error::Write { path: path.to_owned(), source })
}
