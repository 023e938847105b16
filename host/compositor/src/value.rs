//! The values of uniforms.

use std::hash::{Hash, Hasher};

use footlight_gpu::UniformType;
use glam::{Mat4, Vec2, Vec3, Vec4};
use smallvec::SmallVec;
use ustr::Ustr;

/// A number, vector or matrix, or an array of one of them. It adapts to the uniform that it is given to.
#[derive(Clone, Debug, PartialEq)]
pub struct UniformValue {
    width: usize,
    numbers: SmallVec<[f32; 16]>,
}

impl UniformValue {
    pub const MATRIX_WIDTH: usize = 16;

    /// An array whose elements are `width` numbers each. A last element that is cut short is filled with zeros.
    #[inline]
    pub fn new(width: usize, numbers: &[f32]) -> Self {
        let mut value = Self { width: width.max(1), numbers: SmallVec::from_slice(numbers) };
        value.numbers.resize(numbers.len().next_multiple_of(value.width), 0.0);
        value
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn numbers(&self) -> &[f32] {
        &self.numbers
    }

    pub fn elements(&self) -> impl ExactSizeIterator<Item = &[f32]> {
        self.numbers.chunks_exact(self.width)
    }

    /// The element at `index`. The array grows with zeros to reach it.
    pub fn element_mut(&mut self, index: usize) -> &mut [f32] {
        let end = (index + 1) * self.width;
        self.numbers.resize(self.numbers.len().max(end), 0.0);
        &mut self.numbers[end - self.width..end]
    }

    /// Writes over as much of a uniform as this value covers.
    pub(crate) fn write(&self, kind: UniformType, uniform: &mut [f32]) {
        let copy = |to: &mut [f32], from: &[f32]| {
            for (to, from) in to.iter_mut().zip(from) {
                *to = *from;
            }
        };
        match (kind, self.width) {
            (_, width) if width == kind.components() && self.numbers.len() == uniform.len() => {
                uniform.copy_from_slice(&self.numbers)
            }
            (UniformType::Matrix(size), Self::MATRIX_WIDTH) => {
                for (slot, matrix) in uniform.chunks_exact_mut(kind.components()).zip(self.elements()) {
                    for (to, from) in slot.chunks_exact_mut(size.into()).zip(matrix.chunks_exact(4)) {
                        copy(to, from);
                    }
                }
            }
            (UniformType::Vector(..), 2..=4) => {
                for (to, from) in uniform.chunks_exact_mut(kind.components()).zip(self.elements()) {
                    copy(to, from);
                }
            }
            _ => copy(uniform, &self.numbers),
        }
    }
}

impl Hash for UniformValue {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for number in &self.numbers {
            number.to_bits().hash(state);
        }
    }
}

impl From<f32> for UniformValue {
    fn from(number: f32) -> Self {
        Self::new(1, &[number])
    }
}

macro_rules! value_from {
    ($($type:ty: $width:literal),*) => {$(
        impl From<$type> for UniformValue {
            fn from(value: $type) -> Self {
                Self::new($width, AsRef::<[f32; $width]>::as_ref(&value))
            }
        }
    )*};
}
value_from!(Vec2: 2, Vec3: 3, Vec4: 4, Mat4: 16);

/// Values by name. There are seldom more than a few, so it is a list, in the order of the names.
#[derive(Clone, Debug, Default, PartialEq, Hash)]
pub struct Uniforms(Vec<(Ustr, UniformValue)>);

impl Uniforms {
    pub const NONE: &Self = &Self(Vec::new());

    pub fn get(&self, name: Ustr) -> Option<&UniformValue> {
        self.0.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub fn get_mut(&mut self, name: Ustr) -> Option<&mut UniformValue> {
        self.0.iter_mut().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub fn set(&mut self, name: Ustr, value: impl Into<UniformValue>) {
        match self.get_mut(name) {
            Some(known) => *known = value.into(),
            None => self.0.insert(self.0.partition_point(|(known, _)| *known < name), (name, value.into())),
        }
    }

    /// Copies `other` as `clone_from` does, and reuses this value's memory.
    pub fn copy(&mut self, other: &Self) {
        self.0.clone_from(&other.0);
    }

    pub fn remove(&mut self, name: Ustr) {
        self.0.retain(|(known, _)| *known != name);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Ustr, &UniformValue)> {
        self.0.iter().map(|(name, value)| (*name, value))
    }
}

impl<V: Into<UniformValue>> FromIterator<(Ustr, V)> for Uniforms {
    fn from_iter<I: IntoIterator<Item = (Ustr, V)>>(entries: I) -> Self {
        let mut uniforms = Self::default();
        for (name, value) in entries {
            uniforms.set(name, value);
        }
        uniforms
    }
}

#[cfg(test)]
mod tests {
    use footlight_gpu::Scalar::Float;

    use super::*;

    fn written<const N: usize>(value: UniformValue, kind: UniformType) -> [f32; N] {
        let mut uniform = [-1.0; N];
        value.write(kind, &mut uniform);
        uniform
    }

    #[test]
    fn a_value_adapts_to_its_uniform() {
        let vectors = UniformValue::new(4, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0]);
        assert_eq!(written(vectors, UniformType::Vector(Float, 2)), [1.0, 2.0, 5.0, 6.0, -1.0, -1.0]);
        assert_eq!(written(UniformValue::new(1, &[1.0, 2.0, 3.0]), UniformType::Vector(Float, 3)), [1.0, 2.0, 3.0]);
        let matrix = Mat4::from_cols_array(&std::array::from_fn(|index| index as f32));
        assert_eq!(written(matrix.into(), UniformType::Matrix(2)), [0.0, 1.0, 4.0, 5.0]);
    }
}
