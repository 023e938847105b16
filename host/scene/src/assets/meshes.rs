use std::rc::Rc;

use footlight_compositor::{Layout, Mesh};
use footlight_formats::geometry::{self, Geometry, Stream};
use footlight_formats::{FileRef, Result};
use footlight_gpu::Primitive;
use glam::Affine3A;
use ustr::Ustr;

use super::Assets;

/// The triangles of a mesh file that share a node and a material.
#[derive(Debug)]
pub struct ModelPart {
    pub name: Ustr,
    pub material_slot: Ustr,
    pub transform: Affine3A,
    pub mesh: Rc<Mesh>,
}

impl Assets {
    pub fn model(&mut self, file: FileRef) -> Result<Rc<[ModelPart]>> {
        let part = |Geometry { name, material_slot, transform, streams, indices, .. }| {
            let (layout, vertices) = interleave(&streams);
            let mesh = Mesh::new(layout.into(), vertices, indices, Primitive::Triangles);
            ModelPart { name, material_slot, transform: Affine3A::from_mat4(transform), mesh }
        };
        self.cached(
            |assets| &mut assets.models,
            file,
            |assets| Ok(geometry::load_model(&assets.files, file)?.into_iter().map(part).collect()),
        )
    }
}

/// As many vertices as the shortest stream has.
pub fn interleave(streams: &[Stream]) -> (Layout, Vec<f32>) {
    let layout = Layout::new(streams.iter().map(|stream| (stream.name, stream.components)));
    let count = streams.iter().map(Stream::vertex_count).min().unwrap_or(0);
    let mut vertices = Vec::with_capacity(count * layout.stride());
    for vertex in 0..count {
        streams
            .iter()
            .for_each(|stream| vertices.extend(&stream.values[vertex * stream.components..][..stream.components]));
    }
    (layout, vertices)
}
