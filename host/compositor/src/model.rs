use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use footlight_gpu::{BlendFactor, State, Texture};
use ustr::Ustr;

use crate::{Material, Mesh, Space, Uniforms};

/// The one thing that gets drawn: a mesh, and how it looks.
#[derive(Clone, Debug)]
pub struct Model {
    pub mesh: Rc<Mesh>,
    pub style: Rc<Style>,
}

/// Everything about a model but its shape. Neighbours with equal styles can share a draw call.
#[derive(Clone, Debug, Default)]
pub struct Style {
    pub material: Option<Rc<Material>>,
    /// The names of further shader parts. `-name` takes one away.
    pub parts: Vec<Ustr>,
    pub textures: Vec<ModelTexture>,
    pub uniforms: Uniforms,
    /// Values for the vertex inputs that the mesh lacks.
    pub attributes: Uniforms,
    pub properties: Properties,
    /// Holds whatever the material says. Sprites are always in world space.
    pub space: Option<Space>,
}

impl Style {
    pub fn of(material: Rc<Material>) -> Self {
        Self { material: Some(material), ..Self::default() }
    }

    pub fn tags(&self) -> &[Ustr] {
        self.material.as_ref().map_or(&[], |material| &material.tags)
    }

    /// Equal styles have equal fingerprints, within one process.
    pub fn fingerprint(&self) -> u64 {
        std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one(self.identity())
    }

    fn identity(&self) -> impl Hash + PartialEq {
        let Self { material, parts, textures, uniforms, attributes, properties, space } = self;
        (material.as_ref().map(Rc::as_ptr), parts, textures, uniforms, attributes, properties, space)
    }
}

impl PartialEq for Style {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.identity() == other.identity()
    }
}

#[derive(Clone, Debug)]
pub struct ModelTexture {
    /// The material's sampler that it is for. With none, it goes by its place in the list.
    pub sampler: Option<Ustr>,
    pub texture: Option<Rc<Texture>>,
}

impl ModelTexture {
    fn identity(&self) -> (Option<Ustr>, Option<*const Texture>) {
        (self.sampler, self.texture.as_ref().map(Rc::as_ptr))
    }
}

impl From<Rc<Texture>> for ModelTexture {
    fn from(texture: Rc<Texture>) -> Self {
        Self { sampler: None, texture: Some(texture) }
    }
}

impl PartialEq for ModelTexture {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Hash for ModelTexture {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// What a model changes in the render script's state while it is drawn. `None` leaves that part alone.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Properties {
    /// Source and destination. The script still decides whether blending is on, and by what equation.
    pub blend_factors: Option<(BlendFactor, BlendFactor)>,
    pub color_mask: Option<[bool; 4]>,
}

impl Properties {
    /// These, with `outer` filling in what they leave alone.
    pub(crate) fn within(&self, outer: &Self) -> Self {
        Self {
            blend_factors: self.blend_factors.or(outer.blend_factors),
            color_mask: self.color_mask.or(outer.color_mask),
        }
    }

    pub(crate) fn apply(&self, state: &mut State) {
        if let Some((source, destination)) = self.blend_factors {
            state.blend = footlight_gpu::Blend::new(source, destination).with_equations_of(state.blend);
        }
        state.color_mask = self.color_mask.unwrap_or(state.color_mask);
    }
}
