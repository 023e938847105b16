//! The properties that every visible component has: its constants, its material and its textures.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result, one_of, paths};
use footlight_compositor as compositor;
use footlight_compositor::{Constant, Material, ModelTexture, Style, UniformValue};
use glam::Vec4;
use ustr::Ustr;

use super::component::Context;
use super::value::Value;

impl Context<'_> {
    pub(crate) fn styles(&self) -> impl Iterator<Item = &Rc<Style>> {
        self.items().into_iter().filter_map(|key| self.stage.item(key)?.model()).map(|model| &model.style)
    }

    pub fn restyle(&mut self, mut edit: impl FnMut(&mut Style)) {
        for key in self.items() {
            self.stage.restyle(key, &mut edit);
        }
    }

    pub(crate) fn get_material_property(&self, name: Ustr, index: Option<usize>) -> Result<Option<Value>> {
        if let Some(constant) = self.styles().find_map(|style| constant_of(style, name)) {
            return Ok(element_of(&constant, index));
        }
        if let Some(attribute) = self.styles().find_map(|style| style.attributes.get(name)) {
            return Ok(Some(attribute.numbers().into()));
        }
        let Some(style) = self.styles().next() else { return Ok(None) };
        if name.starts_with("u_")
            && let Some(default) = self.assets.parts.default_of(name)
        {
            return Ok(Some(default.numbers().into()));
        }
        if let Some(unit) = texture_unit(&name) {
            let texture = style.textures.get(unit).and_then(|entry| entry.texture.as_ref());
            if texture.is_none() && style.material.as_ref().is_some_and(|material| unit >= material.samplers.len()) {
                self.refuse("the material has no sampler for this texture")?;
            }
            return Ok(Some(texture.and_then(|texture| self.assets.name_of(texture)).unwrap_or_default().into()));
        }
        let Some(material) = &style.material else { return Ok(None) };
        if name == "material" {
            return Ok(Some(Value::Hash(paths::compiled(&material.name()).into())));
        }
        Ok(match (material.constant(name), self.blank_constant(name)) {
            // Defold keeps a matrix of its own as four vectors, which it never fills.
            (Some(_), Some(blank)) => element_of(&UniformValue::new(4, blank.numbers()), index),
            (_, Some(blank)) => element_of(&blank, index),
            (_, None) => {
                material.part.vertex_inputs().iter().any(|input| input.name == name).then(|| Vec4::ZERO.into())
            }
        })
    }

    /// A uniform is a property whether or not its material lists it.
    fn blank_constant(&self, name: Ustr) -> Option<UniformValue> {
        self.styles().find_map(|style| style.material.as_ref()?.blank_value(name))
    }

    pub(crate) fn set_material_property(&mut self, name: Ustr, index: Option<usize>, value: &Value) -> Result<bool> {
        let constant = self.styles().find_map(|style| constant_of(style, name));
        // A draw may add any part, so a part's uniform needs no entry in the material.
        let of_part = name.starts_with("u_").then(|| value.uniform(&name).ok()).flatten().filter(|_| index.is_none());
        if self.items().is_empty() {
            return Ok(false);
        } else if let Some(uniform) = of_part {
            self.restyle(|style| style.uniforms.set(name, uniform.clone()));
        } else if let Some(constant) = constant {
            self.set_constant(name, constant, index.unwrap_or(0), value)?;
        } else if self.styles().any(|style| style.attributes.get(name).is_some()) {
            let attribute = value.uniform(&name)?;
            self.restyle(|style| style.attributes.set(name, attribute.clone()));
        } else if let Some(unit) = texture_unit(&name) {
            if self.styles().any(|style| style.space.is_some()) {
                self.refuse("only a model or a mesh has textures that can be set")?;
            }
            let texture = self.assets.texture_resource(value.name(&name)?)?;
            self.restyle(|style| {
                style.textures.resize(style.textures.len().max(unit + 1), ModelTexture::default());
                style.textures[unit].texture = Some(texture.clone());
            });
        } else if name == "material" {
            let material = self.assets.material(self.assets.resource(value.name(&name)?)?)?;
            self.restyle(|style| style.material = Some(material.clone()));
        } else if let Some(blank) = self.blank_constant(name) {
            // The engine's own constants take a value, and never use it.
            if !self
                .styles()
                .any(|style| style.material.as_ref().is_some_and(|material| material.constant(name).is_some()))
            {
                self.set_constant(name, blank, index.unwrap_or(0), value)?;
            }
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// Sets a constant whether or not the material has it, as `sprite.set_constant` does.
    pub fn force_constant(&mut self, name: Ustr, value: &Value) -> Result<()> {
        if !self.set_material_property(name, None, value)? {
            self.set_constant(name, Vec4::ZERO.into(), 0, value)?;
        }
        Ok(())
    }

    pub fn reset_constant(&mut self, name: Ustr) {
        self.restyle(|style| style.uniforms.remove(name));
    }

    fn set_constant(&mut self, name: Ustr, mut constant: UniformValue, first: usize, value: &Value) -> Result<()> {
        let elements = match value {
            Value::Table(entries) => entries
                .iter()
                .map(|(key, element)| Ok::<_, Diagnostic>((key.number("an index")? as usize, element)))
                .collect(),
            single => Ok(vec![(1, single)]),
        };
        let is_matrix = constant.width() == UniformValue::MATRIX_WIDTH;
        for (position, element) in elements? {
            let index =
                first.saturating_add(position).checked_sub(1).filter(|&index| index < Material::MAX_ARRAY_LENGTH);
            let index = index.ok_or_else(|| {
                Diagnostic::new(
                    Code::InvalidValue,
                    format!("an index into `{name}` must be from 1 to {}", Material::MAX_ARRAY_LENGTH),
                )
            })?;
            let numbers: &[f32] = match element {
                Value::Matrix4(matrix) => &matrix.to_cols_array(),
                Value::Vector4(vector) if !is_matrix => &vector.to_array(),
                Value::Quat(quat) if !is_matrix => &quat.to_array(),
                _ => return Err(element.mismatch(&name, if is_matrix { "a matrix4" } else { "a vector4" }).into()),
            };
            for (to, from) in constant.element_mut(index).iter_mut().zip(numbers) {
                *to = *from;
            }
        }
        self.restyle(|style| style.uniforms.set(name, constant.clone()));
        Ok(())
    }

    pub(crate) fn describe_constants(&self) -> String {
        let Some(material) = self.styles().find_map(|style| style.material.clone()) else {
            return format!("it is a {} component", self.header.mount.type_name);
        };
        let settable = material.constants.iter().filter(|(_, constant)| matches!(constant, Constant::Value(_)));
        format!("the constants of {} are: {}", material.name(), one_of(settable.map(|(name, _)| name)))
    }
}

fn constant_of(style: &Style, name: Ustr) -> Option<UniformValue> {
    style.uniforms.get(name).cloned().or_else(|| style.material.as_ref()?.value(name))
}

/// With no index, an array is read whole.
fn element_of(constant: &UniformValue, index: Option<usize>) -> Option<Value> {
    match (index, constant.elements().len()) {
        (None, 2..) => Some(Value::list(constant.elements().map(Value::from))),
        _ => constant.elements().nth(index.unwrap_or(0)).map(Value::from),
    }
}

fn texture_unit(name: &str) -> Option<usize> {
    name.strip_prefix("texture")?.parse().ok().filter(|&unit| unit < usize::from(compositor::TextureBindings::UNITS))
}
