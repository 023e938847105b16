//! Posting and delivering messages.

use footlight_base::{Code, Diagnostic, Limit, Result, one_of};
use footlight_stage::ComponentKey;
use smallvec::SmallVec;
use ustr::Ustr;

use super::Scene;
use crate::core::{Address, Header, Message, Role, Url, Value};

/// Sockets of the engine's that take messages and, here, have nothing to do with them.
const IDLE_SOCKETS: [&str; 2] = ["@system", "@physics"];

impl Scene {
    pub fn post(&mut self, message: Message) -> Result<()> {
        let waiting = self.outbox.len() + self.render_inbox.len() + 1;
        if let Err(error) = self.assets.files.limits.check(Limit::Messages, waiting, "the number of messages that wait")
        {
            self.outbox = Vec::new();
            self.render_inbox = Vec::new();
            return Err(self.assets.log.halt(error.or_at(message.posted_at)));
        }
        let socket = message.receiver.socket.unwrap_or_default();
        if socket == Url::RENDER {
            self.render_inbox.push(message);
        } else if self.sockets.contains(&socket) || self.sockets.is_empty() {
            // The render script's `init` may write to a collection that is about to load.
            self.outbox.push(message);
        } else if message.id == "toggle_physics_debug" {
            self.physics.is_outlined = Some(!self.outlines_bodies());
        } else if !IDLE_SOCKETS.contains(&socket.as_str()) {
            let known = one_of(self.sockets.iter().map(Ustr::as_str).chain([Url::RENDER]).chain(IDLE_SOCKETS));
            return Err(Diagnostic::new(
                Code::UnknownName,
                format!("there is no socket \"{socket}\"; it could be {known}"),
            ));
        }
        Ok(())
    }

    /// Moves the messages that wait for one world into `messages`. The main world also takes those that have no world.
    pub fn take_messages(&mut self, socket: Ustr, messages: &mut Vec<Message>) {
        if self.worlds.is_empty() {
            return messages.append(&mut self.outbox);
        }
        let main = self.main_socket();
        let world_of = |message: &Message| message.receiver.socket.filter(|own| self.sockets.contains(own)).or(main);
        messages.extend(self.outbox.extract_if(.., |message| world_of(message) == Some(socket)));
    }

    /// Moves the messages that wait for the render script into `messages`, and draws those that ask for it.
    pub fn take_render_messages(&mut self, messages: &mut Vec<Message>) {
        for message in self.render_inbox.drain(..) {
            match self.debug.accept(&message) {
                Ok(true) => {}
                Ok(false) => messages.push(message),
                Err(error) => self.assets.log.report(in_message(error, &message)),
            }
        }
        let shown = self.debug.show(&mut self.assets, &mut self.stage);
        self.assets.log.check(shown);
    }

    /// Acts on a message. Returns the components that it was for, whose scripts have yet to see it.
    pub fn deliver(&mut self, message: &Message) -> SmallVec<[ComponentKey; 4]> {
        let receivers = self.find(&message.receiver).map_err(|error| {
            // Defold only logs this, and objects are often deleted with messages on their way to them.
            let warning =
                Diagnostic::new(Code::LostMessage, format!("message \"{}\" was lost: {}", message.id, error.message));
            warning.or_at(message.posted_at)
        });
        let delivered =
            receivers.and_then(|address| self.deliver_to(address, message).map_err(|error| in_message(error, message)));
        self.assets.log.check(delivered).unwrap_or_default()
    }

    fn deliver_to(
        &mut self,
        Address { object, component }: Address,
        message: &Message,
    ) -> Result<SmallVec<[ComponentKey; 4]>> {
        match message.id.as_str() {
            "acquire_input_focus" | "release_input_focus" => {
                self.input_focus.remove(&object);
                if message.id == "acquire_input_focus" {
                    self.input_focus.insert(object);
                }
                return Ok(SmallVec::new());
            }
            "set_parent" => {
                let parent = match message.body.field("parent_id") {
                    Value::Nil => None,
                    Value::Hash(id) if id.is_empty() => None,
                    id => Some(self.find_object(&Url { path: Some(id.name("parent_id")?), ..message.receiver })?),
                };
                let keep_world = message.body.field("keep_world_transform").number_or("keep_world_transform", 1.0)?;
                self.objects.set_parent(object, parent, keep_world != 0.0)?;
                return Ok(SmallVec::new());
            }
            _ => {}
        }
        let all = self.objects.components(object).iter().map(|&(_, key)| key);
        let receivers: SmallVec<_> = all.filter(|&key| component.is_none_or(|only| only == key)).collect();
        for &key in &receivers {
            let role = self.components[key].header.mount.kind.role;
            if role == Role::Proxy && self.send_to_proxy(key, message)? {
                continue;
            }
            match message.id.as_str() {
                // A script cannot be disabled, so that it can hide its object and bring it back.
                "enable" | "disable" if role == Role::Script => {}
                "enable" => self.set_enabled(key, true),
                "disable" => self.set_enabled(key, false),
                "acquire_camera_focus" if role == Role::Camera => self.set_enabled(key, true),
                "release_camera_focus" if role == Role::Camera => self.set_enabled(key, false),
                _ => {
                    match self.open(key).map_or(Ok(()), |(body, mut context)| body.on_message(&mut context, message)) {
                        // Defold only logs a name that the component lacks.
                        Err(error) if error.code == Code::UnknownName => self
                            .assets
                            .log
                            .report(in_message(Diagnostic::new(Code::IgnoredCall, error.message), message)),
                        result => result?,
                    }
                }
            }
        }
        Ok(receivers)
    }

    /// Changes whether a component is active, and shows or hides its items to match.
    pub(crate) fn switch(&mut self, key: ComponentKey, edit: impl FnOnce(&mut Header)) {
        let Some((_, context)) = self.open(key) else { return };
        edit(context.header);
        for item in context.items() {
            context.stage.set_enabled(item, context.header.is_active());
        }
    }

    fn set_enabled(&mut self, key: ComponentKey, enabled: bool) {
        self.switch(key, |header| header.enabled = enabled);
        if let Some((body, mut context)) = self.open(key) {
            body.on_switch(&mut context, enabled);
        }
        if enabled {
            self.bring_camera_forward(key);
        }
    }
}

fn in_message(mut error: Diagnostic, message: &Message) -> Diagnostic {
    error.message = format!("message \"{}\": {}", message.id, error.message);
    error.or_at(message.posted_at)
}
