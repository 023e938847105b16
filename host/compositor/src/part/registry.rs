//! Parts by name.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use hashbrown::HashMap;
use ustr::Ustr;

use super::Part;
use crate::value::UniformValue;

/// Where the parts that were not registered come from.
pub trait PartFiles {
    fn load(&self, name: Ustr) -> Option<Result<Part>>;
    fn names(&self) -> Vec<Ustr>;
    /// Files may have come or gone.
    fn refresh(&self) {}
}

pub struct Parts {
    known: RefCell<HashMap<Ustr, Rc<Part>>>,
    /// The names of those of `known` that came from no file.
    registered: RefCell<Vec<Ustr>>,
    files: Box<dyn PartFiles>,
    revision: Cell<u64>,
}

impl Parts {
    pub fn new(files: impl PartFiles + 'static) -> Rc<Self> {
        Rc::new(Self {
            known: RefCell::default(),
            registered: RefCell::default(),
            files: Box::new(files),
            revision: Cell::new(0),
        })
    }

    /// Whether a name is kept for the built-in parts.
    pub fn is_reserved(name: &str) -> bool {
        ["renpy.", "live2d.", "_"].iter().any(|prefix| name.starts_with(prefix))
    }

    /// Adds a part, or replaces the one of that name.
    pub fn register(&self, part: Part) -> Result<()> {
        let name = part.name;
        if Self::is_reserved(&name) || name.is_empty() || name.starts_with('-') || name.contains(char::is_whitespace) {
            let rule = "it is one word, and cannot start with renpy., live2d., _ or -";
            return Err(Diagnostic::new(Code::InvalidPart, format!("\"{name}\" cannot be a part's name: {rule}")));
        }
        self.known.borrow_mut().insert(name, part.into());
        self.registered.borrow_mut().retain(|&known| known != name);
        self.registered.borrow_mut().push(name);
        self.revision.set(self.revision.get() + 1);
        Ok(())
    }

    /// Makes every part's file load again, and every program link again, when it is next needed.
    pub fn forget_files(&self) {
        self.known.borrow_mut().retain(|name, _| self.registered.borrow().contains(name));
        self.files.refresh();
        self.revision.set(self.revision.get() + 1);
    }

    /// Counts the changes that may alter a program.
    pub fn revision(&self) -> u64 {
        self.revision.get()
    }

    pub fn get(&self, name: Ustr) -> Result<Rc<Part>> {
        if let Some(part) = self.known.borrow().get(&name) {
            return Ok(part.clone());
        }
        if let Some((original, label)) = name.rsplit_once('@') {
            if label.is_empty() || !label.chars().all(|letter| letter.is_ascii_alphanumeric()) {
                return Err(Diagnostic::new(
                    Code::InvalidPart,
                    format!("the label after the @ of \"{name}\" must be letters and digits"),
                ));
            }
            return Ok(self.get(original.into())?.instance(label).into());
        }
        let part = self.files.load(name).unwrap_or_else(|| {
            let known: Vec<&str> = self.names().iter().map(Ustr::as_str).collect();
            Err(Diagnostic::new(
                Code::UnknownName,
                format!("there is no shader part \"{name}\"; the parts are {}", known.join(", ")),
            ))
        })?;
        Ok(self.known.borrow_mut().entry(name).or_insert(part.into()).clone())
    }

    /// Returns the parts of these names and those that they require, in order of name.
    pub(crate) fn with_required(&self, names: &[Ustr]) -> Result<Vec<Rc<Part>>> {
        let (mut parts, mut wanted) = (Vec::<Rc<Part>>::new(), names.to_vec());
        while let Some(name) = wanted.pop() {
            if parts.iter().all(|part| part.name != name) {
                let part = self.get(name)?;
                wanted.extend(&part.requires);
                parts.push(part);
            }
        }
        parts.sort_by_key(|part| part.name);
        Ok(parts)
    }

    /// The default of a uniform, from the first part that gives it one.
    pub fn default_of(&self, uniform: Ustr) -> Option<UniformValue> {
        let mut parts = self.names().into_iter().filter_map(|name| self.get(name).ok());
        parts.find_map(|part| part.variables.iter().find(|variable| variable.name == uniform)?.default.clone())
    }

    /// Lists the parts' names in order.
    pub fn names(&self) -> Vec<Ustr> {
        let mut names: Vec<Ustr> = self.known.borrow().keys().copied().chain(self.files.names()).collect();
        names.sort_unstable();
        names.dedup();
        names
    }
}
