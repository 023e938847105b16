//! The OpenGL constants that properties take, by their own names and numbers.

use footlight_gpu::{Blend, BlendEquation, BlendFactor, BlendRule, Wrap};

use super::prop::Prop;

const EQUATIONS: [(&str, BlendEquation); 5] = [
    ("GL_FUNC_ADD", BlendEquation::Add),
    ("GL_FUNC_SUBTRACT", BlendEquation::Subtract),
    ("GL_FUNC_REVERSE_SUBTRACT", BlendEquation::ReverseSubtract),
    ("GL_MIN", BlendEquation::Min),
    ("GL_MAX", BlendEquation::Max),
];

const FACTORS: [(&str, BlendFactor); 11] = [
    ("GL_ZERO", BlendFactor::Zero),
    ("GL_ONE", BlendFactor::One),
    ("GL_SRC_COLOR", BlendFactor::SrcColor),
    ("GL_ONE_MINUS_SRC_COLOR", BlendFactor::OneMinusSrcColor),
    ("GL_DST_COLOR", BlendFactor::DstColor),
    ("GL_ONE_MINUS_DST_COLOR", BlendFactor::OneMinusDstColor),
    ("GL_SRC_ALPHA", BlendFactor::SrcAlpha),
    ("GL_ONE_MINUS_SRC_ALPHA", BlendFactor::OneMinusSrcAlpha),
    ("GL_DST_ALPHA", BlendFactor::DstAlpha),
    ("GL_ONE_MINUS_DST_ALPHA", BlendFactor::OneMinusDstAlpha),
    ("GL_SRC_ALPHA_SATURATE", BlendFactor::SrcAlphaSaturate),
];

const WRAPS: [(&str, Wrap); 3] = [
    ("GL_CLAMP_TO_EDGE", Wrap::ClampToEdge),
    ("GL_MIRRORED_REPEAT", Wrap::MirroredRepeat),
    ("GL_REPEAT", Wrap::Repeat),
];

/// Every constant's name and number.
pub fn constants() -> impl Iterator<Item = (&'static str, u32)> {
    let equations = EQUATIONS.map(|(name, equation)| (name, equation as u32));
    let factors = FACTORS.map(|(name, factor)| (name, factor as u32));
    equations.into_iter().chain(factors).chain(WRAPS.map(|(name, wrap)| (name, wrap as u32)))
}

/// The built-in blend modes, for premultiplied colour.
pub fn blend_modes() -> [(&'static str, Blend); 5] {
    use BlendFactor::{DstColor, One, OneMinusSrcAlpha, Zero};
    let keeping_alpha =
        |source, destination| Blend { alpha: Blend::new(Zero, One).alpha, ..Blend::new(source, destination) };
    let picking = |equation| {
        let rule = BlendRule { equation, source: One, destination: One };
        Blend { color: rule, alpha: rule }
    };
    [
        ("normal", Blend::new(One, OneMinusSrcAlpha)),
        ("add", keeping_alpha(One, One)),
        ("multiply", keeping_alpha(DstColor, OneMinusSrcAlpha)),
        ("min", picking(BlendEquation::Min)),
        ("max", picking(BlendEquation::Max)),
    ]
}

/// A blend function as the six numbers that `gl_blend_func` takes.
pub fn blend_numbers(Blend { color, alpha }: Blend) -> [u32; 6] {
    let [[a, b, c], [d, e, f]] =
        [color, alpha].map(|rule| [rule.equation as u32, rule.source as u32, rule.destination as u32]);
    [a, b, c, d, e, f]
}

/// Reads a blend function from a mode's name, or from six constants.
pub(crate) fn blend(prop: &Prop) -> Option<Blend> {
    if let Some(name) = prop.text() {
        return blend_modes().into_iter().find(|(known, _)| *known == name).map(|(_, blend)| blend);
    }
    let factor = |number| FACTORS.into_iter().map(|(_, factor)| factor).find(|&factor| factor as u32 as f32 == number);
    let rule = |[equation, source, destination]: [f32; 3]| {
        let equation = EQUATIONS.into_iter().map(|(_, known)| known).find(|&known| known as u32 as f32 == equation)?;
        Some(BlendRule { equation, source: factor(source)?, destination: factor(destination)? })
    };
    let [a, b, c, d, e, f] = prop.numbers()?;
    Some(Blend { color: rule([a, b, c])?, alpha: rule([d, e, f])? })
}

pub(crate) fn wraps(prop: &Prop) -> Option<[Wrap; 2]> {
    let wrap = |number| WRAPS.into_iter().map(|(_, wrap)| wrap).find(|&wrap| wrap as u32 as f32 == number);
    let [across, down] = prop.numbers()?;
    Some([wrap(across)?, wrap(down)?])
}
