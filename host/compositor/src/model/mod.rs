//! What gets drawn: Models, the Renders that hold them, and their meshes and materials.

mod material;
mod mesh;
pub(crate) mod own_space;
mod properties;
mod render;
mod z_range;

use std::any::Any;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use footlight_base::Location;
use footlight_gpu::{Filter, Sampler, Texture, Wrap};
pub use material::{Constant, Material, MaterialSampler, Space, VertexInput};
pub(crate) use mesh::FlatQuad;
pub use mesh::{Bounds, Layout, Mesh, MeshAttribute};
pub use own_space::{GlyphCell, Glyphs, Pieces};
pub use properties::Properties;
pub use render::{Node, Render};
use ustr::Ustr;
pub use z_range::ZRange;

use crate::value::Uniforms;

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
    /// A pose or morph targets. Each goes to the sampler of its name, in whatever material the model is drawn with.
    pub data_textures: Vec<ModelTexture>,
    pub uniforms: Uniforms,
    /// These are the values for the vertex inputs that the mesh lacks.
    pub attributes: Uniforms,
    pub properties: Properties,
    /// This space wins over the material's, because sprites are always in world space.
    pub space: Option<Space>,
    /// The line that gets the blame if it cannot be drawn.
    pub origin: Option<Location>,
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
        std::hash::BuildHasherDefault::<std::hash::DefaultHasher>::default().hash_one(self)
    }

    fn identity(&self) -> impl Hash + PartialEq {
        let Self { material, parts, textures, data_textures, uniforms, attributes, properties, space, origin: _ } =
            self;
        (material.as_ref().map(Rc::as_ptr), parts, textures, data_textures, uniforms, attributes, properties, space)
    }
}

impl PartialEq for Style {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.identity() == other.identity()
    }
}

impl Eq for Style {}

impl Hash for Style {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

#[derive(Clone, Debug, Default)]
pub struct ModelTexture {
    /// The material's sampler that it is for. With none, it goes by its place in the list.
    pub sampler: Option<Ustr>,
    pub texture: Option<Rc<Texture>>,
    /// This is the `Offscreen` that fills the texture. An offscreen holds a plan, which a model must not know of.
    pub drawn_by: Option<Rc<dyn Any>>,
}

impl ModelTexture {
    /// A tree's textures are read this way, unless its properties say otherwise.
    pub const SAMPLER: Sampler =
        Sampler { min: Filter::LinearMipmapNearest, mag: Filter::Linear, wrap: [Wrap::ClampToEdge; 3], anisotropy: 16 };

    pub fn named(sampler: &str, texture: Rc<Texture>) -> Self {
        Self { sampler: Some(sampler.into()), ..texture.into() }
    }

    fn identity(&self) -> (Option<Ustr>, Option<*const Texture>) {
        (self.sampler, self.texture.as_ref().map(Rc::as_ptr))
    }
}

impl From<Rc<Texture>> for ModelTexture {
    fn from(texture: Rc<Texture>) -> Self {
        Self { sampler: None, texture: Some(texture), drawn_by: None }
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
