use std::cell::RefCell;

use ustr::Ustr;

use crate::TextureKind;
use crate::object::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Stage {
    Vertex = glow::VERTEX_SHADER,
    Fragment = glow::FRAGMENT_SHADER,
    Compute = glow::COMPUTE_SHADER,
}

/// The GLSL of each stage, as the driver gets it.
pub type ProgramSource = Vec<(Stage, String)>;

/// The driver's own words about a program that it refused.
#[derive(Clone, Debug)]
pub struct CompileError {
    /// `None` when the stages compiled and did not link.
    pub stage: Option<Stage>,
    pub log: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Float,
    /// Booleans too.
    Int,
    Uint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UniformType {
    /// One to four components.
    Vector(Scalar, u8),
    /// Square, with this many columns.
    Matrix(u8),
    Sampler(TextureKind),
    Image(TextureKind),
}

impl UniformType {
    /// How many numbers make one element.
    pub fn components(self) -> usize {
        match self {
            Self::Vector(_, length) => length as usize,
            Self::Matrix(columns) => (columns * columns) as usize,
            Self::Sampler(_) | Self::Image(_) => 0,
        }
    }

    /// `None` for the types that nothing can set, such as doubles.
    pub(crate) fn from_gl(gl_type: u32) -> Option<Self> {
        use Scalar::{Float, Int, Uint};
        use TextureKind::{Array, Cube, Flat, Volume};
        use glow::*;
        Some(match gl_type {
            FLOAT => Self::Vector(Float, 1),
            FLOAT_VEC2 => Self::Vector(Float, 2),
            FLOAT_VEC3 => Self::Vector(Float, 3),
            FLOAT_VEC4 => Self::Vector(Float, 4),
            INT | BOOL => Self::Vector(Int, 1),
            INT_VEC2 | BOOL_VEC2 => Self::Vector(Int, 2),
            INT_VEC3 | BOOL_VEC3 => Self::Vector(Int, 3),
            INT_VEC4 | BOOL_VEC4 => Self::Vector(Int, 4),
            UNSIGNED_INT => Self::Vector(Uint, 1),
            UNSIGNED_INT_VEC2 => Self::Vector(Uint, 2),
            UNSIGNED_INT_VEC3 => Self::Vector(Uint, 3),
            UNSIGNED_INT_VEC4 => Self::Vector(Uint, 4),
            FLOAT_MAT2 => Self::Matrix(2),
            FLOAT_MAT3 => Self::Matrix(3),
            FLOAT_MAT4 => Self::Matrix(4),
            SAMPLER_2D | SAMPLER_2D_SHADOW | INT_SAMPLER_2D | UNSIGNED_INT_SAMPLER_2D => Self::Sampler(Flat),
            SAMPLER_2D_ARRAY | SAMPLER_2D_ARRAY_SHADOW => Self::Sampler(Array),
            SAMPLER_3D => Self::Sampler(Volume),
            SAMPLER_CUBE | SAMPLER_CUBE_SHADOW => Self::Sampler(Cube),
            IMAGE_2D | INT_IMAGE_2D | UNSIGNED_INT_IMAGE_2D => Self::Image(Flat),
            IMAGE_2D_ARRAY => Self::Image(Array),
            IMAGE_3D => Self::Image(Volume),
            IMAGE_CUBE => Self::Image(Cube),
            _ => return None,
        })
    }
}

/// A uniform that the program reads.
#[derive(Clone, Debug)]
pub struct Uniform {
    /// An array's name has no `[0]`.
    pub name: Ustr,
    pub kind: UniformType,
    pub count: usize,
    /// The texture or image unit that a sampler or image reads. It is fixed when the program links.
    pub unit: u32,
}

/// A vertex input that the program reads. A matrix takes one location for each column.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Ustr,
    pub location: u32,
    pub columns: u32,
}

/// A linked program, from [`Gpu::compile`](crate::Gpu::compile).
#[derive(Debug)]
pub struct Program {
    pub source: ProgramSource,
    pub uniforms: Vec<Uniform>,
    pub attributes: Vec<Attribute>,
    pub(crate) slot: Slot<glow::Program>,
    /// One for each of `uniforms`.
    pub(crate) linked: RefCell<Vec<LinkedUniform>>,
}

#[derive(Debug)]
pub(crate) struct LinkedUniform {
    pub location: Option<glow::UniformLocation>,
    /// What GL was last sent, so that it is not sent again.
    pub sent: Vec<f32>,
}
