//! Mesh files, and the buffers of mesh components.

use std::rc::Rc;

use footlight_base::{FileRef, Result, paths};
use footlight_compositor::{Layout, Mesh};
use footlight_formats::geometry;
use footlight_formats::geometry::{Geometry, MorphTarget, Rig, Stream};
use footlight_gpu::{Filter, Format, Primitive, Sampler, Texture, TextureDesc, TextureKind};
use glam::{Affine3A, Vec3};
use ustr::Ustr;

use super::Assets;
use crate::buffer::{DataBuffer, NumberType, StreamDesc};

#[derive(Debug)]
pub struct MeshAsset {
    pub parts: Vec<ModelPart>,
    pub rig: Rig,
    /// Defold's build moved this point to the origin before 1.13.
    pub center: Vec3,
}

/// The triangles of a mesh file that share a node and a material.
#[derive(Debug)]
pub struct ModelPart {
    pub name: Ustr,
    pub material_slot: Ustr,
    /// This is an index into the file's own materials.
    pub surface: Option<usize>,
    pub transform: Affine3A,
    /// This is an index into the rig's nodes.
    pub node: Option<usize>,
    pub mesh: Rc<Mesh>,
    /// This is drawn until an animation plays. It differs only for a skin that rests in another pose than it was bound in.
    pub mesh_at_rest: Rc<Mesh>,
    /// Three layers for each target, for its positions, normals and tangents, with a texel for each vertex.
    pub morph_targets: Option<Rc<Texture>>,
    pub morph_weights: Vec<f32>,
}

impl ModelPart {
    pub fn is_skinned(&self) -> bool {
        self.mesh.layout().attribute("bone_weights".into()).is_some()
    }
}

impl Assets {
    pub fn model(&mut self, file: FileRef) -> Result<Rc<MeshAsset>> {
        let load = |assets: &mut Self| {
            let mut loaded = geometry::load_model(&assets.files, file)?;
            let is_gltf = !file.path.ends_with(".dae");
            if is_gltf && assets.options.recenter_gltf == Some(true) {
                loaded.recenter();
            }
            let center = if is_gltf { loaded.center() } else { Vec3::ZERO };
            let parts = loaded
                .parts
                .into_iter()
                .map(|part| assets.model_part(part, is_gltf.then_some(&loaded.rig)))
                .collect::<Result<_>>();
            Ok(Rc::new(MeshAsset { parts: parts.map_err(|error| file.blame(error))?, rig: loaded.rig, center }))
        };
        self.cached(|assets| &mut assets.models, file, load)
    }

    fn model_part(&self, geometry: Geometry, rig: Option<&Rig>) -> Result<ModelPart> {
        let at_rest = rig.and_then(|rig| geometry.streams_at_rest(rig));
        let Geometry { name, material_slot, surface, transform, node, streams, indices, morph_targets, .. } = geometry;
        let mesh_of = |streams: &[Stream]| {
            let (layout, vertices) = interleave(streams);
            Mesh::new(layout.into(), vertices, indices.clone(), Primitive::Triangles)
        };
        let mesh = mesh_of(&streams);
        let morphs = (!morph_targets.is_empty()).then(|| self.morph_texture(&morph_targets, streams[0].vertex_count()));
        Ok(ModelPart {
            name,
            material_slot,
            surface,
            transform: Affine3A::from_mat4(transform),
            node,
            mesh_at_rest: at_rest.map_or_else(|| mesh.clone(), |streams| mesh_of(&streams)),
            mesh,
            morph_targets: morphs.transpose()?,
            morph_weights: morph_targets.iter().map(|target| target.weight).collect(),
        })
    }

    fn morph_texture(&self, targets: &[MorphTarget], vertices: usize) -> Result<Rc<Texture>> {
        let width = vertices.clamp(1, 1024);
        let size = [width, vertices.div_ceil(width).max(1), 3 * targets.len()];
        let sampler = Sampler { min: Filter::Nearest, mag: Filter::Nearest, ..Sampler::default() };
        let kind = TextureKind::Array;
        let format = Format::Rgb32F;
        let desc = TextureDesc { kind, format, size: size.map(|length| length as u32), mipmaps: false, sampler };
        self.check_texture(&desc)?;
        let layers = targets.iter().flat_map(|target| &target.changes);
        let filled =
            layers.flat_map(|changes| changes.iter().chain(std::iter::repeat(&0.0)).take(3 * size[0] * size[1]));
        self.new_texture(desc, filled.flat_map(|number| number.to_ne_bytes()).collect())
    }

    pub fn buffer(&mut self, file: FileRef) -> Result<Rc<DataBuffer>> {
        let load = |assets: &mut Self| {
            let streams = geometry::load_buffer(&assets.files, file)?;
            let desc = |&Stream { name, components, .. }| StreamDesc { name, kind: NumberType::F32, components };
            let buffer = DataBuffer::with_floats(streams.iter().map(desc).collect(), &interleave(&streams).1);
            Ok(buffer)
        };
        self.cached(|assets| &mut assets.buffers, FileRef { path: paths::compiled(&file.path).into(), ..file }, load)
    }

    /// Finds a buffer by the name that scripts know it by, such as `/quad.bufferc`.
    pub fn buffer_resource(&mut self, name: Ustr) -> Result<Rc<DataBuffer>> {
        self.loaded_buffer(name).map_or_else(|| self.buffer(self.resource(name)?), Ok)
    }

    pub fn loaded_buffer(&self, name: Ustr) -> Option<Rc<DataBuffer>> {
        self.buffers.get(&name).cloned()
    }

    /// Adds a buffer, or puts it in place of the one of that name.
    pub fn set_buffer(&mut self, name: Ustr, buffer: Rc<DataBuffer>) -> Result<()> {
        super::check_name(name, ".bufferc")?;
        self.buffers.insert(name, buffer);
        Ok(())
    }
}

/// Interleaves as many vertices as the shortest stream has.
pub fn interleave(streams: &[Stream]) -> (Layout, Vec<f32>) {
    let layout = Layout::new(streams.iter().map(|stream| (stream.name, stream.components)));
    let count = streams.iter().map(Stream::vertex_count).min().unwrap_or(0);
    let mut vertices = Vec::with_capacity(count * layout.stride());
    for vertex in 0..count {
        for stream in streams.iter() {
            vertices.extend(&stream.values[vertex * stream.components..][..stream.components]);
        }
    }
    (layout, vertices)
}
