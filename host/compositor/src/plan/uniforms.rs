//! The value of each uniform.

use std::borrow::Cow;

use footlight_base::{Code, Diagnostic, Result};
use footlight_gpu::{CommandList, Uniform, UniformType};
use glam::{Mat3, Mat4, Vec2, Vec4};

use super::emit::Pass;
use super::textures::Textures;
use crate::builtin::BuiltinUniform;
use crate::model::Constant;
use crate::part::Suffix;
use crate::program::{Linked, PartUniform};
use crate::value::{UniformValue, Uniforms};

/// A model's matrices, as its program sees them.
#[derive(Clone, Copy)]
pub(super) struct Matrices {
    pub projection: Mat4,
    pub view: Mat4,
    pub world: Mat4,
}

impl Matrices {
    /// Takes normals into view space. As in Defold, the translation ends up in the last row, where it changes only w.
    pub fn normal(&self) -> Mat4 {
        (self.view * self.world).inverse_or_zero().transpose()
    }
}

/// Everything that a uniform can come from.
pub(super) struct Sources<'a, 't> {
    pub linked: &'a Linked,
    pub own: &'a Uniforms,
    pub textures: &'a Textures<'t>,
    pub matrices: &'a Matrices,
    pub pass: &'a Pass<'a>,
}

impl Sources<'_, '_> {
    /// Sets the program's uniforms at these indices.
    pub fn emit(&self, indices: &[usize], commands: &mut CommandList) -> Result<()> {
        for &index in indices {
            let uniform = &self.linked.program.uniforms[index];
            let declared = &self.linked.part_uniforms[index];
            let numbers = commands.push_uniform(index, uniform.kind.components() * uniform.count);
            match declared {
                Some(declared) => self.of_part(uniform, declared)?.write(uniform.kind, numbers),
                // Weakest first, so that a short array leaves the rest as the weaker source had it.
                None => {
                    if let Some(value) = self.pass.globals.get(uniform.name) {
                        value.write(uniform.kind, numbers);
                    }
                    if let Some(value) = self.of_material(uniform.name) {
                        value.write(uniform.kind, numbers);
                    }
                    let stronger =
                        [self.own, self.pass.constants].into_iter().filter_map(|source| source.get(uniform.name));
                    for value in stronger {
                        value.write(uniform.kind, numbers);
                    }
                }
            }
        }
        Ok(())
    }

    fn of_material(&self, name: ustr::Ustr) -> Option<Cow<'_, UniformValue>> {
        let matrices = self.matrices;
        let frame = self.pass.frame;
        let material = self.linked.material.as_ref()?;
        if let Some(value) = material.script_values.borrow().get(name) {
            return Some(Cow::Owned(value.clone()));
        }
        Some(Cow::Owned(match *material.constant(name)? {
            Constant::Value(ref value) => return Some(Cow::Borrowed(value)),
            Constant::Normal => matrices.normal().into(),
            Constant::Time => Vec4::new(frame.time as f32, frame.dt as f32, 0.0, 0.0).into(),
            Constant::Transform { projection, view, world, inverse } => {
                let factors = [(projection, &matrices.projection), (view, &matrices.view), (world, &matrices.world)];
                let chosen = factors.into_iter().filter(|(chosen, _)| *chosen).map(|(_, matrix)| *matrix);
                let product = chosen.reduce(|left, right| left * right).unwrap_or_default();
                if inverse { product.inverse_or_zero() } else { product }.into()
            }
        }))
    }

    fn of_part<'a>(&'a self, uniform: &Uniform, declared: &'a PartUniform) -> Result<Cow<'a, UniformValue>> {
        let PartUniform { part, variable, base, suffix, standard } = declared;
        let problem = |problem: &str| {
            Diagnostic::new(Code::MissingInput, format!("the uniform `{base}` of part \"{part}\" {problem}"))
        };
        if *suffix == Some(Suffix::Resolution) {
            return self
                .textures
                .size_of(*base)
                .map(|size| Cow::Owned(size.into()))
                .ok_or_else(|| problem("has no texture"));
        }
        // A material's constants are all vector4s, whatever they are for. A tree's values say what they are.
        let own = self.own.get(*base);
        if let Some(value) =
            own.filter(|value| self.linked.material.is_none() && !suits(value, uniform, variable.length))
        {
            return Err(problem(&format!("is `{variable}`, and was given {} numbers", value.numbers().len())));
        }
        let given = self.pass.constants.get(*base).or(own).map(Cow::Borrowed).or_else(|| self.of_material(*base));
        let value = given
            .or_else(|| self.of_standard((*standard)?).map(Cow::Owned))
            .or(variable.default.as_ref().map(Cow::Borrowed))
            .or_else(|| text_default(base).map(Cow::Owned));
        let value = value.ok_or_else(|| {
            problem(if self.textures.size_of(*base).is_some() { "was given a picture" } else { "has no value" })
        })?;
        let Some(suffix) = suffix else { return Ok(value) };
        apply(*suffix, value.numbers()).map(Cow::Owned).ok_or_else(|| problem("is not of a type that its suffix takes"))
    }

    fn of_standard(&self, standard: BuiltinUniform) -> Option<UniformValue> {
        let Matrices { projection, view, world } = *self.matrices;
        let frame = self.pass.frame;
        let viewport = self.pass.viewport;
        Some(match standard {
            BuiltinUniform::Projection => projection.into(),
            BuiltinUniform::View => view.into(),
            BuiltinUniform::Model => world.into(),
            BuiltinUniform::ProjectionView => (projection * view).into(),
            BuiltinUniform::Transform => (projection * view * world).into(),
            BuiltinUniform::ModelSize => Vec2::ZERO.into(),
            BuiltinUniform::LodBias => BuiltinUniform::LOD_BIAS.into(),
            BuiltinUniform::Time => ((frame.time % 86_400.0) as f32).into(),
            BuiltinUniform::TextTime => {
                let start = self.own.get(BuiltinUniform::TEXT_START.into()).and_then(|start| start.numbers().first());
                (frame.time as f32 - start.unwrap_or(&0.0)).into()
            }
            BuiltinUniform::Random => frame.random().into(),
            BuiltinUniform::Viewport => {
                Vec4::new(viewport.x as f32, viewport.y as f32, viewport.width as f32, viewport.height as f32).into()
            }
            BuiltinUniform::VirtualSize => frame.virtual_size.into(),
            BuiltinUniform::DrawableSize => frame.drawable_size.into(),
            BuiltinUniform::Resolution(index) => self.textures.size_at(index)?.into(),
        })
    }
}

/// Unless it is told otherwise, a text shows at once, and its units are the model's.
fn text_default(name: &str) -> Option<UniformValue> {
    match name {
        "u_text_offset" => Some(Vec2::ZERO.into()),
        "u_text_slow_duration" => Some(0.0.into()),
        "u_text_to_drawable" | "u_text_to_virtual" => Some(1.0.into()),
        _ => None,
    }
}

/// An array may be given fewer elements than it has, and a small matrix a large one's corner.
fn suits(value: &UniformValue, uniform: &Uniform, length: Option<usize>) -> bool {
    let is_matrix = matches!(uniform.kind, UniformType::Matrix(_)) && value.width() == UniformValue::MATRIX_WIDTH;
    let given = value.numbers().len();
    let each = if is_matrix { UniformValue::MATRIX_WIDTH } else { uniform.kind.components() };
    [1, each].contains(&value.width())
        && given.is_multiple_of(each)
        && (1..=length.unwrap_or(1)).contains(&(given / each))
}

fn apply(suffix: Suffix, numbers: &[f32]) -> Option<UniformValue> {
    let matrix = || match numbers.len() {
        4 => Some(Mat4::from_mat3(Mat3::from_mat2(glam::Mat2::from_cols_slice(numbers)))),
        9 => Some(Mat4::from_mat3(Mat3::from_cols_slice(numbers))),
        16 => Some(Mat4::from_cols_slice(numbers)),
        _ => None,
    };
    Some(match (suffix, numbers) {
        (Suffix::Inverse, _) => matrix()?.inverse_or_zero().into(),
        (Suffix::Transpose, _) => matrix()?.transpose().into(),
        (Suffix::InverseTranspose, _) => matrix()?.inverse_or_zero().transpose().into(),
        (Suffix::Premultiplied, &[red, green, blue, alpha]) => (Vec4::new(red, green, blue, 1.0) * alpha).into(),
        _ => return None,
    })
}
