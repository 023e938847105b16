//! Turns a plan into commands, under the render script's current settings.

use std::rc::Rc;

use footlight_gpu::{AttributeSource, Buffer, Command, CommandList, State};
use glam::{Mat4, Vec4};

use super::inputs::Input;
use super::{Batch, Plan, TextureBindings, textures};
use crate::{Constant, Linked, Space, Uniforms, Value};

/// In seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clock {
    pub time: f64,
    pub dt: f64,
}

/// What the render script has set when it draws.
#[derive(Clone, Copy, Debug)]
pub struct Pass<'a> {
    pub view: Mat4,
    pub projection: Mat4,
    pub state: State,
    /// These win over the model's uniforms, which win over the material's.
    pub constants: &'a Uniforms,
    pub textures: &'a TextureBindings,
    pub clock: Clock,
}

impl Plan {
    pub fn emit(&self, pass: &Pass, commands: &mut CommandList) {
        let mut state = pass.state;
        for batch in &self.batches {
            // As in Defold, a model with no blend function of its own gets that of the batch before it.
            state = State { blend: state.blend, ..pass.state };
            batch.style.properties.apply(&mut state);
            commands.push(Command::SetState(state));
            commands.push(Command::UseProgram(batch.linked.program.clone()));
            let world = if batch.inputs.space == Space::World { Mat4::IDENTITY } else { batch.world };
            emit_uniforms(&batch.linked, &batch.style.uniforms, world, pass, commands);
            textures::emit(&batch.linked, &batch.textures, pass.textures, commands);

            let (vertices, first_float, indices, range) = match &batch.merged {
                Some(merged) => (&self.vertices, merged.first_float, &self.indices, merged.indices.clone()),
                None => (&batch.mesh.vertices, 0, &batch.mesh.indices, 0..batch.mesh.indices.items().len() as u32),
            };
            emit_attributes(batch, vertices, first_float, pass, commands);
            commands.push(Command::Draw { primitive: batch.mesh.primitive, indices: Some(indices.clone()), range });
        }
    }
}

/// Runs a compute program over this many work groups.
pub fn emit_dispatch(linked: &Linked, groups: [u32; 3], pass: &Pass, commands: &mut CommandList) {
    commands.push(Command::UseProgram(linked.program.clone()));
    emit_uniforms(linked, Uniforms::NONE, Mat4::IDENTITY, pass, commands);
    textures::emit(linked, &[], pass.textures, commands);
    commands.push(Command::Dispatch(groups));
}

fn emit_uniforms(linked: &Linked, own: &Uniforms, world: Mat4, pass: &Pass, commands: &mut CommandList) {
    for (index, uniform) in
        linked.program.uniforms.iter().enumerate().filter(|(_, uniform)| uniform.kind.components() > 0)
    {
        let numbers = commands.push_uniform(index, uniform.kind.components() * uniform.count);
        // Weakest first, so that a short array leaves the rest as the weaker source had it.
        if let Some(constant) = linked.material.as_ref().and_then(|material| material.constant(uniform.name)) {
            let mut write = |value: &Value| value.write(uniform.kind, numbers);
            match *constant {
                Constant::Value(ref value) => write(value),
                Constant::Normal => write(&normal_matrix(pass.view, world).into()),
                Constant::Time => write(&Vec4::new(pass.clock.time as f32, pass.clock.dt as f32, 0.0, 0.0).into()),
                Constant::Transform { projection, view, world: with_world, inverse } => {
                    let factors = [(projection, pass.projection), (view, pass.view), (with_world, world)];
                    let product: Mat4 =
                        factors.iter().filter(|(chosen, _)| *chosen).map(|(_, matrix)| matrix).product();
                    write(&if inverse { product.inverse_or_zero() } else { product }.into());
                }
            }
        }
        for value in [own, pass.constants].into_iter().filter_map(|source| source.get(uniform.name)) {
            value.write(uniform.kind, numbers);
        }
    }
}

/// Without its translation, so that it also serves normals whose w is not 0.
fn normal_matrix(view: Mat4, world: Mat4) -> Mat4 {
    Mat4::from_mat3(glam::Mat3::from_mat4(view * world).inverse_or_zero().transpose())
}

fn emit_attributes(
    batch: &Batch,
    buffer: &Rc<Buffer<f32>>,
    first_float: usize,
    pass: &Pass,
    commands: &mut CommandList,
) {
    for (attribute, input) in batch.linked.program.attributes.iter().zip(&batch.inputs.sources) {
        let columns = attribute.columns as usize;
        for column in 0..columns {
            let source = match *input {
                Input::Vertex { offset, components } => {
                    let rows = (components / columns).clamp(1, 4);
                    let offset = first_float + offset + (column * rows).min(components - rows);
                    let (components, stride) = (rows as u32, batch.inputs.stride as u32);
                    AttributeSource::Buffer { buffer: buffer.clone(), components, stride, offset }
                }
                Input::Constant(ref value) => {
                    let rows = if columns == 1 || value.numbers().len() == 16 { 4 } else { columns };
                    let component = |row| value.numbers().get(column * rows + row).copied();
                    AttributeSource::Constant([0, 1, 2, 3].map(|row| component(row).unwrap_or(0.0)))
                }
                Input::WorldMatrix => AttributeSource::Constant(batch.world.col(column).into()),
                Input::NormalMatrix => {
                    AttributeSource::Constant(normal_matrix(pass.view, batch.world).col(column).into())
                }
            };
            commands.push(Command::Attribute { location: attribute.location + column as u32, source });
        }
    }
}
