//! Script files, their instances, and the calls into them.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, FileRef, Limit, Location, Result, one_of, paths};
use footlight_scene::{Url, Value};
use footlight_stage::ComponentKey;
use hashbrown::HashMap;
use mlua::{Function, IntoLuaMulti, Lua, RegistryKey, Table};
use ustr::Ustr;

use super::{Callback, Caller, Shared};
use crate::sandbox::{Failure, Outcome, load_file};
use crate::values::to_lua;

/// The functions that a script can define.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hook {
    Init,
    Final,
    Update,
    FixedUpdate,
    LateUpdate,
    OnMessage,
    OnInput,
    OnReload,
}

impl Hook {
    const NAMES: [&str; 8] =
        ["init", "final", "update", "fixed_update", "late_update", "on_message", "on_input", "on_reload"];
}

/// What `go.property` declared.
#[derive(Clone, Debug)]
pub(crate) struct Declared {
    pub name: Ustr,
    pub default: Value,
    /// Files set it by a source path, and scripts see the compiled one.
    pub is_resource: bool,
}

#[derive(Default)]
pub(crate) struct Loading {
    pub properties: Vec<Declared>,
    /// Whether the value on its way to `go.property` came from `resource.texture` or its like.
    pub named_resource: bool,
}

pub(crate) struct ScriptFile {
    /// The hooks are indexed by [`Hook`].
    hooks: Vec<Option<(Function, Location)>>,
    properties: Vec<Declared>,
}

struct Instance {
    file: Rc<ScriptFile>,
    /// The script's `self`.
    state: RegistryKey,
}

#[derive(Default)]
pub(crate) struct Scripts {
    files: HashMap<Ustr, Rc<ScriptFile>>,
    instances: HashMap<Caller, Instance>,
    /// The game scripts, oldest first.
    pub order: Vec<ComponentKey>,
}

impl Scripts {
    pub fn has_hook(&self, owner: Caller, hook: Hook) -> bool {
        self.instances.get(&owner).is_some_and(|instance| instance.file.hooks[hook as usize].is_some())
    }

    /// Lists the files that have run, in order of path.
    pub fn paths(&self) -> Vec<Ustr> {
        let mut paths: Vec<_> = self.files.keys().copied().collect();
        paths.sort_unstable();
        paths
    }

    pub fn is_alive(&self, owner: Caller) -> bool {
        self.instances.contains_key(&owner)
    }

    pub fn remove(&mut self, owner: Caller) {
        self.instances.remove(&owner);
    }

    pub fn state(&self, lua: &Lua, owner: Caller) -> Option<Table> {
        lua.registry_value(&self.instances.get(&owner)?.state).ok()
    }

    /// A script's `self` and the default of one of its properties. `None` for a component that is no script.
    pub fn property(&self, lua: &Lua, key: ComponentKey, name: Ustr) -> Option<Result<(Table, &Value)>> {
        let file = &self.instances.get(&Caller::Script(key))?.file;
        let state = self.state(lua, Caller::Script(key))?;
        let declared = file.properties.iter().find(|declared| declared.name == name);
        Some(declared.map(|declared| (state, &declared.default)).ok_or_else(|| {
            let known = one_of(file.properties.iter().map(|declared| declared.name));
            Diagnostic::new(Code::UnknownName, format!("the script has no property `{name}`"))
                .with_note(format!("`go.property` declared: {known}"))
        }))
    }
}

impl Shared {
    /// Runs a script's file, once, and takes its hooks out of the globals.
    fn load_script(&self, lua: &Lua, file: FileRef) -> Outcome<Rc<ScriptFile>> {
        let known = self.world().scripts.files.get(&file.path).cloned();
        known.map_or_else(|| self.run_file(lua, file), Ok)
    }

    /// Gives a script's instances the hooks that its file now has, and any new properties. Then calls `on_reload`.
    pub fn reload_script(&self, lua: &Lua, path: Ustr) -> Outcome {
        let old = self.load_script(lua, path.as_str().into())?;
        let new = self.run_file(lua, path.as_str().into())?;
        let games = self.world().scripts.order.clone().into_iter().map(Caller::Script);
        for owner in games.chain([Caller::Render]) {
            match self.world().scripts.instances.get_mut(&owner).filter(|instance| Rc::ptr_eq(&instance.file, &old)) {
                Some(instance) => instance.file = new.clone(),
                None => continue,
            }
            let own = self.run_as(owner, || self.own_url());
            let state = self.world().scripts.state(lua, owner);
            for (state, declared) in
                state.iter().flat_map(|state| new.properties.iter().map(move |declared| (state, declared)))
            {
                if !state.contains_key(declared.name.as_str())? {
                    state.raw_set(declared.name.as_str(), to_lua(lua, &declared.initial_value(None, own)?)?)?;
                }
            }
            self.run_hook(lua, owner, Hook::OnReload, ());
        }
        Ok(())
    }

    fn run_file(&self, lua: &Lua, file: FileRef) -> Outcome<Rc<ScriptFile>> {
        let chunk = load_file(lua, &self.scene().assets.files, file)?;
        let outer = self.world().loading.replace(Loading::default());
        let ran = self.call(Caller::Nobody, Location::new(file.path, 0), &chunk, ());
        let properties = std::mem::replace(&mut self.world().loading, outer).unwrap_or_default().properties;
        let take = |name: &str| -> mlua::Result<_> {
            let hook = lua
                .globals()
                .raw_get::<mlua::Value>(name)?
                .as_function()
                .map(|hook| (hook.clone(), definition_of(hook)));
            lua.globals().raw_remove(name).map(|()| hook)
        };
        let hooks = Hook::NAMES.into_iter().map(take).collect::<mlua::Result<_>>()?;
        ran?;
        let loaded = Rc::new(ScriptFile { hooks, properties });
        self.world().scripts.files.insert(file.path, loaded.clone());
        Ok(loaded)
    }

    pub fn add_render_script(&self, lua: &Lua, file: FileRef) -> Outcome {
        let instance =
            Instance { file: self.load_script(lua, file)?, state: lua.create_registry_value(lua.create_table()?)? };
        self.world().scripts.instances.insert(Caller::Render, instance);
        Ok(())
    }

    /// Gives each script that the scene has made since the last call its `self`, and then calls every `init`.
    pub fn start_new_scripts(&self, lua: &Lua) {
        let started = self.scene().take_new_scripts();
        for &key in &started {
            self.log.check(self.add_script(lua, key).map_err(Diagnostic::from));
        }
        for key in started {
            self.run_hook(lua, Caller::Script(key), Hook::Init, ());
        }
    }

    fn add_script(&self, lua: &Lua, key: ComponentKey) -> Outcome {
        let found = self.scene().script_of(key);
        let (Some(script), Some(url)) = (found, self.scene().url_of(key)) else { return Ok(()) };
        let file = self.load_script(lua, script.file)?;
        let state = lua.create_table()?;
        for declared in &file.properties {
            let given = script.overrides.iter().rfind(|(name, _)| *name == declared.name);
            let value = declared
                .initial_value(given.map(|(_, value)| value), url)
                .map_err(|error| script.file.blame(error.0))?;
            state.raw_set(declared.name.as_str(), to_lua(lua, &value)?)?;
        }
        let scripts = &mut self.world().scripts;
        scripts.instances.insert(Caller::Script(key), Instance { file, state: lua.create_registry_value(state)? });
        scripts.order.push(key);
        Ok(())
    }

    pub fn run_as<T>(&self, caller: Caller, work: impl FnOnce() -> T) -> T {
        let outer = self.caller.replace(caller);
        let result = work();
        self.caller.set(outer);
        result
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
        let state = self.world().scripts.state(lua, owner);
        if (state.is_none() && owner != Caller::Nobody) || self.log.is_halted.get() {
            return Ok(mlua::Value::Nil);
        }
        self.call(owner, *at, function, (state, arguments))
    }

    pub fn try_hook(&self, lua: &Lua, owner: Caller, hook: Hook, arguments: impl IntoLuaMulti) -> Result<mlua::Value> {
        let function =
            self.world().scripts.instances.get(&owner).and_then(|script| script.file.hooks[hook as usize].clone());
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

pub(crate) fn definition_of(function: &Function) -> Location {
    let info = function.info();
    Location::new(info.source.unwrap_or_default().trim_start_matches(['@', '=']), info.line_defined.unwrap_or(0) as u32)
}

impl Declared {
    /// The property's first value in the script at `own`.
    fn initial_value(&self, given: Option<&Value>, own: Url) -> Outcome<Value> {
        Ok(match (given.unwrap_or(&self.default), &self.default) {
            (Value::Url(url), Value::Url(_)) if *url == Url::default() => own.into(),
            (Value::Url(url), Value::Url(_)) if url.socket.is_none() => own.resolve(&url.to_string())?.into(),
            (Value::Hash(path), Value::Hash(_)) if self.is_resource && !path.is_empty() && !path.ends_with('c') => {
                Ustr::from(&paths::compiled(path)).into()
            }
            (value, default) if value.type_name() == default.type_name() => value.clone(),
            (value, default) => return Err(value.mismatch(&self.name, default.type_name()).into()),
        })
    }
}
