//! The scene's side of a physics step, and the outlines of `physics.debug`.

use glam::Vec4;
use ustr::Ustr;

use super::Scene;
use crate::core::PhysicsEvent;

const AWAKE_COLOR: Vec4 = Vec4::new(0.9, 0.7, 0.7, 1.0);
const RESTING_COLOR: Vec4 = Vec4::new(0.5, 0.9, 0.5, 1.0);

impl Scene {
    /// Lets the collision objects that were made since the last call into their world.
    pub fn admit_bodies(&mut self, socket: Ustr) {
        if let Some(space) = self.physics.get_mut(socket) {
            space.admit(&self.objects);
        }
    }

    pub fn step_physics(&mut self, socket: Ustr, dt: f32) -> Vec<PhysicsEvent> {
        self.physics.get_mut(socket).map(|space| space.step(&mut self.objects, dt)).unwrap_or_default()
    }

    pub(super) fn outlines_bodies(&self) -> bool {
        self.physics.is_outlined.unwrap_or_else(|| self.assets.settings.flag("physics.debug"))
    }

    pub(super) fn outline_bodies(&mut self) {
        if self.physics.spaces().next().is_none() || !self.outlines_bodies() {
            return;
        }
        let shown = self.enabled_worlds();
        for (_, space) in self.physics.spaces().filter(|(socket, _)| shown.contains(socket)) {
            space.world.outline(&mut |body, from, to| {
                self.debug.add_line([from, to], if space.is_moving(body) { AWAKE_COLOR } else { RESTING_COLOR });
            });
        }
    }
}
