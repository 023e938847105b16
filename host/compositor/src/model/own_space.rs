//! What makes a sprite, a GUI node, a particle or a text look to a part like a model of its own.
//!
//! A mesh only says what [`Pieces`] it has. The attributes that `program/join/*.glsl` read are made from that when a
//! program first asks for them. They are in each vertex, so models that differ in them still share a draw call.

use std::rc::Rc;

use glam::{Vec2, Vec3, Vec4};

use super::mesh::{Layout, Mesh};

/// The names of all these attributes start so.
pub(crate) const PREFIX: &str = "footlight_a_";
const OF_PICTURES: [(&str, usize); 6] = [
    ("footlight_a_map", 4),
    ("footlight_a_window", 4),
    ("footlight_a_size", 3),
    ("footlight_a_place", 2),
    (RIGHT, 3),
    (DOWN, 3),
];
const OF_GLYPHS: [(&str, usize); 4] =
    [("footlight_a_glyph", 4), ("footlight_a_cell", 4), ("footlight_a_font", 2), ("footlight_a_layer", 3)];
pub(super) const RIGHT: &str = "footlight_a_right";
pub(super) const DOWN: &str = "footlight_a_down";

/// The pictures that a mesh shows.
#[derive(Clone, Debug, Default)]
pub enum Pieces {
    /// The mesh is no picture, or its own space is all there is.
    #[default]
    None,
    /// The mesh shows one picture, in a space with y up. `uv` has its top left and its bottom right.
    Picture { top_left: Vec2, size: Vec2, uv: [Vec2; 2] },
    /// Each four vertices show a picture, from its bottom left and anticlockwise.
    Quads,
    /// Each four vertices show a glyph.
    Glyphs(Rc<Glyphs>),
    /// The mesh shows a whole text at once, and this one shows it glyph by glyph.
    Text(Rc<Mesh>),
}

#[derive(Debug, Default)]
pub struct Glyphs {
    /// The text's own space starts here in the mesh's.
    pub top_left: Vec2,
    pub size: Vec2,
    pub is_y_up: bool,
    pub ascent: f32,
    pub descent: f32,
    /// The face has a depth of 0, and each outline and shadow behind it one more.
    pub max_depth: f32,
    pub cells: Vec<GlyphCell>,
}

#[derive(Clone, Copy, Debug)]
pub struct GlyphCell {
    pub index: u32,
    /// This is the middle of the glyph's baseline, in the mesh's space.
    pub center: Vec2,
    pub depth: f32,
    pub outline: f32,
}

/// One picture's own space.
struct Frame {
    origin: Vec3,
    right: Vec3,
    down: Vec3,
    size: Vec2,
    /// A point of the picture from 0 to 1 is at `xy + point * zw` in the texture.
    map: Vec4,
    /// Reads stay between these two corners of the texture.
    window: [Vec2; 2],
}

impl Frame {
    const NONE: Self = Self {
        origin: Vec3::ZERO,
        right: Vec3::ZERO,
        down: Vec3::ZERO,
        size: Vec2::ZERO,
        map: Vec4::new(0.0, 0.0, 1.0, 1.0),
        window: [Vec2::splat(-1e9), Vec2::splat(1e9)],
    };

    fn upright(top_left: Vec2, size: Vec2, [from, to]: [Vec2; 2]) -> Self {
        let map = Vec4::new(from.x, from.y, to.x - from.x, to.y - from.y);
        Self {
            origin: top_left.extend(0.0),
            right: Vec3::X,
            down: Vec3::NEG_Y,
            size,
            map,
            window: [from.min(to), from.max(to)],
        }
    }

    fn place_of(&self, point: Vec3) -> Vec2 {
        Vec2::new((point - self.origin).dot(self.right), (point - self.origin).dot(self.down))
    }
}

/// The corners of a quad, each a position and a texture coordinate.
type Quad = [(Vec3, Vec2); 4];

impl Glyphs {
    /// The whole text is the picture, and each glyph has its own map from that to its place in the texture.
    fn frame(&self, quad: &Quad) -> Frame {
        let text = Frame {
            down: if self.is_y_up { Vec3::NEG_Y } else { Vec3::Y },
            ..Frame::upright(self.top_left, self.size, [quad[0].1, quad[2].1])
        };
        let [from, to] = [quad[0].0, quad[2].0].map(|corner| text.place_of(corner) / self.size);
        let stretch = (quad[2].1 - quad[0].1) / (to - from);
        let start = quad[0].1 - from * stretch;
        Frame { map: Vec4::new(start.x, start.y, stretch.x, stretch.y), ..text }
    }

    fn attributes(&self, cell: GlyphCell, frame: &Frame, quad: &Quad, place: Vec2) -> [f32; 13] {
        let [one, other] = [quad[0].0, quad[2].0].map(|corner| frame.place_of(corner));
        let (corner, size, center) = (one.min(other), (other - one).abs(), frame.place_of(cell.center.extend(0.0)));
        let across = (place.x - corner.x) / size.x.max(f32::EPSILON);
        [
            center.x,
            center.y,
            cell.index as f32,
            across,
            corner.x,
            corner.y,
            size.x,
            size.y,
            self.ascent,
            self.descent,
            cell.depth,
            self.max_depth,
            cell.outline,
        ]
    }
}

fn frame_of_quad(quad: &Quad) -> Frame {
    let (right, down) = (quad[2].0 - quad[3].0, quad[0].0 - quad[3].0);
    let (low, high) = (quad[0].1.min(quad[2].1), quad[0].1.max(quad[2].1));
    let picture =
        Frame::upright(Vec2::ZERO, Vec2::new(right.length(), down.length()), [low.with_y(high.y), high.with_y(low.y)]);
    Frame { origin: quad[3].0, right: right.normalize_or_zero(), down: down.normalize_or_zero(), ..picture }
}

impl Mesh {
    /// Says what pictures a mesh that was just made shows.
    pub fn showing(self: Rc<Self>, pieces: Pieces) -> Rc<Self> {
        let mut mesh = self;
        if let Some(mesh) = Rc::get_mut(&mut mesh) {
            mesh.pieces = pieces;
        }
        mesh
    }

    /// Returns the mesh with the attributes of its pieces' own spaces.
    pub(crate) fn in_own_space(self: &Rc<Self>) -> &Rc<Self> {
        match &self.pieces {
            Pieces::Text(glyphs) => glyphs.in_own_space(),
            _ if self.layout.axes.is_some() => self,
            _ => self.with_own_space.get_or_init(|| self.add_own_space()),
        }
    }

    fn add_own_space(&self) -> Rc<Self> {
        let has_glyphs = matches!(self.pieces, Pieces::Glyphs(_));
        let layout: Layout =
            self.layout.extended(OF_PICTURES.iter().chain(OF_GLYPHS.iter().filter(|_| has_glyphs)).copied());
        let (old, stride) = (self.vertices.items(), self.layout.stride().max(1));
        let [texcoord, page] = ["texcoord0", "page_index"].map(|name| self.layout.attribute(name.into()));
        let mut vertices = Vec::with_capacity(old.len() / stride * layout.stride());
        for (number, four) in old.chunks(4 * stride).enumerate() {
            let read = |attribute: Option<super::MeshAttribute>, vertex| {
                attribute.map(|attribute| attribute.read(vertex)).unwrap_or_default()
            };
            let corner = |vertex| (read(self.layout.position, vertex), read(texcoord, vertex).truncate());
            let quad: Quad =
                std::array::from_fn(|index| four.chunks(stride).nth(index).map(corner).unwrap_or_default());
            let frame = match &self.pieces {
                Pieces::None | Pieces::Text(_) => Frame::NONE,
                &Pieces::Picture { top_left, size, uv } => Frame::upright(top_left, size, uv),
                Pieces::Quads => frame_of_quad(&quad),
                Pieces::Glyphs(glyphs) => glyphs.frame(&quad),
            };
            for (vertex, (position, _)) in four.chunks(stride).zip(quad) {
                let (place, size) = (frame.place_of(position), frame.size.extend(read(page, vertex).x));
                let [low, high] = &frame.window;
                let lists: [&[f32]; 8] = [
                    vertex,
                    frame.map.as_ref(),
                    low.as_ref(),
                    high.as_ref(),
                    size.as_ref(),
                    place.as_ref(),
                    frame.right.as_ref(),
                    frame.down.as_ref(),
                ];
                vertices.extend(lists.into_iter().flatten());
                if let Pieces::Glyphs(glyphs) = &self.pieces {
                    vertices.extend(glyphs.attributes(glyphs.cells[number], &frame, &quad, place));
                }
            }
        }
        Self::new(layout.into(), vertices, self.indices.items().to_vec(), self.primitive)
    }
}
