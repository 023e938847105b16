//! A material's vertex attributes.

use footlight_base::Code;
use footlight_compositor::{Declaration, Material, Space, UniformValue, VertexInput};
use footlight_scene::Value;
use ustr::Ustr;

use super::{Find, add_setter};
use crate::bind::{Fields, Module, read};
use crate::engine::Engine;
use crate::modules::graphics::SEMANTICS;
use crate::sandbox::{Failure, Outcome};
use crate::values::Out;

/// Returns what a material says of an input, or else what its name implies.
fn input_of(material: &Material, name: Ustr) -> VertexInput {
    let implied = || VertexInput {
        name,
        semantic: (semantic_number(&name) != 1).then_some(name),
        space: None,
        per_instance: false,
        default: None,
    };
    material.input(name).cloned().unwrap_or_else(implied)
}

fn semantic_number(standard_name: &str) -> u32 {
    let word = match standard_name {
        "mtx_world" => "WORLD_MATRIX".to_owned(),
        "mtx_normal" => "NORMAL_MATRIX".to_owned(),
        "texcoord0" | "texcoord1" => "TEXCOORD".to_owned(),
        name => name.to_uppercase(),
    };
    SEMANTICS.split(' ').position(|known| known == word).unwrap_or(0) as u32 + 1
}

fn semantic_named(number: usize) -> Option<Ustr> {
    match SEMANTICS.split(' ').nth(number.checked_sub(1)?)? {
        "NONE" => None,
        "WORLD_MATRIX" => Some("mtx_world".into()),
        "NORMAL_MATRIX" => Some("mtx_normal".into()),
        "TEXCOORD" => Some("texcoord0".into()),
        word => Some(word.to_lowercase().into()),
    }
}

pub(super) fn install(module: &Module<Engine>, find: Find) -> Outcome {
    module.add("get_vertex_attributes(path)", move |call, (path,)| {
        let material = find(call, path)?.latest();
        let describe = |Declaration { name, type_name, .. }| {
            let input = input_of(&material, name);
            let side = type_name.chars().last().and_then(|digit| digit.to_digit(10)).unwrap_or(1) as usize;
            let zeros = vec![0.0; if type_name.starts_with("mat") { side * side } else { side }];
            let implied_space = if input.semantic == Some("position".into()) { material.space } else { Space::Local };
            Value::table([
                ("name", name.into()),
                ("value", input.default.as_ref().map_or(&zeros[..], UniformValue::numbers).into()),
                ("normalize", false.into()),
                ("data_type", FLOAT.into()),
                ("coordinate_space", if input.space.unwrap_or(implied_space) == Space::World { 1 } else { 2 }.into()),
                ("semantic_type", semantic_number(&input.semantic.unwrap_or_default()).into()),
            ])
        };
        Ok(Out(Value::list(material.part.vertex_inputs().into_iter().map(describe))))
    })?;
    let inputs = |material: &Material| material.part.vertex_inputs();
    add_setter(
        module,
        "set_vertex_attributes(path, attributes)",
        find,
        inputs,
        |call, material, Declaration { name, .. }, change| {
            let change = Fields(Some(read(&name, &change)?));
            if change.get_or("normalize", false)? || change.get_or("data_type", FLOAT)? != FLOAT {
                return Err(Failure::coded(
                    Code::Unsupported,
                    "an attribute is always of floats here, so `normalize` and `data_type` cannot change",
                ));
            }
            let mut input = input_of(&material.latest(), name);
            let old = input.default.as_ref().map(|value| Value::from(value.numbers()));
            input.semantic = change.get::<Option<usize>>("semantic_type")?.map_or(input.semantic, semantic_named);
            input.space = change.get::<Option<usize>>("coordinate_space")?.map_or(input.space, |number| {
                [None, Some(Space::World), Some(Space::Local)].get(number).copied().flatten()
            });
            let given = change
                .get::<Option<UniformValue>>("value")?
                .map(|value| UniformValue::new(value.numbers().len(), value.numbers()));
            let new = given.as_ref().map(|value| Value::from(value.numbers()));
            input.default = given.or(input.default);
            call.scene().assets.edit_material(material, |material| {
                material.inputs.retain(|known| known.name != name);
                material.inputs.push(input);
            });
            Ok(new.map_or(Ok(()), |new| call.scene().follow_attribute(material, name, old.as_ref(), &new))?)
        },
    )
}

/// `graphics.DATA_TYPE_FLOAT` is the type of every attribute here.
const FLOAT: u32 = 7;
