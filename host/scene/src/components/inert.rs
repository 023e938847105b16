//! Components that footlight does not run: those of native extensions, and broken collision objects.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::Result;
use glam::{Vec3, Vec4};
use ustr::Ustr;

use crate::core::{Component, Context, Kind, Prototype, Value};

/// An inert component has an address, ignores its messages, and keeps the properties that it is given.
#[derive(Clone, Default)]
pub(crate) struct Inert(Vec<(Ustr, Value)>);

/// Returns what stands for a collision object that cannot be run.
pub fn body() -> Inert {
    let velocities = ["linear_velocity", "angular_velocity"].map(|name| (name.into(), Vec3::ZERO.into()));
    let numbers =
        [("linear_damping", 0), ("angular_damping", 0), ("mass", 1)].map(|(name, number)| (name.into(), number.into()));
    Inert(velocities.into_iter().chain(numbers).collect())
}

/// This kind stands for every component whose type is not known.
pub static UNKNOWN: Kind = Kind::new("unknown", |assets, _| Ok(load_unknown(assets, "unknown")));

/// Gives a component the properties that extensions which draw, such as Spine and Rive, have in common.
pub fn load_unknown(assets: &mut Assets, type_name: &str) -> Rc<dyn Prototype> {
    let properties = [("tint", Vec4::ONE.into()), ("cursor", 0.into()), ("playback_rate", 1.into())];
    inert(assets, &format!("{type_name} components"), properties)
}

fn inert(
    assets: &mut Assets,
    what: &str,
    properties: impl IntoIterator<Item = (&'static str, Value)>,
) -> Rc<dyn Prototype> {
    assets.note_not_hosted(what);
    Rc::new(Inert(properties.into_iter().map(|(name, value)| (name.into(), value)).collect()))
}

impl Component for Inert {
    fn get(&self, _context: &Context, name: &str) -> Option<Value> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value.clone())
    }

    fn set(&mut self, _context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        self.0.retain(|(known, _)| known != name);
        self.0.push((name.into(), value.clone()));
        Ok(true)
    }
}
