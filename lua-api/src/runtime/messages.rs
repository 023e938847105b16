//! Brings messages and input to the scripts.

use footlight_formats::Result;
use footlight_scene::{Message, Value};

use super::scripts::Hook;
use super::{Caller, Input, Runtime};
use crate::values::{Out, out};

/// Messages that answer messages are delivered for this many rounds. The rest wait, as in Defold.
const ROUNDS: usize = 10;

impl Runtime {
    pub(super) fn deliver_messages(&mut self) {
        let mut messages = std::mem::take(&mut self.messages);
        for _ in 0..ROUNDS {
            self.engine.scene().take_messages(&mut messages);
            if messages.is_empty() {
                break;
            }
            messages.drain(..).for_each(|message| self.deliver(&message));
        }
        self.messages = messages;
    }

    fn deliver(&self, message: &Message) {
        if self.report_animation_end(message) {
            return;
        }
        let receivers = self.engine.scene().deliver(message);
        receivers.into_iter().for_each(|key| self.show_message(Caller::Script(key), message));
    }

    /// A script that gave a callback when it started an animation gets that called in place of `on_message`.
    fn report_animation_end(&self, message: &Message) -> bool {
        if !message.id.ends_with("animation_done") {
            return false;
        }
        let sender = self.engine.scene().find(&message.sender).ok().and_then(|address| address.component);
        let listener = sender.and_then(|key| self.world().animation_listeners.remove(&key));
        listener.inspect(|listener| self.engine.run_callback(&self.lua, listener, arguments(message))).is_some()
    }

    pub(super) fn deliver_render_messages(&mut self) {
        let mut messages = std::mem::take(&mut self.messages);
        // The second round brings the `window_resized` of a `resize`.
        for _ in 0..2 {
            self.engine.scene().take_render_messages(&mut messages);
            for message in messages.drain(..) {
                if message.id == "resize" {
                    let resized = requested_size(&message.body).and_then(|size| self.resize(size));
                    self.engine.log.check(resized.map_err(|error| error.or_at(message.posted_at)));
                } else {
                    self.show_message(Caller::Render, &message);
                }
            }
        }
        self.messages = messages;
    }

    fn show_message(&self, owner: Caller, message: &Message) {
        if self.world().scripts.has_hook(owner, Hook::OnMessage) {
            self.engine.run_hook(&self.lua, owner, Hook::OnMessage, arguments(message));
        }
    }

    pub(super) fn deliver_input(&mut self) {
        for input in std::mem::take(&mut self.inputs) {
            let listeners: Vec<_> = {
                let scene = self.engine.scene();
                let components = scene.input_focus().flat_map(|object| scene.objects.components(object));
                components.map(|&(_, key)| key).filter(|&key| scene.is_enabled(key)).collect()
            };
            // The first script to return true consumes it.
            listeners.into_iter().find(|&key| self.offer(Caller::Script(key), &input));
        }
        self.deliver_messages();
    }

    fn offer(&self, owner: Caller, input: &Input) -> bool {
        let arguments = (out(input.action_id), Out(input.action.clone()));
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
