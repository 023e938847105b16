//! `material` and `compute`: what a material or a compute program has, for all that uses it.

mod attributes;
mod constants;
mod samplers;

use std::rc::Rc;

use footlight_base::{Code, one_of};
use footlight_compositor::{Declaration, Material};
use mlua::Table;
use ustr::Ustr;

use crate::bind::{Call, Fields, Module, read};
use crate::engine::Engine;
use crate::sandbox::{Failure, Outcome};

type Find = fn(&Call<Engine>, Ustr) -> Outcome<Rc<Material>>;

pub fn install(material: &Module<Engine>) -> Outcome {
    for (name, number) in constants::CONSTANT_TYPES.split(' ').zip(0..) {
        material.set(&format!("CONSTANT_TYPE_{name}"), number)?;
    }
    let find: Find = |call, name| {
        let assets = &mut call.scene().assets;
        Ok(assets.material(assets.resource(name)?)?)
    };
    constants::install(material, find)?;
    samplers::install(material, find)?;
    attributes::install(material, find)
}

pub fn install_for_compute(compute: &Module<Engine>) -> Outcome {
    let find: Find = |call, name| {
        if !name.trim_end_matches('c').ends_with(".compute") {
            return Err(Failure::coded(Code::WrongFileType, format!("{name} is not a compute program")));
        }
        let assets = &mut call.scene().assets;
        Ok(assets.compute(assets.resource(name)?)?)
    };
    constants::install(compute, find)?;
    samplers::install(compute, find)
}

/// Adds a function that takes a table of changes by name, each of which must be one of `known`.
fn add_setter(
    module: &Module<Engine>,
    signature: &str,
    find: Find,
    known: fn(&Material) -> Vec<Declaration>,
    set: fn(&Call<Engine>, &Rc<Material>, Declaration, mlua::Value) -> Outcome,
) -> Outcome {
    module.add(signature, move |call, (path, changes): (_, Table)| {
        let material = find(call, path)?;
        let known = known(&material);
        for (key, change) in Fields(Some(changes)).entries() {
            // A list names each of its entries.
            let name: Ustr =
                if key.is_integer() { read::<Fields>("an entry", &change)?.get("name")? } else { read("a key", &key)? };
            let found = known.iter().find(|declared| declared.name == name).ok_or_else(|| {
                Failure::coded(
                    Code::UnknownName,
                    format!(
                        "its shaders have no `{name}`; it could be {}",
                        one_of(known.iter().map(|declared| declared.name))
                    ),
                )
            })?;
            set(call, &material, *found, change)?;
        }
        Ok(())
    })
}
