//! Everything that a project can read: its own files, its libraries' and the built-in ones.

mod encoding;
mod library;
mod spelling;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

pub use encoding::decode as decode_text;
use footlight_base::{Code, Diagnostic, FileRef, Limit, Limits, Location, Log, Result, one_of, paths};
use hashbrown::HashMap;
use library::Library;
use spelling::Spellings;
use ustr::Ustr;

use crate::proto::ProtoMessage;

/// The files that ship with footlight.
#[derive(Clone, Copy)]
pub struct Builtins {
    pub read: fn(&str) -> Option<Cow<'static, [u8]>>,
    /// The paths of those that are not generated.
    pub list: fn() -> Vec<String>,
}

/// The first of these that has a path wins: files given in memory, the project's folder, libraries, built-ins.
pub struct Files {
    in_memory: RefCell<HashMap<Ustr, Vec<u8>>>,
    /// Files from outside the project that the user named, by the paths that they have in it.
    adopted: HashMap<Ustr, PathBuf>,
    root: Option<PathBuf>,
    libraries: Vec<Library>,
    /// These dependencies of the project are not among its libraries.
    unfetched: Vec<String>,
    builtins: Builtins,
    /// This holds each path that was read or missed, with the line that first named it.
    asked_for: RefCell<HashMap<Ustr, Option<Location>>>,
    /// This holds what is read while [`Self::recording`] runs.
    recorded: RefCell<Option<Vec<Ustr>>>,
    spellings: Spellings,
    /// Warnings about the way that paths are spelt.
    pub log: Rc<Log>,
    pub limits: Limits,
}

impl Files {
    pub fn new(builtins: Builtins) -> Self {
        Self {
            in_memory: RefCell::default(),
            adopted: HashMap::new(),
            root: None,
            libraries: Vec::new(),
            unfetched: Vec::new(),
            builtins,
            asked_for: RefCell::default(),
            recorded: RefCell::default(),
            spellings: Spellings::default(),
            log: Rc::default(),
            limits: Limits::default(),
        }
    }

    /// Reads from `folder`, and from the library zips that Defold's editor keeps in it.
    pub fn set_root(&mut self, folder: &Path) -> Result<()> {
        let root = folder.canonicalize().map_err(|error| cannot_read(folder, error))?;
        let entries = root.join(".internal/lib").read_dir().into_iter().flatten().flatten();
        let mut zips: Vec<_> = entries.map(|entry| entry.path()).collect();
        zips.retain(|path| path.extension().is_some_and(|extension| extension == "zip"));
        zips.retain(|path| path.canonicalize().is_ok_and(|path| path.starts_with(&root) && path.is_file()));
        zips.sort();
        self.root = Some(root);
        for zip in zips.iter() {
            self.add_library(zip)?;
        }
        Ok(())
    }

    /// Works out which of the project's dependencies were never fetched, once every library is added.
    pub fn expect_libraries(&mut self, addresses: Vec<String>) {
        if addresses.len() > self.libraries.len() {
            let is_there = |address: &String| self.libraries.iter().any(|library| library.may_be_from(address));
            self.unfetched = addresses.into_iter().filter(|address| !is_there(address)).collect();
        }
    }

    /// Says which dependencies are missing and how to get them, if any are.
    pub fn unfetched_advice(&self) -> Option<String> {
        let advice = "choose Project > Fetch Libraries in Defold's editor, or download each and pass it with --lib";
        (!self.unfetched.is_empty())
            .then(|| format!("these dependencies were never fetched: {}; {advice}", self.unfetched.join(", ")))
    }

    /// Adds a folder or a zip.
    pub fn add_library(&mut self, path: &Path) -> Result<()> {
        self.libraries.push(Library::open(path)?);
        Ok(())
    }

    pub fn insert(&self, path: &str, contents: Vec<u8>) {
        self.in_memory.borrow_mut().insert(FileRef::from(path).path, contents);
        self.forget_listings();
    }

    /// Says that files may have come, gone or been renamed.
    pub fn forget_listings(&self) {
        self.spellings.forget();
    }

    /// Lets the project read one file from outside it, under its absolute path.
    pub fn adopt(&mut self, file: &Path) -> Result<FileRef> {
        let file = file.canonicalize().map_err(|error| cannot_read(file, error))?;
        let adopted = FileRef::from(&*file.to_string_lossy());
        self.adopted.insert(adopted.path, file);
        Ok(adopted)
    }

    /// The folders and files on disk that are read from.
    pub fn sources(&self) -> Vec<PathBuf> {
        self.folders().map(Path::to_owned).chain(self.adopted.values().cloned()).collect()
    }

    fn folders(&self) -> impl Iterator<Item = &Path> {
        self.root().into_iter().chain(self.libraries.iter().filter_map(Library::folder))
    }

    /// The project paths that a file on disk has, or would have if it were there.
    pub fn paths_of(&self, file: &Path) -> Vec<Ustr> {
        let folder = std::path::absolute(file).ok().and_then(|file| file.parent()?.canonicalize().ok());
        let file = folder.zip(file.file_name()).map_or(file.to_owned(), |(folder, name)| folder.join(name));
        let within = self.folders().filter_map(|folder| paths::resolve("/", file.strip_prefix(folder).ok()?.to_str()?));
        within
            .map(|path| Ustr::from(path.as_str()))
            .chain(self.adopted.iter().filter(|(_, known)| **known == file).map(|(path, _)| *path))
            .collect()
    }

    pub fn was_asked_for(&self, path: Ustr) -> bool {
        self.asked_for.borrow().contains_key(&path)
    }

    /// Returns each path that was read or missed, with the line that first named it.
    pub fn asked_for(&self) -> Vec<(Ustr, Option<Location>)> {
        self.asked_for.borrow().iter().map(|(path, location)| (*path, *location)).collect()
    }

    /// Returns the paths that `work` read, but for those that a recording within it did.
    pub fn recording<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Ustr>) {
        let outer = self.recorded.replace(Some(Vec::new()));
        (work(), self.recorded.replace(outer).unwrap_or_default())
    }

    /// The project path of a file on disk, if it lies in the project's folder.
    pub fn project_path(&self, file: &Path) -> Option<String> {
        let file = file.canonicalize().ok()?;
        paths::resolve("/", file.strip_prefix(self.root.as_ref()?).ok()?.to_str()?)
    }

    /// Returns where the project's own file at `path` is on disk.
    pub fn disk_path(&self, path: &str) -> Option<PathBuf> {
        let in_root = |root: &PathBuf| file_within(root, path).filter(|_| !self.spellings.is_misspelt(root, path));
        let file = self.adopted.get(&Ustr::from(path)).cloned().or_else(|| in_root(self.root.as_ref()?));
        file.filter(|_| !self.in_memory.borrow().contains_key(&Ustr::from(path)))
    }

    pub fn exists(&self, path: &str) -> bool {
        self.in_memory.borrow().contains_key(&Ustr::from(path))
            || self.disk_path(path).is_some()
            || self.libraries.iter().any(|library| library.has(path))
            || (self.builtins.read)(path).is_some()
    }

    pub fn root(&self) -> Option<&Path> {
        self.root.as_deref()
    }

    /// The paths of the project's own files, in order.
    pub fn own(&self) -> Vec<String> {
        let mut own: Vec<String> =
            self.in_memory.borrow().keys().chain(self.adopted.keys()).map(Ustr::to_string).collect();
        own.extend(self.root.iter().flat_map(|root| files_under(root)));
        own.sort();
        own
    }

    /// Lists the path of every file. One that several sources have comes more than once.
    pub fn all(&self) -> impl Iterator<Item = String> {
        self.own().into_iter().chain(self.libraries.iter().flat_map(Library::list)).chain((self.builtins.list)())
    }

    /// The path of every file with this extension, in order.
    pub fn list(&self, extension: &str) -> Vec<String> {
        let found: BTreeSet<String> = self.all().filter(|path| paths::extension(path) == extension).collect();
        found.into_iter().collect()
    }

    /// The source file behind a name that may be a compiled one, such as `/main.collectionc`.
    pub fn source_of(&self, file: FileRef) -> FileRef {
        let found = paths::sources(&file.path).find(|path| self.exists(path));
        let path = found.or_else(|| paths::sources(&file.path).next());
        FileRef { path: path.as_deref().map_or(file.path, Ustr::from), ..file }
    }

    pub fn bytes(&self, file: FileRef) -> Result<Cow<'static, [u8]>> {
        let path = file.path;
        if let Some(read) = self.read(path, file.named_at) {
            return read.map_err(|error| {
                // A limit keeps its code, by which a run knows to stop.
                let cause = error.get_ref().and_then(|cause| cause.downcast_ref::<Diagnostic>());
                file.misnamed(
                    cause.map_or(Code::SystemError, |cause| cause.code),
                    format!("cannot read {path}: {error}"),
                )
            });
        }
        match self.spellings.others(&path, || self.all()).as_slice() {
            [other] if self.exists(other) => {
                self.log.warn(
                    Code::WrongCase,
                    format!("{path} is spelt {other} on disk, and Defold would refuse it"),
                    file.named_at,
                );
                self.bytes(FileRef { path: other.as_str().into(), ..file })
            }
            [] | [_] => {
                let missing =
                    file.misnamed(Code::MissingFile, format!("{path} is not in the project or its libraries"));
                Err(self.unfetched_advice().into_iter().fold(missing, Diagnostic::with_note))
            }
            several => Err(file.misnamed(
                Code::MissingFile,
                format!("{path} is not there, and in another case it could be {}", one_of(several)),
            )),
        }
    }

    fn read(&self, path: Ustr, named_at: Option<Location>) -> Option<io::Result<Cow<'static, [u8]>>> {
        self.asked_for.borrow_mut().entry(path).or_insert(named_at);
        for recorded in self.recorded.borrow_mut().iter_mut() {
            recorded.push(path);
        }
        let given = self.in_memory.borrow().get(&path).cloned().map(Ok);
        let own =
            given.or_else(|| self.disk_path(&path).map(|file| read_limited(std::fs::File::open(file)?, &self.limits)));
        let found = own.or_else(|| self.libraries.iter().find_map(|library| library.read(&path, &self.limits)));
        found.map(|read| read.map(Cow::from)).or_else(|| (self.builtins.read)(&path).map(Ok))
    }

    /// Fails if the file is not there.
    pub fn require(&self, file: FileRef) -> Result<()> {
        if self.exists(&file.path) { Ok(()) } else { self.bytes(file).map(drop) }
    }

    pub fn text(&self, file: FileRef) -> Result<String> {
        Ok(encoding::decode(&self.bytes(file)?))
    }

    pub fn message(&self, file: FileRef) -> Result<ProtoMessage> {
        ProtoMessage::parse_within(file.path, &self.text(file)?, &self.limits)
    }
}

fn read_limited(reader: impl Read, limits: &Limits) -> io::Result<Vec<u8>> {
    let mut contents = Vec::new();
    let length = reader.take(limits.bytes(Limit::FileMib) as u64 + 1).read_to_end(&mut contents)?;
    limits.check_bytes(Limit::FileMib, length, "its size").map_err(io::Error::other).map(|()| contents)
}

/// The file at a project path under `root`, unless `..` or a symbolic link leads out of it.
fn file_within(root: &Path, path: &str) -> Option<PathBuf> {
    let file = root.join(path.trim_start_matches('/')).canonicalize().ok()?;
    (file.starts_with(root) && file.is_file()).then_some(file)
}

/// Lists a folder's files as project paths. Hidden folders, build output and links to folders are passed over.
fn files_under(root: &Path) -> Vec<String> {
    let mut files = Vec::new();
    let mut folders = vec![String::new()];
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
    Diagnostic::new(Code::SystemError, format!("cannot read {}: {error}", path.display()))
}
