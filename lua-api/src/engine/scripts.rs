//! Script files and their instances.

use std::ffi::c_void;
use std::rc::Rc;

use footlight_base::{Code, Diagnostic, FileRef, Location, Result, one_of, paths};
use footlight_scene::{Url, Value};
use footlight_stage::ComponentKey;
use hashbrown::HashMap;
use mlua::{Function, Lua, RegistryKey, Table};
use ustr::Ustr;

use super::{Caller, ScriptKind, Shared};
use crate::bind::plain;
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
    kind: ScriptKind,
    properties: Vec<Declared>,
}

/// A world and a kind of script.
pub(crate) type RosterKey = (Ustr, ScriptKind);

struct Instance {
    file: Rc<ScriptFile>,
    /// The state is the table of the script's fields.
    state: RegistryKey,
    /// In strict mode the script's `self` is this userdata, which stands before the table.
    proxy: Option<RegistryKey>,
    /// The address is that of `self`.
    address: *const c_void,
    roster: Option<RosterKey>,
    /// The index is the script's place in its roster.
    index: usize,
    has_run_final: bool,
}

#[derive(Default)]
pub(crate) struct Scripts {
    files: HashMap<Ustr, Rc<ScriptFile>>,
    instances: HashMap<Caller, Instance>,
    /// Each script is here by the address of its `self`.
    owners: HashMap<*const c_void, Caller>,
    /// Scripts run in the order of their roster. As in Defold, the last one takes the place of one that is deleted.
    rosters: HashMap<RosterKey, Vec<ComponentKey>>,
}

impl Scripts {
    pub fn hook(&self, owner: Caller, hook: Hook) -> Option<&(Function, Location)> {
        self.instances.get(&owner)?.file.hooks[hook as usize].as_ref()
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

    pub fn roster(&self, key: RosterKey) -> &[ComponentKey] {
        self.rosters.get(&key).map_or(&[], Vec::as_slice)
    }

    /// Returns the world and the kind of a game script or a GUI script.
    pub fn roster_of(&self, owner: Caller) -> Option<RosterKey> {
        self.instances.get(&owner)?.roster
    }

    /// Returns false if the script's `final` has run already.
    pub fn begin_final(&mut self, owner: Caller) -> bool {
        self.instances.get_mut(&owner).is_some_and(|instance| !std::mem::replace(&mut instance.has_run_final, true))
    }

    fn insert(&mut self, owner: Caller, instance: Instance) {
        self.owners.insert(instance.address, owner);
        self.instances.insert(owner, instance);
    }

    /// Finds the script whose `self` this is.
    pub fn owner_of(&self, this: &mlua::Value) -> Option<Caller> {
        self.owners.get(&this.to_pointer()).copied()
    }

    pub fn remove(&mut self, owner: Caller) {
        if let Some(instance) = self.instances.get(&owner) {
            self.owners.remove(&instance.address);
        }
        let Some(Instance { roster: Some(key), index, .. }) = self.instances.remove(&owner) else { return };
        let roster = self.rosters.entry(key).or_default();
        roster.swap_remove(index);
        if let Some(heir) = roster.get(index).and_then(|&heir| self.instances.get_mut(&Caller::Script(heir))) {
            heir.index = index;
        }
    }

    /// Returns what a script's callbacks get as `self`.
    pub fn this(&self, lua: &Lua, owner: Caller) -> Option<mlua::Value> {
        let instance = self.instances.get(&owner)?;
        lua.registry_value(instance.proxy.as_ref().unwrap_or(&instance.state)).ok()
    }

    pub fn state(&self, lua: &Lua, owner: Caller) -> Option<Table> {
        lua.registry_value(&self.instances.get(&owner)?.state).ok()
    }

    /// Returns a script's fields and the default of one of its properties, or `None` for a component that is no script.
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
    fn load_script(&self, lua: &Lua, file: FileRef, kind: ScriptKind) -> Outcome<Rc<ScriptFile>> {
        let known = self.world().scripts.files.get(&file.path).cloned();
        known.map_or_else(|| self.run_file(lua, file, kind), Ok)
    }

    /// Gives a script's instances the hooks that its file now has, and any new properties. Then calls `on_reload`.
    pub fn reload_script(&self, lua: &Lua, path: Ustr) -> Outcome {
        let Some(old) = self.world().scripts.files.get(&path).cloned() else { return Ok(()) };
        let new = self.run_file(lua, path.as_str().into(), old.kind)?;
        let mut games: Vec<_> = self.world().scripts.rosters.values().flatten().copied().collect();
        games.sort_unstable();
        for owner in games.into_iter().map(Caller::Script).chain([Caller::Render]) {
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

    /// Returns the globals of a kind of script.
    pub fn globals_of(&self, lua: &Lua, kind: ScriptKind) -> Table {
        self.contexts.get().map_or_else(|| lua.globals(), |contexts| contexts[kind as usize].clone())
    }

    fn run_file(&self, lua: &Lua, file: FileRef, kind: ScriptKind) -> Outcome<Rc<ScriptFile>> {
        let globals = self.globals_of(lua, kind);
        let chunk = load_file(lua, &self.scene().assets.files, file)?;
        chunk.set_environment(globals.clone())?;
        self.world().requires.add_script(&file.path);
        let outer = self.world().loading.replace(Loading::default());
        let outer_kind = self.caller_kind.replace(kind);
        let ran = self.call(Caller::Nobody, Location::new(file.path, 0), &chunk, ());
        self.caller_kind.set(outer_kind);
        let properties = std::mem::replace(&mut self.world().loading, outer).unwrap_or_default().properties;
        let take = |name: &str| -> mlua::Result<_> {
            let hook =
                globals.raw_get::<mlua::Value>(name)?.as_function().map(|hook| (hook.clone(), definition_of(hook)));
            globals.raw_remove(name).map(|()| hook)
        };
        let hooks = Hook::NAMES.into_iter().map(take).collect::<mlua::Result<_>>()?;
        ran?;
        let loaded = Rc::new(ScriptFile { hooks, kind, properties });
        self.world().scripts.files.insert(file.path, loaded.clone());
        Ok(loaded)
    }

    pub fn add_render_script(&self, lua: &Lua, file: FileRef) -> Outcome {
        let instance = self.new_instance(lua, self.load_script(lua, file, ScriptKind::Render)?, lua.create_table()?)?;
        self.world().scripts.insert(Caller::Render, instance);
        Ok(())
    }

    fn new_instance(&self, lua: &Lua, file: Rc<ScriptFile>, state: Table) -> Outcome<Instance> {
        let proxy = self.log.is_strict().then(|| instance_proxy(lua, &state)).transpose()?;
        let instances: Table = lua.named_registry_value("instances")?;
        instances.raw_set(proxy.as_ref().unwrap_or(&mlua::Value::Table(state.clone())), &state)?;
        let address = proxy.as_ref().map_or(state.to_pointer(), mlua::Value::to_pointer);
        let proxy = proxy.map(|proxy| lua.create_registry_value(proxy)).transpose()?;
        Ok(Instance {
            file,
            state: lua.create_registry_value(state)?,
            proxy,
            address,
            roster: None,
            index: 0,
            has_run_final: false,
        })
    }

    /// Runs the files of the scripts that factories will make, as Defold does when it loads their collection.
    fn load_expected_scripts(&self, lua: &Lua) {
        let expected = {
            let scene = &mut *self.scene();
            scene.prototypes.survey(&mut scene.assets)
        };
        for (file, role) in expected {
            // The file is tried again when its first object is made.
            if let Err(Failure(error)) = self.load_script(lua, file, ScriptKind::of(role)) {
                let refusal = self.log.refuse(
                    Code::NotInBuild,
                    format_args!("a factory's script must load with its collection: {error}"),
                );
                self.log.check(refusal);
            }
        }
    }

    /// Gives each script that the scene has made since the last call its `self`, and then calls every `init`.
    pub fn start_new_scripts(&self, lua: &Lua) {
        let started = self.scene().take_new_scripts();
        for &key in &started {
            self.log.check(self.add_script(lua, key).map_err(Diagnostic::from));
        }
        self.load_expected_scripts(lua);
        for key in started {
            self.run_hook(lua, Caller::Script(key), Hook::Init, ());
        }
    }

    fn add_script(&self, lua: &Lua, key: ComponentKey) -> Outcome {
        let found = self.scene().script_of(key);
        let (Some(script), Some(url)) = (found, self.scene().url_of(key)) else { return Ok(()) };
        let kind = self.scene().kind_of(key).map_or(ScriptKind::Game, |kind| ScriptKind::of(kind.role));
        let file = self.load_script(lua, script.file, kind)?;
        let state = lua.create_table()?;
        for declared in &file.properties {
            let given = script.overrides.iter().rfind(|(name, _)| *name == declared.name);
            let value = declared
                .initial_value(given.map(|(_, value)| value), url)
                .map_err(|error| script.file.blame(error.0))?;
            if let (true, Value::Hash(name)) = (declared.is_resource, &value) {
                self.scene().assets.hold(*name);
            }
            state.raw_set(declared.name.as_str(), to_lua(lua, &value)?)?;
        }
        let instance = self.new_instance(lua, file, state)?;
        let roster_key = (url.socket.unwrap_or_default(), kind);
        let scripts = &mut self.world().scripts;
        let roster = scripts.rosters.entry(roster_key).or_default();
        let index = roster.len();
        roster.push(key);
        scripts.insert(Caller::Script(key), Instance { roster: Some(roster_key), index, ..instance });
        Ok(())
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

/// What the userdata of a `self` holds. Its fields lie in a table that its metatable leads to.
#[derive(Clone, Copy)]
struct InstanceProxy;

// SAFETY: it holds nothing, and hashes and urls have other kinds.
unsafe impl plain::Contents for InstanceProxy {
    const KIND: u64 = 2;
}

fn instance_proxy(lua: &Lua, state: &Table) -> mlua::Result<mlua::Value> {
    let metatable = lua.create_table_from([("__index", state), ("__newindex", state)])?;
    metatable.set(
        "__tostring",
        lua.create_function(|_, this: mlua::Value| Ok(format!("Script: {:?}", this.to_pointer())))?,
    )?;
    plain::create(lua, &metatable, InstanceProxy)
}
