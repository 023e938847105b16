use std::cell::OnceCell;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use ustr::Ustr;

use crate::slot::{Slot, kinds};
use crate::texture::TextureKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum ShaderStage {
    Vertex = 0x8b31,
    Fragment = 0x8b30,
    Compute = 0x91b9,
}

impl ShaderStage {
    /// A uniform's name may start with this, to be its stage's own. It is listed without it.
    pub fn uniform_prefix(self) -> &'static str {
        match self {
            Self::Vertex => "footlight_v_",
            Self::Fragment => "footlight_f_",
            Self::Compute => "footlight_c_",
        }
    }
}

/// The GLSL of each stage, as the driver gets it.
pub type ProgramSource = Vec<(ShaderStage, String)>;

/// The driver's own words about a program that it refused.
#[derive(Clone, Debug)]
pub struct CompileError {
    /// The stage is `None` when the stages compiled and did not link.
    pub stage: Option<ShaderStage>,
    pub log: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Float,
    /// Booleans count as integers.
    Int,
    Uint,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UniformType {
    /// A vector has one to four components.
    Vector(Scalar, u8),
    /// A matrix is square, with this many columns.
    Matrix(u8),
    Sampler(TextureKind),
    Image(TextureKind),
}

impl UniformType {
    /// Returns how many numbers make one element.
    pub fn components(self) -> usize {
        match self {
            Self::Vector(_, length) => length as usize,
            Self::Matrix(columns) => (columns * columns) as usize,
            Self::Sampler(_) | Self::Image(_) => 0,
        }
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
    /// Whether its numbers are rounded to 16 bits on their way, as a phone stores a `mediump` uniform.
    pub is_half: Cell<bool>,
    /// GL knows it by this name, which may have a stage's prefix.
    pub(crate) gl_name: Ustr,
}

impl Uniform {
    /// Whether it has this stage's prefix.
    pub fn is_of(&self, stage: ShaderStage) -> bool {
        self.gl_name.starts_with(stage.uniform_prefix())
    }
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
    pub(crate) slot: Slot<kinds::Program>,
    /// There is one for each of `uniforms`.
    pub(crate) linked: RefCell<Vec<LinkedUniform>>,
    /// Whether it was linked so that its vertices' positions can be captured.
    pub(crate) captures_positions: bool,
    pub(crate) flat: OnceCell<Rc<Program>>,
}

impl Program {
    /// Returns the program with the same vertices, whose fragments are all half red, and whose positions can be captured.
    pub(crate) fn flat(&self) -> &Rc<Self> {
        self.flat.get_or_init(|| {
            let mut source = self.source.clone();
            for (_, text) in source.iter_mut().filter(|(stage, _)| *stage == ShaderStage::Fragment) {
                let version = text.lines().next().unwrap_or_default();
                let (declaration, output) = if version.trim() == "#version 100" {
                    ("", "gl_FragColor")
                } else {
                    ("out highp vec4 color;", "color")
                };
                *text = format!("{version}\n{declaration}\nvoid main() {{ {output} = vec4(0.5, 0.0, 0.0, 0.0); }}\n");
            }
            Rc::new(Self {
                source,
                uniforms: self.uniforms.clone(),
                attributes: self.attributes.clone(),
                slot: Slot::default(),
                linked: RefCell::default(),
                captures_positions: true,
                flat: OnceCell::new(),
            })
        })
    }
}

#[derive(Debug)]
pub(crate) struct LinkedUniform {
    pub location: Option<u32>,
    /// GL was last sent these numbers, so they are not sent again.
    pub sent: Vec<f32>,
}
