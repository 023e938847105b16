//! Fills the `LightBuffer` block of every shader that has one.

use footlight_compositor::Uniforms;
use footlight_formats::collection::Pose;
use footlight_stage::ComponentKey;
use glam::{Vec3, Vec4};
use ustr::Ustr;

use super::Scene;
use crate::core::{LightType, Role};

const MAX_LIGHTS: usize = 64;

#[derive(Default)]
pub(super) struct Lights {
    pub uniforms: Uniforms,
    pub components: Vec<ComponentKey>,
    /// The uniform names of each element of `lights` are kept, so that a frame formats none.
    names: Vec<[Ustr; 4]>,
}

impl Lights {
    fn set(&mut self, index: usize, values: [Vec4; 4]) {
        if index == self.names.len() {
            let members = ["position", "color", "direction_range", "params"];
            self.names.push(members.map(|member| format!("lights[{index}].{member}").into()));
        }
        for (name, value) in self.names[index].into_iter().zip(values) {
            self.uniforms.set(name, value);
        }
    }
}

impl Scene {
    pub(super) fn gather_lights(&mut self) {
        self.lights.components.retain(|&key| self.components.contains_key(key));
        let mut ambient = Vec3::ZERO;
        let mut count = 0;
        for index in 0..self.lights.components.len() {
            let slot = &self.components[self.lights.components[index]];
            let header = &slot.header;
            let (Some(light), Role::Light(light_type)) = (slot.body.light(), header.mount.kind.role) else { continue };
            if !header.is_active() {
                continue;
            }
            if light_type == LightType::Ambient {
                ambient += light.color * light.intensity;
            } else if count < MAX_LIGHTS {
                let pose = Pose::of(&(self.objects.world(header.object) * header.mount.pose.matrix()));
                let [inner, outer] = light.cone.map(f32::to_radians);
                let values = [
                    pose.position.extend(1.0),
                    light.color.extend(1.0),
                    (pose.rotation * Vec3::NEG_Z).extend(light.range * pose.scale.abs().min_element()),
                    Vec4::new(f32::from(light_type as u8), light.intensity, inner, outer),
                ];
                self.lights.set(count, values);
                count += 1;
            }
        }
        if !self.lights.components.is_empty() || !self.lights.uniforms.is_empty() {
            self.lights.uniforms.set("light_info".into(), ambient.extend(count as f32));
        }
    }
}
