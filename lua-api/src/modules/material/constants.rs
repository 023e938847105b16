//! A material's constants.

use footlight_compositor::{Constant, Declaration, Material, UniformValue};
use footlight_scene::Value;
use glam::{Mat4, Vec4};

use super::{Find, add_setter};
use crate::bind::{Call, Fields, Module, read};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};
use crate::values::{Out, from_lua};

/// These are the names after `material.CONSTANT_TYPE_`, in the order of their numbers.
pub(super) const CONSTANT_TYPES: &str = "USER VIEWPROJ WORLD TEXTURE VIEW PROJECTION NORMAL WORLDVIEW WORLDVIEWPROJ USER_MATRIX4 TIME \
                              WORLD_INVERSE VIEW_INVERSE PROJECTION_INVERSE VIEWPROJ_INVERSE WORLDVIEW_INVERSE \
                              WORLDVIEWPROJ_INVERSE";

fn constants_of(material: &Material) -> Vec<Declaration> {
    material
        .part
        .uniforms()
        .into_iter()
        .filter(|uniform| matches!(uniform.type_name.as_str(), "vec4" | "mat4"))
        .collect()
}

pub(super) fn install(module: &Module<Engine>, find: Find) -> Outcome {
    module.add("get_constants(path)", move |call, (path,)| {
        let material = find(call, path)?.latest();
        let describe = |Declaration { name, .. }| {
            let constant = match material.constant(name) {
                Some(Constant::Value(_)) | None => {
                    material.value(name).or_else(|| material.blank_value(name)).map(Constant::Value)
                }
                of_engine => of_engine.cloned(),
            }?;
            let value = match &constant {
                Constant::Value(value) if value.elements().len() > 1 => Value::list(value.elements().map(Value::from)),
                Constant::Value(value) => value.numbers().into(),
                _ => Value::Nil,
            };
            Some(Value::table([("name", name.into()), ("type", type_number(&constant).into()), ("value", value)]))
        };
        Ok(Out(Value::list(constants_of(&material).into_iter().filter_map(describe))))
    })?;
    add_setter(
        module,
        "set_constants(path, constants)",
        find,
        constants_of,
        |call, material, Declaration { name, .. }, change| {
            let change = Fields(Some(read(&name, &change)?));
            if let Some(number) = change.get::<Option<usize>>("type")? {
                let type_name = CONSTANT_TYPES
                    .split(' ')
                    .nth(number)
                    .ok_or_else(|| Failure::new("`type` must be one of the `material.CONSTANT_TYPE_` constants"))?;
                let constant = constant_named(type_name);
                if material.latest().constant(name).map(type_number) != Some(type_number(&constant)) {
                    material.script_values.borrow_mut().remove(name);
                    call.scene()
                        .assets
                        .edit_material(material, |material| material.constants.insert(0, (name, constant)));
                }
            }
            let value: mlua::Value = change.get("value")?;
            let numbers = match value {
                mlua::Value::Nil => Vec::new(),
                mlua::Value::Table(list) => {
                    list.sequence_values().map(|element| constant_element(call, &element?)).collect::<Outcome<_>>()?
                }
                single => vec![constant_element(call, &single)?],
            };
            if let Some(first) = numbers.first() {
                material.script_values.borrow_mut().set(name, UniformValue::new(first.len(), &numbers.concat()));
            }
            Ok(())
        },
    )
}

/// A number or a vector3 is filled up with zeros.
fn constant_element(call: &Call<Engine>, element: &mlua::Value) -> Outcome<Vec<f32>> {
    Ok(match from_lua(element)? {
        Value::Matrix4(_) => call.read::<Mat4>("value", element)?.to_cols_array().into(),
        Value::Vector3(_) => call.read::<glam::Vec3>("value", element)?.extend(0.0).to_array().into(),
        Value::Number(_) | Value::Text(_) => vec![read("value", element)?, 0.0, 0.0, 0.0],
        _ => call.read::<Vec4>("value", element)?.to_array().into(),
    })
}

fn constant_named(name: &str) -> Constant {
    match name {
        "USER" => Constant::Value(Vec4::ZERO.into()),
        "USER_MATRIX4" => Constant::Value(Mat4::ZERO.into()),
        "NORMAL" => Constant::Normal,
        "TIME" => Constant::Time,
        _ => Constant::Transform {
            projection: name.contains("PROJ"),
            view: name.contains("VIEW"),
            world: name.contains("WORLD"),
            inverse: name.ends_with("INVERSE"),
        },
    }
}

fn type_number(constant: &Constant) -> u32 {
    let is_of_type = |name| match (constant_named(name), constant) {
        (Constant::Value(named), Constant::Value(value)) => named.width() == value.width(),
        (named, _) => named == *constant,
    };
    CONSTANT_TYPES.split(' ').position(is_of_type).unwrap_or(0) as u32
}
