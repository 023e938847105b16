//! The data of light components.

use footlight_base::Result;
use glam::Vec3;

use crate::proto::ProtoMessage;

#[derive(Clone, Copy, Debug)]
pub struct LightDesc {
    pub color: Vec3,
    pub intensity: f32,
    pub range: f32,
    /// The whole width of a spot's inner cone and of its outer one, in degrees.
    pub cone: [f32; 2],
}

impl LightDesc {
    /// The values lie in a general structure of keys and values.
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let mut light = Self { color: Vec3::ONE, intensity: 1.0, range: 10.0, cone: [0.0, 45.0] };
        let fields = message.block("data")?.map(|data| data.block("struct")).transpose()?.flatten();
        for field in fields.iter().flat_map(|fields| fields.fields("fields")) {
            let Some(value) = field.message()?.block("value")? else { continue };
            let number = value.number("number", 0.0)?;
            match field.message()?.text("key")?.as_str() {
                "intensity" => light.intensity = number,
                "range" => light.range = number,
                "inner_cone_angle" => light.cone[0] = number,
                "outer_cone_angle" => light.cone[1] = number,
                "color" => {
                    let list =
                        value.block("list")?.map(|list| list.blocks("values", |item| item.number("number", 0.0)));
                    let channels = list.transpose()?.unwrap_or_default();
                    for (to, from) in light.color.as_mut().iter_mut().zip(channels) {
                        *to = from;
                    }
                }
                _ => {}
            }
        }
        Ok(light)
    }
}
