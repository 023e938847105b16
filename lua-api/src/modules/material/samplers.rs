//! A material's samplers, and the textures that they read by default.

use std::rc::Rc;

use footlight_compositor::{Declaration, Material, MaterialSampler};
use footlight_gpu::{TextureKind, Wrap};
use footlight_scene::Value;
use ustr::Ustr;

use super::{Find, add_setter};
use crate::bind::{Call, Fields, Lax, LuaConstant, Module, read};
use crate::engine::Engine;
use crate::modules::graphics::FilterChoice;
use crate::modules::resource::{texture_info, with_fields};
use crate::sandbox::Outcome;
use crate::values::Out;

/// Lists the samplers that the material lists and its shaders read.
fn samplers_of(material: &Material) -> Vec<Declaration> {
    let uniforms = material.part.uniforms();
    material
        .samplers
        .iter()
        .filter_map(|sampler| uniforms.iter().find(|uniform| uniform.name == sampler.name).copied())
        .collect()
}

fn edit_sampler(call: &Call<Engine>, material: &Rc<Material>, name: Ustr, edit: impl FnOnce(&mut MaterialSampler)) {
    call.scene().assets.edit_material(material, |material| {
        if let Some(sampler) = material.samplers.iter_mut().find(|sampler| sampler.name == name) {
            edit(sampler);
        }
    });
}

pub(super) fn install(module: &Module<Engine>, find: Find) -> Outcome {
    module.add("get_samplers(path)", move |call, (path,)| {
        let material = find(call, path)?.latest();
        let describe = |Declaration { name, type_name, .. }| {
            let sampler = material.samplers.iter().find(|listed| listed.name == name)?.sampler;
            let kinds = [("Array", TextureKind::Array), ("3D", TextureKind::Volume), ("Cube", TextureKind::Cube)];
            let kind =
                kinds.into_iter().find(|(end, _)| type_name.ends_with(end)).map_or(TextureKind::Flat, |(_, kind)| kind);
            Some(Value::table([
                ("name", name.into()),
                ("type", kind.number().into()),
                ("u_wrap", sampler.wrap[0].number().into()),
                ("v_wrap", sampler.wrap[1].number().into()),
                ("min_filter", FilterChoice(Some(sampler.min)).number().into()),
                ("mag_filter", FilterChoice(Some(sampler.mag)).number().into()),
                ("max_anisotropy", u32::from(sampler.anisotropy).into()),
            ]))
        };
        Ok(Out(Value::list(samplers_of(&material).into_iter().filter_map(describe))))
    })?;
    add_setter(module, "set_samplers(path, samplers)", find, samplers_of, |call, material, declared, change| {
        let change = Fields(Some(read(&declared.name, &change)?));
        let default = call.scene().assets.default_sampler;
        let wraps: [Lax<Option<Wrap>>; 2] = [change.get("u_wrap")?, change.get("v_wrap")?];
        let [Lax(min), Lax(mag)]: [Lax<Option<FilterChoice>>; 2] =
            [change.get("min_filter")?, change.get("mag_filter")?];
        let anisotropy: Option<f32> = change.get("max_anisotropy")?;
        edit_sampler(call, material, declared.name, |MaterialSampler { sampler, .. }| {
            for (wrap, Lax(given)) in sampler.wrap.iter_mut().zip(wraps) {
                *wrap = given.unwrap_or(*wrap);
            }
            sampler.min = min.map_or(sampler.min, |choice| choice.0.unwrap_or(default.min));
            sampler.mag = mag.map_or(sampler.mag, |choice| choice.0.unwrap_or(default.mag));
            sampler.anisotropy = anisotropy.map_or(sampler.anisotropy, |level| (level as u8).max(1));
        });
        Ok(())
    })?;
    module.add("get_textures(path)", move |call, (path,)| {
        let material = find(call, path)?.latest();
        let assets = &mut call.scene().assets;
        let textures = material.samplers.iter().filter_map(|sampler| sampler.texture.as_ref());
        Ok(Out(Value::list(
            textures
                .map(|texture| with_fields(texture_info(assets, texture), [("path", assets.name_of(texture).into())])),
        )))
    })?;
    add_setter(module, "set_textures(path, textures)", find, samplers_of, |call, material, declared, path| {
        let texture = call.scene().assets.texture_resource(read(&declared.name, &path)?)?;
        edit_sampler(call, material, declared.name, |sampler| sampler.texture = Some(texture));
        Ok(())
    })
}
