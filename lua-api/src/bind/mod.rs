//! Makes Lua functions of Rust closures. A wrong argument is an error that names the function and what it takes.

mod arg;
mod constant;
mod native;
pub(crate) mod plain;
mod rules;

use std::ffi::c_int;
use std::fmt::Display;
use std::ops::Deref;
use std::rc::Rc;

use arg::NilRule;
pub use arg::{Arg, Bytes, Fields, List, Names, Objection, Tables, describe, name_in, read, take};
pub use constant::LuaConstant;
use footlight_base::{Code, Location, Log};
use mlua::state::RawLua;
use mlua::{FromLuaMulti, Function, IntoLua, IntoLuaMulti, Lua, MultiValue, Table, Value};
pub(crate) use native::{FIRST_TAG, Hash, HashContents, LuaUrl, StructKind, engine_value, not_a_number};
pub use rules::{Lax, LooseName, Narrow, NotNil, Number, Text, Truthy, Written};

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

    /// Reads a value that is no argument itself, such as a field of one, by the same rules as an argument.
    pub fn read<T: Arg>(&self, name: &str, value: &Value) -> Outcome<T> {
        let read = read(name, value)?;
        if let Some((code, why)) = T::objection(value) {
            refuse(self.lua, code, format_args!("`{name}` {why}"))?;
        }
        Ok(read)
    }

    pub fn field<T: Arg>(&self, fields: &Fields, name: &str) -> Outcome<T> {
        self.read(name, &fields.get(name)?)
    }
}

/// Fails in strict mode, and otherwise warns. A state that runs no project takes everything.
pub(crate) fn refuse(lua: &Lua, code: Code, why: impl Display) -> Outcome {
    let log = lua.app_data_ref::<Rc<Log>>().map(|log| log.clone());
    Ok(log.map_or(Ok(()), |log| log.refuse(code, why))?)
}

/// Warns of what Defold does in another way, and returns whether to do as it does.
pub(crate) fn diverges(lua: &Lua, code: Code, what_defold_does: impl Display) -> bool {
    lua.app_data_ref::<Rc<Log>>().is_some_and(|log| log.diverges(code, what_defold_does))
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
        let function = self.lua.create_function(move |lua, values: Counted<A::Raw>| {
            let signature = Signature(&signature);
            let arguments = check(&state).and_then(|()| A::read(lua, values, signature));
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

    /// Reads the argument at `index`, of the `count` that the call has.
    fn read<T: Arg>(self, lua: &Lua, index: usize, count: usize, value: Value) -> Outcome<T> {
        let objection = match (T::NIL, value.is_nil(), index < count) {
            (NilRule::OnlyLeftOut, true, true) => {
                Some((Code::RefusedArgument, "may be left out, but may not be nil".into()))
            }
            (NilRule::OnlyWritten, _, false) => {
                Some((Code::RefusedArgument, "may be nil, but may not be left out".into()))
            }
            _ => T::objection(&value),
        };
        let argument = T::take(value).map_err(|value| {
            Failure(arg::mismatch::<T>(self.parameter(index), &value).with_note(format!("the call is {}", self.0)))
        })?;
        if let Some((code, why)) = objection {
            refuse(lua, code, format_args!("`{}` of {} {why}", self.parameter(index), self.name()))?;
        }
        Ok(argument)
    }

    /// An error that lies in some other file keeps its place and its words.
    fn blame(self, lua: &Lua, Failure(mut diagnostic): Failure) -> Failure {
        if diagnostic.location.is_none() {
            diagnostic.message = format!("{}: {}", self.name(), diagnostic.message);
        }
        Failure(diagnostic.or_at(calling_line(lua)))
    }
}

/// Arguments with their number, by which a nil can be told from an argument that is left out.
pub struct Counted<T> {
    count: usize,
    values: T,
}

impl<T: FromLuaMulti> FromLuaMulti for Counted<T> {
    fn from_lua_multi(values: MultiValue, lua: &Lua) -> mlua::Result<Self> {
        Ok(Self { count: values.len(), values: T::from_lua_multi(values, lua)? })
    }

    // The default would first copy the arguments into a `MultiValue`, which allocates.
    unsafe fn from_stack_args(count: c_int, first: usize, name: Option<&str>, lua: &RawLua) -> mlua::Result<Self> {
        // SAFETY: the caller promises for `T` what it promises for this.
        Ok(Self { count: count as usize, values: unsafe { T::from_stack_args(count, first, name, lua)? } })
    }
}

/// A function's arguments: a tuple of [`Arg`]s, or all of them as they came.
pub trait Args: Sized {
    /// As Lua gives them. A tuple needs no memory of its own, as a `MultiValue` does.
    type Raw: FromLuaMulti;

    fn read(lua: &Lua, given: Counted<Self::Raw>, signature: Signature) -> Outcome<Self>;
}

impl Args for MultiValue {
    type Raw = Self;

    fn read(_: &Lua, given: Counted<Self>, _: Signature) -> Outcome<Self> {
        Ok(given.values)
    }
}

impl Args for () {
    type Raw = ();

    fn read(_: &Lua, _: Counted<()>, _: Signature) -> Outcome<Self> {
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

            fn read(lua: &Lua, given: Counted<Self::Raw>, signature: Signature) -> Outcome<Self> {
                Ok(($(signature.read::<$type>(lua, $index, given.count, given.values.$index)?,)+))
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
