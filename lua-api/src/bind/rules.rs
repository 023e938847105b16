//! The ways in which Defold reads an argument more strictly than footlight does, or less.
//!
//! Each is a wrapper that a binding puts around a parameter's type. What Defold refuses still works outside strict
//! mode, and [`Signature`](super::Signature) raises the error or the warning.

use std::marker::PhantomData;

use footlight_base::Code;
use mlua::Value;

use super::arg::{Arg, NilRule, Objection, describe};
use super::args;

/// An optional argument that may be left out, and may not be nil.
pub struct NotNil<T>(pub T);

/// An argument that may be nil, and may not be left out.
pub struct Written<T>(pub T);

/// An optional argument that counts as nil when it has another type.
pub struct Lax<T>(pub T);

/// An argument that footlight reads as `T`, and Defold only as `Wanted`.
pub struct Narrow<T, Wanted>(pub T, pub PhantomData<Wanted>);

/// A flag for which everything but nil and false is true.
#[derive(Clone, Copy)]
pub struct Truthy(pub bool);

/// A number that is no numeric string.
pub struct Number;

/// A string or a number, which is not kept.
pub struct Text;

/// A name that may also be given as a number.
pub struct LooseName(pub ustr::Ustr);

args! {
    Truthy, "anything", |value| Some(Self(value.as_boolean().unwrap_or(!value.is_nil())));
    Number, "a number", |value| (value.is_number() || value.is_integer()).then_some(Self);
    Text, "a string", |value| (value.is_string() || Number::read(value).is_some()).then_some(Self);
    LooseName, "a string or a hash", |value| Arg::read(value).or_else(|| Some(String::read(value)?.into())).map(Self);
}

macro_rules! nil_rules {
    ($($wrapper:ident: $rule:ident, $objection:expr;)+) => {$(
        impl<T: Arg> Arg for $wrapper<T> {
            const NIL: NilRule = NilRule::$rule;

            fn expected() -> String {
                T::expected()
            }

            fn read(value: &Value) -> Option<Self> {
                T::read(value).map(Self)
            }

            fn objection(value: &Value) -> Option<Objection> {
                $objection(value)
            }

            fn take(value: Value) -> Result<Self, Value> {
                T::take(value).map(Self)
            }
        }
    )+};
}

nil_rules! {
    NotNil: OnlyLeftOut, T::objection;
    Written: OnlyWritten, T::objection;
}

impl<T: Arg> Arg for Lax<T> {
    fn expected() -> String {
        T::expected()
    }

    fn read(value: &Value) -> Option<Self> {
        T::read(value).or_else(|| T::read(&Value::Nil)).map(Self)
    }

    fn take(value: Value) -> Result<Self, Value> {
        T::take(value).or_else(|value| T::read(&Value::Nil).ok_or(value)).map(Self)
    }
}

impl<T: Arg, Wanted: Arg> Arg for Narrow<T, Wanted> {
    fn expected() -> String {
        T::expected()
    }

    fn read(value: &Value) -> Option<Self> {
        T::read(value).map(|read| Self(read, PhantomData))
    }

    fn objection(value: &Value) -> Option<Objection> {
        match Wanted::read(value) {
            Some(_) => Wanted::objection(value),
            None => {
                Some((Code::RefusedArgument, format!("must be {}, not {}", Wanted::expected(), describe(value)).into()))
            }
        }
    }
}
