//! `.part` files, which may lie anywhere and are known by their names.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, FileRef, Result, paths};
use footlight_compositor::{Glsl, Part, PartFiles, Parts};
use footlight_formats::Files;
use footlight_formats::shader::ShaderText;
use ustr::Ustr;

pub(super) struct PartIndex {
    files: Rc<Files>,
    /// Most projects name no part of their own, and are never searched.
    paths: RefCell<Option<Rc<[String]>>>,
}

impl PartIndex {
    pub fn new(files: Rc<Files>) -> Self {
        Self { files, paths: RefCell::default() }
    }

    fn paths(&self) -> Rc<[String]> {
        self.paths.borrow_mut().get_or_insert_with(|| self.files.list("part").into()).clone()
    }

    fn find(&self, name: Ustr) -> Option<Result<FileRef>> {
        let built_in = format!("/footlight/parts/{name}.part");
        if Parts::is_reserved(&name) {
            return self.files.exists(&built_in).then(|| Ok(built_in.as_str().into()));
        }
        let paths = self.paths();
        let mut own = paths.iter().filter(|path| paths::stem(path) == name && **path != built_in);
        match (own.next(), own.next()) {
            (Some(first), Some(second)) => Some(Err(Diagnostic::new(
                Code::DuplicateName,
                format!("both {first} and {second} are the part \"{name}\""),
            ))),
            (found, _) => found.or(paths.iter().find(|path| **path == built_in)).map(|path| Ok(path.as_str().into())),
        }
    }
}

impl PartFiles for PartIndex {
    fn load(&self, name: Ustr) -> Option<Result<Part>> {
        let source = self.find(name)?.and_then(|file| shader_source(&self.files, file));
        Some(source.and_then(|source| Part::from_file(name, &source)))
    }

    fn refresh(&self) {
        self.paths.take();
    }

    fn names(&self) -> Vec<Ustr> {
        self.paths().iter().map(|path| paths::stem(path).into()).collect()
    }
}

/// Loads a shader with its includes pasted in.
pub(super) fn shader_source(files: &Files, file: FileRef) -> Result<Glsl> {
    let ShaderText { text, origins, .. } = ShaderText::load(files, file)?;
    if text.is_empty() {
        return Err(file.invalid("the shader is empty"));
    }
    Ok(Glsl::new(&text, origins))
}
