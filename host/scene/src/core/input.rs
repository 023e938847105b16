//! Turns keys and the mouse into the actions of a project's input binding.

use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, Result};
use footlight_formats::input::{canonical, read_bindings, triggers};
use footlight_stage::Display;
use glam::Vec2;
use ustr::Ustr;

use super::value::Value;

/// One call of `on_input`.
#[derive(Clone, Debug)]
pub struct InputAction {
    /// The id is `None` for a movement of the mouse.
    pub id: Option<Ustr>,
    pub fields: Value,
}

struct Held {
    id: Ustr,
    /// The action repeats after this many seconds.
    wait: f64,
}

#[derive(Default)]
pub struct Input {
    /// Each pair is a trigger and one of its actions. They are read at the first input.
    bindings: Option<Vec<(Ustr, Ustr)>>,
    down: Vec<Ustr>,
    /// These triggers went down since the last frame. One that is up again by then still counts for that frame.
    tapped: Vec<Ustr>,
    held: Vec<Held>,
    text: String,
    /// The pointer's position is in window pixels from the bottom left: now, and in the last frame.
    pointer: [Vec2; 2],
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
        self.down.retain(|&known| known != canonical(trigger));
        for list in [&mut self.down, &mut self.tapped] {
            if is_down {
                list.push(canonical(trigger));
            }
        }
        self.load_bindings(assets)
    }

    pub fn type_text(&mut self, assets: &Assets, text: &str) -> Result<()> {
        self.text.push_str(text);
        self.load_bindings(assets)
    }

    pub fn move_pointer(&mut self, from_bottom_left: Vec2) {
        self.pointer[0] = from_bottom_left;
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
        let [now, before] = self.pointer;
        if now != before {
            assets.log.check(self.load_bindings(assets));
        }
        let bindings = self.bindings.as_deref().unwrap_or_default();
        let ([x, y], [dx, dy]) = [now, now - before]
            .map(|pixels| pixels * display.project_size() / display.window_size())
            .map(Into::into)
            .into();
        let mut push = |id, own: &[(&str, Value)]| {
            let on_screen = [
                ("screen_x", now.x),
                ("screen_y", now.y),
                ("screen_dx", now.x - before.x),
                ("screen_dy", now.y - before.y),
            ];
            let position = [("x", x), ("y", y), ("dx", dx), ("dy", dy)].into_iter().chain(on_screen);
            let fields = position.map(|(name, number): (_, f32)| (name, number.into())).chain(own.iter().cloned());
            actions.push(InputAction {
                id,
                fields: Value::Table(fields.map(|(name, value)| (name.into(), value)).collect()),
            });
        };
        let state = |value: bool, pressed: bool, repeated: bool| {
            let released = ("released", (!value).into());
            [("value", u32::from(value).into()), ("pressed", pressed.into()), ("repeated", repeated.into()), released]
        };
        let seconds = |key| assets.settings.number(key, 0.0).unwrap_or(0.0);
        let active =
            || bindings.iter().filter(|(trigger, _)| self.down.contains(trigger) || self.tapped.contains(trigger));

        // Defold reports movement only to a game that binds a mouse button.
        if now != before && bindings.iter().any(|(trigger, _)| trigger.starts_with("MOUSE_")) {
            push(None, &[]);
        }
        self.held.retain_mut(|Held { id, wait }| {
            let is_down = active().any(|(_, action)| action == id);
            *wait -= dt;
            push(Some(*id), &state(is_down, false, is_down && *wait <= 0.0));
            *wait += if *wait <= 0.0 { seconds("input.repeat_interval") } else { 0.0 };
            is_down
        });
        for &(_, id) in active() {
            if self.held.iter().all(|held| held.id != id) {
                self.held.push(Held { id, wait: seconds("input.repeat_delay") });
                push(Some(id), &state(true, true, true));
            }
        }
        for (_, id) in bindings.iter().filter(|(trigger, _)| trigger == "TEXT" && !self.text.is_empty()) {
            push(Some(*id), &[("text", self.text.as_str().into())]);
        }
        self.pointer[1] = now;
        self.tapped.clear();
        self.text.clear();
    }
}
