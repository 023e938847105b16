//! The types that a bound function can ask for.

use std::borrow::Cow;
use std::ffi::CStr;

use footlight_base::{Code, Diagnostic, one_of};
use mlua::{Function, LuaString, Table, Value};
use smallvec::SmallVec;
use ustr::Ustr;

use super::native::{Hash, engine_value};
use crate::sandbox::{Failure, Outcome};

/// Lua tells an argument that is nil from one that is left out, and so do some of Defold's functions.
#[derive(Clone, Copy, PartialEq)]
pub enum NilRule {
    Any,
    OnlyLeftOut,
    OnlyWritten,
}

pub type Objection = (Code, Cow<'static, str>);

pub trait Arg: Sized {
    /// This says what Defold makes of a nil.
    const NIL: NilRule = NilRule::Any;

    /// Describes the type for errors, as in "a number".
    fn expected() -> String;
    fn read(value: &Value) -> Option<Self>;

    /// Returns why Defold refuses a value that [`Self::read`] takes, as in "must be a number".
    fn objection(_value: &Value) -> Option<Objection> {
        None
    }

    /// Gives the value back if it is of another type. It spares a type that keeps the value a copy, which allocates.
    fn take(value: Value) -> Result<Self, Value> {
        Self::read(&value).ok_or(value)
    }
}

/// Reads a value that errors know as `name`.
pub fn read<T: Arg>(name: &str, value: &Value) -> Outcome<T> {
    T::read(value).ok_or_else(|| Failure(mismatch::<T>(name, value)))
}

/// Reads a value that is not needed again, as [`read`] does.
pub fn take<T: Arg>(name: &str, value: Value) -> Outcome<T> {
    T::take(value).map_err(|value| Failure(mismatch::<T>(name, &value)))
}

pub(super) fn mismatch<T: Arg>(name: &str, value: &Value) -> Diagnostic {
    Diagnostic::new(Code::InvalidArgument, format!("`{name}` must be {}, not {}", T::expected(), describe(value)))
}

/// A short value itself, and the kind of any other.
pub fn describe(value: &Value) -> String {
    match value {
        Value::Nil => "nil".to_owned(),
        Value::Boolean(flag) => flag.to_string(),
        Value::Integer(number) => number.to_string(),
        Value::Number(number) => number.to_string(),
        Value::String(text) if text.as_bytes().len() <= 40 => format!("{:?}", text.to_string_lossy()),
        Value::Other(_) | Value::UserData(_) => {
            engine_value(value).map_or("a userdata", |value| value.type_name()).to_owned()
        }
        _ => format!("a {}", value.type_name()),
    }
}

/// Implements [`Arg`] from what a type is called in errors, how it is read, and perhaps what Defold objects to.
#[macro_export]
macro_rules! args {
    ($($type:ty, $expected:expr, |$value:ident| $read:expr $(, $objection:expr)?;)+) => {$(
        impl $crate::bind::Arg for $type {
            fn expected() -> String {
                $expected.into()
            }

            fn read($value: &mlua::Value) -> Option<Self> {
                $read
            }

            $(fn objection(value: &mlua::Value) -> Option<$crate::bind::Objection> {
                $objection(value)
            })?
        }
    )+};
}

// As in Lua's own library, a numeric string serves as a number, a number as a string, and fractions are cut off.
args! {
    bool, "true or false", |value| value.as_boolean();
    f64, "a number", |value| match value {
        Value::Integer(number) => Some(*number as f64),
        Value::Number(number) => Some(*number),
        Value::String(text) => text.to_str().ok()?.trim().parse().ok(),
        _ => None,
    };
    f32, "a number", |value| f64::read(value).map(|number| number as f32);
    i32, "a number", |value| f64::read(value).map(|number| number as i32);
    u32, "a number, 0 or more", |value| f64::read(value).filter(|number| *number > -1.0).map(|number| number as u32);
    usize, u32::expected(), |value| u32::read(value).map(|number| number as usize);
    String, "a string", |value| match value {
        Value::String(text) => Some(text.to_string_lossy()),
        Value::Integer(_) | Value::Number(_) => value.to_string().ok(),
        _ => None,
    };
    Bytes, "a string", |value| match value {
        Value::String(text) => Some(Self(text.as_bytes().to_vec())),
        _ => String::read(value).map(|text| Self(text.into())),
    };
    LuaString, "a string", |value| value.as_string().cloned();
    Ustr, "a string or a hash", |value| match value {
        Value::String(text) => Some(name_in(text).as_ref().into()),
        _ => Hash::read(value).map(|hash| hash.0),
    };
    Function, "a function", |value| value.as_function().cloned();
    Names, List::<Ustr>::expected(), |value| {
        value.as_table()?.sequence_values().map(|item| Ustr::read(&item.ok()?)).collect::<Option<_>>().map(Self)
    };
}

/// Implements [`Arg`] for the types that keep the value.
macro_rules! kept_args {
    ($($type:ty, $expected:literal, |$value:ident| $take:expr;)+) => {$(
        impl Arg for $type {
            fn expected() -> String {
                $expected.into()
            }

            fn read(value: &Value) -> Option<Self> {
                Self::take(value.clone()).ok()
            }

            fn take($value: Value) -> Result<Self, Value> {
                $take
            }
        }
    )+};
}

kept_args! {
    Value, "anything", |value| Ok(value);
    Table, "a table", |value| if let Value::Table(table) = value { Ok(table) } else { Err(value) };
    Fields, "a table", |value| Arg::take(value).map(Fields);
}

/// A string as far as its first zero byte, which no name has. Unlike mlua's ways, this allocates nothing.
pub fn name_in(text: &LuaString) -> Cow<'_, str> {
    // SAFETY: the pointer is to the string's bytes, which Lua ends with a zero and `text` keeps alive and in place.
    let name = unsafe { CStr::from_ptr(text.to_pointer().cast()) };
    name.to_str().map_or_else(|_| name.to_string_lossy(), Cow::from)
}

/// A string that need not be text.
pub struct Bytes(pub Vec<u8>);

/// A [`List`] of names that is short enough to need no memory of its own.
#[derive(Default)]
pub struct Names(pub SmallVec<[Ustr; 4]>);

impl<T: Arg> Arg for Option<T> {
    fn objection(value: &Value) -> Option<Objection> {
        if value.is_nil() { None } else { T::objection(value) }
    }

    fn expected() -> String {
        T::expected()
    }

    fn read(value: &Value) -> Option<Self> {
        if value.is_nil() { Some(None) } else { T::read(value).map(Some) }
    }

    fn take(value: Value) -> Result<Self, Value> {
        if value.is_nil() { Ok(None) } else { T::take(value).map(Some) }
    }
}

/// The values of a table from 1 up to the first nil.
///
/// Rust can hold only about 8,000 of Lua's strings, tables and vectors at once, so `T` must keep none. See [`Tables`].
pub struct List<T>(pub Vec<T>);

impl<T: Arg> Arg for List<T> {
    fn expected() -> String {
        format!("a list in which each item is {}", T::expected())
    }

    fn read(value: &Value) -> Option<Self> {
        value.as_table()?.sequence_values().map(|item| T::read(&item.ok()?)).collect::<Option<_>>().map(Self)
    }
}

/// A list of tables, which are read one at a time.
pub struct Tables(Table);

impl Arg for Tables {
    fn expected() -> String {
        List::<Table>::expected()
    }

    fn read(value: &Value) -> Option<Self> {
        let list = value.as_table()?;
        list.sequence_values::<Table>().all(|item| item.is_ok()).then(|| Self(list.clone()))
    }
}

impl Tables {
    pub fn iter(&self) -> impl Iterator<Item = Fields> {
        self.0.sequence_values().map(|table| Fields(table.ok()))
    }
}

/// A table of named values. Nil is an empty one.
///
/// Metamethods are passed over, so reading it never runs a script's code.
#[derive(Clone, Default)]
pub struct Fields(pub Option<Table>);

impl Fields {
    pub fn get<T: Arg>(&self, name: &str) -> Outcome<T> {
        take(name, self.0.as_ref().map_or(Ok(Value::Nil), |table| table.raw_get(name))?)
    }

    pub fn get_or<T: Arg>(&self, name: &str, default: T) -> Outcome<T> {
        Ok(self.get::<Option<T>>(name)?.unwrap_or(default))
    }

    /// Lists every key with its value, in no order. As with a [`List`], they cannot all be kept.
    pub fn entries(&self) -> impl Iterator<Item = (Value, Value)> {
        self.0.iter().flat_map(Table::pairs).flatten()
    }

    /// Fails on a key that is not among `known`.
    pub fn allow_only(&self, known: &[&str]) -> Outcome {
        let check =
            |key: Value, _: Value| match key.as_string() {
                Some(name) if known.contains(&&*name_in(name)) => Ok(()),
                _ => Err(Failure::new(format!("the key {} is unknown; it could be {}", describe(&key), one_of(known)))
                    .into()),
            };
        Ok(self.0.as_ref().map_or(Ok(()), |table| table.for_each(check))?)
    }
}
