//! Errors on their way between Rust and Lua, and the lines that get the blame.

use std::cell::Cell;
use std::rc::Rc;

use footlight_base::{CallStack, Code, Diagnostic, Limit, Limits, Location, PlainDiagnostic, Result};
use mlua::{Function, IntoLuaMulti, Lua, MultiValue, Value};

use super::memory::{Meter, limit_memory};

/// An error lists at most this many of the calls that led to it.
const MAX_TRACE_LENGTH: usize = 8;

/// These are Lua's own words.
const OUT_OF_MEMORY: &str = "not enough memory";

/// A [`Diagnostic`] that `?` can also make of an `mlua` error.
#[derive(Debug)]
pub struct Failure(pub Diagnostic);

pub type Outcome<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    /// Returns the commonest error of a bound function, `invalid-argument`.
    pub fn new(message: impl Into<String>) -> Self {
        Self::coded(Code::InvalidArgument, message)
    }

    pub fn coded(code: Code, message: impl Into<String>) -> Self {
        Self(Diagnostic::new(code, message))
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self(diagnostic)
    }
}

impl From<PlainDiagnostic> for Failure {
    fn from(diagnostic: PlainDiagnostic) -> Self {
        Self(diagnostic.into())
    }
}

impl From<Failure> for Diagnostic {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

impl From<Failure> for mlua::Error {
    fn from(failure: Failure) -> Self {
        Self::external(failure.0)
    }
}

impl From<mlua::Error> for Failure {
    fn from(error: mlua::Error) -> Self {
        match error {
            mlua::Error::CallbackError { cause, .. } => Self::from(mlua::Error::clone(&cause)),
            mlua::Error::RuntimeError(message) => Self::coded(Code::ScriptError, message),
            mlua::Error::MemoryError(_) => Self::coded(Code::ScriptError, OUT_OF_MEMORY),
            other => {
                other.downcast_ref().cloned().map_or_else(|| Self::coded(Code::ScriptError, other.to_string()), Self)
            }
        }
    }
}

/// One call on the stack, in a file of the user's.
struct StackFrame {
    location: Location,
    /// Lua puts this before the messages that it raises there.
    prefix: String,
}

fn location_at(lua: &Lua, level: usize) -> Option<Option<Location>> {
    lua.inspect_stack(level, |frame| {
        let source = frame.source().source?;
        Some(Location::new(source.strip_prefix('@')?, frame.current_line()? as u32))
    })
}

/// The library names the user's line that it is working for, where that has left the stack.
pub struct WorkingFor(Option<Location>);

impl WorkingFor {
    /// Only the first call allocates.
    pub fn set(lua: &Lua, line: Option<Location>) {
        let is_set = lua.app_data_mut::<Self>().map(|mut known| known.0 = line).is_some();
        if !is_set {
            lua.set_app_data(Self(line));
        }
    }
}

/// Returns the innermost line of the user's that is running, or else the library's.
pub fn calling_line(lua: &Lua) -> Option<Location> {
    calling_stack(lua).line
}

pub fn calling_stack(lua: &Lua) -> CallStack {
    let mut stack = CallStack::default();
    for line in (1..).map_while(|level| location_at(lua, level)).flatten() {
        if !line.is_in_library() {
            stack.line = Some(line);
            break;
        }
        stack.through.push(line);
    }
    stack.through.reverse();
    if stack.line.is_none() && !stack.through.is_empty() {
        stack.line = lua.app_data_ref::<WorkingFor>().and_then(|user| user.0).or_else(|| stack.through.pop());
    }
    stack
}

fn user_frames(lua: &Lua) -> Vec<StackFrame> {
    let frame = |level| {
        let name = lua.inspect_stack(level, |frame| frame.source().short_src.unwrap_or_default().into_owned())?;
        let location = location_at(lua, level)?;
        Some(location.map(|location| StackFrame { location, prefix: format!("{name}:{}: ", location.line) }))
    };
    (1..).map_while(frame).flatten().take(MAX_TRACE_LENGTH).collect()
}

fn diagnostic_of(error: Value) -> Diagnostic {
    match error {
        Value::Error(error) => Failure::from(*error).0,
        Value::String(text) => Diagnostic::new(Code::ScriptError, text.to_string_lossy()),
        other => Diagnostic::new(Code::ScriptError, other.to_string().unwrap_or_else(|_| other.type_name().to_owned())),
    }
}

/// Runs while the stack of the failed call still stands.
fn explain(lua: &Lua, error: Value) -> Diagnostic {
    let mut diagnostic = diagnostic_of(error);
    let frames = user_frames(lua);
    let named = frames.iter().position(|frame| diagnostic.message.starts_with(&frame.prefix));
    if let Some(index) = named {
        diagnostic.message.drain(..frames[index].prefix.len());
    }
    let raised_at = frames.get(named.unwrap_or(0)).map(|frame| frame.location);
    let blamed = diagnostic.location.or(if raised_at.is_some_and(Location::is_in_library) {
        calling_line(lua)
    } else {
        raised_at
    });
    let callers = frames.iter().skip(named.unwrap_or(0)).filter(|frame| Some(frame.location) != blamed);
    diagnostic.notes.extend(callers.map(|frame| {
        format!("{} {}", if frame.location.is_in_library() { "through" } else { "called from" }, frame.location)
    }));
    diagnostic.notes.dedup();
    diagnostic.or_at(blamed)
}

/// Returns what `pcall` gives a script for an error that Rust raised. Any other value is left as it is.
pub(crate) fn message_of(lua: &Lua, error: Value) -> mlua::Result<Value> {
    match error {
        Value::Error(_) => lua.create_string(diagnostic_of(error).to_string()).map(Value::String),
        other => Ok(other),
    }
}

/// Calls Lua functions, and turns their errors into diagnostics at the user's own line.
#[derive(Clone)]
pub struct Guard {
    xpcall: Function,
    handler: Function,
    caught: Rc<Cell<Option<Diagnostic>>>,
    limits: Limits,
    _meter: Option<Rc<Meter>>,
}

impl Guard {
    /// Also holds the state to its limit of memory.
    pub(crate) fn new(lua: &Lua, limits: Limits) -> Outcome<Self> {
        let _meter = limit_memory(lua, limits.bytes(Limit::LuaMib))?;
        let caught = Rc::<Cell<Option<Diagnostic>>>::default();
        let slot = caught.clone();
        let handler = lua.create_function(move |lua, error| {
            slot.set(Some(explain(lua, error)));
            Ok(())
        })?;
        Ok(Self { xpcall: lua.globals().get("xpcall")?, handler, caught, limits, _meter })
    }

    /// Returns the function's first result.
    pub fn call(&self, function: &Function, arguments: impl IntoLuaMulti) -> Result<Value> {
        let (succeeded, first) = self.xpcall.call((function, &self.handler, arguments)).map_err(Failure::from)?;
        if succeeded { Ok(first) } else { Err(self.take_error(first)) }
    }

    /// Returns all its results.
    pub fn call_for_all(&self, function: &Function, arguments: impl IntoLuaMulti) -> Result<MultiValue> {
        let (succeeded, mut results): (bool, MultiValue) =
            self.xpcall.call((function, &self.handler, arguments)).map_err(Failure::from)?;
        if succeeded { Ok(results) } else { Err(self.take_error(results.pop_front().unwrap_or_default())) }
    }

    /// Lua skips the handler when it has no memory or stack left for it.
    fn take_error(&self, raised: Value) -> Diagnostic {
        let error = self.caught.take().unwrap_or_else(|| diagnostic_of(raised));
        if error.message.ends_with(OUT_OF_MEMORY) {
            return self.limits.exceeded(Limit::LuaMib, "the memory of the scripts").or_at(error.location);
        }
        error
    }
}
