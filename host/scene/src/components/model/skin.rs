//! Bends meshes by their joints: on the CPU, or through the texture that `skinning.glsl` reads.

use std::rc::Rc;

use footlight_compositor::{Mesh, ModelTexture, Style, UniformValue};
use footlight_formats::geometry::Rig;
use footlight_gpu::{Format, Texture, TextureDesc};
use glam::{Affine3A, Mat4, Vec3, Vec4};

/// A joint's matrix is three texels: its first three columns, each with one number of the fourth.
const TEXELS_PER_JOINT: u32 = 3;
const POSE_SAMPLER: &str = "pose_matrix_cache";

#[derive(Default)]
pub(super) struct Skin {
    matrices: Vec<Affine3A>,
    texture: Option<Rc<Texture>>,
}

impl Skin {
    /// `placed` is where each of the rig's nodes is.
    pub fn follow(&mut self, rig: &Rig, placed: &[Affine3A]) {
        self.matrices.clear();
        self.matrices.extend(rig.joints.iter().map(|joint| placed[joint.node] * joint.inverse_bind));
    }

    pub fn bend(&self, mesh: &Mesh) -> Rc<Mesh> {
        let offset = |name: &str| mesh.layout().attribute(name.into()).map(|attribute| attribute.offset);
        let [position, normal, tangent, joints, weights] =
            ["position", "normal", "tangent", "bone_indices", "bone_weights"].map(offset);
        mesh.with_vertices(|vertex| {
            let (Some(joints), Some(weights)) = (joints, weights) else { return };
            let weighed = |index: usize| {
                let matrix = self.matrices.get(vertex[joints + index] as usize).copied().unwrap_or_default();
                Mat4::from(matrix) * vertex[weights + index]
            };
            let matrix: Mat4 = (0..4).map(weighed).sum();
            for (offset, w) in [(position, 1.0), (normal, 0.0), (tangent, 0.0)] {
                let Some(numbers) = offset.map(|offset| &mut vertex[offset..offset + 3]) else { continue };
                (matrix * Vec3::from_slice(numbers).extend(w)).truncate().write_to_slice(numbers);
            }
        })
    }

    /// Gives a style the pose, for a shader that does the bending.
    pub fn hand_to(&mut self, style: &mut Style) {
        let joints = self.matrices.len() as u32;
        let width = (joints * TEXELS_PER_JOINT).clamp(1, 1024);
        let desc = TextureDesc::flat(Format::Rgba32F, width, (joints * TEXELS_PER_JOINT).div_ceil(width).max(1));
        let columns =
            |matrix: &Affine3A| [0, 1, 2].map(|axis| matrix.matrix3.col(axis).extend(matrix.translation[axis]));
        let mut texels: Vec<Vec4> = self.matrices.iter().flat_map(columns).collect();
        texels.resize(desc.whole_level(0).texel_count(), Vec4::ZERO);
        let texture = self.texture.get_or_insert_with(|| Texture::new(desc));
        // It has just the size of the region.
        let _ = texture.write(desc.whole_level(0), bytemuck::cast_slice(&texels));

        style.data_textures.retain(|known| known.sampler != Some(POSE_SAMPLER.into()));
        style.data_textures.push(ModelTexture::named(POSE_SAMPLER, texture.clone()));
        // An instanced material takes it as an attribute.
        let data = Vec4::new(0.0, joints as f32, width as f32, desc.size[1] as f32);
        for values in [&mut style.uniforms, &mut style.attributes] {
            values.set("animation_data".into(), data);
        }
    }
}

pub(super) fn set_weights(style: &mut Style, weights: &[f32]) {
    style.uniforms.set("morph_targets_weights".into(), UniformValue::new(4, weights));
}
