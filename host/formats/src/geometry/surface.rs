//! glTF's own materials. The compositor hands them to shader parts.

use footlight_base::{FileRef, Result};
use glam::{Vec3, Vec4};
use image::RgbaImage;

use super::gltf::{open, read_uri};
use crate::files::Files;
use crate::picture;

#[derive(Clone, Debug)]
pub struct Surface {
    pub base_color: Vec4,
    pub emissive: Vec3,
    pub metallic: f32,
    pub roughness: f32,
    pub double_sided: bool,
    /// Each texture comes with one of [`Self::TEXTURE_KINDS`].
    pub textures: Vec<(&'static str, RgbaImage)>,
}

impl Surface {
    pub const TEXTURE_KINDS: [&str; 5] = ["base_color", "metallic_roughness", "normals", "emissive", "occlusion"];
}

impl Default for Surface {
    fn default() -> Self {
        Self {
            base_color: Vec4::ONE,
            emissive: Vec3::ZERO,
            metallic: 1.0,
            roughness: 1.0,
            double_sided: false,
            textures: Vec::new(),
        }
    }
}

pub fn load_surfaces(files: &Files, file: FileRef) -> Result<Vec<Surface>> {
    let (document, buffers) = open(files, file)?;
    let image_of = |texture: &gltf::Texture| &document.as_json().images[texture.source().index()];
    let has_image =
        |texture: &gltf::Texture| image_of(texture).buffer_view.is_some() || image_of(texture).uri.is_some();
    let load_image = |texture: gltf::Texture| {
        let image = image_of(&texture);
        let view = image.buffer_view.and_then(|view| document.views().nth(view.value()));
        let bytes = match (view, &image.uri) {
            (Some(view), _) => buffers[view.buffer().index()]
                .get(view.offset()..)
                .and_then(|rest| rest.get(..view.length()))
                .map(<[u8]>::to_vec),
            (None, uri) => uri.as_ref().map(|uri| read_uri(files, file, uri)).transpose()?,
        };
        picture::decode(&bytes.unwrap_or_default(), file, &files.limits)
    };
    let surface = |material: gltf::Material| {
        let pbr = material.pbr_metallic_roughness();
        let textures = [
            pbr.base_color_texture().map(|info| info.texture()),
            pbr.metallic_roughness_texture().map(|info| info.texture()),
            material.normal_texture().map(|info| info.texture()),
            material.emissive_texture().map(|info| info.texture()),
            material.occlusion_texture().map(|info| info.texture()),
        ];
        let present = Surface::TEXTURE_KINDS
            .into_iter()
            .zip(textures)
            .filter_map(|(kind, texture)| Some((kind, texture.filter(has_image)?)));
        Ok(Surface {
            base_color: pbr.base_color_factor().into(),
            emissive: material.emissive_factor().into(),
            metallic: pbr.metallic_factor(),
            roughness: pbr.roughness_factor(),
            double_sided: material.double_sided(),
            textures: present.map(|(kind, texture)| Ok((kind, load_image(texture)?))).collect::<Result<_>>()?,
        })
    };
    document.materials().map(surface).collect()
}
