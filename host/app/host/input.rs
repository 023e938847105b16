//! What a player does to a host.

use footlight_assets::Assets;
use footlight_base::Diagnostic;
use footlight_scene::{Input, InputAction, Value};

use super::Host;
use crate::error::Result;

impl Host {
    /// Gives an action to the `on_input` of the scripts that have input focus, in the next frame.
    pub fn send_input(&mut self, action_id: Option<&str>, action: Value) {
        self.runtime.send_input(InputAction { id: action_id.map(Into::into), fields: action });
    }

    /// Presses or releases a key or a mouse button, by its name in an input binding, such as `KEY_SPACE` or
    /// `MOUSE_BUTTON_LEFT`. Scripts get the actions that the project binds to it, in each frame while it is down.
    pub fn set_key(&mut self, name: &str, is_down: bool) -> Result<()> {
        self.edit_input(|input, assets| input.set(assets, name, is_down))
    }

    /// Gives typed text to the project's text trigger.
    pub fn type_text(&mut self, text: &str) -> Result<()> {
        self.edit_input(|input, assets| input.type_text(assets, text))
    }

    /// Moves the mouse to a point of the window, in pixels from its top left.
    pub fn move_mouse(&mut self, x: f32, y: f32) {
        let scene = &mut self.runtime.world().scene;
        scene.input.move_pointer(glam::Vec2::new(x, scene.display.window_size().y - y));
    }

    /// Presses a gamepad's button or tilts a stick, by a name such as `GAMEPAD_LSTICK_LEFT` and a value from 0 to 1.
    pub fn set_gamepad(&mut self, gamepad: u32, name: &str, value: f32) -> Result<()> {
        self.edit_input(|input, assets| input.set_gamepad(assets, gamepad, name, value))
    }

    /// Puts a finger on a point of the window, in pixels from its top left, or lifts it. The first is the mouse too.
    pub fn touch(&mut self, finger: u32, point: Option<[f32; 2]>) -> Result<()> {
        let height = self.size()[1] as f32;
        self.edit_input(|input, assets| input.touch(assets, finger, point.map(|[x, y]| glam::Vec2::new(x, height - y))))
    }

    fn edit_input(&mut self, edit: impl FnOnce(&mut Input, &Assets) -> Result<(), Diagnostic>) -> Result<()> {
        let edited = {
            let scene = &mut self.runtime.world().scene;
            edit(&mut scene.input, &scene.assets)
        };
        self.with_logged_errors(edited)
    }
}
