//! Fixed-function state as one plain value. Each enum's discriminant is its GL constant.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum BlendFactor {
    Zero = glow::ZERO,
    One = glow::ONE,
    SrcColor = glow::SRC_COLOR,
    OneMinusSrcColor = glow::ONE_MINUS_SRC_COLOR,
    DstColor = glow::DST_COLOR,
    OneMinusDstColor = glow::ONE_MINUS_DST_COLOR,
    SrcAlpha = glow::SRC_ALPHA,
    OneMinusSrcAlpha = glow::ONE_MINUS_SRC_ALPHA,
    DstAlpha = glow::DST_ALPHA,
    OneMinusDstAlpha = glow::ONE_MINUS_DST_ALPHA,
    SrcAlphaSaturate = glow::SRC_ALPHA_SATURATE,
    ConstantColor = glow::CONSTANT_COLOR,
    OneMinusConstantColor = glow::ONE_MINUS_CONSTANT_COLOR,
    ConstantAlpha = glow::CONSTANT_ALPHA,
    OneMinusConstantAlpha = glow::ONE_MINUS_CONSTANT_ALPHA,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum BlendEquation {
    Add = glow::FUNC_ADD,
    Subtract = glow::FUNC_SUBTRACT,
    ReverseSubtract = glow::FUNC_REVERSE_SUBTRACT,
    Min = glow::MIN,
    Max = glow::MAX,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BlendRule {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Blend {
    pub color: BlendRule,
    pub alpha: BlendRule,
}

impl Blend {
    /// The same two factors for colour and alpha, added.
    pub const fn new(source: BlendFactor, destination: BlendFactor) -> Self {
        let rule = BlendRule { equation: BlendEquation::Add, source, destination };
        Self { color: rule, alpha: rule }
    }

    /// These factors under the equations of `other`.
    pub fn with_equations_of(mut self, other: Self) -> Self {
        self.color.equation = other.color.equation;
        self.alpha.equation = other.alpha.equation;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Compare {
    Never = glow::NEVER,
    Less = glow::LESS,
    LessOrEqual = glow::LEQUAL,
    Greater = glow::GREATER,
    GreaterOrEqual = glow::GEQUAL,
    Equal = glow::EQUAL,
    NotEqual = glow::NOTEQUAL,
    Always = glow::ALWAYS,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum StencilOp {
    Keep = glow::KEEP,
    Zero = glow::ZERO,
    Replace = glow::REPLACE,
    Increment = glow::INCR,
    IncrementWrap = glow::INCR_WRAP,
    Decrement = glow::DECR,
    DecrementWrap = glow::DECR_WRAP,
    Invert = glow::INVERT,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stencil {
    pub compare: Compare,
    pub reference: u8,
    pub read_mask: u8,
    pub write_mask: u8,
    pub on_stencil_fail: StencilOp,
    pub on_depth_fail: StencilOp,
    pub on_pass: StencilOp,
}

impl Default for Stencil {
    fn default() -> Self {
        Self {
            compare: Compare::Always,
            reference: 0,
            read_mask: u8::MAX,
            write_mask: u8::MAX,
            on_stencil_fail: StencilOp::Keep,
            on_depth_fail: StencilOp::Keep,
            on_pass: StencilOp::Keep,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Face {
    Front = glow::FRONT,
    Back = glow::BACK,
    FrontAndBack = glow::FRONT_AND_BACK,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Winding {
    Clockwise = glow::CW,
    CounterClockwise = glow::CCW,
}

/// Everything about a draw that is not a program, a resource or the viewport. The default is GL's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct State {
    pub blending: bool,
    pub blend: Blend,
    pub color_mask: [bool; 4],
    pub depth_test: bool,
    pub depth_compare: Compare,
    pub depth_write: bool,
    pub stencil_test: bool,
    pub stencil: Stencil,
    pub culling: bool,
    pub cull_face: Face,
    pub front_face: Winding,
    pub polygon_offset: bool,
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Default for State {
    fn default() -> Self {
        Self {
            blending: false,
            blend: Blend::new(BlendFactor::One, BlendFactor::Zero),
            color_mask: [true; 4],
            depth_test: false,
            depth_compare: Compare::Less,
            depth_write: true,
            stencil_test: false,
            stencil: Stencil::default(),
            culling: false,
            cull_face: Face::Back,
            front_face: Winding::CounterClockwise,
            polygon_offset: false,
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}
