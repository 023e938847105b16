//! Vertices: glTF, Collada and `.buffer` files.

mod buffer;
mod collada;
mod gltf;
mod normals;
mod surface;

pub use buffer::load_buffer;
use glam::Mat4;
pub use surface::{Surface, load_surfaces};
use ustr::Ustr;

use crate::{FileRef, Files, Result, paths};

/// One attribute of every vertex.
#[derive(Clone, Debug, PartialEq)]
pub struct Stream {
    pub name: Ustr,
    pub components: usize,
    pub values: Vec<f32>,
}

impl Stream {
    pub fn new<const N: usize>(name: &str, vertices: impl IntoIterator<Item = [f32; N]>) -> Self {
        Self { name: name.into(), components: N, values: vertices.into_iter().flatten().collect() }
    }

    pub fn vertex_count(&self) -> usize {
        self.values.len() / self.components
    }
}

/// The triangles of a mesh file that share a node and a material.
#[derive(Clone, Debug)]
pub struct Geometry {
    pub name: Ustr,
    pub material_slot: Ustr,
    /// Into the file's own materials.
    pub surface: Option<usize>,
    /// From its node to the model.
    pub transform: Mat4,
    /// `position`, and any of `normal`, `tangent`, `color`, `texcoord0` and `texcoord1`, with v = 0 at the bottom.
    pub streams: Vec<Stream>,
    pub indices: Vec<u32>,
}

pub fn load_model(files: &Files, file: FileRef) -> Result<Vec<Geometry>> {
    let parts = match paths::extension(&file.path).to_ascii_lowercase().as_str() {
        "gltf" | "glb" => gltf::load(files, file)?,
        // The built-in meshes are glTF under their old names too.
        "dae" if files.bytes(file)?.starts_with(b"{") => gltf::load(files, file)?,
        "dae" => collada::load(file, &files.text(file)?)?,
        _ => return Err(file.misnamed(format!("{} is not a .gltf, .glb or .dae file", file.path))),
    };
    for part in &parts {
        let vertices = part.streams.iter().map(Stream::vertex_count).min().unwrap_or(0);
        if let Some(index) = part.indices.iter().find(|&&index| index as usize >= vertices) {
            return Err(file.error(format!("mesh \"{}\" uses vertex {index}, and has only {vertices}", part.name)));
        }
    }
    Ok(parts)
}
