//! Each loaded collection's collision objects, in a physics world of their own.

mod events;
mod grid;
mod joints;
mod space;

pub use events::PhysicsEvent;
use footlight_base::{Result, Settings};
use footlight_physics::WorldDesc;
use glam::Vec3;
pub use grid::Grid;
pub use joints::JointType;
pub use space::{Body, RayRequest, Space};
use ustr::Ustr;

/// A collection gets its space with its first collision object, so a project with none pays nothing.
#[derive(Default)]
pub struct Physics {
    spaces: Vec<(Ustr, Space)>,
    /// Whether shapes are outlined. It is `None` until a message overrides the setting.
    pub(crate) is_outlined: Option<bool>,
}

impl Physics {
    pub fn get(&self, socket: Ustr) -> Option<&Space> {
        self.spaces.iter().find(|(own, _)| *own == socket).map(|(_, space)| space)
    }

    pub fn get_mut(&mut self, socket: Ustr) -> Option<&mut Space> {
        self.spaces.iter_mut().find(|(own, _)| *own == socket).map(|(_, space)| space)
    }

    /// Returns a collection's space, which is made if it is missing. A build with no engine has none.
    pub fn ensure(&mut self, socket: Ustr, settings: &Settings) -> Result<Option<&mut Space>> {
        if self.get(socket).is_none() {
            let gravity = Vec3::new(
                settings.number("physics.gravity_x", 0.0)?,
                settings.number("physics.gravity_y", -10.0)?,
                settings.number("physics.gravity_z", 0.0)?,
            );
            let scale: f32 = settings.number("physics.scale", 1.0)?;
            if !(scale.is_finite() && gravity.is_finite()) {
                return Err(settings.invalid("physics.scale", "a finite number, as must gravity"));
            }
            let is_3d = settings.get("physics.type").is_some_and(|kind| kind.eq_ignore_ascii_case("3D"));
            let desc = WorldDesc { is_3d, gravity, metre: 1.0 / scale.clamp(0.01, 1.0) };
            let follows_scripts = settings.get("physics.allow_dynamic_transforms") != Some("0");
            let space = footlight_physics::new_world(desc).map(|world| Space::new(world, desc, follows_scripts));
            self.spaces.extend(space.map(|space| (socket, space)));
        }
        Ok(self.get_mut(socket))
    }

    pub(crate) fn spaces(&self) -> impl Iterator<Item = &(Ustr, Space)> {
        self.spaces.iter()
    }

    pub(crate) fn retain(&mut self, keeps: impl Fn(Ustr) -> bool) {
        self.spaces.retain(|(socket, _)| keeps(*socket));
    }
}
