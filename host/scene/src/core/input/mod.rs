//! Turns keys, the mouse, gamepads and fingers into the actions of a project's input binding.

mod buttons;
mod pointer;

use buttons::Buttons;
use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, Result};
use footlight_formats::input::{GAMEPAD_TRIGGERS, canonical, read_bindings, triggers};
use footlight_stage::Display;
use glam::Vec2;
use pointer::Pointer;
use std::collections::BTreeMap;
use ustr::Ustr;

use super::value::Value;

/// One call of `on_input`.
#[derive(Clone, Debug)]
pub struct InputAction {
    /// The id is `None` for a movement of the mouse.
    pub id: Option<Ustr>,
    pub fields: Value,
}

#[derive(Default)]
pub struct Input {
    /// Each pair is a trigger and one of its actions. They are read at the first input.
    bindings: Option<Vec<(Ustr, Ustr)>>,
    /// These are the keys and the mouse's buttons.
    keys: Buttons,
    /// A gamepad is connected when it is first used.
    gamepads: BTreeMap<u32, Buttons>,
    connecting: Vec<u32>,
    text: String,
    mouse: Pointer,
    fingers: BTreeMap<u32, Finger>,
}

struct Finger {
    pointer: Pointer,
    is_new: bool,
    is_down: bool,
    /// As on a phone, the first finger is the mouse too.
    is_mouse: bool,
}

impl Input {
    /// `trigger` is Defold's name for a key or a mouse button, such as `KEY_SPACE`.
    pub fn set(&mut self, assets: &Assets, trigger: &str, is_down: bool) -> Result<()> {
        if !triggers().any(|known| known == trigger) {
            let examples = "KEY_A, KEY_SPACE, KEY_LEFT or MOUSE_BUTTON_LEFT";
            return Err(Diagnostic::new(
                Code::UnknownName,
                format!("\"{trigger}\" is not an input binding's name like {examples}"),
            ));
        }
        self.keys.set(canonical(trigger), is_down.into());
        self.load_bindings(assets)
    }

    /// Presses a gamepad's button, or tilts a stick in one direction, by a `value` from 0 to 1.
    pub fn set_gamepad(&mut self, assets: &Assets, gamepad: u32, trigger: &str, value: f32) -> Result<()> {
        if !GAMEPAD_TRIGGERS.contains(&trigger) {
            let message = format!("a gamepad has no \"{trigger}\"; it could be {}", GAMEPAD_TRIGGERS.join(", "));
            return Err(Diagnostic::new(Code::UnknownName, message));
        }
        self.connecting.extend((!self.gamepads.contains_key(&gamepad)).then_some(gamepad));
        self.gamepads.entry(gamepad).or_default().set(trigger.into(), value.clamp(0.0, 1.0));
        self.load_bindings(assets)
    }

    /// Puts a finger down or moves it, or with no position lifts it.
    pub fn touch(&mut self, assets: &Assets, id: u32, from_bottom_left: Option<Vec2>) -> Result<()> {
        if let Some(position) = from_bottom_left {
            let is_mouse = self.fingers.is_empty();
            let pointer = Pointer { now: position, before: position };
            self.fingers.entry(id).or_insert(Finger { pointer, is_new: true, is_down: true, is_mouse }).pointer.now =
                position;
        }
        if let Some(finger) = self.fingers.get_mut(&id) {
            finger.is_down = from_bottom_left.is_some();
            if finger.is_mouse {
                self.mouse.now = finger.pointer.now;
                self.keys.set("MOUSE_BUTTON_LEFT".into(), finger.is_down.into());
            }
        }
        self.load_bindings(assets)
    }

    pub fn type_text(&mut self, assets: &Assets, text: &str) -> Result<()> {
        self.text.push_str(text);
        self.load_bindings(assets)
    }

    pub fn move_pointer(&mut self, from_bottom_left: Vec2) {
        self.mouse.now = from_bottom_left;
    }

    fn load_bindings(&mut self, assets: &Assets) -> Result<()> {
        if self.bindings.is_none() {
            let file = assets.settings.file("input.game_binding").map(|file| assets.files.source_of(file));
            // A project that names none gets them all.
            let file = file.filter(|file| file.named_at.is_some() || assets.files.exists(&file.path));
            let message = assets.files.message(file.unwrap_or("/builtins/input/all.input_binding".into()))?;
            self.bindings = Some(read_bindings(&message)?);
        }
        Ok(())
    }

    /// Adds a frame's actions to `actions`.
    pub fn take_actions(&mut self, assets: &Assets, display: &Display, dt: f64, actions: &mut Vec<InputAction>) {
        let has_moved = self.mouse.now != self.mouse.before;
        if has_moved {
            assets.log.check(self.load_bindings(assets));
        }
        let Some(bindings) = &self.bindings else { return };
        let bound_to = |wanted: &'static str| {
            bindings.iter().filter(move |(trigger, _)| trigger == wanted).map(|&(_, id)| Some(id))
        };
        let mut push = |id, fields| actions.push(InputAction { id, fields });
        let at_mouse = |fields: Value| fields.with(self.mouse.fields(display));

        // Defold reports movement only to a game that binds a mouse button.
        if has_moved && bindings.iter().any(|(trigger, _)| trigger.starts_with("MOUSE_")) {
            push(None, at_mouse(Value::Nil));
        }
        self.keys.report(bindings, &assets.settings, dt, |id, state| push(Some(id), at_mouse(state)));
        for id in bound_to("TEXT").filter(|_| !self.text.is_empty()) {
            push(id, at_mouse(Value::table([("text", self.text.as_str().into())])));
        }
        for gamepad in self.connecting.drain(..) {
            for id in bound_to("GAMEPAD_CONNECTED") {
                push(
                    id,
                    Value::table([
                        ("gamepad", gamepad.into()),
                        ("gamepad_name", "footlight".into()),
                        ("value", 0.into()),
                    ]),
                );
            }
        }
        for (&gamepad, buttons) in &mut self.gamepads {
            buttons.report(bindings, &assets.settings, dt, |id, state| {
                push(Some(id), state.with([("gamepad", gamepad.into())]))
            });
        }
        if let Some(first) = self.fingers.values().next() {
            let touches =
                Value::list(self.fingers.iter().map(|(&id, finger)| finger.fields(display).with([("id", id.into())])));
            for id in bound_to("TOUCH_MULTI") {
                push(id, first.fields(display).with([("value", 1.into()), ("touch", touches.clone())]));
            }
        }

        self.mouse.before = self.mouse.now;
        self.text.clear();
        self.fingers.retain(|_, finger| {
            (finger.is_new, finger.pointer.before) = (false, finger.pointer.now);
            finger.is_down
        });
    }
}

impl Finger {
    fn fields(&self, display: &Display) -> Value {
        let state = [("pressed", self.is_new.into()), ("released", (!self.is_down).into()), ("tap_count", 1.into())];
        Value::table(state).with(self.pointer.fields(display))
    }
}
