//! A sprite's vertices.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_assets::{AtlasFrame, TextureSet};
use footlight_compositor::{Layout, Mesh, Uniforms};
use footlight_gpu::Primitive;
use glam::{Affine2, Mat3, Vec2, Vec4};
use hashbrown::HashMap;

use crate::components::shared::Slices;

/// Which picture a sprite shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpriteFrame {
    pub flipbook: usize,
    pub frame: usize,
    pub flip: [bool; 2],
}

/// What decides a sprite's vertices besides its picture.
#[derive(Clone, Debug)]
pub struct SpriteShape {
    /// The list is never empty. The first sets the size, and each gives one set of texture coordinates.
    pub sets: Vec<Rc<TextureSet>>,
    /// `None` takes the picture's.
    pub size: Option<Vec2>,
    /// The margins are left, top, right and bottom.
    pub slice9: Vec4,
    /// The attributes go into every vertex, so sprites that differ in them still share a draw call.
    pub attributes: Uniforms,
    /// Whether vertices carry the matrix from a fraction of the picture to a texture coordinate.
    pub has_uv_matrix: bool,
}

/// An outline with the meshes made from it, which all the sprites of a prototype share.
#[derive(Debug)]
pub struct SpriteMeshes {
    pub outline: SpriteShape,
    layout: Rc<Layout>,
    meshes: RefCell<HashMap<SpriteFrame, Rc<Mesh>>>,
}

impl SpriteMeshes {
    pub fn new(outline: SpriteShape) -> Rc<Self> {
        let texcoords = (0..outline.sets.len()).map(|set| (format!("texcoord{set}").into(), 2));
        let custom = outline.attributes.iter().map(|(name, value)| (name, value.numbers().len()));
        let page = outline.sets[0].is_paged().then(|| ("page_index".into(), 1));
        let uv_matrix = outline.has_uv_matrix.then(|| ("texture_transform_2d".into(), 9));
        let layout = Layout::new(
            [("position".into(), 3)].into_iter().chain(texcoords).chain(page).chain(uv_matrix).chain(custom),
        );
        Rc::new(Self { outline, layout: layout.into(), meshes: RefCell::default() })
    }

    pub fn size(&self, picture: SpriteFrame) -> Vec2 {
        self.outline.size.or(self.frame(0, picture).map(|frame| frame.size)).unwrap_or_default()
    }

    pub fn mesh(&self, picture: SpriteFrame) -> Rc<Mesh> {
        self.meshes.borrow_mut().entry(picture).or_insert_with(|| self.build(picture)).clone()
    }

    /// The other sets show the frame of the same animation.
    fn frame(&self, set: usize, picture: SpriteFrame) -> Option<&AtlasFrame> {
        let id = self.outline.sets[0].flipbooks.get(picture.flipbook)?.id;
        let set = &self.outline.sets[set];
        let frames = &set.flipbooks.with_id(id)?.frames;
        set.frames.get(*frames.get(picture.frame).or(frames.last())?)
    }

    fn build(&self, picture: SpriteFrame) -> Rc<Mesh> {
        let Some(frame) = self.frame(0, picture) else { return Mesh::quads(self.layout.clone(), Vec::new()) };
        let size = self.size(picture);
        let authored = self.outline.sets[0].flipbooks[picture.flipbook].flip;
        let margins = if self.outline.size.is_some() { self.outline.slice9 } else { Vec4::ZERO };
        let pivot = frame.pivot.with_y(1.0 - frame.pivot.y);
        let flip = [0, 1].map(|axis| picture.flip[axis] != authored[axis]);
        let (points, indices) = match frame.polygon.as_ref().filter(|_| margins == Vec4::ZERO) {
            Some(polygon) => {
                let side = Vec2::select(flip.into(), Vec2::NEG_ONE, Vec2::ONE);
                let placed = polygon.corners.iter().map(|&(corner, point)| ((corner - pivot) * size * side, point));
                (placed.collect(), polygon.indices.clone())
            }
            None => Slices { size, picture_size: frame.size, margins, pivot, flip }.grid(),
        };

        let first = &self.outline.sets[0];
        let mut vertices = Vec::new();
        let [origin, right, up] = [Vec2::ZERO, Vec2::X, Vec2::Y].map(|point| first.uv(frame, point));
        let uv_matrix = Mat3::from(Affine2::from_cols(right - origin, up - origin, origin)).to_cols_array();
        for (position, point) in points {
            vertices.extend(position.extend(0.0).to_array());
            for (index, set) in self.outline.sets.iter().enumerate() {
                let uv =
                    self.frame(index, picture).map_or_else(|| first.uv(frame, point), |frame| set.uv(frame, point));
                vertices.extend(uv.to_array());
            }
            if first.is_paged() {
                vertices.push(frame.page as f32);
            }
            vertices.extend(uv_matrix.iter().filter(|_| self.outline.has_uv_matrix));
            vertices.extend(self.outline.attributes.iter().flat_map(|(_, value)| value.numbers()));
        }
        Mesh::new(self.layout.clone(), vertices, indices, Primitive::Triangles).showing(first.picture(
            frame,
            size,
            Vec2::select(flip.into(), 1.0 - pivot, pivot),
        ))
    }
}
