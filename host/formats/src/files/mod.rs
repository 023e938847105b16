//! Everything that a project can read: its own files, its libraries' and the built-in ones.

mod encoding;
mod library;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use hashbrown::HashMap;
use ustr::Ustr;

use crate::proto::Message;
use crate::{Diagnostic, Location, Result, paths};
pub use encoding::decode as decode_text;
use library::Library;

/// The files that ship with footlight.
#[derive(Clone, Copy)]
pub struct Builtins {
    pub read: fn(&str) -> Option<Cow<'static, [u8]>>,
    /// The paths of those that are not generated.
    pub list: fn() -> Vec<String>,
}

/// A project path, and the line that named it, which gets the blame if the file is missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FileRef {
    pub path: Ustr,
    pub named_at: Option<Location>,
}

impl FileRef {
    pub fn new(path: &str, named_at: Option<Location>) -> Self {
        Self { path: paths::resolve("/", path).as_deref().unwrap_or(path).into(), named_at }
    }

    /// An error in the file as a whole.
    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Location::new(self.path, 0).error(message)
    }

    /// An error in the choice of file.
    pub fn misnamed(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).or_at(self.named_at)
    }
}

impl From<&str> for FileRef {
    fn from(path: &str) -> Self {
        Self::new(path, None)
    }
}

/// The first of these that has a path wins: files given in memory, the project's folder, libraries, built-ins.
pub struct Files {
    in_memory: HashMap<Ustr, Vec<u8>>,
    root: Option<PathBuf>,
    libraries: Vec<Library>,
    builtins: Builtins,
}

impl Files {
    pub fn new(builtins: Builtins) -> Self {
        Self { in_memory: HashMap::new(), root: None, libraries: Vec::new(), builtins }
    }

    /// Reads from `folder`, and from the library zips that Defold's editor keeps in it.
    pub fn set_root(&mut self, folder: &Path) -> Result<()> {
        let root = folder.canonicalize().map_err(|error| cannot_read(folder, error))?;
        let entries = root.join(".internal/lib").read_dir().into_iter().flatten().flatten();
        let mut zips: Vec<_> = entries.map(|entry| entry.path()).collect();
        zips.retain(|path| path.extension().is_some_and(|extension| extension == "zip"));
        zips.sort();
        self.root = Some(root);
        zips.iter().try_for_each(|zip| self.add_library(zip))
    }

    /// Adds a folder or a zip.
    pub fn add_library(&mut self, path: &Path) -> Result<()> {
        self.libraries.push(Library::open(path)?);
        Ok(())
    }

    pub fn insert(&mut self, path: &str, contents: Vec<u8>) {
        self.in_memory.insert(FileRef::from(path).path, contents);
    }

    /// The project path of a file on disk, if it lies in the project's folder.
    pub fn project_path(&self, file: &Path) -> Option<String> {
        let file = file.canonicalize().ok()?;
        paths::resolve("/", file.strip_prefix(self.root.as_ref()?).ok()?.to_str()?)
    }

    /// Where the project's own file at `path` is on disk.
    pub fn disk_path(&self, path: &str) -> Option<PathBuf> {
        file_within(self.root.as_ref()?, path).filter(|_| !self.in_memory.contains_key(&Ustr::from(path)))
    }

    pub fn exists(&self, path: &str) -> bool {
        self.in_memory.contains_key(&Ustr::from(path))
            || self.disk_path(path).is_some()
            || self.libraries.iter().any(|library| library.has(path))
            || (self.builtins.read)(path).is_some()
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    /// The path of every file with this extension, in order.
    pub fn list(&self, extension: &str) -> Vec<String> {
        let mut all: Vec<String> = self.in_memory.keys().map(Ustr::to_string).chain((self.builtins.list)()).collect();
        all.extend(self.root.iter().flat_map(|root| files_under(root)));
        all.extend(self.libraries.iter().flat_map(Library::list));
        all.retain(|path| paths::extension(path) == extension);
        all.sort();
        all.dedup();
        all
    }

    /// The source file behind a name that may be a compiled one, such as `/main.collectionc`.
    pub fn source_of(&self, file: FileRef) -> FileRef {
        let found = paths::sources(&file.path).find(|path| self.exists(path));
        let path = found.or_else(|| paths::sources(&file.path).next());
        FileRef { path: path.as_deref().map_or(file.path, Ustr::from), ..file }
    }

    pub fn bytes(&self, file: FileRef) -> Result<Cow<'_, [u8]>> {
        let path = file.path;
        if let Some(contents) = self.in_memory.get(&path) {
            return Ok(contents.into());
        }
        let own = self.disk_path(&path).map(std::fs::read);
        match own.or_else(|| self.libraries.iter().find_map(|library| library.read(&path))) {
            Some(read) => read.map(Cow::from).map_err(|error| file.misnamed(format!("cannot read {path}: {error}"))),
            None => (self.builtins.read)(&path)
                .ok_or_else(|| file.misnamed(format!("{path} is not in the project or its libraries"))),
        }
    }

    pub fn text(&self, file: FileRef) -> Result<String> {
        Ok(encoding::decode(&self.bytes(file)?))
    }

    pub fn message(&self, file: FileRef) -> Result<Message> {
        Message::parse(file.path, &self.text(file)?)
    }
}

/// The file at a project path under `root`, unless `..` or a symbolic link leads out of it.
fn file_within(root: &Path, path: &str) -> Option<PathBuf> {
    let file = root.join(path.trim_start_matches('/')).canonicalize().ok()?;
    (file.starts_with(root) && file.is_file()).then_some(file)
}

/// As project paths. Hidden folders, build output and links to folders are passed over.
fn files_under(root: &Path) -> Vec<String> {
    let (mut files, mut folders) = (Vec::new(), vec![String::new()]);
    while let Some(folder) = folders.pop() {
        for entry in root.join(folder.trim_start_matches('/')).read_dir().into_iter().flatten().flatten() {
            let path = format!("{folder}/{}", entry.file_name().to_string_lossy());
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                files.push(path);
            } else if !path.contains("/.") && path != "/build" && !entry.path().join("CACHEDIR.TAG").exists() {
                folders.push(path);
            }
        }
    }
    files
}

fn cannot_read(path: &Path, error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(format!("cannot read {}: {error}", path.display()))
}
