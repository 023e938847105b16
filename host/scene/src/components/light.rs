//! Lights, which draw nothing themselves.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::Result;
use footlight_formats::collection::Definition;
use footlight_formats::light::LightDesc;
use footlight_formats::proto::ProtoMessage;

use crate::core::{Component, Context, Kind, LightType, Prototype, Role, Value};

#[derive(Clone)]
struct Light(LightDesc);

pub static AMBIENT: Kind = Kind { role: Role::Light(LightType::Ambient), ..Kind::new("ambient_light", load) };
pub static DIRECTIONAL: Kind =
    Kind { role: Role::Light(LightType::Directional), ..Kind::new("directional_light", load) };
pub static POINT: Kind = Kind { role: Role::Light(LightType::Point), ..Kind::new("point_light", load) };
pub static SPOT: Kind = Kind { role: Role::Light(LightType::Spot), ..Kind::new("spot_light", load) };

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    Ok(Rc::new(Light(LightDesc::read(message)?)))
}

impl Component for Light {
    fn light(&self) -> Option<&LightDesc> {
        Some(&self.0)
    }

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
