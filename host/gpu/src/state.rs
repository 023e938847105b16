//! Fixed-function state as one plain value. Each enum's discriminant is its GL constant.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum BlendFactor {
    Zero = 0x0000,
    One = 0x0001,
    SrcColor = 0x0300,
    OneMinusSrcColor = 0x0301,
    DstColor = 0x0306,
    OneMinusDstColor = 0x0307,
    SrcAlpha = 0x0302,
    OneMinusSrcAlpha = 0x0303,
    DstAlpha = 0x0304,
    OneMinusDstAlpha = 0x0305,
    SrcAlphaSaturate = 0x0308,
    ConstantColor = 0x8001,
    OneMinusConstantColor = 0x8002,
    ConstantAlpha = 0x8003,
    OneMinusConstantAlpha = 0x8004,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum BlendEquation {
    Add = 0x8006,
    Subtract = 0x800a,
    ReverseSubtract = 0x800b,
    Min = 0x8007,
    Max = 0x8008,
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

    /// Returns these factors under the equations of `other`.
    pub fn with_equations_of(mut self, other: Self) -> Self {
        self.color.equation = other.color.equation;
        self.alpha.equation = other.alpha.equation;
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Compare {
    Never = 0x0200,
    Less = 0x0201,
    LessOrEqual = 0x0203,
    Greater = 0x0204,
    GreaterOrEqual = 0x0206,
    Equal = 0x0202,
    NotEqual = 0x0205,
    Always = 0x0207,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum StencilOp {
    Keep = 0x1e00,
    Zero = 0x0000,
    Replace = 0x1e01,
    Increment = 0x1e02,
    IncrementWrap = 0x8507,
    Decrement = 0x1e03,
    DecrementWrap = 0x8508,
    Invert = 0x150a,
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
    Front = 0x0404,
    Back = 0x0405,
    FrontAndBack = 0x0408,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum Winding {
    Clockwise = 0x0900,
    CounterClockwise = 0x0901,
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
