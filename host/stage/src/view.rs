//! The window, and a camera's view of the stage.

use glam::{Mat4, Vec2, Vec3};

/// The sizes of the project and of its window, in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Display {
    /// game.project asks for this size.
    pub project: [u32; 2],
    /// The frame is really drawn at this size.
    pub window: [u32; 2],
    /// The window's pixels to each of the desktop's nominal ones.
    pub scale: f32,
}

impl Display {
    pub fn window_size(&self) -> Vec2 {
        Vec2::from_array(self.window.map(|length| length as f32))
    }

    pub fn project_size(&self) -> Vec2 {
        Vec2::from_array(self.project.map(|length| length as f32))
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraView {
    pub view: Mat4,
    pub projection: Mat4,
}

impl CameraView {
    /// Window pixels from the bottom left, with z the distance in front of the camera.
    pub fn world_to_screen(&self, point: Vec3, display: &Display) -> Vec3 {
        let in_view = self.view.transform_point3(point);
        ((self.projection.project_point3(in_view).truncate() + 1.0) / 2.0 * display.window_size()).extend(-in_view.z)
    }

    pub fn screen_to_world(&self, point: Vec3, display: &Display) -> Vec3 {
        let across = point.truncate() / display.window_size() * 2.0 - 1.0;
        let [near, far] = [-1.0, 1.0].map(|depth| self.projection.inverse().project_point3(across.extend(depth)));
        self.view.inverse().transform_point3(near.lerp(far, (-point.z - near.z) / (far.z - near.z)))
    }
}
