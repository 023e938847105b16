//! A sprite's vertices.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_compositor::{Layout, Mesh, Uniforms};
use footlight_gpu::Primitive;
use glam::{Vec2, Vec4};
use hashbrown::HashMap;

use crate::assets::{Frame, TextureSet};

/// Which picture a sprite shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Picture {
    pub flipbook: usize,
    pub frame: usize,
    pub flip: [bool; 2],
}

/// What decides a sprite's vertices besides its picture.
#[derive(Clone, Debug)]
pub struct Outline {
    /// Never empty. The first sets the size, and each gives one set of texture coordinates.
    pub sets: Vec<Rc<TextureSet>>,
    /// `None` takes the picture's.
    pub size: Option<Vec2>,
    /// Left, top, right and bottom.
    pub slice9: Vec4,
    /// They go into every vertex, so sprites that differ in them still share a draw call.
    pub attributes: Uniforms,
}

/// An outline with the meshes made from it, which all the sprites of a prototype share.
#[derive(Debug)]
pub struct Shape {
    pub outline: Outline,
    layout: Rc<Layout>,
    meshes: RefCell<HashMap<Picture, Rc<Mesh>>>,
}

impl Shape {
    pub fn new(outline: Outline) -> Rc<Self> {
        let texcoords = (0..outline.sets.len()).map(|set| (format!("texcoord{set}").into(), 2));
        let custom = outline.attributes.iter().map(|(name, value)| (name, value.numbers().len()));
        let layout = Layout::new([("position".into(), 3)].into_iter().chain(texcoords).chain(custom));
        Rc::new(Self { outline, layout: layout.into(), meshes: RefCell::default() })
    }

    pub fn size(&self, picture: Picture) -> Vec2 {
        self.outline.size.or(self.frame(0, picture).map(|frame| frame.size)).unwrap_or_default()
    }

    pub fn mesh(&self, picture: Picture) -> Rc<Mesh> {
        self.meshes.borrow_mut().entry(picture).or_insert_with(|| self.build(picture)).clone()
    }

    /// The other sets show the frame of the same animation.
    fn frame(&self, set: usize, picture: Picture) -> Option<&Frame> {
        let id = self.outline.sets[0].flipbooks.get(picture.flipbook)?.id;
        let set = &self.outline.sets[set];
        let frames = &set.flipbooks.iter().find(|flipbook| flipbook.id == id)?.frames;
        set.frames.get(*frames.get(picture.frame).or(frames.last())?)
    }

    fn build(&self, picture: Picture) -> Rc<Mesh> {
        let Some(frame) = self.frame(0, picture) else { return Mesh::quads(self.layout.clone(), Vec::new()) };
        let (size, authored) = (self.size(picture), self.outline.sets[0].flipbooks[picture.flipbook].flip);
        let [left, top, right, bottom] =
            if self.outline.size.is_some() { self.outline.slice9.to_array() } else { [0.0; 4] };
        let pivot = Vec2::new(frame.pivot.x, 1.0 - frame.pivot.y);
        let [columns, rows] = [(0, left, right), (1, bottom, top)].map(|(axis, low, high)| {
            cuts(size[axis], frame.size[axis], [low, high], pivot[axis], picture.flip[axis] != authored[axis])
        });

        let mut vertices = Vec::new();
        for (&(y, v), &(x, u)) in rows.iter().flat_map(|row| columns.iter().map(move |column| (row, column))) {
            vertices.extend([x, y, 0.0]);
            for (index, set) in self.outline.sets.iter().enumerate() {
                let point = Vec2::new(u, v);
                let uv = self
                    .frame(index, picture)
                    .map_or_else(|| self.outline.sets[0].uv(frame, point), |frame| set.uv(frame, point));
                vertices.extend(uv.to_array());
            }
            vertices.extend(self.outline.attributes.iter().flat_map(|(_, value)| value.numbers()));
        }
        let across = columns.len() as u32;
        let cells = (0..rows.len() as u32 - 1).flat_map(|row| (0..across - 1).map(move |column| row * across + column));
        let indices =
            cells.flat_map(|first| Mesh::QUAD.map(|corner| first + [0, 1, across + 1, across][corner as usize]));
        Mesh::new(self.layout.clone(), vertices, indices.collect(), Primitive::Triangles)
    }
}

/// The grid lines along one axis, in rising order: each a position, and a share of the picture.
fn cuts(length: f32, picture_length: f32, [low, high]: [f32; 2], pivot: f32, flipped: bool) -> Vec<(f32, f32)> {
    let mut cuts = vec![(0.0, 0.0), (length, 1.0)];
    if low != 0.0 || high != 0.0 {
        cuts.splice(1..1, [(low, low / picture_length), (length - high, 1.0 - high / picture_length)]);
    }
    let side = if flipped { -1.0 } else { 1.0 };
    cuts.iter_mut().for_each(|(position, _)| *position = side * (*position - pivot * length));
    if flipped {
        cuts.reverse();
    }
    cuts
}
