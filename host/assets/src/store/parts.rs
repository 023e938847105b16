//! Parts by name: `.part` files, which may lie anywhere, and those that `.rpy` files register.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use footlight_base::Location;
use footlight_base::{Code, Diagnostic, FileRef, Result, paths};
use footlight_compositor::Keyword;
use footlight_compositor::{Glsl, Part, PartFiles, Parts};
use footlight_formats::Files;
use footlight_formats::rpy::{self, Literal};
use footlight_formats::shader::ShaderText;
use ustr::Ustr;

type Keywords = Vec<(String, Literal)>;

pub(super) struct PartIndex {
    files: Rc<Files>,
    /// Most projects name no part of their own, and are never searched.
    paths: RefCell<Option<Rc<[String]>>>,
    /// Each registration comes with its place. As in Ren'Py, the last of a name wins.
    packs: RefCell<BTreeMap<String, (Location, Keywords)>>,
}

impl PartIndex {
    pub fn new(files: Rc<Files>) -> Self {
        Self { packs: read_packs(&files).into(), files, paths: RefCell::default() }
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
        if let Some((at, keywords)) = self.packs.borrow().get(name.as_str()).filter(|_| !Parts::is_reserved(&name)) {
            let keywords = keywords.iter().map(|(keyword, value)| (keyword.clone(), keyword_of(value, at.file)));
            return Some(Part::from_keywords(name, keywords).map_err(|error| error.or_at(Some(*at))));
        }
        let source = self.find(name)?.and_then(|file| shader_source(&self.files, file));
        Some(source.and_then(|source| Part::from_file(name, &source)))
    }

    fn refresh(&self) {
        self.paths.take();
        self.packs.replace(read_packs(&self.files));
    }

    fn names(&self) -> Vec<Ustr> {
        let (paths, packs) = (self.paths(), self.packs.borrow());
        paths.iter().map(|path| paths::stem(path)).chain(packs.keys().map(String::as_str)).map(Ustr::from).collect()
    }
}

fn read_packs(files: &Files) -> BTreeMap<String, (Location, Keywords)> {
    let mut packs = BTreeMap::new();
    for path in files.list("rpy") {
        for call in rpy::registrations(&files.log.check(files.text(path.as_str().into())).unwrap_or_default()) {
            let at = Location::new(path.as_str(), call.line);
            let Some((name, keywords)) = call.arguments else {
                files.log.warn(
                    Code::ComputedShader,
                    "this shader is left out, because its arguments are not all written out",
                    Some(at),
                );
                continue;
            };
            packs.insert(
                if call.is_text_shader { format!("{}{name}", Part::TEXT_SHADER) } else { name },
                (at, keywords),
            );
        }
    }
    packs
}

fn keyword_of(value: &Literal, file: Ustr) -> Keyword {
    let number = |item: &Literal| if let Literal::Number(number) = item { Some(*number) } else { None };
    let text = |item: &Literal| if let Literal::Text(text, _) = item { Some(text.clone()) } else { None };
    match value {
        Literal::Text(text, line) => Keyword::Text(Glsl::starting_at(text, Location { file, line: *line })),
        Literal::Number(number) => Keyword::Numbers(vec![*number]),
        Literal::List(items) => (items.iter().map(text).collect::<Option<_>>().map(Keyword::Names))
            .or_else(|| items.iter().map(number).collect::<Option<_>>().map(Keyword::Numbers))
            .unwrap_or(Keyword::Other),
        Literal::Constant => Keyword::Other,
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
