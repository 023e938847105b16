//! Components that footlight does not run: physics, sound, and those of native extensions.

use std::rc::Rc;

use footlight_formats::Result;
use glam::{Vec3, Vec4};
use ustr::Ustr;

use crate::assets::Assets;
use crate::{Component, Context, Prototype, Value};

/// It has an address, ignores its messages, and keeps the properties that it is given.
#[derive(Clone, Default)]
pub(crate) struct Still(Vec<(Ustr, Value)>);

pub fn load(assets: &mut Assets, kind: &str) -> Rc<dyn Prototype> {
    let (zero, one) = (Value::Number(0.0), Value::Number(1.0));
    let (what, properties) = match kind {
        "collisionobject" => {
            let velocities = ["linear_velocity", "angular_velocity"].map(|name| (name, Vec3::ZERO.into()));
            let numbers = [("linear_damping", zero.clone()), ("angular_damping", zero), ("mass", one)];
            ("physics".to_owned(), [&velocities[..], &numbers].concat())
        }
        "sound" => {
            let sound = ("sound", Value::Hash(Ustr::default()));
            ("sound".to_owned(), vec![("gain", one.clone()), ("speed", one), ("pan", zero), sound])
        }
        // What extensions that draw, such as Spine and Rive, have in common.
        _ => {
            let tint = ("tint", Vec4::ONE.into());
            (format!("{kind} components"), vec![tint, ("cursor", zero), ("playback_rate", one)])
        }
    };
    assets.leave_out(&what);
    Rc::new(Still(properties.into_iter().map(|(name, value)| (name.into(), value)).collect()))
}

impl Component for Still {
    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone())
    }

    fn set(&mut self, _context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.into(), value.clone()));
        Ok(true)
    }
}
