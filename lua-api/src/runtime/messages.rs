//! Brings messages and input to the scripts.

use footlight_base::Result;
use footlight_scene::{Event, InputAction, Message, Value, WorldEvent};
use footlight_stage::CameraView;
use ustr::Ustr;

use super::Runtime;
use crate::bind::LuaConstant;
use crate::engine::{Caller, Hook, ScriptKind, Topic};
use crate::modules::LuaGuiNode;
use crate::sandbox::Failure;
use crate::values::{Out, out};

/// Messages that answer messages are delivered for this many rounds. The rest wait, as in Defold.
const ROUNDS: usize = 10;

impl Runtime {
    /// Delivers the messages that wait for one world.
    pub(super) fn deliver_messages(&self, socket: Ustr) {
        let mut messages = self.messages.take();
        self.engine.scene().refresh_transforms();
        for _ in 0..ROUNDS {
            self.engine.scene().take_messages(socket, &mut messages);
            if messages.is_empty() {
                break;
            }
            for message in messages.drain(..) {
                self.deliver(&message);
            }
            self.engine.scene().refresh_transforms();
        }
        self.messages.set(messages);
    }

    /// Delivers the messages of every world that is enabled. Those of the others wait.
    pub(super) fn deliver_everywhere(&self) {
        let sockets = self.engine.scene().enabled_worlds();
        for socket in sockets {
            self.deliver_messages(socket);
        }
    }

    fn start_or_finish_worlds(&self) {
        let events = std::mem::take(&mut self.engine.scene().world_events);
        for event in events {
            match event {
                WorldEvent::Started(socket) => {
                    self.engine.start_new_scripts(&self.lua);
                    self.engine.scene().admit_bodies(socket);
                    self.deliver_messages(socket);
                }
                WorldEvent::Finished(socket) => {
                    let rosters = [ScriptKind::Game, ScriptKind::Gui]
                        .map(|kind| self.world().scripts.roster((socket, kind)).to_vec());
                    for key in rosters.concat() {
                        self.run_final(key);
                    }
                }
            }
        }
    }

    fn deliver(&self, message: &Message) {
        if self.engine.log.is_halted.get() || self.call_listener(message) {
            return;
        }
        let receivers = self.engine.scene().deliver(message);
        self.start_or_finish_worlds();
        for key in receivers {
            self.show_message(Caller::Script(key), message);
        }
    }

    /// A script that gave a callback when it started something gets that called in place of `on_message`.
    fn call_listener(&self, message: &Message) -> bool {
        let topic = match message.id.as_str() {
            "animation_done" | "model_animation_done" => Topic::Animation,
            Topic::LOADED | "proxy_loaded" | "proxy_error" => Topic::Loading,
            "sound_done" | "sound_stopped" => match message.body.field("play_id") {
                Value::Number(id) => Topic::Sound(*id as u32),
                _ => return false,
            },
            _ => return false,
        };
        let sender = self.engine.scene().find(&message.sender).ok().and_then(|address| address.component);
        let Some(listener) = sender.and_then(|key| self.world().listeners.remove(&(key, topic))) else { return false };
        match message.id.as_str() {
            "proxy_loaded" => self.engine.run_callback(
                &self.lua,
                &listener,
                arguments(&Message { id: "proxy_ready".into(), ..message.clone() }),
            ),
            Topic::LOADED => self.engine.run_callback(&self.lua, &listener, (out(message.sender), true)),
            _ => self.engine.run_callback(&self.lua, &listener, arguments(message)),
        }
        true
    }

    pub(super) fn deliver_events(&self) {
        let events = std::mem::take(&mut self.engine.scene().events);
        for (key, event) in events {
            let listener = match event {
                Event::FlipbookEnded(node) => self.world().listeners.remove(&(key, Topic::Flipbook(node))),
                Event::Emitter { play, .. } => self.world().listeners.get(&(key, Topic::Effect(play))).cloned(),
            };
            let (Some(listener), Some(url)) = (listener, self.engine.scene().url_of(key)) else { continue };
            match event {
                Event::FlipbookEnded(node) => self.engine.run_callback(&self.lua, &listener, LuaGuiNode(key, node)),
                Event::Emitter { id, state, node: Some(node), .. } => {
                    self.engine.run_callback(&self.lua, &listener, (LuaGuiNode(key, node), out(id), state.number()));
                }
                Event::Emitter { id, state, node: None, .. } => {
                    self.engine.run_callback(&self.lua, &listener, (out(url.fragment), out(id), state.number()));
                }
            }
        }
    }

    pub(super) fn deliver_render_messages(&mut self) {
        let mut messages = self.messages.take();
        // The second round brings the `window_resized` of a `resize`.
        for round in 0..2 {
            self.engine.scene().take_render_messages(&mut messages);
            for message in messages.drain(..) {
                if message.id == "resize" {
                    let resized = requested_size(&message.body).and_then(|size| self.resize(size));
                    self.engine.log.check(resized.map_err(|error| error.or_at(message.posted_at)));
                } else {
                    self.show_message(Caller::Render, &message);
                }
            }
            if round == 0 {
                self.show_camera_views();
            }
        }
        self.messages.set(messages);
    }

    /// Sends each camera's matrices. They come in every frame, so they go straight to Lua.
    fn show_camera_views(&self) {
        let views = self.engine.scene().camera_views();
        for (sender, CameraView { view, projection }) in views {
            let fields = [("id", out(sender.fragment)), ("view", out(view)), ("projection", out(projection))];
            let body = self.lua.create_table_from(fields).map_err(|error| Failure::from(error).0);
            if let Some(body) = self.engine.log.check(body) {
                let arguments = (out(Ustr::from("set_view_projection")), body, out(sender));
                self.engine.run_hook(&self.lua, Caller::Render, Hook::OnMessage, arguments);
            }
        }
    }

    fn show_message(&self, owner: Caller, message: &Message) {
        if self.world().scripts.hook(owner, Hook::OnMessage).is_some() {
            self.engine.run_hook(&self.lua, owner, Hook::OnMessage, arguments(message));
        }
    }

    pub(super) fn deliver_input(&mut self, dt: f64) {
        {
            let scene = &mut *self.engine.scene();
            scene.input.take_actions(&scene.assets, &scene.display, dt, &mut self.inputs);
        }
        // What a test or a program has posted since the last frame comes first.
        if !self.inputs.is_empty() {
            self.deliver_everywhere();
        }
        for input in std::mem::take(&mut self.inputs) {
            let listeners = self.engine.scene().input_listeners();
            // The first script to return true consumes it.
            for key in listeners {
                if self.offer(Caller::Script(key), &input) {
                    break;
                }
            }
        }
    }

    fn offer(&self, owner: Caller, input: &InputAction) -> bool {
        let arguments = (out(input.id), Out(input.fields.clone()));
        self.engine.run_hook(&self.lua, owner, Hook::OnInput, arguments) == mlua::Value::Boolean(true)
    }
}

/// A message with no body still comes with a table.
fn arguments(message: &Message) -> (Out, Out, Out) {
    let body = if message.body == Value::Nil { Value::table([]) } else { message.body.clone() };
    (out(message.id), Out(body), out(message.sender))
}

fn requested_size(body: &Value) -> Result<[u32; 2]> {
    Ok([body.field("width").number("width")? as u32, body.field("height").number("height")? as u32])
}
