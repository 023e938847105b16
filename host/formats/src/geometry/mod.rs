//! Vertices: glTF, Collada and `.buffer` files.

mod accessor;
mod buffer;
mod collada;
mod collada_rig;
mod gltf;
mod normals;
mod pbr;
mod rig;
mod surface;
mod unused;

pub use buffer::load_buffer;
use footlight_base::{Code, FileRef, Result, paths};
use glam::{Mat4, Vec3};
pub use pbr::PbrMaterials;
pub use rig::{Channel, Clip, Joint, Rig, RigNode, Track};
pub use surface::{Surface, load_surfaces};
use ustr::Ustr;

use crate::files::Files;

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
    /// This is an index into the file's own materials.
    pub surface: Option<usize>,
    /// The transform goes from the mesh's node to the model.
    pub transform: Mat4,
    /// This is an index into the rig's nodes, or `None` where no node moves the mesh as a whole.
    pub node: Option<usize>,
    /// `position`, and any of `normal`, `tangent`, `color`, `bone_indices`, `bone_weights`, `texcoord0` and
    /// `texcoord1`, with v = 0 at the bottom.
    pub streams: Vec<Stream>,
    pub indices: Vec<u32>,
    pub morph_targets: Vec<MorphTarget>,
}

impl Geometry {
    /// Returns a skinned mesh's streams as its joints bend them at rest, unless that is the pose it was bound in.
    pub fn streams_at_rest(&self, rig: &Rig) -> Option<Vec<Stream>> {
        let stream = |name| {
            self.streams.iter().find(|stream| stream.name == name).map(|stream| stream.values.as_chunks::<4>().0)
        };
        let (joints, weights) = stream("bone_indices").zip(stream("bone_weights"))?;
        let placed = rig.at_rest();
        let matrices: Vec<Mat4> =
            rig.joints.iter().map(|joint| (placed[joint.node] * joint.inverse_bind).into()).collect();
        if matrices.iter().all(|matrix| matrix.abs_diff_eq(Mat4::IDENTITY, 1e-4)) {
            return None;
        }
        let mut streams = self.streams.clone();
        for Stream { name, components, values } in &mut streams {
            let w = match name.as_str() {
                "position" => 1.0,
                "normal" | "tangent" => 0.0,
                _ => continue,
            };
            for (vertex, (joints, weights)) in values.chunks_exact_mut(*components).zip(joints.iter().zip(weights)) {
                let weighed =
                    |index: usize| matrices.get(joints[index] as usize).copied().unwrap_or_default() * weights[index];
                let bent = ((0..4).map(weighed).sum::<Mat4>() * Vec3::from_slice(vertex).extend(w)).truncate();
                if w == 0.0 { bent.normalize_or_zero() } else { bent }.write_to_slice(vertex);
            }
        }
        Some(streams)
    }
}

#[derive(Clone, Debug)]
pub struct MorphTarget {
    /// The target adds these to each vertex's position, normal and tangent, in threes. A stream that it leaves alone is
    /// empty.
    pub changes: [Vec<f32>; 3],
    /// The target has this weight while no animation sets one.
    pub weight: f32,
}

#[derive(Clone, Debug, Default)]
pub struct MeshFile {
    pub parts: Vec<Geometry>,
    pub rig: Rig,
}

impl MeshFile {
    /// Returns the middle of the box around the origins of the nodes that have meshes.
    pub fn center(&self) -> Vec3 {
        let placed = self.rig.at_rest();
        let origins = self.parts.iter().filter_map(|part| Some([Vec3::from(placed[part.node?].translation); 2]));
        let bounds = origins.reduce(|[low, high], [origin, _]| [low.min(origin), high.max(origin)]);
        bounds.map_or(Vec3::ZERO, |[low, high]| low.midpoint(high))
    }

    /// Moves the scene so that its centre is the origin, as Defold's build did before 1.13.
    pub fn recenter(&mut self) {
        let center = self.center();
        for root in self.rig.nodes.iter_mut().filter(|node| node.parent.is_none()) {
            root.rest.position -= center;
        }
        for part in &mut self.parts {
            part.transform = Mat4::from_translation(-center) * part.transform;
        }
    }
}

pub fn load_model(files: &Files, file: FileRef) -> Result<MeshFile> {
    let loaded = match paths::extension(&file.path).to_ascii_lowercase().as_str() {
        "gltf" | "glb" => gltf::load(files, file)?,
        // The built-in meshes are glTF under their old names too.
        "dae" if files.bytes(file)?.starts_with(b"{") => gltf::load(files, file)?,
        "dae" => collada::load(file, &files.text(file)?)?,
        _ => return Err(file.misnamed(Code::WrongFileType, format!("{} is not a .gltf, .glb or .dae file", file.path))),
    };
    for part in &loaded.parts {
        let vertices = part.streams.iter().map(Stream::vertex_count).min().unwrap_or(0);
        if let Some(index) = part.indices.iter().find(|&&index| index as usize >= vertices) {
            return Err(file.invalid(format!("mesh \"{}\" uses vertex {index}, and has only {vertices}", part.name)));
        }
    }
    Ok(loaded)
}

/// The animations of a mesh file or of an `.animationset`, for the nodes of `rig`.
///
/// A file's first animation also goes by the file's name, with the names of the sets within sets before it.
pub fn load_clips(files: &Files, file: FileRef, rig: &Rig) -> Result<Vec<Clip>> {
    let mut clips = Vec::new();
    let mut pending = vec![(file, String::new())];
    let mut sets = Vec::new();
    while let Some((file, prefix)) = pending.pop() {
        let stem = paths::stem(&file.path);
        if paths::extension(&file.path) != "animationset" {
            let source = load_model(files, file)?.rig;
            let own = source.clips.iter().map(|clip| rig.adopt(&source, clip));
            clips.extend(own.clone().take(1).map(|clip| Clip { name: format!("{prefix}{stem}").into(), ..clip }));
            clips.extend(own);
        } else if sets.contains(&file.path) {
            return Err(
                file.misnamed(Code::CircularReference, format!("{} is listed twice, or within itself", file.path))
            );
        } else {
            let prefix = if sets.is_empty() { prefix } else { format!("{prefix}{stem}/") };
            let listed = files.message(file)?.blocks("animations", |entry| entry.required_file("animation"))?;
            pending.extend(listed.into_iter().rev().map(|file| (file, prefix.clone())));
            sets.push(file.path);
        }
    }
    Ok(clips)
}
