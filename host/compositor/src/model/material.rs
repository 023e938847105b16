//! A shader part, with the values and sampling that it runs with.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_gpu::{Sampler, Texture};
use ustr::Ustr;

use crate::part::Part;
use crate::value::{UniformValue, Uniforms};

/// A material, or a compute program.
#[derive(Clone, Debug)]
pub struct Material {
    /// The part is named after the material's file.
    pub part: Part,
    /// The names of the parts that it adds to its shaders.
    pub parts: Vec<Ustr>,
    pub tags: Vec<Ustr>,
    pub space: Space,
    /// The first of a name wins.
    pub constants: Vec<(Ustr, Constant)>,
    pub samplers: Vec<MaterialSampler>,
    pub inputs: Vec<VertexInput>,
    /// Scripts have set these constants. They may do so in every frame, so it needs no new program.
    pub script_values: Rc<RefCell<Uniforms>>,
    /// A hot reload or a script puts a new material here, and that is drawn in this one's place.
    pub reloaded: RefCell<Option<Rc<Material>>>,
}

impl Material {
    /// This is far more than a uniform array can hold.
    pub const MAX_ARRAY_LENGTH: usize = 16_384;

    pub fn latest(self: &Rc<Self>) -> Rc<Self> {
        self.reloaded.borrow().as_ref().map_or_else(|| self.clone(), Self::latest)
    }

    pub fn name(&self) -> Ustr {
        self.part.name
    }

    pub fn constant(&self, name: Ustr) -> Option<&Constant> {
        self.constants.iter().find(|(known, _)| *known == name).map(|(_, constant)| constant)
    }

    /// Returns the value of a constant that scripts can set.
    pub fn value(&self, name: Ustr) -> Option<UniformValue> {
        let listed = || if let Constant::Value(value) = self.constant(name)? { Some(value.clone()) } else { None };
        self.script_values.borrow().get(name).cloned().or_else(listed)
    }

    /// Returns the zeros that a uniform starts with if its shader reads it and the material gives it no value.
    pub fn blank_value(&self, name: Ustr) -> Option<UniformValue> {
        let uniform = self.part.uniforms().into_iter().find(|uniform| uniform.name == name)?;
        let width = match uniform.type_name.as_str() {
            "vec4" => 4,
            "mat4" => UniformValue::MATRIX_WIDTH,
            _ => return None,
        };
        Some(UniformValue::new(width, &vec![0.0; width * uniform.length.min(Self::MAX_ARRAY_LENGTH)]))
    }

    pub fn input(&self, name: Ustr) -> Option<&VertexInput> {
        self.inputs.iter().find(|input| input.name == name)
    }

    /// Whether its vertex shader takes the standard attribute of this name, such as `mtx_world`.
    pub fn reads(&self, standard: &str) -> bool {
        self.part.has_vertex_input(standard) || self.inputs.iter().any(|input| input.semantic == Some(standard.into()))
    }

    /// Whether it has an input for each instance, which makes Defold draw its models in no order.
    pub fn is_instanced(&self) -> bool {
        let undeclared_matrix = |name: &str| self.input(name.into()).is_none() && self.part.has_vertex_input(name);
        self.space == Space::Local
            && (self.inputs.iter().any(|input| input.per_instance)
                || ["mtx_world", "mtx_normal"].into_iter().any(undeclared_matrix))
    }
}

/// The space in which a shader gets positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Space {
    /// The mesh's own. The shader applies the world matrix.
    Local,
    /// The CPU has applied the world matrix, so neighbours can merge.
    World,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Value(UniformValue),
    /// The product of the chosen matrices, or its inverse.
    Transform {
        projection: bool,
        view: bool,
        world: bool,
        inverse: bool,
    },
    /// Takes normals into view space.
    Normal,
    /// The constant holds the seconds since the start, and since the last frame.
    Time,
}

#[derive(Clone, Debug)]
pub struct MaterialSampler {
    pub name: Ustr,
    pub sampler: Sampler,
    /// The sampler reads this where the model has no texture for it.
    pub texture: Option<Rc<Texture>>,
}

/// What a material says of one of its vertex shader's inputs.
#[derive(Clone, Debug)]
pub struct VertexInput {
    pub name: Ustr,
    /// The standard attribute that it stands for, such as `position` or `texcoord1`.
    pub semantic: Option<Ustr>,
    /// `None` follows the material.
    pub space: Option<Space>,
    pub per_instance: bool,
    /// Meshes that lack the attribute get this value.
    pub default: Option<UniformValue>,
}
