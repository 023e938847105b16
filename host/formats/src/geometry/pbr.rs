//! The members of the uniform block `PbrMaterial`, which Defold fills from a glTF file's materials.

use footlight_base::{FileRef, Result};
use glam::Vec4;
use serde_json::Value as Json;

use crate::files::Files;

/// Where one component of a member comes from.
#[derive(Clone, Copy)]
enum Source {
    /// The number at this JSON pointer, or else a default.
    Number(&'static str, f32),
    /// 1 if there is something at this pointer, such as a texture.
    Has(&'static str),
    AlphaMode,
}

use Source::{AlphaMode, Has, Number};

type Member = (&'static str, &'static [Source]);

/// Each struct of the block has a row: the start of its members' names, the JSON object behind it, and the members.
#[rustfmt::skip]
const STRUCTS: [(&str, &str, &[Member]); 11] = [
    ("", "", &[
        ("pbrAlphaCutoffAndDoubleSidedAndIsUnlit",
            &[Number("/alphaCutoff", 0.5), Has("/doubleSided"), Has("/extensions/KHR_materials_unlit"), AlphaMode]),
        ("pbrCommonTextures", &[Has("/normalTexture"), Has("/occlusionTexture"), Has("/emissiveTexture")]),
        ("pbrEmissiveFactorAndStrength", &[
            Number("/emissiveFactor/0", 0.0), Number("/emissiveFactor/1", 0.0), Number("/emissiveFactor/2", 0.0),
            Number("/extensions/KHR_materials_emissive_strength/emissiveStrength", 1.0)]),
        ("pbrNormalScaleAndOcclusionStrength",
            &[Number("/normalTexture/scale", 1.0), Number("/occlusionTexture/strength", 1.0)]),
    ]),
    ("pbrMetallicRoughness.", "/pbrMetallicRoughness", &[
        ("baseColorFactor", &[
            Number("/baseColorFactor/0", 1.0), Number("/baseColorFactor/1", 1.0), Number("/baseColorFactor/2", 1.0),
            Number("/baseColorFactor/3", 1.0)]),
        ("metallicAndRoughnessFactor", &[Number("/metallicFactor", 1.0), Number("/roughnessFactor", 1.0)]),
        ("metallicRoughnessTextures", &[Has("/baseColorTexture"), Has("/metallicRoughnessTexture")]),
    ]),
    ("pbrSpecularGlossiness.", "/extensions/KHR_materials_pbrSpecularGlossiness", &[
        ("diffuseFactor", &[
            Number("/diffuseFactor/0", 1.0), Number("/diffuseFactor/1", 1.0), Number("/diffuseFactor/2", 1.0),
            Number("/diffuseFactor/3", 1.0)]),
        ("specularAndSpecularGlossinessFactor", &[
            Number("/specularFactor/0", 1.0), Number("/specularFactor/1", 1.0), Number("/specularFactor/2", 1.0),
            Number("/glossinessFactor", 1.0)]),
        ("specularGlossinessTextures", &[Has("/diffuseTexture"), Has("/specularGlossinessTexture")]),
    ]),
    ("pbrClearCoat.", "/extensions/KHR_materials_clearcoat", &[
        ("clearCoatAndClearCoatRoughnessFactor",
            &[Number("/clearcoatFactor", 0.0), Number("/clearcoatRoughnessFactor", 0.0)]),
        ("clearCoatTextures",
            &[Has("/clearcoatTexture"), Has("/clearcoatRoughnessTexture"), Has("/clearcoatNormalTexture")]),
    ]),
    ("pbrTransmission.", "/extensions/KHR_materials_transmission", &[
        ("transmissionFactor", &[Number("/transmissionFactor", 0.0)]),
        ("transmissionTextures", &[Has("/transmissionTexture")]),
    ]),
    ("pbrIor.", "/extensions/KHR_materials_ior", &[("ior", &[Number("/ior", 0.0)])]),
    ("pbrSpecular.", "/extensions/KHR_materials_specular", &[
        ("specularColorAndSpecularFactor", &[
            Number("/specularColorFactor/0", 1.0), Number("/specularColorFactor/1", 1.0),
            Number("/specularColorFactor/2", 1.0), Number("/specularFactor", 1.0)]),
        ("specularTextures", &[Has("/specularTexture"), Has("/specularColorTexture")]),
    ]),
    ("pbrVolume.", "/extensions/KHR_materials_volume", &[
        ("thicknessFactorAndAttenuationColor", &[
            Number("/thicknessFactor", 0.0), Number("/attenuationColor/0", 1.0), Number("/attenuationColor/1", 1.0),
            Number("/attenuationColor/2", 1.0)]),
        ("attenuationDistance", &[Number("/attenuationDistance", -1.0)]),
        ("volumeTextures", &[Has("/thicknessTexture")]),
    ]),
    ("pbrSheen.", "/extensions/KHR_materials_sheen", &[
        ("sheenColorAndRoughnessFactor", &[
            Number("/sheenColorFactor/0", 0.0), Number("/sheenColorFactor/1", 0.0), Number("/sheenColorFactor/2", 0.0),
            Number("/sheenRoughnessFactor", 0.0)]),
        ("sheenTextures", &[Has("/sheenColorTexture"), Has("/sheenRoughnessTexture")]),
    ]),
    ("pbrEmissiveStrength.", "/extensions/KHR_materials_emissive_strength",
        &[("emissiveStrength", &[Number("/emissiveStrength", 1.0)])]),
    ("pbrIridescence.", "/extensions/KHR_materials_iridescence", &[
        ("iridescenceFactorAndIorAndThicknessMinMax", &[
            Number("/iridescenceFactor", 0.0), Number("/iridescenceIor", 1.3),
            Number("/iridescenceThicknessMinimum", 100.0), Number("/iridescenceThicknessMaximum", 400.0)]),
        ("iridescenceTextures", &[Has("/iridescenceTexture"), Has("/iridescenceThicknessTexture")]),
    ]),
];

/// A mesh file's materials. A file that is not glTF has none.
pub struct PbrMaterials(Json);

impl PbrMaterials {
    pub fn load(files: &Files, file: FileRef) -> Result<Self> {
        let bytes = files.bytes(file)?;
        let json = if bytes.starts_with(b"glTF") {
            gltf::Glb::from_slice(&bytes).map(|glb| glb.json).unwrap_or_default()
        } else {
            (*bytes).into()
        };
        Ok(Self(serde_json::from_slice(&json).unwrap_or_default()))
    }

    /// Returns each member of the block by its full name. With no index, they have the values of a default material.
    pub fn uniforms(&self, index: Option<usize>) -> impl Iterator<Item = (String, Vec4)> {
        let material = index.map_or(&Json::Null, |index| &self.0["materials"][index]);
        STRUCTS.into_iter().flat_map(move |(prefix, pointer, members)| {
            let object = material.pointer(pointer).unwrap_or(&Json::Null);
            members.iter().map(move |(name, sources)| {
                let component = |index| sources.get(index).map_or(0.0, |source: &Source| source.read(object));
                (format!("{prefix}{name}"), Vec4::from_array(std::array::from_fn(component)))
            })
        })
    }
}

impl Source {
    fn read(self, object: &Json) -> f32 {
        match self {
            Number(pointer, default) => {
                object.pointer(pointer).and_then(Json::as_f64).map_or(default, |number| number as f32)
            }
            Has(pointer) => object.pointer(pointer).is_some_and(|found| *found != false).into(),
            AlphaMode => match object["alphaMode"].as_str() {
                Some("MASK") => 1.0,
                Some("BLEND") => 2.0,
                _ => 0.0,
            },
        }
    }
}
