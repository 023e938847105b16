//! The order of a frame, which is Defold's.
//!
//! Input comes first. Each world then takes its turn, with the worlds of its proxies inside it. The render script
//! runs last, and objects are deleted after it. Messages are delivered after each phase, and world transforms are
//! brought up to date before they are.

use footlight_base::{Code, Diagnostic};
use footlight_compositor::FrameInfo;
use footlight_gpu::Gpu;
use footlight_scene::components::Gui;
use footlight_scene::{AnimationPhase, Key, PhysicsEvent, Value, WorldStep};
use footlight_stage::ComponentKey;
use ustr::Ustr;

use super::Runtime;
use crate::engine::{AllProperties, Caller, Hook, RosterKey, ScriptKind, World};
use crate::modules::{LuaGuiNode, LuaNode};
use crate::sandbox::WorkingFor;
use crate::values::{Out, out};

impl Runtime {
    /// Runs one frame of `dt` seconds. Errors are logged, and the frame goes on. With no `gpu` it is not drawn.
    pub fn step(&mut self, gpu: Option<&mut Gpu>, dt: f64) {
        let socket = {
            let mut world = self.world();
            world.clock = FrameInfo { number: world.clock.number + 1, time: world.clock.time + dt, dt, ..world.clock };
            world.id_prefetcher.start_frame();
            world.scene.main_socket().unwrap_or_default()
        };
        self.deliver_input(dt);
        self.update_world(WorldStep { socket, dt, time_scale: 1.0 });
        self.draw(gpu, dt);
        self.engine.scene().stage.forget_changes();
        self.deliver_everywhere();
        self.delete_marked();
        self.engine.scene().end_frame();
        self.lua.expire_registry_values();
    }

    fn update_world(&mut self, step: WorldStep) {
        let WorldStep { socket, dt, .. } = step;
        self.engine.scene().admit_bodies(socket);
        self.deliver_messages(socket);
        // Scripts that are made during a frame wait for the next.
        let [games, guis] = [ScriptKind::Game, ScriptKind::Gui].map(|kind| (socket, kind));
        let [game_count, gui_count] = [games, guis].map(|roster| self.world().scripts.roster(roster).len());

        let has_fixed_physics = self.run_fixed_updates(step, game_count);
        let inner_steps = self.engine.scene().update_proxies(step);
        for inner in inner_steps {
            self.update_world(inner);
        }
        self.deliver_messages(socket);

        self.run_timers(Some(games), dt);
        self.run_each(games, game_count, Hook::Update, dt);
        self.deliver_messages(socket);
        self.animate(socket, AnimationPhase::Objects, dt);
        if self.engine.scene().main_socket().unwrap_or_default() == socket {
            self.animate_trees(dt);
        }
        self.deliver_messages(socket);

        self.run_timers(Some(guis), dt);
        self.run_each(guis, gui_count, Hook::Update, dt);
        self.update_guis(socket, dt);
        self.deliver_messages(socket);

        if !has_fixed_physics {
            self.step_physics(socket, dt);
        }
        self.engine.scene().update(socket, dt as f32);
        self.deliver_events();
        self.deliver_messages(socket);
        self.run_each(games, game_count, Hook::LateUpdate, dt);
        self.deliver_messages(socket);
    }

    /// Calls a hook of the first `count` scripts of a roster.
    fn run_each(&self, roster: RosterKey, count: usize, hook: Hook, dt: f64) {
        for index in 0..count {
            let key = self.world().scripts.roster(roster)[index];
            if self.world().scripts.hook(Caller::Script(key), hook).is_some() && self.engine.scene().is_enabled(key) {
                self.engine.run_hook(&self.lua, Caller::Script(key), hook, dt);
            }
        }
    }

    /// A world that is slowed down takes as many fixed steps as any, and they are shorter.
    ///
    /// Returns whether physics is stepped here, and not once in each frame.
    fn run_fixed_updates(&mut self, step: WorldStep, count: usize) -> bool {
        // Sixty sixtieths must make a second, whichever way they round.
        const ROUNDING: f64 = 1e-9;
        let frequency = self.engine.scene().assets.settings.number("engine.fixed_update_frequency", 0_u16);
        let Some(frequency @ 1..) = self.engine.log.check(frequency) else { return false };
        let has_physics = self.engine.scene().assets.settings.flag("physics.use_fixed_timestep");
        if step.time_scale <= 0.0 {
            return has_physics;
        }
        let interval = step.time_scale / f64::from(frequency);
        let owed = self.accumulated.entry(step.socket).or_default();
        let steps = ((*owed + step.dt) / interval + ROUNDING).floor().min(f64::from(u16::MAX));
        *owed = (*owed + step.dt - steps * interval).min(interval);
        for _ in 0..steps as u32 {
            self.run_each((step.socket, ScriptKind::Game), count, Hook::FixedUpdate, interval);
            self.deliver_messages(step.socket);
            if has_physics {
                self.step_physics(step.socket, interval);
            }
        }
        has_physics
    }

    fn step_physics(&self, socket: Ustr, dt: f64) {
        let events = self.engine.scene().step_physics(socket, dt as f32);
        if events.is_empty() {
            return;
        }
        let listener = {
            let World { physics_listeners, scripts, .. } = &*self.world();
            physics_listeners.get(&socket).filter(|listener| scripts.is_alive(listener.owner)).cloned()
        };
        if let Some(listener) = listener {
            self.engine.scene().refresh_transforms();
            self.engine.run_callback(
                &self.lua,
                &listener,
                Out(Value::list(events.into_iter().map(PhysicsEvent::into_value))),
            );
        } else {
            let mut messages = Vec::new();
            for event in events {
                event.add_messages(&mut messages);
            }
            self.engine.log.check(messages.into_iter().try_for_each(|message| self.engine.scene().post(message)));
        }
        self.deliver_messages(socket);
    }

    /// Runs the timers of one roster's scripts. Those with no roster are the render script's.
    fn run_timers(&self, roster: Option<RosterKey>, dt: f64) {
        let due = {
            let World { scripts, timers, .. } = &mut *self.world();
            timers.advance(dt as f32, |callback| scripts.roster_of(callback.owner) == roster)
        };
        for handle in due {
            let tick = self.world().timers.peek(handle);
            if let Some(tick) = tick {
                self.engine.run_callback(&self.lua, &tick.action, (tick.handle, tick.elapsed));
                self.world().timers.finish(handle);
            }
        }
    }

    fn animate(&self, socket: Ustr, phase: AnimationPhase, dt: f64) {
        let ended = {
            let World { scene, scripts, animator, .. } = &mut *self.world();
            let mut properties = AllProperties { lua: &self.lua, scene, scripts };
            animator.advance(socket, phase, dt as f32, &mut properties, |error| self.engine.log.report(error))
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

    fn update_guis(&self, socket: Ustr, dt: f64) {
        let guis = self.engine.scene().guis_in(socket);
        if guis.is_empty() {
            return;
        }
        self.animate(socket, AnimationPhase::Nodes, dt);
        for &key in &guis {
            self.engine.scene().update_component(key, dt as f32);
        }
        self.deliver_events();
        for key in guis {
            if let Some((gui, _)) = self.engine.scene().component_mut::<Gui>(key) {
                gui.end_update();
            }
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
        self.run_timers(None, dt);
        self.world().pipeline.drop_early_ops();
        let Some(gpu) = gpu.filter(|_| self.world().is_rendering) else { return self.world().pipeline.skip_frame() };
        WorkingFor::set(&self.lua, None);
        self.deliver_downloads(gpu);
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
        scene.stage.settle();
        pipeline.compile_new_materials(&mut scene.assets, gpu);
        pipeline.execute(scene, &scene.assets, gpu, clock);
    }

    fn deliver_downloads(&self, gpu: &mut Gpu) {
        let downloads = std::mem::take(&mut self.world().downloads);
        for (download, callback) in downloads {
            let floats =
                gpu.finish_download(&download).map_err(|error| Diagnostic::new(Code::DriverError, error.to_string()));
            if let Some(floats) = self.engine.log.check(floats).flatten() {
                self.engine.run_callback(&self.lua, &callback, (floats, download.rect.width, download.rect.height));
            }
        }
    }

    /// A script's `final` may delete more objects, and they go in the same frame.
    pub(super) fn delete_marked(&mut self) {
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
                self.run_final(key);
            }
            self.deliver_everywhere();

            let World { scene, scripts, timers, listeners, .. } = &mut *self.world();
            for key in components {
                scripts.remove(Caller::Script(key));
            }
            scene.delete(pending_delete);

            listeners.retain(|&(key, _), _| scene.object_of(key).is_some());
            timers.retain(|callback| scripts.is_alive(callback.owner));
        }
    }

    pub(super) fn run_final(&self, key: ComponentKey) {
        if self.world().scripts.begin_final(Caller::Script(key)) {
            self.engine.run_hook(&self.lua, Caller::Script(key), Hook::Final, ());
        }
    }
}
