//! Makes Lua functions of Rust closures. A wrong argument is an error that names the function and what it takes.

mod arg;
mod constant;
mod native;
pub(crate) mod plain;

use std::ops::Deref;

pub use arg::{Arg, Fields, List, Names, describe, name_in, read, take};
pub use constant::LuaConstant;
use footlight_base::Location;
use mlua::{FromLuaMulti, Function, IntoLua, IntoLuaMulti, Lua, MultiValue, Table, Value};
pub(crate) use native::{FIRST_TAG, Hash, HashContents, LuaUrl, StructKind, engine_value};

use crate::sandbox::{Failure, Outcome, calling_line};
pub use crate::{args, constants};

/// What a bound function gets besides its arguments. It dereferences to the state that its module shares.
pub struct Call<'a, S> {
    pub lua: &'a Lua,
    state: &'a S,
}

impl<S> Deref for Call<'_, S> {
    type Target = S;

    fn deref(&self) -> &S {
        self.state
    }
}

impl<S> Call<'_, S> {
    pub fn line(&self) -> Option<Location> {
        calling_line(self.lua)
    }
}

/// A table of functions and constants.
pub struct Module<'lua, S> {
    pub lua: &'lua Lua,
    pub table: Table,
    /// Such as `render.`.
    prefix: String,
    state: S,
    /// Runs before each function.
    check: fn(&S) -> Outcome,
}

impl<'lua, S: Clone + 'static> Module<'lua, S> {
    /// The global table of this name, which is made if it is missing.
    pub fn new(lua: &'lua Lua, name: &str, state: S) -> Outcome<Self> {
        let table = lua.globals().get::<Option<Table>>(name)?.map_or_else(|| lua.create_table(), Ok)?;
        lua.globals().set(name, &table)?;
        Ok(Self::of_table(lua, table, &format!("{name}."), state))
    }

    pub fn globals(lua: &'lua Lua, state: S) -> Self {
        Self::of_table(lua, lua.globals(), "", state)
    }

    /// Errors put `prefix` before each function's name.
    pub fn of_table(lua: &'lua Lua, table: Table, prefix: &str, state: S) -> Self {
        Self { lua, table, prefix: prefix.to_owned(), state, check: |_| Ok(()) }
    }

    pub fn state(&self) -> &S {
        &self.state
    }

    /// A table of methods, which is also the metatable of the objects that have them.
    pub fn class(&self, name: &str) -> Outcome<Self> {
        let methods = Self::of_table(self.lua, self.lua.create_table()?, &format!("{name}:"), self.state.clone());
        methods.set("__index", &methods.table).map(|()| methods)
    }

    /// The same table, for adding functions that must pass `check` before they run.
    pub fn checked_by(&self, check: fn(&S) -> Outcome) -> Self {
        Self { check, ..Self::of_table(self.lua, self.table.clone(), &self.prefix, self.state.clone()) }
    }

    /// Adds a function. `signature` is its name and its parameters: `draw(predicate, [options])`.
    pub fn add<A: Args, R: IntoLuaMulti>(
        &self,
        signature: &str,
        body: impl Fn(&Call<S>, A) -> Outcome<R> + 'static,
    ) -> Outcome {
        Ok(self.table.set(Signature(signature).name(), self.function(signature, body)?)?)
    }

    /// Makes a function without adding it.
    pub fn function<A: Args, R: IntoLuaMulti>(
        &self,
        signature: &str,
        body: impl Fn(&Call<S>, A) -> Outcome<R> + 'static,
    ) -> Outcome<Function> {
        let state = self.state.clone();
        let check = self.check;
        let signature = format!("{}{signature}", self.prefix);
        let function = self.lua.create_function(move |lua, values: A::Raw| {
            let signature = Signature(&signature);
            let arguments = check(&state).and_then(|()| A::read(values, signature));
            let result = arguments.and_then(|arguments| body(&Call { lua, state: &state }, arguments));
            result.map_err(|failure| signature.blame(lua, failure).into())
        });
        Ok(function?)
    }

    pub fn set(&self, name: &str, value: impl IntoLua) -> Outcome {
        Ok(self.table.set(name, value)?)
    }

    /// Adds every constant of a kind, each under `prefix` and its own name.
    pub fn constants<T: LuaConstant>(&self, prefix: &str) -> Outcome {
        for (name, number, _) in T::ALL.iter() {
            self.set(&format!("{prefix}{name}"), *number)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub struct Signature<'a>(&'a str);

impl<'a> Signature<'a> {
    fn name(self) -> &'a str {
        self.0.split('(').next().unwrap_or_default()
    }

    fn parameter(self, index: usize) -> &'a str {
        let list = self.0.split_once('(').map_or("", |(_, list)| list);
        list.split(',').nth(index).unwrap_or("?").trim_matches([' ', '[', ']', ')'])
    }

    fn read<T: Arg>(self, index: usize, value: Value) -> Outcome<T> {
        T::take(value).map_err(|value| {
            Failure(arg::mismatch::<T>(self.parameter(index), &value).with_note(format!("the call is {}", self.0)))
        })
    }

    /// An error that lies in some other file keeps its place and its words.
    fn blame(self, lua: &Lua, Failure(mut diagnostic): Failure) -> Failure {
        if diagnostic.location.is_none() {
            diagnostic.message = format!("{}: {}", self.name(), diagnostic.message);
        }
        Failure(diagnostic.or_at(calling_line(lua)))
    }
}

/// A function's arguments: a tuple of [`Arg`]s, or all of them as they came.
pub trait Args: Sized {
    /// As Lua gives them. A tuple needs no memory of its own, as a `MultiValue` does.
    type Raw: FromLuaMulti;

    fn read(values: Self::Raw, signature: Signature) -> Outcome<Self>;
}

impl Args for MultiValue {
    type Raw = Self;

    fn read(values: MultiValue, _: Signature) -> Outcome<Self> {
        Ok(values)
    }
}

impl Args for () {
    type Raw = ();

    fn read((): (), _: Signature) -> Outcome<Self> {
        Ok(())
    }
}

macro_rules! raw {
    ($type:ident) => {
        Value
    };
}

macro_rules! tuple_args {
    ($(($($type:ident $index:tt),+))+) => {$(
        impl<$($type: Arg),+> Args for ($($type,)+) {
            type Raw = ($(raw!($type),)+);

            fn read(values: Self::Raw, signature: Signature) -> Outcome<Self> {
                Ok(($(signature.read::<$type>($index, values.$index)?,)+))
            }
        }
    )+};
}
tuple_args! {
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}
