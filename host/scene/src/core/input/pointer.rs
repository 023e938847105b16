//! The mouse, or a finger.

use footlight_stage::Display;
use glam::Vec2;

use crate::core::value::Value;

/// Positions are in window pixels from the bottom left.
#[derive(Clone, Copy, Default)]
pub struct Pointer {
    pub now: Vec2,
    /// The pointer was here in the last frame.
    pub before: Vec2,
}

impl Pointer {
    pub fn fields(&self, display: &Display) -> [(&'static str, Value); 8] {
        let (now, moved) = (self.now, self.now - self.before);
        let [at, by] = [now, moved].map(|pixels| pixels * display.project_size() / display.window_size());
        [
            ("x", at.x),
            ("y", at.y),
            ("dx", by.x),
            ("dy", by.y),
            ("screen_x", now.x),
            ("screen_y", now.y),
            ("screen_dx", moved.x),
            ("screen_dy", moved.y),
        ]
        .map(|(name, number)| (name, number.into()))
    }
}
