use std::cell::OnceCell;
use std::rc::Rc;

use footlight_gpu::{Buffer, Primitive};
use glam::{Affine3A, Vec2, Vec3, Vec3A, Vec4};
use ustr::Ustr;

use super::own_space::{DOWN, Pieces, RIGHT};

/// Where one attribute lies in a vertex, counted in floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MeshAttribute {
    pub name: Ustr,
    pub offset: usize,
    pub components: usize,
}

/// What a vertex holds. The standard names are `position`, `normal`, `tangent`, `color` and `texcoord0` on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    attributes: Vec<MeshAttribute>,
    stride: usize,
    /// These attributes change when the mesh is placed in the world on the CPU.
    pub(crate) position: Option<MeshAttribute>,
    pub(crate) normal: Option<MeshAttribute>,
    pub(crate) tangent: Option<MeshAttribute>,
    pub(crate) axes: Option<[MeshAttribute; 2]>,
    /// Whether a vertex is a position of three numbers, and two more that do not change.
    pub(crate) is_plain: bool,
}

impl Layout {
    /// Makes a layout from each attribute's name and number of components.
    pub fn new<N: Into<Ustr>>(attributes: impl IntoIterator<Item = (N, usize)>) -> Self {
        let mut layout = Self {
            attributes: Vec::new(),
            stride: 0,
            position: None,
            normal: None,
            tangent: None,
            axes: None,
            is_plain: false,
        };
        for (name, components) in attributes {
            layout.attributes.push(MeshAttribute { name: name.into(), offset: layout.stride, components });
            layout.stride += components;
        }
        layout.tangent = layout.attribute("tangent".into());
        layout.axes = layout.attribute(RIGHT.into()).zip(layout.attribute(DOWN.into())).map(Into::into);
        layout.with_spatial("position".into(), "normal".into())
    }

    /// Says which attributes are the position and the normal, where they have names of their own.
    pub fn with_spatial(mut self, position: Ustr, normal: Ustr) -> Self {
        self.position = self.attribute(position).or(self.position);
        self.normal = self.attribute(normal).or(self.normal);
        let starts_with_position =
            self.position.is_some_and(|position| (position.offset, position.components) == (0, 3));
        self.is_plain = starts_with_position && self.stride == 5 && self.normal.or(self.tangent).is_none();
        self
    }

    pub(super) fn extended<'a>(&self, more: impl Iterator<Item = (&'a str, usize)>) -> Self {
        let own = self.attributes.iter().map(|attribute| (attribute.name.as_str(), attribute.components));
        Self { position: self.position, normal: self.normal, ..Self::new(own.chain(more)) }
    }

    pub fn attribute(&self, name: Ustr) -> Option<MeshAttribute> {
        self.attributes.iter().find(|attribute| attribute.name == name).copied()
    }

    pub fn stride(&self) -> usize {
        self.stride
    }
}

/// An axis-aligned box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box round this one, once it is transformed.
    pub fn transformed(&self, matrix: &Affine3A) -> Self {
        let center = matrix.transform_point3(self.center());
        let reach = matrix.matrix3.abs() * self.half_size();
        Self { min: center - reach, max: center + reach }
    }

    #[inline]
    pub fn center(&self) -> Vec3 {
        (self.min + self.max) / 2.0
    }

    pub fn half_size(&self) -> Vec3 {
        (self.max - self.min) / 2.0
    }
}

/// Four vertices at z = 0 with one texture coordinate each, as a sprite has, laid out for vector instructions.
#[derive(Debug)]
pub(crate) struct FlatQuad([(Vec3A, Vec3A, [f32; 2]); 4]);

impl FlatQuad {
    pub const STRIDE: usize = 5;
    pub const FLOATS: usize = 4 * Self::STRIDE;

    fn of(layout: &Layout, vertices: &[f32]) -> Option<Self> {
        let corners: &[[f32; 5]; 4] = vertices.as_chunks().0.try_into().ok().filter(|_| layout.is_plain)?;
        let is_flat = corners.iter().all(|corner| corner[2] == 0.0);
        is_flat.then(|| Self(corners.map(|[x, y, _, u, v]| (Vec3A::splat(x), Vec3A::splat(y), [u, v]))))
    }

    /// Writes its vertices as they lie on these axes.
    #[inline(always)]
    pub fn place(&self, [x_axis, y_axis, origin]: [Vec3A; 3], floats: &mut [f32; Self::FLOATS]) {
        for (placed, (x, y, texcoord)) in floats.as_chunks_mut::<5>().0.iter_mut().zip(&self.0) {
            // One store writes the position, and the next writes over the spare fourth number.
            bytemuck::cast::<_, Vec4>(x_axis * *x + y_axis * *y + origin).write_to_slice(placed);
            placed[3..].copy_from_slice(texcoord);
        }
    }
}

/// Vertices, and the order in which they are joined. It does not change once made.
#[derive(Debug)]
pub struct Mesh {
    pub(crate) layout: Rc<Layout>,
    pub(crate) vertices: Rc<Buffer<f32>>,
    pub(crate) indices: Rc<Buffer<u32>>,
    pub(crate) primitive: Primitive,
    /// A mesh without positions has no bounds.
    pub bounds: Option<Bounds>,
    /// Whether each of its vertices has a z, and that is 0.
    pub(crate) is_flat: bool,
    /// Whether it is flat and fills its bounds, with any texture spread evenly over them.
    pub(crate) is_rectangle: bool,
    pub(crate) quad: Option<Box<FlatQuad>>,
    pub(crate) pieces: Pieces,
    pub(super) with_own_space: OnceCell<Rc<Mesh>>,
}

impl Mesh {
    /// The indices of two triangles over four corners that go round the quad.
    pub const QUAD: [u32; 6] = [0, 1, 2, 0, 2, 3];

    /// `vertices` are interleaved as `layout` says.
    ///
    /// # Panics
    /// If an index is past the last vertex, which the driver would read out of bounds.
    pub fn new(layout: Rc<Layout>, mut vertices: Vec<f32>, mut indices: Vec<u32>, primitive: Primitive) -> Rc<Self> {
        let count = vertices.len().checked_div(layout.stride).unwrap_or(0);
        assert!(indices.iter().all(|&index| (index as usize) < count), "an index is past the mesh's last vertex");
        // A stray index would shift every primitive that is merged after it.
        let corners = match primitive {
            Primitive::Triangles => 3,
            Primitive::Lines => 2,
            Primitive::TriangleStrip => 1,
        };
        indices.truncate(indices.len() / corners * corners);
        vertices.truncate(count * layout.stride);
        let bounds = layout.position.and_then(|position| {
            let points = vertices.chunks_exact(layout.stride).map(|vertex| position.read(vertex));
            points.map(|point| Bounds { min: point, max: point }).reduce(Bounds::union)
        });
        let is_flat = layout.position.is_some_and(|position| position.components >= 3)
            && bounds.is_some_and(|bounds| bounds.min.z == 0.0 && bounds.max.z == 0.0);
        let is_rectangle = primitive == Primitive::Triangles
            && bounds.is_some_and(|bounds| is_rectangle(&layout, &vertices, &indices, bounds));
        Rc::new(Self {
            quad: FlatQuad::of(&layout, &vertices).map(Box::new),
            layout,
            vertices: Buffer::new(vertices),
            indices: Buffer::new(indices),
            primitive,
            bounds,
            is_flat,
            is_rectangle,
            pieces: Pieces::None,
            with_own_space: OnceCell::new(),
        })
    }

    /// Four-cornered faces, each with its corners in order around it.
    pub fn quads(layout: Rc<Layout>, vertices: Vec<f32>) -> Rc<Self> {
        let count = vertices.len().checked_div(layout.stride * 4).unwrap_or(0) as u32;
        let indices = (0..count).flat_map(|quad| Self::QUAD.map(|corner| quad * 4 + corner)).collect();
        Self::new(layout, vertices, indices, Primitive::Triangles)
    }

    /// A rectangle from `origin`, in a space with y down, as a grid of `points` across and down.
    /// It has `position`, and `texcoord0` from 0 to 1. Each cell splits from its top left to its bottom right.
    pub fn grid(origin: Vec2, size: Vec2, points: [u32; 2]) -> Rc<Self> {
        thread_local!(static LAYOUT: Rc<Layout> = Layout::new([("position", 3), ("texcoord0", 2)]).into());
        let [columns, rows] = points.map(|count| count.max(2));
        let mut vertices = Vec::new();
        let mut indices = Vec::new();
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let uv = Vec2::new(column as f32 / (columns - 1) as f32, row as f32 / (rows - 1) as f32);
            let position = origin + uv * size;
            vertices.extend([position.x, position.y, 0.0, uv.x, uv.y]);
            if row + 1 < rows && column + 1 < columns {
                indices.extend([0, columns, columns + 1, 0, columns + 1, 1].map(|step| row * columns + column + step));
            }
        }
        Self::new(LAYOUT.with(Rc::clone), vertices, indices, Primitive::Triangles)
    }

    /// A copy with each vertex edited. It keeps this one's bounds.
    pub fn with_vertices(&self, mut edit: impl FnMut(&mut [f32])) -> Rc<Self> {
        let mut vertices = self.vertices.items().to_vec();
        for vertex in vertices.chunks_exact_mut(self.layout.stride.max(1)) {
            edit(vertex);
        }
        Rc::new(Self {
            layout: self.layout.clone(),
            vertices: Buffer::new(vertices),
            indices: self.indices.clone(),
            is_flat: false,
            is_rectangle: false,
            quad: None,
            pieces: self.pieces.clone(),
            with_own_space: OnceCell::new(),
            ..*self
        })
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub(crate) fn first_position(&self) -> Option<Vec3> {
        Some(self.layout.position?.read(self.vertices.items().get(..self.layout.stride)?))
    }

    /// Whether `other` can take this mesh's place in a merged buffer.
    pub fn is_shaped_like(&self, other: &Self) -> bool {
        self.primitive == other.primitive
            && self.layout == other.layout
            && self.vertices.items().len() == other.vertices.items().len()
            && (Rc::ptr_eq(&self.indices, &other.indices) || *self.indices.items() == *other.indices.items())
    }
}

/// Two triangles over the corners of `bounds`, whose texture coordinates are those corners' shares.
fn is_rectangle(layout: &Layout, vertices: &[f32], indices: &[u32], Bounds { min, max }: Bounds) -> bool {
    let (&[_, _, _, _, _, _], Some(position), true) = (indices, layout.position, min.z == max.z) else { return false };
    let corner_bit = |&index: &u32| {
        let vertex = &vertices[index as usize * layout.stride..];
        let fraction = ((position.read(vertex) - min) / (max - min)).truncate();
        let is_even =
            layout.attribute("texcoord0".into()).is_none_or(|texcoord| texcoord.read(vertex).truncate() == fraction);
        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y]
            .iter()
            .position(|&corner| is_even && corner == fraction)
            .map(|corner| 1_u8 << corner)
    };
    let corners_of =
        |triangle: &[u32]| triangle.iter().map(corner_bit).sum::<Option<u8>>().filter(|bits| bits.count_ones() == 3);
    // Each leaves out one corner, and those two must lie across from each other.
    corners_of(&indices[..3])
        .zip(corners_of(&indices[3..]))
        .is_some_and(|(first, second)| [0b0101, 0b1010].contains(&(first ^ second)))
}

impl MeshAttribute {
    /// Reads the attribute's first three components, with zeros for those it lacks.
    #[inline]
    pub(crate) fn read(&self, vertex: &[f32]) -> Vec3 {
        match vertex[self.offset..self.offset + self.components] {
            [x, y, z, ..] => Vec3::new(x, y, z),
            [x, y] => Vec3::new(x, y, 0.0),
            [x] => Vec3::new(x, 0.0, 0.0),
            [] => Vec3::ZERO,
        }
    }

    #[inline]
    pub(crate) fn write(&self, vertex: &mut [f32], value: Vec3) {
        match &mut vertex[self.offset..self.offset + self.components] {
            [x, y, z, ..] => [*x, *y, *z] = value.to_array(),
            fewer => fewer.copy_from_slice(&value.to_array()[..fewer.len()]),
        }
    }
}
