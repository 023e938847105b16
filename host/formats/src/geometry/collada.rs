//! Collada meshes. Like Defold, this reads the first geometry that a node uses.

use std::f32::consts::FRAC_PI_2;
use std::str::FromStr;

use footlight_base::{Code, Diagnostic, FileRef, Location, Result};
use glam::{Mat3, Mat4, Vec3};
use roxmltree::{Document, Node};

use super::collada_rig::Influences;
use super::{Geometry, MeshFile, Stream};

pub fn load(file: FileRef, text: &str) -> Result<MeshFile> {
    let document = Document::parse(text).map_err(|error| {
        Diagnostic::at(
            Location::new(file.path, error.pos().row),
            Code::InvalidFile,
            format!("this is not valid XML: {error}"),
        )
    })?;
    let reader = Reader { file, root: document.root_element() };
    let skin = descendant(reader.root, "skin");
    let instance = descendant(reader.root, "instance_geometry").filter(|_| skin.is_none());
    let geometry = instance.and_then(|instance| reader.linked(instance, "url"));
    let geometry =
        geometry.or(skin.and_then(|skin| reader.linked(skin, "source"))).or(descendant(reader.root, "geometry"));
    let rig = reader.rig()?;
    let influences = reader.influences()?;
    let Some(mesh) = geometry.and_then(|geometry| child(geometry, "mesh")) else {
        return Ok(MeshFile { parts: Vec::new(), rig });
    };

    let mut streams =
        vec![Stream::new::<3>("position", []), Stream::new::<3>("normal", []), Stream::new::<2>("texcoord0", [])];
    if !influences.is_empty() {
        streams.extend(["bone_indices", "bone_weights"].map(|name| Stream::new::<4>(name, [])));
    }
    for faces in mesh.children().filter(|node| ["triangles", "polylist"].contains(&node.tag_name().name())) {
        reader.read_faces(faces, &influences, &mut streams)?;
    }
    // Defold bakes the node into the vertices, so shaders see them in the model's space.
    let placed = instance.and_then(|instance| instance.parent()).or(skin);
    let transform = reader.scene_transform() * placed.map_or(Ok(Mat4::IDENTITY), |node| reader.node_transform(node))?;
    let normal_transform = Mat3::from_mat4(transform).inverse_or_zero().transpose();
    for position in streams[0].values.as_chunks_mut().0 {
        *position = transform.transform_point3(Vec3::from_array(*position)).to_array();
    }
    for normal in streams[1].values.as_chunks_mut().0 {
        *normal = (normal_transform * Vec3::from_array(*normal)).normalize_or_zero().to_array();
    }
    let name = "default".into();
    let indices = (0..streams[0].vertex_count() as u32).collect();
    let part = Geometry {
        surface: None,
        node: None,
        morph_targets: Vec::new(),
        name,
        material_slot: name,
        transform: Mat4::IDENTITY,
        streams,
        indices,
    };
    Ok(MeshFile { parts: vec![part], rig })
}

pub(super) fn child<'a>(node: Node<'a, 'a>, tag: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(tag))
}

pub(super) fn descendant<'a>(node: Node<'a, 'a>, tag: &str) -> Option<Node<'a, 'a>> {
    node.descendants().find(|descendant| descendant.has_tag_name(tag))
}

/// Collada writes each row by row.
pub(super) fn matrices(numbers: &[f32]) -> Vec<Mat4> {
    numbers.as_chunks().0.iter().map(|rows| Mat4::from_cols_array(rows).transpose()).collect()
}

pub(super) fn number_attribute<T: FromStr>(node: Option<Node>, name: &str) -> Option<T> {
    node?.attribute(name)?.trim().parse().ok()
}

pub(super) struct Reader<'a> {
    pub file: FileRef,
    pub root: Node<'a, 'a>,
}

/// One attribute's values, and where its index stands among those of a corner.
struct ColladaInput {
    values: Vec<f32>,
    stride: usize,
    offset: usize,
}

impl<'a> Reader<'a> {
    pub fn error(&self, node: Node, message: &str) -> Diagnostic {
        Diagnostic::at(
            Location::new(self.file.path, node.document().text_pos_at(node.range().start).row),
            Code::InvalidFile,
            message,
        )
    }

    pub fn linked(&self, node: Node, attribute: &str) -> Option<Node<'a, 'a>> {
        let id = node.attribute(attribute)?.trim_start_matches('#');
        self.root.descendants().find(|node| node.attribute("id") == Some(id))
    }

    pub fn numbers<T: FromStr>(&self, node: Option<Node>) -> Result<Vec<T>> {
        let Some(node) = node else { return Ok(Vec::new()) };
        let parse =
            |word: &str| word.parse().map_err(|_| self.error(node, &format!("expected a number, and found {word}")));
        node.text().unwrap_or_default().split_ascii_whitespace().map(parse).collect()
    }

    /// Returns the transform into metres, with y up.
    pub fn scene_transform(&self) -> Mat4 {
        let metres = number_attribute(descendant(self.root, "unit"), "meter").unwrap_or(1.0);
        let upright = match descendant(self.root, "up_axis").and_then(|axis| axis.text()).map(str::trim) {
            Some("Z_UP") => Mat4::from_rotation_x(-FRAC_PI_2),
            Some("X_UP") => Mat4::from_rotation_z(FRAC_PI_2),
            _ => Mat4::IDENTITY,
        };
        upright * Mat4::from_scale(Vec3::splat(metres))
    }

    pub fn node_transform(&self, node: Node) -> Result<Mat4> {
        let rows: Vec<f32> = self.numbers(child(node, "matrix").or(child(node, "bind_shape_matrix")))?;
        Ok(matrices(&rows).pop().unwrap_or_default())
    }

    /// The input of that meaning, from the faces themselves or from the `<vertices>` that they use.
    fn input(&self, faces: Node<'a, 'a>, semantic: &str) -> Result<Option<ColladaInput>> {
        let find = |parent: Node<'a, 'a>, semantic| {
            parent.children().find(|node| node.attribute("semantic") == Some(semantic))
        };
        let shared = find(faces, "VERTEX");
        let (indexed, input) = match find(faces, semantic) {
            Some(own) => (Some(own), Some(own)),
            None => (shared, shared.and_then(|shared| find(self.linked(shared, "source")?, semantic))),
        };
        let Some(source) = input.and_then(|input| self.linked(input, "source")) else { return Ok(None) };
        Ok(Some(ColladaInput {
            values: self.numbers(child(source, "float_array"))?,
            stride: number_attribute::<u8>(descendant(source, "accessor"), "stride").unwrap_or(1).into(),
            offset: number_attribute::<u8>(indexed, "offset").unwrap_or(0).into(),
        }))
    }

    fn read_faces(&self, faces: Node<'a, 'a>, influences: &[Influences], streams: &mut [Stream]) -> Result<()> {
        let offsets = faces.children().filter_map(|input| number_attribute::<u8>(Some(input), "offset"));
        let indices: Vec<u32> = self.numbers(child(faces, "p"))?;
        let corners: Vec<&[u32]> = indices.chunks_exact(usize::from(offsets.max().unwrap_or(0)) + 1).collect();
        let sides = match child(faces, "vcount") {
            Some(counts) => self.numbers(Some(counts))?,
            None => vec![3; corners.len() / 3],
        };
        let mut triangles = Vec::new();
        let mut rest = corners.as_slice();
        for sides in sides {
            let face;
            (face, rest) = rest.split_at_checked(sides).ok_or_else(|| self.error(faces, "these faces lack indices"))?;
            triangles.extend((2..sides).flat_map(|last| [face[0], face[last - 1], face[last]]));
        }

        if let (Some(positions), [_, _, _, joints, weights]) = (self.input(faces, "POSITION")?, &mut *streams) {
            for corner in &triangles {
                let [which, how_much] = influences.get(corner[positions.offset] as usize).copied().unwrap_or_default();
                joints.values.extend(which);
                weights.values.extend(how_much);
            }
        }
        for (stream, semantic) in streams.iter_mut().zip(["POSITION", "NORMAL", "TEXCOORD"]) {
            let Some(input) = self.input(faces, semantic)? else {
                stream.values.resize(stream.values.len() + triangles.len() * stream.components, 0.0);
                continue;
            };
            for corner in &triangles {
                let start = corner[input.offset] as usize * input.stride;
                let values = input.values.get(start..start + stream.components);
                stream.values.extend(values.ok_or_else(|| self.error(faces, "an index here points past its source"))?);
            }
        }
        Ok(())
    }
}
