//! Lights draw nothing. Together they fill the `LightBuffer` block of every shader that has one.

use std::rc::Rc;

use footlight_compositor::Uniforms;
use footlight_formats::collection::Pose;
use footlight_formats::light::LightDesc;
use footlight_formats::{Result, proto};
use glam::{Vec3, Vec4};
use ustr::Ustr;

use crate::assets::Assets;
use crate::{Component, ComponentKey, Context, Prototype, Scene, Value};

const MOST_LIGHTS: usize = 64;

/// By the number that shaders know each by. Ambient lights only add up.
const KINDS: [&str; 3] = ["directional_light", "point_light", "spot_light"];

#[derive(Clone)]
struct Light(LightDesc);

pub fn load(_assets: &mut Assets, message: &proto::Message) -> Result<Rc<dyn Prototype>> {
    Ok(Rc::new(Light(LightDesc::read(message)?)))
}

impl Component for Light {
    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        Some(match name {
            "color" => self.0.color.into(),
            "intensity" => self.0.intensity.into(),
            "range" => self.0.range.into(),
            _ => return None,
        })
    }

    fn set(&mut self, _context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        match name {
            "color" => self.0.color = value.point(name)?,
            "intensity" => self.0.intensity = value.number(name)?,
            "range" => self.0.range = value.number(name)?,
            _ => return Ok(false),
        }
        Ok(true)
    }
}

#[derive(Default)]
pub struct Lights {
    pub uniforms: Uniforms,
    pub(crate) components: Vec<ComponentKey>,
    /// Those of each element of `lights` so far.
    names: Vec<[Ustr; 4]>,
}

impl Scene {
    pub(crate) fn gather_lights(&mut self) {
        let (mut lights, mut ambient, mut count) = (std::mem::take(&mut self.lights), Vec3::ZERO, 0);
        lights.components.retain(|&key| self.components.contains_key(key));
        for &key in lights.components.iter().filter(|&&key| self.is_enabled(key)) {
            let (Some(Light(light)), header) = (self.component(key), &self.components[key].header) else { continue };
            match KINDS.iter().position(|kind| header.mount.kind == *kind) {
                None => ambient += light.color * light.intensity,
                Some(_) if count == MOST_LIGHTS => {}
                Some(kind) => {
                    if count == lights.names.len() {
                        let members = ["position", "color", "direction_range", "params"];
                        lights.names.push(members.map(|member| format!("lights[{count}].{member}").into()));
                    }
                    let pose = Pose::of(&(self.objects.world(header.object) * header.mount.pose.matrix()));
                    let values = [
                        pose.position.extend(1.0),
                        light.color.extend(1.0),
                        (pose.rotation * Vec3::NEG_Z).extend(light.range * pose.scale.abs().min_element()),
                        Vec4::new(kind as f32, light.intensity, light.cone[0].to_radians(), light.cone[1].to_radians()),
                    ];
                    lights.names[count]
                        .into_iter()
                        .zip(values)
                        .for_each(|(name, value)| lights.uniforms.set(name, value));
                    count += 1;
                }
            }
        }
        if !lights.components.is_empty() || !lights.uniforms.is_empty() {
            lights.uniforms.set("light_info".into(), ambient.extend(count as f32));
        }
        self.lights = lights;
    }
}
