//! The names of properties, and the addresses that have them.

use std::fmt;

use footlight_base::{Code, Diagnostic, Result};
use footlight_stage::{ComponentKey, ObjectKey};
use ustr::Ustr;

use super::event::NodeKey;
use super::value::Value;

/// An object, or one of its components.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub object: ObjectKey,
    pub component: Option<ComponentKey>,
}

/// A property's name taken apart: `tint.x` is the first component of `tint`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Property {
    pub name: Ustr,
    pub component: Option<usize>,
    /// The index counts an array's elements from 0.
    pub index: Option<usize>,
    pub key: Option<Key>,
}

/// Which part of a component a property belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// The key names an emitter or a resource.
    Name(Ustr),
    Node(NodeKey),
}

impl Key {
    pub(crate) fn name(self) -> Result<Ustr> {
        if let Self::Name(name) = self {
            Ok(name)
        } else {
            Err(Diagnostic::new(Code::InvalidValue, "only a GUI has nodes"))
        }
    }
}

impl Property {
    const COMPONENTS: [&str; 4] = ["x", "y", "z", "w"];

    pub fn parse(text: &str) -> Self {
        let split = text
            .rsplit_once('.')
            .and_then(|(name, last)| Some((name, Self::COMPONENTS.iter().position(|known| *known == last)?)));
        Self {
            name: split.map_or(text, |(name, _)| name).into(),
            component: split.map(|(_, component)| component),
            index: None,
            key: None,
        }
    }

    /// Whether setting one changes the other.
    pub fn overlaps(&self, other: &Self) -> bool {
        (self.name, self.key) == (other.name, other.key)
            && self.component.zip(other.component).is_none_or(|(ours, theirs)| ours == theirs)
    }

    /// Returns this property's part of the whole value.
    pub fn read(&self, mut whole: Value) -> Result<Value> {
        match self.component {
            Some(component) => self.component_of(&mut whole, component).map(|number| Value::from(*number)),
            None => Ok(whole),
        }
    }

    /// The whole value once this property is set. `whole` is asked for only when a part of it stays.
    pub fn write(&self, value: &Value, whole: impl FnOnce() -> Result<Value>) -> Result<Value> {
        let Some(component) = self.component else { return Ok(value.clone()) };
        let mut whole = whole()?;
        *self.component_of(&mut whole, component)? = match *value {
            Value::Number(number) => number as f32,
            _ => return Err(value.mismatch(&self.to_string(), "a number").into()),
        };
        Ok(whole)
    }

    fn component_of<'a>(&self, whole: &'a mut Value, component: usize) -> Result<&'a mut f32> {
        let kind = whole.type_name();
        let letter = Self::COMPONENTS[component];
        whole.components_mut().get_mut(component).ok_or_else(|| {
            Diagnostic::new(Code::UnknownName, format!("`{}` is {kind}, which has no {letter}", self.name))
        })
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.name)?;
        self.component.map_or(Ok(()), |component| write!(f, ".{}", Self::COMPONENTS[component]))
    }
}
