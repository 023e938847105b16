//! The directions that a file may leave out.

use glam::{Vec2, Vec3};

use super::{Geometry, Stream};

impl Geometry {
    pub fn stream(&self, name: &str) -> Option<&Stream> {
        self.streams.iter().find(|stream| stream.name == name)
    }

    /// Puts v = 0 at the top. A mesh with no texture coordinates gets zeros.
    pub fn flip_texcoords(&mut self) {
        for stream in self.streams.iter_mut().filter(|stream| stream.name.starts_with("texcoord")) {
            for v in stream.values.iter_mut().skip(1).step_by(2) {
                *v = 1.0 - *v;
            }
        }
        if self.stream("texcoord0").is_none() {
            self.streams.push(Stream::new("texcoord0", vec![[0.0; 2]; self.vectors("position").len()]));
        }
    }

    /// Makes sure of `normal`, and if asked of `tangent` and `a_bitangent`, where v = 0 is at the top.
    pub fn complete_normals(&mut self, with_tangents: bool) {
        let positions = self.vectors("position");
        if self.stream("normal").is_none() {
            let normals = self
                .gather(positions.len(), |[a, b, c]| (positions[b] - positions[a]).cross(positions[c] - positions[a]));
            self.streams
                .push(Stream::new("normal", normals.into_iter().map(|normal| normal.normalize_or(Vec3::Z).to_array())));
        }
        if !with_tangents {
            return;
        }
        let normals = self.vectors("normal");
        if self.stream("tangent").is_none() {
            let tangents = self.tangents(&positions, &normals);
            self.streams.push(Stream::new("tangent", tangents));
        }
        let tangents = self.stream("tangent").into_iter().flat_map(|stream| stream.values.as_chunks().0);
        let bitangents = normals
            .iter()
            .zip(tangents)
            .map(|(normal, &[x, y, z, side])| (normal.cross(Vec3::new(x, y, z)) * side).to_array());
        self.streams.push(Stream::new("a_bitangent", bitangents.collect::<Vec<_>>()));
    }

    /// The way in which u grows, with the side on which the picture's top lies.
    fn tangents(&self, positions: &[Vec3], normals: &[Vec3]) -> Vec<[f32; 4]> {
        let uvs: Vec<Vec2> = self.vectors("texcoord0").into_iter().map(|uv| Vec2::new(uv.x, -uv.y)).collect();
        let gradient = |axis: usize| {
            self.gather(positions.len().min(uvs.len()), |[a, b, c]| {
                let first = uvs[b] - uvs[a];
                let second = uvs[c] - uvs[a];
                let along =
                    (positions[b] - positions[a]) * second[1 - axis] - (positions[c] - positions[a]) * first[1 - axis];
                along * first.perp_dot(second).signum() * if axis == 0 { 1.0 } else { -1.0 }
            })
        };
        let tangent = |((normal, across), up): ((&Vec3, Vec3), Vec3)| {
            let tangent = (across - *normal * normal.dot(across)).normalize_or(Vec3::X);
            tangent.extend(normal.cross(tangent).dot(up).signum()).to_array()
        };
        normals.iter().zip(gradient(0)).zip(gradient(1)).map(tangent).collect()
    }

    /// Returns, for each vertex, the sum of `of_triangle` over the triangles that meet there.
    fn gather(&self, vertices: usize, of_triangle: impl Fn([usize; 3]) -> Vec3) -> Vec<Vec3> {
        let mut sums = vec![Vec3::ZERO; vertices];
        for corners in self.indices.as_chunks().0.iter().map(|corners: &[u32; 3]| corners.map(|index| index as usize)) {
            let value = of_triangle(corners);
            for corner in corners {
                sums[corner] += value;
            }
        }
        sums
    }

    fn vectors(&self, name: &str) -> Vec<Vec3> {
        let vertices = self.stream(name).into_iter().flat_map(|stream| stream.values.chunks_exact(stream.components));
        vertices
            .map(|vertex| Vec3::from_array([0, 1, 2].map(|axis| vertex.get(axis).copied().unwrap_or(0.0))))
            .collect()
    }
}
