//! Colour and transform matrices that remember how they were made, so that they animate by their parameters.

use glam::{Mat3, Mat4, Vec3, Vec4};

/// A product of matrices, of which the last acts first. Colour matrices act on premultiplied RGBA.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix(Vec<Factor>);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Factor {
    class: Class,
    parameters: [f32; 16],
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Class {
    Entries,
    Saturation,
    Brightness,
    Contrast,
    Invert,
    Opacity,
    Tint,
    Colorize,
    Hue,
    Offset,
    Rotate,
    Scale,
}

impl Matrix {
    /// These weights say how much red, green and blue count toward brightness.
    pub const LUMA: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);

    fn new(class: Class, given: &[f32]) -> Self {
        Self(vec![Factor::new(class, given)])
    }

    /// Returns a matrix in which a value of 0 is grey, and 1 changes nothing. `weights` are usually [`Self::LUMA`].
    pub fn saturation(value: f32, weights: Vec3) -> Self {
        Self::new(Class::Saturation, &[value, weights.x, weights.y, weights.z])
    }

    /// Adds `value`, from -1 to 1.
    pub fn brightness(value: f32) -> Self {
        Self::new(Class::Brightness, &[value])
    }

    /// Scales about middle grey.
    pub fn contrast(value: f32) -> Self {
        Self::new(Class::Contrast, &[value])
    }

    /// Returns a matrix in which a value of 1 is the negative.
    pub fn invert(value: f32) -> Self {
        Self::new(Class::Invert, &[value])
    }

    pub fn opacity(value: f32) -> Self {
        Self::new(Class::Opacity, &[value])
    }

    /// Multiplies by a colour, as strongly as its alpha says.
    pub fn tint(color: Vec4) -> Self {
        Self::new(Class::Tint, color.as_ref())
    }

    /// Maps black and white to two colours.
    pub fn colorize(black: Vec4, white: Vec4) -> Self {
        Self::new(Class::Colorize, &[black.to_array(), white.to_array()].concat())
    }

    pub fn hue(degrees: f32) -> Self {
        Self::new(Class::Hue, &[degrees])
    }

    /// Grey, and then tinted: by #ffeec2 where no colour is given.
    pub fn sepia(tint: Option<Vec4>) -> Self {
        Self::tint(tint.unwrap_or(Vec4::new(255.0, 238.0, 194.0, 255.0) / 255.0)) * Self::saturation(0.0, Self::LUMA)
    }

    pub fn offset(by: Vec3) -> Self {
        Self::new(Class::Offset, by.as_ref())
    }

    /// About x, then y, then z.
    pub fn rotate(degrees: Vec3) -> Self {
        Self::new(Class::Rotate, degrees.as_ref())
    }

    pub fn scale(by: Vec3) -> Self {
        Self::new(Class::Scale, by.as_ref())
    }

    pub fn evaluate(&self) -> Mat4 {
        self.0.iter().map(Factor::evaluate).product()
    }

    /// Matrices that were made alike go by their parameters, and others entry by entry.
    pub fn lerp(&self, goal: &Self, t: f32) -> Self {
        let neutral = |of: &Self| Self(of.0.iter().map(|factor| factor.neutral()).collect());
        let classes = |of: &Self| of.0.iter().map(|factor| factor.class).collect::<Vec<_>>();
        let (from, to) = match (self.0.is_empty(), goal.0.is_empty()) {
            (true, _) => (neutral(goal), goal.clone()),
            (_, true) => (self.clone(), neutral(self)),
            _ if classes(self) == classes(goal) => (self.clone(), goal.clone()),
            _ => (self.evaluate().into(), goal.evaluate().into()),
        };
        let mix = |(from, to): (Factor, Factor)| Factor {
            parameters: std::array::from_fn(|index| {
                from.parameters[index] + (to.parameters[index] - from.parameters[index]) * t
            }),
            ..to
        };
        Self(from.0.into_iter().zip(to.0).map(mix).collect())
    }
}

impl From<Mat4> for Matrix {
    fn from(entries: Mat4) -> Self {
        Self::new(Class::Entries, entries.as_ref())
    }
}

impl std::ops::Mul for Matrix {
    type Output = Self;

    fn mul(self, first: Self) -> Self {
        // A script that multiplies in every frame would make it grow for ever.
        const MAX_FACTORS: usize = 16;
        let product = Self([self.0, first.0].concat());
        if product.0.len() > MAX_FACTORS { product.evaluate().into() } else { product }
    }
}

impl Factor {
    fn new(class: Class, given: &[f32]) -> Self {
        Self { class, parameters: std::array::from_fn(|index| given.get(index).copied().unwrap_or(0.0)) }
    }

    /// The one of its class that changes nothing.
    fn neutral(self) -> Self {
        let [_, red, green, blue, ..] = self.parameters;
        match self.class {
            Class::Entries => Self::new(self.class, Mat4::IDENTITY.as_ref()),
            Class::Saturation => Self::new(self.class, &[1.0, red, green, blue]),
            Class::Contrast | Class::Opacity | Class::Tint | Class::Scale => Self::new(self.class, &[1.0; 4]),
            Class::Colorize => Self::new(self.class, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 1.0]),
            Class::Brightness | Class::Invert | Class::Hue | Class::Offset | Class::Rotate => {
                Self::new(self.class, &[])
            }
        }
    }

    fn evaluate(&self) -> Mat4 {
        let value = self.parameters[0];
        let vector = |first| Vec3::from_slice(&self.parameters[first..]);
        // Alpha scales the constant term, because colours are premultiplied.
        let per_channel = |factor: Vec3, constant: Vec3| Mat4::from_translation(constant) * Mat4::from_scale(factor);
        let grey = |weights: Vec3| Mat3::from_cols(weights, weights, weights).transpose();
        match self.class {
            Class::Entries => Mat4::from_cols_array(&self.parameters),
            Class::Saturation => Mat4::from_mat3(grey(vector(1)) * (1.0 - value) + Mat3::IDENTITY * value),
            Class::Brightness => per_channel(Vec3::ONE, Vec3::splat(value)),
            Class::Contrast => per_channel(Vec3::splat(value), Vec3::splat((1.0 - value) / 2.0)),
            Class::Invert => per_channel(Vec3::splat(1.0 - 2.0 * value), Vec3::splat(value)),
            Class::Opacity => Mat4::from_diagonal(Vec4::splat(value)),
            Class::Tint => Mat4::from_scale(Vec3::ONE.lerp(vector(0), self.parameters[3])),
            Class::Colorize => per_channel(vector(4) - vector(0), vector(0)),
            // SVG's hueRotate.
            Class::Hue => {
                let (sine, cosine) = value.to_radians().sin_cos();
                let luma = grey(Vec3::new(0.213, 0.715, 0.072));
                let across =
                    Mat3::from_cols_array(&[-0.213, 0.143, -0.787, -0.715, 0.140, 0.715, 0.928, -0.283, 0.072]);
                Mat4::from_mat3(luma + (Mat3::IDENTITY - luma) * cosine + across * sine)
            }
            Class::Offset => Mat4::from_translation(vector(0)),
            Class::Rotate => {
                let radians = vector(0).map(f32::to_radians);
                Mat4::from_euler(glam::EulerRot::ZYX, radians.z, radians.y, radians.x)
            }
            Class::Scale => Mat4::from_scale(vector(0)),
        }
    }
}
