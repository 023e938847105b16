//! glTF meshes in their rest pose.

use base64::Engine;
use glam::Mat4;
use gltf::accessor::{DataType, Dimensions};
use gltf::mesh::Mode;
use gltf::{Accessor, Gltf, Node, Primitive, Semantic};

use super::{Geometry, Stream};
use crate::{FileRef, Files, Location, Result, paths};

/// The document, and the bytes of its buffers.
pub(super) fn open(files: &Files, file: FileRef) -> Result<(gltf::Document, Vec<Vec<u8>>)> {
    let invalid = |error: gltf::Error| file.error(format!("this is not valid glTF: {error}"));
    let Gltf { document, mut blob } = Gltf::from_slice_without_validation(&files.bytes(file)?).map_err(invalid)?;
    // Extensions are about materials and lights, which come from the project and not from here.
    let mut json = document.into_json();
    json.extensions_required.retain(|name| name.contains("compression") || name.contains("quantization"));
    let accessors = json.accessors.len();
    let mut attributes = json.meshes.iter().flat_map(|mesh| &mesh.primitives).flat_map(|part| part.attributes.values());
    if attributes.any(|accessor| accessor.value() >= accessors) {
        return Err(file.error("a mesh names an accessor that the file does not have"));
    }
    let document = gltf::Document::from_json(json).map_err(invalid)?;

    let buffer = |buffer: gltf::Buffer| match buffer.source() {
        gltf::buffer::Source::Bin => blob.take().ok_or_else(|| file.error("the binary chunk is missing")),
        gltf::buffer::Source::Uri(uri) => read_uri(files, file, uri),
    };
    let buffers = document.buffers().map(buffer).collect::<Result<_>>()?;
    Ok((document, buffers))
}

pub fn load(files: &Files, file: FileRef) -> Result<Vec<Geometry>> {
    let (document, buffers) = open(files, file)?;
    let scene = document.default_scene().or(document.scenes().next());
    let mut pending: Vec<(Node, Mat4)> =
        scene.iter().flat_map(|scene| scene.nodes()).map(|node| (node, Mat4::IDENTITY)).collect();
    pending.reverse();
    let (mut parts, mut visited) = (Vec::new(), vec![false; document.nodes().len()]);
    while let Some((node, parent)) = pending.pop() {
        if std::mem::replace(&mut visited[node.index()], true) {
            return Err(file.error(format!("node {} has two parents, or is its own ancestor", node.index())));
        }
        let transform = parent * Mat4::from_cols_array_2d(&node.transform().matrix());
        for primitive in node.mesh().iter().flat_map(|mesh| mesh.primitives()) {
            let (streams, indices) = read_primitive(&primitive, &buffers).map_err(|why| file.error(why))?;
            parts.push(Geometry {
                name: node.name().unwrap_or_default().into(),
                material_slot: primitive.material().name().unwrap_or("default").into(),
                surface: primitive.material().index(),
                // A skinned mesh is placed by its joints alone.
                transform: if node.skin().is_some() { Mat4::IDENTITY } else { transform },
                streams,
                indices,
            });
        }
        pending.extend(node.children().map(|child| (child, transform)).collect::<Vec<_>>().into_iter().rev());
    }
    Ok(parts)
}

pub(super) fn read_uri(files: &Files, file: FileRef, uri: &str) -> Result<Vec<u8>> {
    if let Some((_, data)) = uri.strip_prefix("data:").and_then(|rest| rest.split_once(";base64,")) {
        let decoded = base64::engine::general_purpose::STANDARD.decode(data);
        return decoded.map_err(|error| file.error(format!("an embedded buffer is damaged: {error}")));
    }
    let path = paths::resolve(&file.path, &percent_encoding::percent_decode_str(uri).decode_utf8_lossy());
    let path = path.ok_or_else(|| file.error(format!("{uri} is outside the project")))?;
    Ok(files.bytes(FileRef::new(&path, Some(Location::new(file.path, 0))))?.into_owned())
}

fn read_primitive(primitive: &Primitive, buffers: &[Vec<u8>]) -> Result<(Vec<Stream>, Vec<u32>), String> {
    check_accessors(primitive)?;
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(Vec::as_slice));
    let positions =
        Stream::new("position", reader.read_positions().ok_or("a mesh's positions are missing or cut short")?);
    let indices: Vec<u32> = match primitive.indices() {
        Some(_) => reader.read_indices().ok_or("a mesh's indices are cut short")?.into_u32().collect(),
        None => (0..positions.vertex_count() as u32).collect(),
    };
    let texcoords =
        |set, name| Some(Stream::new(name, reader.read_tex_coords(set)?.into_f32().map(|[u, v]| [u, 1.0 - v])));
    let streams = [
        Some(positions),
        reader.read_normals().map(|normals| Stream::new("normal", normals)),
        reader.read_tangents().map(|tangents| Stream::new("tangent", tangents)),
        reader.read_colors(0).map(|colors| Stream::new("color", colors.into_rgba_f32())),
        texcoords(0, "texcoord0"),
        texcoords(1, "texcoord1"),
    ];
    let corners = (2..indices.len()).map(|last| (last, [indices[last - 2], indices[last - 1], indices[last]]));
    let triangles = match primitive.mode() {
        Mode::Triangles => indices.clone(),
        Mode::TriangleStrip => {
            corners.flat_map(|(last, [a, b, c])| if last % 2 == 0 { [a, b, c] } else { [b, a, c] }).collect()
        }
        Mode::TriangleFan => corners.flat_map(|(_, [_, b, c])| [indices[0], b, c]).collect(),
        mode => return Err(format!("a model is made of triangles, and this one has {mode:?}")),
    };
    Ok((streams.into_iter().flatten().collect(), triangles))
}

/// The `gltf` crate's readers panic on accessors of a shape that the specification forbids.
fn check_accessors(primitive: &Primitive) -> Result<(), String> {
    use DataType::{F32, U8, U16, U32};
    use Dimensions::{Scalar, Vec2, Vec3, Vec4};
    let check = |what: &dyn std::fmt::Debug, accessor: Accessor, shapes: &[Dimensions], types: &[DataType]| {
        let fits = |view: gltf::buffer::View| {
            let stride = view.stride().unwrap_or(accessor.size());
            let bounded =
                accessor.count().max(accessor.offset()).max(view.offset()).max(view.length()) <= u32::MAX as usize;
            stride >= accessor.size() && bounded
        };
        let valid = shapes.contains(&accessor.dimensions())
            && types.contains(&accessor.data_type())
            && accessor.count() > 0
            && accessor.view().is_some_and(fits)
            && accessor.sparse().is_none_or(|sparse| (1..=accessor.count()).contains(&sparse.count()));
        valid.then_some(()).ok_or_else(|| format!("accessor {} cannot hold a mesh's {what:?}", accessor.index()))
    };
    for (semantic, accessor) in primitive.attributes() {
        match semantic {
            Semantic::Positions | Semantic::Normals => check(&semantic, accessor, &[Vec3], &[F32])?,
            Semantic::Tangents => check(&semantic, accessor, &[Vec4], &[F32])?,
            Semantic::Colors(_) => check(&semantic, accessor, &[Vec3, Vec4], &[F32, U8, U16])?,
            Semantic::TexCoords(_) => check(&semantic, accessor, &[Vec2], &[F32, U8, U16])?,
            _ => {}
        }
    }
    primitive.indices().map_or(Ok(()), |accessor| check(&format_args!("indices"), accessor, &[Scalar], &[U8, U16, U32]))
}
