use std::rc::Rc;

use footlight_formats::collection::Pose;
use footlight_formats::components::{CameraDesc, OrthographicMode};
use footlight_formats::{Result, proto};
use glam::camera::rh::proj::opengl;
use glam::{Mat4, Vec3};
use smallvec::SmallVec;

use crate::assets::Assets;
use crate::{Component, ComponentKey, Context, Display, Message, Prototype, Scene, Url, Value};

#[derive(Clone, Debug)]
pub struct Camera(pub CameraDesc);

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraView {
    pub view: Mat4,
    pub projection: Mat4,
}

pub fn load(_assets: &mut Assets, message: &proto::Message) -> Result<Rc<dyn Prototype>> {
    Ok(Rc::new(Camera(CameraDesc::read(message)?)))
}

impl Camera {
    /// The settings that are plain numbers, by their property names.
    pub const NUMBERS: [&str; 5] = ["aspect_ratio", "far_z", "fov", "near_z", "orthographic_zoom"];

    pub fn number_mut(&mut self, name: &str) -> Option<&mut f32> {
        let CameraDesc { aspect_ratio, far_z, fov, near_z, orthographic_zoom, .. } = &mut self.0;
        let fields = [aspect_ratio, far_z, fov, near_z, orthographic_zoom];
        Self::NUMBERS.into_iter().zip(fields).find_map(|(known, field)| (known == name).then_some(field))
    }

    /// The zoom that the window's size adds.
    pub fn auto_zoom(&self, display: &Display) -> f32 {
        let ratios = display.window_size() / display.scale / display.project_size();
        match self.0.orthographic_mode {
            OrthographicMode::Fixed => 1.0,
            OrthographicMode::AutoFit => ratios.min_element(),
            OrthographicMode::AutoCover => ratios.max_element(),
        }
    }

    fn projection(&self, display: &Display) -> Mat4 {
        let (desc, window) = (&self.0, display.window_size());
        if !desc.orthographic {
            let aspect_ratio = if desc.auto_aspect_ratio { window.x / window.y } else { desc.aspect_ratio };
            return opengl::perspective(desc.fov, aspect_ratio, desc.near_z, desc.far_z);
        }
        let is_fixed = desc.orthographic_mode == OrthographicMode::Fixed;
        let half =
            window / display.scale / 2.0 / if is_fixed { desc.orthographic_zoom } else { self.auto_zoom(display) };
        opengl::orthographic(-half.x, half.x, -half.y, half.y, desc.near_z, desc.far_z)
    }
}

impl Component for Camera {
    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        if message.id == "set_camera" {
            for name in Self::NUMBERS.into_iter().filter(|name| *message.body.field(name) != Value::Nil) {
                self.set(context, name, message.body.field(name))?;
            }
            match *message.body.field("orthographic_projection") {
                Value::Boolean(orthographic) => self.0.orthographic = orthographic,
                Value::Number(flag) => self.0.orthographic = flag != 0.0,
                _ => {}
            }
        }
        Ok(())
    }

    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        self.clone().number_mut(name).map(|number| Value::from(*number))
    }

    fn set(&mut self, _context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        let Some(number) = self.number_mut(name) else { return Ok(false) };
        *number = value.number(name)?;
        Ok(true)
    }
}

impl Scene {
    /// In the order in which they were made, disabled ones too.
    pub fn cameras(&self) -> impl Iterator<Item = ComponentKey> {
        self.cameras.iter().map(|&(key, _)| key)
    }

    /// The camera that was enabled last.
    pub fn main_camera(&self) -> Option<ComponentKey> {
        self.cameras
            .iter()
            .filter(|&&(key, _)| self.is_enabled(key))
            .max_by_key(|&&(_, turn)| turn)
            .map(|&(key, _)| key)
    }

    pub fn camera_view(&self, key: ComponentKey) -> Option<CameraView> {
        let projection = self.component::<Camera>(key)?.projection(&self.display);
        let header = &self.components[key].header;
        let world = self.objects.current_world(header.object) * header.mount.pose.matrix();
        let Pose { position, rotation, .. } = Pose::of(&world);
        Some(CameraView { view: Mat4::from_quat(rotation.conjugate()) * Mat4::from_translation(-position), projection })
    }

    pub(crate) fn camera_property(&self, key: ComponentKey, name: &str) -> Option<Value> {
        match name {
            "view" => Some(self.camera_view(key)?.view.into()),
            "projection" => Some(self.camera_view(key)?.projection.into()),
            _ => None,
        }
    }

    pub(crate) fn add_camera(&mut self, key: ComponentKey) {
        self.cameras.push((key, 0));
        self.bring_camera_forward(key);
    }

    pub(crate) fn bring_camera_forward(&mut self, key: ComponentKey) {
        let next_turn = self.cameras.iter().map(|&(_, turn)| turn + 1).max().unwrap_or(0);
        self.cameras.iter_mut().filter(|(camera, _)| *camera == key).for_each(|(_, turn)| *turn = next_turn);
    }

    /// Those that are enabled, the last to be enabled first.
    pub fn camera_views(&self) -> SmallVec<[(Url, CameraView); 4]> {
        let mut enabled: SmallVec<[_; 4]> =
            self.cameras.iter().copied().filter(|&(key, _)| self.is_enabled(key)).collect();
        enabled.sort_unstable_by_key(|&(_, turn)| std::cmp::Reverse(turn));
        enabled.into_iter().filter_map(|(key, _)| self.url_of(key).zip(self.camera_view(key))).collect()
    }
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
