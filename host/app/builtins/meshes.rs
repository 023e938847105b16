//! The built-in meshes, as glTF. The older `.dae` paths give the same files.

use std::f32::consts::{PI, TAU};

use base64::Engine;
use glam::{Vec2, Vec3};
use serde_json::json;

pub fn generate(path: &str) -> Option<Vec<u8>> {
    let named = |folder, extension| path.strip_prefix(folder)?.strip_suffix(extension);
    let mut mesh = MeshBuilder::default();
    match named("builtins/assets/gltf/", ".gltf").or_else(|| named("builtins/assets/meshes/", ".dae"))? {
        "quad" => mesh.add_square(Vec3::ZERO, Vec3::X, Vec3::Y),
        "quad_2x2" => mesh.add_square(Vec3::ZERO, 2.0 * Vec3::X, 2.0 * Vec3::Y),
        "cube" => {
            let sides = [Vec3::X, Vec3::NEG_Z, Vec3::NEG_X, Vec3::Z].map(|right| (right, Vec3::Y));
            for (right, up) in sides.into_iter().chain([(Vec3::X, Vec3::NEG_Z), (Vec3::X, Vec3::Z)]) {
                mesh.add_square(right.cross(up) / 2.0, right, up);
            }
        }
        "sphere" => mesh.add_grid([32, 16], |uv| {
            let around = Vec2::from_angle(uv.x * TAU);
            let from_below = Vec2::from_angle(uv.y * PI);
            let normal = Vec3::new(-around.y * from_below.y, -from_below.x, -around.x * from_below.y);
            (normal / 2.0, normal)
        }),
        _ => return None,
    }
    Some(mesh.to_gltf())
}

/// Returns a square from -1 to 1 that no frustum culls, because triangles with no area stretch its bounds.
pub fn screen_quad() -> Vec<u8> {
    const FAR: f32 = 1e6;
    let mut mesh = MeshBuilder::default();
    mesh.add_square(Vec3::ZERO, 2.0 * Vec3::X, 2.0 * Vec3::Y);
    for corner in [Vec3::splat(-FAR), Vec3::splat(FAR)] {
        mesh.add_grid([1, 1], |_| (corner, Vec3::Z));
    }
    mesh.to_gltf()
}

#[derive(Default)]
struct MeshBuilder {
    positions: Vec<Vec3>,
    normals: Vec<Vec3>,
    /// The coordinates have v = 0 at the top, as in glTF.
    texcoords: Vec<Vec2>,
    indices: Vec<u32>,
}

impl MeshBuilder {
    fn add_square(&mut self, center: Vec3, right: Vec3, up: Vec3) {
        self.add_grid([1, 1], |uv| (center + right * (uv.x - 0.5) + up * (uv.y - 0.5), right.cross(up).normalize()));
    }

    /// `surface` gives the position and the normal at a fraction of the way across and up.
    fn add_grid(&mut self, [columns, rows]: [u32; 2], surface: impl Fn(Vec2) -> (Vec3, Vec3)) {
        for (row, column) in (0..=rows).flat_map(|row| (0..=columns).map(move |column| (row, column))) {
            if row < rows && column < columns {
                let corner = self.positions.len() as u32;
                let above = columns + 1;
                self.indices.extend([0, 1, above + 1, 0, above + 1, above].map(|offset| corner + offset));
            }
            let uv = Vec2::new(column as f32 / columns as f32, row as f32 / rows as f32);
            let (position, normal) = surface(uv);
            self.positions.push(position);
            self.normals.push(normal);
            self.texcoords.push(uv.with_y(1.0 - uv.y));
        }
    }

    fn to_gltf(&self) -> Vec<u8> {
        const FLOAT: u32 = 5126;
        const UNSIGNED_INT: u32 = 5125;
        let views: [&[u8]; 4] = [
            bytemuck::cast_slice(&self.positions),
            bytemuck::cast_slice(&self.normals),
            bytemuck::cast_slice(&self.texcoords),
            bytemuck::cast_slice(&self.indices),
        ];
        let buffer = |bytes: &[u8]| {
            let data = base64::engine::general_purpose::STANDARD.encode(bytes);
            json!({ "byteLength": bytes.len(), "uri": format!("data:application/octet-stream;base64,{data}") })
        };
        let count = self.positions.len();
        let extent = self.positions.iter().fold(Vec3::ZERO, |max, &point| max.max(point));
        let document = json!({
            "asset": { "version": "2.0" },
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2 }, "indices": 3 }] }],
            "buffers": views.map(buffer),
            "bufferViews": ([0, 1, 2, 3].map(|index| json!({ "buffer": index, "byteLength": views[index].len() }))),
            "accessors": [
                {
                    "bufferView": 0, "componentType": FLOAT, "type": "VEC3", "count": count,
                    "min": (-extent).to_array(), "max": extent.to_array(),
                },
                { "bufferView": 1, "componentType": FLOAT, "type": "VEC3", "count": count },
                { "bufferView": 2, "componentType": FLOAT, "type": "VEC2", "count": count },
                { "bufferView": 3, "componentType": UNSIGNED_INT, "type": "SCALAR", "count": self.indices.len() },
            ],
        });
        document.to_string().into_bytes()
    }
}
