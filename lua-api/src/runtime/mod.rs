//! Runs a project's scripts.

mod frame;
mod messages;
mod reload;

use std::cell::{Cell, RefMut};
use std::sync::Arc;

use footlight_assets::Handle;
use footlight_base::{Code, Diagnostic, FileRef, Location, Result};
use footlight_formats::collection::Pose;
use footlight_formats::reach::module_path;
use footlight_pipeline::Pipeline;
use footlight_scene::components::{gui, script};
use footlight_scene::{InputAction, Message, Scene, Url, Value};
use hashbrown::HashMap;
use mlua::{Function, IntoLuaMulti, Lua, Table};
use ustr::Ustr;

use crate::bind::{Arg, Fields, LuaConstant};
use crate::engine::{Caller, ContextEvent, Engine, Hook, Shared, Timebase, World, definition_of};
use crate::modules;
use crate::modules::WindowEvent;
use crate::sandbox::{Failure, Watch, calling_line, disable_jit, load_file};
use crate::values::{Out, from_lua, new_state};

pub struct Runtime {
    engine: Engine,
    lua: Lua,
    inputs: Vec<InputAction>,
    /// The list is kept for its memory.
    messages: Cell<Vec<Message>>,
    /// In each world, `fixed_update` has yet to cover this many seconds.
    accumulated: HashMap<Ustr, f64>,
}

impl Runtime {
    pub fn new(scene: Scene, pipeline: Pipeline, timebase: Timebase, watch: Arc<Watch>) -> Result<Self> {
        let files = scene.assets.files.clone();
        let (lua, guard) = new_state(files.limits, find_module)?;
        if !scene.assets.options.jit {
            disable_jit(&lua)?;
            watch.clone().interrupt(&lua, false).map_err(Failure::from)?;
        }
        let engine = Shared::new(scene, pipeline, guard, watch);
        let weak = lua.weak();
        engine.log.track_lines(move || calling_line(&weak.try_upgrade()?));
        lua.set_app_data(engine.log.clone());
        lua.set_app_data(engine.clone());
        modules::install(&lua, &engine, timebase)?;
        Ok(Self { engine, lua, inputs: Vec::new(), messages: Cell::default(), accumulated: HashMap::new() })
    }

    pub fn lua(&self) -> &Lua {
        &self.lua
    }

    pub fn watch(&self) -> Arc<Watch> {
        self.engine.watch.clone()
    }

    pub fn world(&self) -> RefMut<'_, World> {
        self.engine.world()
    }

    /// Starts the render script, and then the collections, as one. An error in a game script is only logged.
    pub fn start(&mut self, render_script: FileRef, collections: &[FileRef]) -> Result<()> {
        let stand_ins = self.engine.scene().assets.options.stand_ins.clone();
        for file in stand_ins {
            let chunk = load_file(&self.lua, &self.engine.scene().assets.files, file)?;
            self.world().requires.add_script(&file.path);
            self.engine.call(Caller::Nobody, Location::new(file.path, 0), &chunk, ())?;
        }
        modules::separate_contexts(&self.lua, &self.engine)?;
        self.engine.add_render_script(&self.lua, render_script)?;
        self.engine.try_hook(&self.lua, Caller::Render, Hook::Init, ())?;
        self.load_collections(collections)
    }

    fn load_collections(&mut self, collections: &[FileRef]) -> Result<()> {
        for &file in collections.iter() {
            self.engine.scene().load_collection(file)?;
        }
        self.engine.start_new_scripts(&self.lua);
        let socket = self.engine.scene().main_socket().unwrap_or_default();
        self.engine.scene().admit_bodies(socket);
        self.deliver_everywhere();
        self.delete_marked();
        Ok(())
    }

    /// Queues input for the next frame.
    pub fn send_input(&mut self, input: InputAction) {
        self.inputs.push(input);
    }

    /// Gives the screen a new size, and tells the scripts.
    pub fn resize(&mut self, size: [u32; 2]) -> Result<()> {
        let body = Value::table([("width", size[0].into()), ("height", size[1].into())]);
        let listener = {
            let World { scene, pipeline, window_listener, .. } = &mut *self.world();
            if scene.display.window == size {
                return Ok(());
            }
            scene.assets.check_target(&pipeline.screen, Some(size))?;
            scene.display.window = size;
            pipeline.screen.resize(size);
            let render = Url::of_socket(Url::RENDER);
            scene.post(Message::new(render, render, "window_resized", body.clone()))?;
            window_listener.clone()
        };
        if let Some(listener) = listener {
            self.engine.run_callback(&self.lua, &listener, (WindowEvent::Resized.number(), Out(body)))
        }
        Ok(())
    }

    pub fn announce(&mut self, event: ContextEvent) {
        self.world().clock.context += 1;
        let listener = self.world().context_listener.clone();
        if let Some(listener) = listener {
            self.engine.run_callback(&self.lua, &listener, event.number());
        }
    }

    /// Makes an object in the main collection, and returns its id.
    pub fn spawn(&mut self, prototype: FileRef, pose: Pose) -> Result<Ustr> {
        let id = {
            let mut scene = self.engine.scene();
            let socket = scene.ensure_main_socket();
            let object = scene.spawn_instance(socket, prototype, pose)?;
            scene.objects.url(object).path.unwrap_or_default()
        };
        self.engine.start_new_scripts(&self.lua);
        Ok(id)
    }

    /// Calls a function as the script at `url`, or as the render script, with that script's `self` first.
    pub fn run(&self, function: &Function, url: Option<Url>, arguments: impl IntoLuaMulti) -> Result<Vec<Value>> {
        let owner = match url.filter(|url| url.socket != Some(Url::RENDER.into())) {
            Some(url) => {
                let scene = self.engine.scene();
                Caller::Script(scene.find_kind(&url, &gui::KIND).or_else(|_| scene.find_kind(&url, &script::KIND))?)
            }
            None => Caller::Render,
        };
        let this = self.world().scripts.this(&self.lua, owner);
        let call = || {
            if self.engine.contexts.get().is_some() {
                function
                    .set_environment(self.engine.globals_of(&self.lua, self.engine.caller_kind.get()))
                    .map_err(Failure::from)?;
            }
            self.engine.guard.call_for_all(function, (this, arguments))
        };
        let results = self.engine.run_as(owner, || self.engine.watch.callback(definition_of(function), call))?;
        // A `self` comes back as its fields.
        let instances: Table = self.lua.named_registry_value("instances").map_err(Failure::from)?;
        let fields_of = |result: &mlua::Value| instances.raw_get(result).ok().filter(mlua::Value::is_table);
        results
            .iter()
            .map(|result| from_lua(fields_of(result).as_ref().unwrap_or(result)).map_err(Diagnostic::from))
            .collect()
    }

    /// Labels each render target that is a field of the render script's `self` with that field's name.
    pub fn name_targets(&self) {
        let World { scene, pipeline, scripts, .. } = &mut *self.world();
        let state = scripts.state(&self.lua, Caller::Render);
        let state = Fields(state);
        let mut fields: Vec<_> = state
            .entries()
            .filter_map(|(name, value)| Some((String::read(&name)?, f64::read(&value)? as u64)))
            .collect();
        fields.sort();
        for (name, number) in fields {
            if let Ok(Handle::Target(target)) = scene.assets.handles.get(number) {
                pipeline.resources.label(name.into(), target);
            }
        }
    }
}

/// Returns the chunk that `require` runs for a name.
fn find_module(lua: &Lua, name: &str) -> Result<Function> {
    let engine = lua
        .app_data_ref::<Engine>()
        .map(|engine| engine.clone())
        .ok_or_else(|| Diagnostic::new(Code::ScriptError, "no project is running"))?;
    let files = engine.scene().assets.files.clone();
    let path = module_path(name);
    if let Some(namespace) = modules::as_module(lua, name).filter(|_| !files.exists(&path)) {
        return Ok(namespace);
    }
    let chunk = load_file(lua, &files, FileRef::new(&path, calling_line(lua)))?;
    if !path.starts_with("/footlight/") && !engine.world().requires.holds(&files, &path) {
        engine.log.refuse(
            Code::NotInBuild,
            format_args!("no script has `require \"{name}\"` written out, so no build holds that module"),
        )?;
        engine.world().requires.add_script(&path);
    }
    Ok(chunk)
}
