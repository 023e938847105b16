//! Which cameras are enabled, and what each sees.

use footlight_formats::collection::Pose;
use footlight_stage::{CameraView, ComponentKey};
use glam::Mat4;
use smallvec::SmallVec;

use super::Scene;
use crate::core::{Url, Value};

#[derive(Clone, Copy)]
pub(super) struct CameraEntry {
    /// The camera that was enabled last has the highest turn.
    turn: u64,
    /// Scripts see this view, which is the last frame's.
    shown: Option<CameraView>,
}

impl Scene {
    /// Lists the cameras in the order in which they were made, the disabled ones too.
    pub fn cameras(&self) -> impl Iterator<Item = ComponentKey> {
        self.cameras.keys().copied()
    }

    /// Returns the camera that was enabled last.
    pub fn main_camera(&self) -> Option<ComponentKey> {
        self.enabled_cameras().max_by_key(|&(_, turn)| turn).map(|(key, _)| key)
    }

    pub fn camera_view(&self, key: ComponentKey) -> Option<CameraView> {
        let slot = self.components.get(key)?;
        let projection = slot.body.projection(&self.display)?;
        let world = self.objects.current_world(slot.header.object) * slot.header.mount.pose.matrix();
        let Pose { position, rotation, .. } = Pose::of(&world);
        Some(CameraView { view: Mat4::from_quat(rotation.conjugate()) * Mat4::from_translation(-position), projection })
    }

    /// Returns the view that scripts see. As in Defold, it follows a change only once the frame's scripts have run.
    pub fn shown_view(&self, key: ComponentKey) -> Option<CameraView> {
        self.cameras.get(&key)?.shown
    }

    pub fn refresh_cameras(&mut self) {
        let mut cameras = std::mem::take(&mut self.cameras);
        for (&key, camera) in &mut cameras {
            camera.shown = self.camera_view(key);
        }
        self.cameras = cameras;
    }

    /// Lists the views of the enabled cameras, the last to be enabled first.
    pub fn camera_views(&self) -> SmallVec<[(Url, CameraView); 4]> {
        let mut enabled: SmallVec<[_; 4]> = self.enabled_cameras().collect();
        enabled.sort_unstable_by_key(|&(_, turn)| std::cmp::Reverse(turn));
        enabled.into_iter().filter_map(|(key, _)| self.url_of(key).zip(self.camera_view(key))).collect()
    }

    pub(super) fn camera_property(&self, key: ComponentKey, name: &str) -> Option<Value> {
        match name {
            "view" => Some(self.shown_view(key)?.view.into()),
            "projection" => Some(self.shown_view(key)?.projection.into()),
            _ => None,
        }
    }

    pub(super) fn add_camera(&mut self, key: ComponentKey) {
        self.cameras.insert(key, CameraEntry { turn: 0, shown: self.camera_view(key) });
        self.bring_camera_forward(key);
    }

    pub(super) fn bring_camera_forward(&mut self, key: ComponentKey) {
        if let Some(camera) = self.cameras.get_mut(&key) {
            self.camera_turns += 1;
            camera.turn = self.camera_turns;
        }
    }

    /// Lists the enabled cameras with their turns.
    fn enabled_cameras(&self) -> impl Iterator<Item = (ComponentKey, u64)> {
        self.cameras.iter().map(|(&key, camera)| (key, camera.turn)).filter(|&(key, _)| self.is_enabled(key))
    }
}
