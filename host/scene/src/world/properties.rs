//! `go.get` and `go.set`, for objects and for the components that are not scripts.

use footlight_base::{Code, Diagnostic, Result};
use footlight_stage::ObjectKey;

use super::Scene;
use crate::core::{Address, Key, Pace, Property, Url, Value};

impl Scene {
    pub fn get(&mut self, address: Address, property: Property) -> Result<Value> {
        if let (Some(_), Some(name)) = (address.component, property.name.strip_suffix(".xy")) {
            return self.get(address, Property { name: name.into(), ..property });
        }
        property.read(self.get_whole(address, property)?)
    }

    pub fn set(&mut self, address: Address, property: Property, value: &Value) -> Result<()> {
        if let (Some(_), Some(name)) = (address.component, property.name.strip_suffix(".xy")) {
            let whole = Property { name: name.into(), ..property };
            let z = self.get(address, whole)?.point(name)?.z;
            return self.set(address, whole, &value.scale(name)?.with_z(z).into());
        }
        let value = property.write(value, || match address.component {
            // Angles that are worked out from the quat may differ on every axis from those that were set.
            None if property.name == "euler" => Ok(self.objects.euler_as_set(address.object).into()),
            _ => self.get_whole(address, property),
        })?;
        let was_set = match address.component.and_then(|key| self.open(key)) {
            Some((body, mut context)) => match property.key {
                Some(key) => body.set_keyed(&mut context, &property.name, key, &value)?,
                None => {
                    body.set(&mut context, &property.name, &value)?
                        || context.set_material_property(property.name, property.index, &value)?
                }
            },
            None => self.set_transform(address.object, &property.name, &value)?,
        };
        if was_set {
            return Ok(());
        }
        self.get_whole(address, property)?;
        Err(Diagnostic::new(
            Code::ReadOnlyProperty,
            format!("`{}` of {} cannot be set", property.name, self.url_at(address)),
        ))
    }

    pub fn url_at(&self, address: Address) -> Url {
        address.component.and_then(|key| self.url_of(key)).unwrap_or_else(|| self.objects.url(address.object))
    }

    /// Says with which world the animations of a property run.
    pub fn pace_of(&self, address: Address, property: Property) -> Pace {
        if !self.objects.contains(address.object) {
            return Pace::Deleted;
        }
        if let (Some(gui), Some(Key::Node(node))) = (address.component, property.key) {
            match self.components[gui].body.is_node_enabled(node) {
                None => return Pace::Deleted,
                Some(is_enabled) if !(is_enabled && self.is_enabled(gui)) => return Pace::Paused,
                Some(_) => {}
            }
        }
        let socket = if self.has_one_world() { self.main_socket() } else { self.objects.url(address.object).socket };
        Pace::With(socket.unwrap_or_default())
    }

    fn get_whole(&mut self, address: Address, Property { name, index, key, .. }: Property) -> Result<Value> {
        let url = self.url_at(address);
        let missing = |known: String| {
            Diagnostic::new(Code::UnknownName, format!("{url} has no property `{name}`")).with_note(known)
        };
        let camera_matrix = address.component.and_then(|key| self.camera_property(key, &name));
        if let Some((body, context)) = address.component.and_then(|key| self.open(key)) {
            if let Some(key) = key {
                let known = "a GUI node has position, rotation, euler, scale, size, color, outline, shadow, slice9, \
                    fill_angle, inner_radius, leading, tracking and its material's constants; a GUI has textures, \
                    fonts and materials; an emitter has image, animation and material";
                return body.get_keyed(&context, &name, key)?.ok_or_else(|| missing(known.to_owned()));
            }
            let own = camera_matrix.or_else(|| body.get(&context, &name));
            let value = if own.is_some() { own } else { context.get_material_property(name, index)? };
            return value.ok_or_else(|| missing(context.describe_constants()));
        }
        let pose = self.objects.pose(address.object);
        Ok(match name.as_str() {
            "position" => Value::Vector3(pose.position),
            "rotation" => Value::Quat(pose.rotation),
            "scale" | "scale.xy" => Value::Vector3(pose.scale),
            "euler" => Value::Vector3(self.objects.euler(address.object)),
            _ => return Err(missing("an object has position, rotation, euler and scale".to_owned())),
        })
    }

    fn set_transform(&mut self, object: ObjectKey, name: &str, value: &Value) -> Result<bool> {
        let objects = &mut self.objects;
        match (name, value) {
            ("position", _) => objects.set_position(object, value.vector3(name)?.into(), &mut self.stage),
            ("rotation", Value::Quat(rotation)) => objects.edit_pose(object, |pose| pose.rotation = *rotation),
            ("rotation", _) => return Err(value.mismatch(name, "a quat").into()),
            ("scale", _) => value.scale(name).map(|scale| objects.edit_pose(object, |pose| pose.scale = scale))?,
            ("scale.xy", _) => {
                let scale = value.scale(name)?;
                objects.edit_pose(object, |pose| pose.scale = scale.with_z(pose.scale.z));
            }
            ("euler", _) => objects.set_euler(object, value.vector3(name)?),
            _ => return Ok(false),
        }
        Ok(true)
    }
}
