//! Runs a project's scripts, frame by frame, in Defold's order.

mod messages;
mod reload;

use std::cell::RefMut;
use std::sync::Arc;

use footlight_assets::Handle;
use footlight_base::{Diagnostic, FileRef, Result};
use footlight_compositor::FrameInfo;
use footlight_formats::collection::Pose;
use footlight_gpu::Gpu;
use footlight_pipeline::Pipeline;
use footlight_scene::components::{gui, script};
use footlight_scene::{InputAction, Key, Message, Scene, Url, Value};
use mlua::{Function, IntoLuaMulti, Lua};
use ustr::Ustr;

use crate::bind::{Arg, Fields, LuaConstant};
use crate::engine::{AllProperties, Caller, ContextEvent, Engine, Hook, Shared, Timebase, World, definition_of};
use crate::modules;
use crate::modules::{LuaGuiNode, LuaNode, WindowEvent};
use crate::sandbox::{Failure, Watch, calling_line, disable_jit, load_file};
use crate::values::{Out, from_lua, new_state, out};

pub struct Runtime {
    engine: Engine,
    lua: Lua,
    inputs: Vec<InputAction>,
    /// The list is kept for its memory.
    messages: Vec<Message>,
    /// `fixed_update` has yet to cover this many seconds.
    accumulated: f64,
}

impl Runtime {
    pub fn new(scene: Scene, pipeline: Pipeline, timebase: Timebase, watch: Arc<Watch>) -> Result<Self> {
        let files = scene.assets.files.clone();
        let (lua, guard) = new_state(files.limits, move |lua, name| {
            let path = format!("/{}.lua", name.replace('.', "/"));
            match modules::as_module(lua, name).filter(|_| !files.exists(&path)) {
                Some(namespace) => Ok(namespace),
                None => load_file(lua, &files, FileRef::new(&path, calling_line(lua))),
            }
        })?;
        if !scene.assets.options.jit {
            disable_jit(&lua)?;
            watch.clone().interrupt(&lua, false).map_err(Failure::from)?;
        }
        let engine = Shared::new(scene, pipeline, guard, watch);
        modules::install(&lua, &engine, timebase)?;
        Ok(Self { engine, lua, inputs: Vec::new(), messages: Vec::new(), accumulated: 0.0 })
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
        self.engine.add_render_script(&self.lua, render_script)?;
        self.engine.try_hook(&self.lua, Caller::Render, Hook::Init, ())?;
        self.load_collections(collections)
    }

    fn load_collections(&mut self, collections: &[FileRef]) -> Result<()> {
        for &file in collections.iter() {
            self.engine.scene().load_collection(file)?;
        }
        self.engine.start_new_scripts(&self.lua);
        self.deliver_messages();
        self.delete_marked();
        Ok(())
    }

    /// Runs one frame of `dt` seconds. Errors are logged, and the frame goes on. With no `gpu` it is not drawn.
    pub fn step(&mut self, gpu: Option<&mut Gpu>, dt: f64) {
        let updated = {
            let mut world = self.world();
            world.clock = FrameInfo { number: world.clock.number + 1, time: world.clock.time + dt, dt, ..world.clock };
            world.scripts.order.len()
        };
        self.deliver_input(dt);
        self.run_fixed_updates(updated, dt);
        self.run_timers(dt);
        self.run_each(updated, Hook::Update, dt);
        self.animate(dt);
        self.animate_trees(dt);
        self.engine.scene().update(dt as f32);
        self.deliver_events();
        self.deliver_messages();
        self.run_each(updated, Hook::LateUpdate, dt);
        self.draw(gpu, dt);
        self.delete_marked();
        self.engine.scene().end_frame();
        self.lua.expire_registry_values();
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
        let state = self.world().scripts.state(&self.lua, owner);
        let call = || self.engine.guard.call_for_all(function, (state, arguments));
        let results = self.engine.run_as(owner, || self.engine.watch.callback(definition_of(function), call))?;
        results.iter().map(|result| from_lua(result).map_err(Diagnostic::from)).collect()
    }

    /// Labels each render target that is a field of the render script's `self` with that field's name.
    pub fn name_targets(&self) {
        let World { scene, pipeline, scripts, .. } = &mut *self.world();
        let state = scripts.state(&self.lua, Caller::Render);
        let entries = Fields(state).entries().unwrap_or_default();
        let mut fields: Vec<_> =
            entries.iter().filter_map(|(name, value)| Some((String::read(name)?, f64::read(value)? as u64))).collect();
        fields.sort();
        for (name, number) in fields {
            if let Ok(Handle::Target(target)) = scene.assets.handles.get(number) {
                pipeline.resources.label(name.into(), target);
            }
        }
    }

    /// Calls a hook of the oldest `count` scripts. Those that were made during a frame wait for the next.
    fn run_each(&mut self, count: usize, hook: Hook, dt: f64) {
        for index in 0..count {
            let key = self.world().scripts.order[index];
            if self.world().scripts.has_hook(Caller::Script(key), hook) && self.engine.scene().is_enabled(key) {
                let own_dt = dt * Caller::Script(key).time_scale(&self.engine.scene());
                self.engine.run_hook(&self.lua, Caller::Script(key), hook, own_dt);
            }
        }
        self.deliver_messages();
    }

    fn run_fixed_updates(&mut self, count: usize, dt: f64) {
        // Sixty sixtieths must make a second, whichever way they round.
        const ROUNDING: f64 = 1e-9;
        let frequency = self.engine.scene().assets.settings.number("engine.fixed_update_frequency", 0_u16);
        let Some(frequency @ 1..) = self.engine.log.check(frequency) else { return };
        let interval = 1.0 / f64::from(frequency);
        self.accumulated += dt;
        while self.accumulated >= interval - ROUNDING {
            self.accumulated -= interval;
            self.run_each(count, Hook::FixedUpdate, interval);
        }
    }

    fn run_timers(&mut self, dt: f64) {
        let due = {
            let World { scene, timers, .. } = &mut *self.world();
            timers.advance(|callback| dt * callback.owner.time_scale(scene))
        };
        for handle in due {
            let tick = self.world().timers.fire(handle);
            if let Some(tick) = tick {
                self.engine.run_callback(&self.lua, &tick.action, (tick.handle, tick.elapsed));
            }
        }
    }

    fn animate(&mut self, dt: f64) {
        let ended = {
            let World { scene, scripts, animator, .. } = &mut *self.world();
            let mut properties = AllProperties { lua: &self.lua, scene, scripts };
            animator.advance(dt, &mut properties, |error| self.engine.log.report(error))
        };
        for animation in ended {
            let Some(callback) = &animation.on_end else { continue };
            if let (Some(gui), Some(Key::Node(node))) = (animation.address.component, animation.property.key) {
                self.engine.run_callback(&self.lua, callback, LuaGuiNode(gui, node));
                continue;
            }
            let url = self.engine.scene().url_at(animation.address);
            self.engine.run_callback(&self.lua, callback, (out(url), out(Ustr::from(&animation.property.to_string()))));
        }
    }

    fn animate_trees(&mut self, dt: f64) {
        let stopped = self.engine.scene().trees.advance(dt);
        for (id, has_ended) in stopped {
            let listener = self.world().tree_listeners.remove(&id).filter(|_| has_ended);
            let Some((callback, node, name)) = listener else { continue };
            self.engine.run_callback(&self.lua, &callback, (LuaNode(node), name.as_str()));
        }
    }

    fn draw(&mut self, gpu: Option<&mut Gpu>, dt: f64) {
        self.engine.scene().prepare_to_draw();
        self.deliver_render_messages();
        self.world().pipeline.drop_early_ops();
        let Some(gpu) = gpu else { return self.world().pipeline.skip_frame() };
        self.engine.run_hook(&self.lua, Caller::Render, Hook::Update, dt);
        if self.engine.log.is_halted.get() {
            return self.world().pipeline.skip_frame();
        }
        // The first frame's names serve as the labels of passes from then on.
        if self.world().pipeline.trace.is_some() || self.world().clock.number == 1 {
            self.name_targets();
        }
        let World { scene, pipeline, clock, .. } = &mut *self.world();
        clock.virtual_size = scene.display.project_size();
        clock.drawable_size = scene.display.window_size();
        scene.refresh_components();
        scene.refresh_trees(clock.time);
        pipeline.compile_new_materials(&mut scene.assets, gpu);
        pipeline.execute(scene, &scene.assets, gpu, clock);
    }

    /// A script's `final` may delete more objects, and they go in the same frame.
    fn delete_marked(&mut self) {
        loop {
            let mut pending_delete = self.engine.scene().take_pending_delete();
            if pending_delete.is_empty() && !self.engine.scene().close_worlds() {
                return;
            }
            let mut seen = hashbrown::HashSet::new();
            pending_delete.retain(|&object| seen.insert(object) && self.engine.scene().objects.contains(object));
            let components: Vec<_> = {
                let scene = self.engine.scene();
                pending_delete
                    .iter()
                    .flat_map(|&object| scene.objects.components(object))
                    .map(|&(_, key)| key)
                    .collect()
            };
            for &key in &components {
                self.engine.run_hook(&self.lua, Caller::Script(key), Hook::Final, ());
            }
            self.deliver_messages();

            let World { scene, scripts, timers, listeners, .. } = &mut *self.world();
            for key in components {
                scripts.remove(Caller::Script(key));
            }
            for object in pending_delete {
                scene.delete(object);
            }
            scripts.order.retain(|&key| scene.object_of(key).is_some());
            listeners.retain(|&(key, _), _| scene.object_of(key).is_some());
            timers.retain(|callback| scripts.is_alive(callback.owner));
        }
    }
}
