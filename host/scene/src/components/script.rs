//! A script's place in the scene. The script itself runs, and keeps its properties, outside the scene.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::Result;
use footlight_formats::collection::Definition;
use footlight_formats::proto::ProtoMessage;
use ustr::Ustr;

use super::inert;
use crate::core::{Component, Kind, Prototype, Role, ScriptSource, Value};

pub static KIND: Kind = Kind { role: Role::Script, ..Kind::new("script", load) };

#[derive(Clone)]
struct Script(ScriptSource);

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let Definition::File(file) = *definition else { return Ok(inert::load_unknown(assets, KIND.name)) };
    assets.files.require(file)?;
    Ok(Rc::new(Script(ScriptSource { file, overrides: Vec::new() })))
}

impl Component for Script {
    fn script(&self) -> Option<ScriptSource> {
        Some(self.0.clone())
    }

    fn override_property(&mut self, name: Ustr, value: &Value) {
        self.0.overrides.push((name, value.clone()));
    }
}
