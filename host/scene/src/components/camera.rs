use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::Result;
use footlight_formats::collection::Definition;
use footlight_formats::components::{CameraDesc, OrthographicMode};
use footlight_formats::proto::ProtoMessage;
use footlight_stage::Display;
use glam::Mat4;
use glam::camera::rh::proj::opengl;

use crate::core::{Component, Context, HasKind, Kind, Message, Prototype, Role, Value};

#[derive(Clone, Debug)]
pub struct Camera(pub CameraDesc);

pub static KIND: Kind = Kind { role: Role::Camera, ..Kind::new("camera", load) };

impl HasKind for Camera {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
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

    /// Returns one of [`Self::NUMBERS`] as scripts read it.
    pub fn number(&self, name: &str, display: &Display) -> Option<f32> {
        match name {
            "aspect_ratio" => Some(self.aspect_ratio(display)),
            "orthographic_auto_zoom" => Some(self.auto_zoom(display)),
            _ => self.clone().number_mut(name).copied(),
        }
    }

    fn aspect_ratio(&self, display: &Display) -> f32 {
        let window = display.window_size();
        if self.0.auto_aspect_ratio { window.x / window.y } else { self.0.aspect_ratio }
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
}

impl Component for Camera {
    fn projection(&self, display: &Display) -> Option<Mat4> {
        let desc = &self.0;
        let window = display.window_size();
        if !desc.orthographic {
            return Some(opengl::perspective(desc.fov, self.aspect_ratio(display), desc.near_z, desc.far_z));
        }
        let half = window / display.scale / 2.0 / (desc.orthographic_zoom * self.auto_zoom(display));
        Some(opengl::orthographic(-half.x, half.x, -half.y, half.y, desc.near_z, desc.far_z))
    }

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

    fn get(&self, context: &Context, name: &str) -> Option<Value> {
        self.number(name, &context.display).map(Value::from)
    }

    fn set(&mut self, _context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        let Some(number) = self.number_mut(name) else { return Ok(false) };
        *number = value.number(name)?;
        Ok(true)
    }
}
