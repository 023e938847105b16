//! glTF meshes, skins and animations.

use base64::Engine;
use footlight_base::{FileRef, Limit, Location, Result, paths};
use glam::{Affine3A, Mat4, Quat};
use gltf::Glb;
use gltf::animation::{Interpolation, Property};
use gltf::json::validation::Checked;
use gltf::mesh::Mode;
use gltf::{Node, Primitive, Semantic};
use std::borrow::Cow;

use super::accessor::{read, read_floats};
use super::rig::{Channel, Clip, Joint, Rig, RigNode, Track};
use super::unused::read_used;
use super::{Geometry, MeshFile, MorphTarget, Stream};
use crate::collection::Pose;
use crate::files::Files;

/// The document, and the bytes of its buffers.
pub(super) fn open(files: &Files, file: FileRef) -> Result<(gltf::Document, Vec<Vec<u8>>)> {
    let invalid = |error: gltf::Error| file.invalid(format!("this is not valid glTF: {error}"));
    let bytes = files.bytes(file)?;
    // The crate takes the header's 12 bytes from the stated length without looking.
    if matches!(&bytes[..], [b'g', b'l', b'T', b'F', _, _, _, _, ..12, 0, 0, 0, ..]) {
        return Err(file.invalid("this is not valid glTF: it says that it is shorter than its header"));
    }
    let (text, mut blob) = match bytes.starts_with(b"glTF") {
        true => Glb::from_slice(&bytes).map(|glb| (glb.json, glb.bin.map(Cow::into_owned))).map_err(invalid)?,
        false => (Cow::Borrowed(&bytes[..]), None),
    };
    let json = read_used(&text).map_err(|error| invalid(gltf::Error::Deserialize(error)))?;
    let accessors = json.accessors.len();
    let mut attributes = json.meshes.iter().flat_map(|mesh| &mesh.primitives).flat_map(|part| part.attributes.values());
    if attributes.any(|accessor| accessor.value() >= accessors) {
        return Err(file.invalid("a mesh names an accessor that the file does not have"));
    }
    // The crate's validation leaves these out, and its accessors then panic.
    let targets = json.animations.iter().flat_map(|animation| &animation.channels).map(|channel| &channel.target);
    if targets.clone().any(|target| target.node.value() >= json.nodes.len() || target.path == Checked::Invalid) {
        return Err(file.invalid("an animation moves a node or a property that the file does not have"));
    }
    let document = gltf::Document::from_json(json).map_err(invalid)?;
    // An accessor with no data may claim any length.
    let bytes_of = |accessor: gltf::Accessor| {
        accessor.count().saturating_mul(accessor.dimensions().multiplicity() * size_of::<f64>())
    };
    let unpacked = document.accessors().map(bytes_of).fold(0, usize::saturating_add);
    files
        .limits
        .check_bytes(Limit::FileMib, unpacked, "its size once it is unpacked")
        .map_err(|error| file.blame(error))?;

    let buffer = |buffer: gltf::Buffer| match buffer.source() {
        gltf::buffer::Source::Bin => blob.take().ok_or_else(|| file.invalid("the binary chunk is missing")),
        gltf::buffer::Source::Uri(uri) => read_uri(files, file, uri),
    };
    let buffers = document.buffers().map(buffer).collect::<Result<_>>()?;
    Ok((document, buffers))
}

pub fn load(files: &Files, file: FileRef) -> Result<MeshFile> {
    let (document, buffers) = open(files, file)?;
    read_scene(&document, &buffers).map_err(|why| file.invalid(why))
}

fn read_scene(document: &gltf::Document, buffers: &[Vec<u8>]) -> Result<MeshFile, String> {
    let scene = document.default_scene().or(document.scenes().next());
    let mut pending: Vec<_> = scene.iter().flat_map(|scene| scene.nodes()).map(|node| (node, None)).collect();
    pending.reverse();
    // By the file's number for each node, its place in the rig.
    let mut places: Vec<Option<usize>> = vec![None; document.nodes().len()];
    let mut rig = Rig::default();
    let mut nodes = Vec::<Node>::new();
    while let Some((node, parent)) = pending.pop() {
        if places[node.index()].replace(nodes.len()).is_some() {
            return Err(format!("node {} has two parents, or is its own ancestor", node.index()));
        }
        let (position, rotation, scale) = node.transform().decomposed();
        let rest = Pose { position: position.into(), rotation: Quat::from_array(rotation), scale: scale.into() };
        let name = node.name().map_or_else(|| format!("node_{}", node.index()), str::to_owned).into();
        rig.nodes.push(RigNode { name, parent, rest });
        pending.extend(node.children().map(|child| (child, Some(nodes.len()))).collect::<Vec<_>>().into_iter().rev());
        nodes.push(node);
    }
    let placed = rig.at_rest();
    let first_joints = read_skins(document, buffers, &places, &mut rig)?;
    rig.clips = document.animations().map(|clip| read_clip(&clip, buffers, &places)).collect::<Result<_, _>>()?;

    let mut parts = Vec::new();
    for (index, node) in nodes.iter().enumerate() {
        let Some(mesh) = node.mesh() else { continue };
        let first_joint = node.skin().map(|skin| first_joints[skin.index()]);
        let weights = node.weights().or(mesh.weights());
        for primitive in mesh.primitives() {
            let streams = read_streams(&primitive, buffers, first_joint)?;
            let mut indices = read_triangles(&primitive, buffers, streams[0].vertex_count())?;
            // The specification has a mirrored node's faces wind the other way.
            if first_joint.is_none() && placed[index].matrix3.determinant() < 0.0 {
                for [_, second, third] in indices.as_chunks_mut().0 {
                    std::mem::swap(second, third);
                }
            }
            parts.push(Geometry {
                name: rig.nodes[index].name,
                material_slot: primitive.material().name().unwrap_or("default").into(),
                surface: primitive.material().index(),
                // A skinned mesh is placed by its joints alone.
                transform: if first_joint.is_some() { Mat4::IDENTITY } else { placed[index].into() },
                node: Some(index),
                indices,
                morph_targets: read_morph_targets(&primitive, buffers, weights.unwrap_or_default())?,
                streams,
            });
        }
    }
    Ok(MeshFile { parts, rig })
}

/// Puts the joints of all skins in one list, and returns where those of each start.
fn read_skins(
    document: &gltf::Document,
    buffers: &[Vec<u8>],
    places: &[Option<usize>],
    rig: &mut Rig,
) -> Result<Vec<usize>, String> {
    let read_skin = |skin: gltf::Skin| {
        let first = rig.joints.len();
        let is_used =
            |node: Node| places[node.index()].is_some() && node.skin().is_some_and(|used| used.index() == skin.index());
        if skin.joints().any(|joint| places[joint.index()].is_none()) && !document.nodes().any(is_used) {
            return Ok(first);
        }
        let binds = skin.inverse_bind_matrices();
        let binds = binds.map(|binds| read_floats(&binds, buffers, &[16])).transpose()?.unwrap_or_default();
        for (index, joint) in skin.joints().enumerate() {
            let node =
                places[joint.index()].ok_or_else(|| format!("the joint {} is not in the scene", joint.index()))?;
            let bind = binds.as_chunks().0.get(index).map_or(Mat4::IDENTITY, Mat4::from_cols_array);
            rig.joints.push(Joint { node, inverse_bind: Affine3A::from_mat4(bind) });
        }
        Ok(first)
    };
    document.skins().map(read_skin).collect()
}

fn read_clip(animation: &gltf::Animation, buffers: &[Vec<u8>], places: &[Option<usize>]) -> Result<Clip, String> {
    let mut tracks = Vec::new();
    for source in animation.channels() {
        let Some(node) = places[source.target().node().index()] else { continue };
        let (channel, width) = match source.target().property() {
            Property::Translation => (Channel::Position, 3),
            Property::Rotation => (Channel::Rotation, 4),
            Property::Scale => (Channel::Scale, 3),
            Property::MorphTargetWeights => (Channel::Weights, 1),
        };
        let sampler = source.sampler();
        let times = read_floats(&sampler.input(), buffers, &[1])?;
        let mut values = read_floats(&sampler.output(), buffers, &[width])?;
        if sampler.interpolation() == Interpolation::CubicSpline {
            // Each key lies between its two tangents, which are passed over.
            let key_width = (values.len() / 3 / times.len().max(1)).max(1);
            values = values.chunks_exact(key_width).skip(1).step_by(3).flatten().copied().collect();
        }
        tracks.push(Track { node, channel, times, values, is_stepped: sampler.interpolation() == Interpolation::Step });
    }
    let name = animation.name().map_or_else(|| format!("animation_{}", animation.index()), str::to_owned);
    Ok(Clip { name: name.into(), tracks })
}

pub(super) fn read_uri(files: &Files, file: FileRef, uri: &str) -> Result<Vec<u8>> {
    if let Some((_, data)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,")) {
        let decoded = base64::engine::general_purpose::STANDARD.decode(data);
        return decoded.map_err(|error| file.invalid(format!("an embedded buffer is damaged: {error}")));
    }
    let path = paths::resolve(&file.path, &percent_encoding::percent_decode_str(uri).decode_utf8_lossy());
    let path = path.ok_or_else(|| file.invalid(format!("{uri} is outside the project")))?;
    Ok(files.bytes(FileRef::new(&path, Some(Location::new(file.path, 0))))?.into_owned())
}

/// The positions come first.
fn read_streams(primitive: &Primitive, buffers: &[Vec<u8>], first_joint: Option<usize>) -> Result<Vec<Stream>, String> {
    let wanted: [(Semantic, &str, &[usize]); 8] = [
        (Semantic::Positions, "position", &[3]),
        (Semantic::Normals, "normal", &[3]),
        (Semantic::Tangents, "tangent", &[4]),
        (Semantic::Colors(0), "color", &[3, 4]),
        (Semantic::TexCoords(0), "texcoord0", &[2]),
        (Semantic::TexCoords(1), "texcoord1", &[2]),
        (Semantic::Joints(0), "bone_indices", &[4]),
        (Semantic::Weights(0), "bone_weights", &[4]),
    ];
    let mut streams = Vec::new();
    for (semantic, name, widths) in wanted {
        let Some(accessor) = primitive.get(&semantic) else { continue };
        let mut values = read_floats(&accessor, buffers, widths)?;
        match (semantic, first_joint) {
            (Semantic::TexCoords(_), _) => {
                for v in values.iter_mut().skip(1).step_by(2) {
                    *v = 1.0 - *v;
                }
            }
            (Semantic::Joints(_) | Semantic::Weights(_), None) => continue,
            (Semantic::Joints(_), Some(first)) => {
                for joint in values.iter_mut() {
                    *joint += first as f32;
                }
            }
            _ => {}
        }
        streams.push(Stream { name: name.into(), components: accessor.dimensions().multiplicity(), values });
    }
    Ok(streams)
}

fn read_triangles(primitive: &Primitive, buffers: &[Vec<u8>], vertices: usize) -> Result<Vec<u32>, String> {
    let indices: Vec<u32> = match primitive.indices() {
        Some(indices) => read(&indices, buffers, &[1])?.into_iter().map(|index| index as u32).collect(),
        None => (0..vertices as u32).collect(),
    };
    let corners = (2..indices.len()).map(|last| (last, [indices[last - 2], indices[last - 1], indices[last]]));
    Ok(match primitive.mode() {
        Mode::Triangles => indices.clone(),
        Mode::TriangleStrip => {
            corners.flat_map(|(last, [a, b, c])| if last % 2 == 0 { [a, b, c] } else { [b, a, c] }).collect()
        }
        Mode::TriangleFan => corners.flat_map(|(_, [_, b, c])| [indices[0], b, c]).collect(),
        mode => return Err(format!("a model is made of triangles, and this one has {mode:?}")),
    })
}

fn read_morph_targets(primitive: &Primitive, buffers: &[Vec<u8>], weights: &[f32]) -> Result<Vec<MorphTarget>, String> {
    let read_target = |(index, target): (usize, gltf::mesh::MorphTarget)| {
        let [positions, normals, tangents] = [target.positions(), target.normals(), target.tangents()]
            .map(|changes| changes.map_or(Ok(Vec::new()), |changes| read_floats(&changes, buffers, &[3])));
        Ok(MorphTarget {
            changes: [positions?, normals?, tangents?],
            weight: weights.get(index).copied().unwrap_or(0.0),
        })
    };
    primitive.morph_targets().enumerate().map(read_target).collect()
}
