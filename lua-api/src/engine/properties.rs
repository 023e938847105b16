//! The properties of everything: a script's lie in its `self`, and all others in the scene.

use footlight_base::Result;
use footlight_scene::{Address, Pace, Property, PropertyStore, Role, Scene, Value};
use mlua::Lua;

use super::scripts::Scripts;
use crate::sandbox::Failure;
use crate::values::{from_lua, to_lua};

pub(crate) struct AllProperties<'a> {
    pub lua: &'a Lua,
    pub scene: &'a mut Scene,
    pub scripts: &'a Scripts,
}

impl<'a> AllProperties<'a> {
    /// A GUI has a script too, and that has no properties.
    fn of_script(&self, address: Address, property: Property) -> Option<Result<(mlua::Table, &'a Value)>> {
        let key =
            address.component.filter(|&key| self.scene.kind_of(key).is_some_and(|kind| kind.role == Role::Script))?;
        self.scripts.property(self.lua, key, property.name)
    }
}

impl PropertyStore for AllProperties<'_> {
    fn pace_of(&self, address: Address, property: Property) -> Pace {
        self.scene.pace_of(address, property)
    }

    fn get(&mut self, address: Address, property: Property) -> Result<Value> {
        match self.of_script(address, property) {
            Some(found) => property.read(read_field(&found?.0, property)?),
            None => self.scene.get(address, property),
        }
    }

    fn set(&mut self, address: Address, property: Property, value: &Value) -> Result<()> {
        let Some(found) = self.of_script(address, property) else {
            return self.scene.set(address, property, value);
        };
        let (state, default) = found?;
        let whole = property.write(value, || read_field(&state, property))?;
        // As in Defold, a value of any type that a property can have is taken.
        if matches!(whole, Value::Nil | Value::Text(_) | Value::Table(_)) {
            return Err(whole.mismatch(&property.name, default.type_name()).into());
        }
        let written = to_lua(self.lua, &whole).and_then(|whole| state.raw_set(property.name.as_str(), whole));
        Ok(written.map_err(Failure::from)?)
    }
}

fn read_field(state: &mlua::Table, property: Property) -> Result<Value> {
    Ok(from_lua(&state.raw_get(property.name.as_str()).map_err(Failure::from)?)?)
}
