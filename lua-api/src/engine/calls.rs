//! Calls into scripts, and keeps track of whose code is running.

use footlight_base::{Code, Diagnostic, Limit, Location, Result};
use mlua::{Function, IntoLuaMulti, Lua};

use super::{Callback, Caller, Hook, ScriptKind, Shared};
use crate::sandbox::Failure;

impl Shared {
    pub fn run_as<T>(&self, caller: Caller, work: impl FnOnce() -> T) -> T {
        let outer = (self.caller.get(), self.caller_kind.get());
        self.switch_to(caller);
        let result = work();
        self.caller.set(outer.0);
        self.caller_kind.set(outer.1);
        result
    }

    /// Makes the rest of the running callback count as another script's.
    pub fn switch_to(&self, caller: Caller) {
        self.caller_kind.set(match caller {
            Caller::Nobody => self.caller_kind.get(),
            Caller::Render => ScriptKind::Render,
            Caller::Script(key) => self.scene().kind_of(key).map_or(ScriptKind::Game, |kind| ScriptKind::of(kind.role)),
        });
        self.caller.set(caller);
    }

    /// An error that has no line of its own is blamed on `at`.
    pub fn call(
        &self,
        caller: Caller,
        at: Location,
        function: &Function,
        arguments: impl IntoLuaMulti,
    ) -> Result<mlua::Value> {
        if self.depth.get() >= self.watch.limits.get(Limit::Nesting) {
            let error = self.watch.limits.exceeded(Limit::Nesting, "the depth of scripts that start each other");
            return Err(self.log.halt(error.or_at(Some(at))));
        }
        self.depth.set(self.depth.get() + 1);
        let result = self.run_as(caller, || self.watch.callback(at, || self.guard.call(function, arguments)));
        self.depth.set(self.depth.get() - 1);
        result.map_err(|error| error.or_at(Some(at)))
    }

    /// Calls `function` as `owner`, with its `self` before the other arguments. A deleted script is not called.
    pub fn call_as(
        &self,
        lua: &Lua,
        owner: Caller,
        (function, at): &(Function, Location),
        arguments: impl IntoLuaMulti,
    ) -> Result<mlua::Value> {
        let state = self.world().scripts.this(lua, owner);
        if (state.is_none() && owner != Caller::Nobody) || self.log.is_halted.get() {
            return Ok(mlua::Value::Nil);
        }
        self.call(owner, *at, function, (state, arguments))
            .inspect_err(|error| self.tell_error_handler(lua, owner, error))
    }

    /// The error is still reported, as it is still logged in Defold.
    fn tell_error_handler(&self, lua: &Lua, owner: Caller, error: &Diagnostic) {
        let Some(handler) = self.world().error_handler.clone().filter(|_| error.code != Code::LimitExceeded) else {
            return;
        };
        let Ok(function) = lua.registry_value(&handler.function) else { return };
        let traceback = format!("stack traceback:\n{}", error.notes.join("\n"));
        self.log.check(self.call(owner, handler.defined_at, &function, ("lua", error.to_string(), traceback)));
    }

    pub fn try_hook(&self, lua: &Lua, owner: Caller, hook: Hook, arguments: impl IntoLuaMulti) -> Result<mlua::Value> {
        let function = self.world().scripts.hook(owner, hook).cloned();
        function.map_or(Ok(mlua::Value::Nil), |function| self.call_as(lua, owner, &function, arguments))
    }

    /// An error is logged, and the frame goes on.
    pub fn run_hook(&self, lua: &Lua, owner: Caller, hook: Hook, arguments: impl IntoLuaMulti) -> mlua::Value {
        self.log.check(self.try_hook(lua, owner, hook, arguments)).unwrap_or_default()
    }

    pub fn run_callback(&self, lua: &Lua, callback: &Callback, arguments: impl IntoLuaMulti) {
        let function = lua.registry_value(&callback.function).map_err(|error| Failure::from(error).0);
        self.log.check(
            function
                .and_then(|function| self.call_as(lua, callback.owner, &(function, callback.defined_at), arguments)),
        );
    }
}
