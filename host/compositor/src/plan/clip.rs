//! Cuts meshes to a convex region on the CPU, so that a vertex part bends the cut edge too.

use std::rc::Rc;

use footlight_gpu::Primitive;
use glam::{BVec3, Mat4, Vec3, Vec4};
use smallvec::SmallVec;

use crate::model::Pieces;
use crate::model::{Mesh, MeshAttribute};

/// The points that lie on the positive side of every plane.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClipRegion(SmallVec<[Vec4; 8]>);

impl ClipRegion {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Narrows the region to 0 up to these lengths along x and y.
    pub fn within(&self, lengths: [Option<f32>; 2]) -> Self {
        let sides = [Vec3::X, Vec3::Y]
            .into_iter()
            .zip(lengths)
            .filter_map(|(axis, length)| Some([axis.extend(0.0), (-axis).extend(length?)]));
        Self(self.0.iter().copied().chain(sides.flatten()).collect())
    }

    /// The same region, as a child sees it whose points `matrix` brings here.
    pub fn below(&self, matrix: &Mat4) -> Self {
        Self(self.0.iter().map(|&plane| matrix.transpose() * plane).collect())
    }

    /// Clips a mesh's triangles, and returns `None` if nothing is left.
    pub fn cut(&self, mesh: &Rc<Mesh>) -> Option<Rc<Mesh>> {
        let (Some(bounds), Some(position), Primitive::Triangles) = (mesh.bounds, mesh.layout.position, mesh.primitive)
        else {
            return Some(mesh.clone());
        };
        let reach = |plane: Vec4, towards: BVec3| plane.dot(Vec3::select(towards, bounds.max, bounds.min).extend(1.0));
        if self.0.iter().any(|&plane| reach(plane, plane.truncate().cmpgt(Vec3::ZERO)) <= 0.0) {
            return None;
        }
        let crossing = self.0.iter().filter(|&&plane| reach(plane, plane.truncate().cmplt(Vec3::ZERO)) < 0.0);
        let planes: SmallVec<[Vec4; 8]> = crossing.copied().collect();
        if planes.is_empty() {
            return Some(mesh.clone());
        }

        // A cut mesh no longer knows its glyphs, so they are spelt out first.
        let mesh = if let Pieces::Text(_) = mesh.pieces { mesh.in_own_space() } else { mesh };
        let stride = mesh.layout.stride();
        let source = mesh.vertices.items();
        let mut vertices = Vec::new();
        let mut indices = Vec::new();
        let mut polygon = Vec::new();
        let mut spare = Vec::new();
        for triangle in mesh.indices.items().chunks_exact(3) {
            polygon.clear();
            for &corner in triangle.iter() {
                polygon.extend(&source[corner as usize * stride..][..stride]);
            }
            for &plane in &planes {
                cut_polygon(&polygon, stride, position, plane, &mut spare);
                std::mem::swap(&mut polygon, &mut spare);
            }
            let first = (vertices.len() / stride) as u32;
            let corners = (polygon.len() / stride) as u32;
            indices.extend((2..corners).flat_map(|corner| [first, first + corner - 1, first + corner]));
            vertices.extend(&polygon);
        }
        (!indices.is_empty()).then(|| Mesh::new(mesh.layout.clone(), vertices, indices, Primitive::Triangles))
    }
}

/// Sutherland and Hodgman's step, for one plane. Every attribute is interpolated.
fn cut_polygon(polygon: &[f32], stride: usize, position: MeshAttribute, plane: Vec4, kept: &mut Vec<f32>) {
    kept.clear();
    let corners = polygon.chunks_exact(stride).map(|vertex| (vertex, plane.dot(position.read(vertex).extend(1.0))));
    for (from, to) in corners.clone().zip(corners.cycle().skip(1)) {
        if from.1 >= 0.0 {
            kept.extend(from.0);
        }
        if (from.1 >= 0.0) != (to.1 >= 0.0) {
            // From the inner end, so that two triangles cut their shared edge at exactly one point.
            let (inner, outer) = if from.1 >= 0.0 { (from, to) } else { (to, from) };
            let fraction = inner.1 / (inner.1 - outer.1);
            kept.extend(inner.0.iter().zip(outer.0).map(|(inner, outer)| inner + (outer - inner) * fraction));
        }
    }
}
