//! Turns a plan into commands, under the render script's current settings.

use std::rc::Rc;

use footlight_base::{Diagnostic, Result};
use footlight_gpu::{AttributeSource, Blend, BlendFactor, Buffer, Clear, Command, CommandList, Rect, State, Target};
use glam::{Mat4, Vec2, Vec4};

use super::batch::{Batch, Merged};
use super::inputs::BoundInput;
use super::setup::Setup;
use super::textures::{TextureBindings, Textures};
use super::uniforms::{Matrices, Sources};
use super::{Plan, shortcuts};
use crate::model::{Space, Style};
use crate::program::Linked;
use crate::value::Uniforms;

/// What is the same all through a frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FrameInfo {
    pub number: u64,
    /// Changes when the GL context is lost, and with it all that was drawn.
    pub context: u64,
    /// The time is in seconds.
    pub time: f64,
    pub dt: f64,
    /// The project's display size.
    pub virtual_size: Vec2,
    /// The window's size.
    pub drawable_size: Vec2,
}

impl FrameInfo {
    /// Four numbers from 0 to 1 that follow from the frame's number, by SplitMix64.
    pub fn random(&self) -> Vec4 {
        let mut bits = self.number.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Vec4::from_array([0, 16, 32, 48].map(|shift| f32::from(((bits ^ (bits >> 31)) >> shift) as u16) / 65536.0))
    }
}

/// What the render script has set when it draws.
#[derive(Clone, Copy, Debug)]
pub struct Pass<'a> {
    pub target: &'a Rc<Target>,
    pub viewport: Rect,
    pub view: Mat4,
    pub projection: Mat4,
    pub state: State,
    /// These constants win over the model's uniforms, which win over the material's.
    pub constants: &'a Uniforms,
    /// The scene fills these uniforms, such as its lights. Any other source wins over them.
    pub globals: &'a Uniforms,
    pub textures: &'a TextureBindings,
    pub frame: &'a FrameInfo,
}

impl Plan {
    /// Draws the textures that the models need and that do not stand, and binds the pass's target again.
    pub fn emit_inputs(&self, pass: &Pass, commands: &mut CommandList, report: &mut dyn FnMut(Diagnostic)) {
        let before = commands.commands().len();
        self.emit_offscreens(pass, commands, report);
        if commands.commands().len() > before {
            commands.push(Command::BindTarget(pass.target.clone()));
            commands.push(Command::Viewport(pass.viewport));
        }
    }

    /// Returns whether any was drawn in this frame.
    pub(crate) fn emit_offscreens(
        &self,
        pass: &Pass,
        commands: &mut CommandList,
        report: &mut dyn FnMut(Diagnostic),
    ) -> bool {
        let offscreens = self.with_trees().flat_map(|plan| &plan.offscreens);
        offscreens.fold(false, |any, offscreen| offscreen.emit(pass, commands, report) | any)
    }

    /// Makes one draw command for each batch. One that is at fault is reported, and draws nothing.
    pub fn emit_batches(&self, pass: &Pass, commands: &mut CommandList, report: &mut dyn FnMut(Diagnostic)) {
        for error in self.with_trees().flat_map(|plan| &plan.errors) {
            report(error.clone());
        }
        let mut blend = pass.state.blend;
        if !self.instance_floats.items().is_empty() {
            self.instance_floats.rewrite(Vec::clear);
        }
        let mut last = None::<(&Batch, Textures)>;
        self.in_order(|plan, batch, _| {
            let Setup { style, linked, inputs, textures: slots, solids, .. } = &*batch.setup;
            let matrices = matrices_of(batch, pass);
            let shaded =
                Matrices { world: if inputs.space == Space::World { Mat4::IDENTITY } else { batch.world }, ..matrices };
            let (vertices, first_float, indices, mut range) = match &batch.merged {
                Some(Merged { first_float: Some(first), indices }) => {
                    (&plan.vertices, *first, &plan.indices, indices.clone())
                }
                Some(Merged { first_float: None, indices }) => (&plan.slots.floats, 0, &plan.indices, indices.clone()),
                None => (&batch.mesh.vertices, 0, &batch.mesh.indices, 0..batch.mesh.indices.items().len() as u32),
            };
            let mut has_attributes = false;
            let emitted = match &mut last {
                Some((before, textures)) if batch.differs_only_in_place(before) => {
                    has_attributes =
                        !inputs.reads_matrix && Rc::ptr_eq(&std::mem::replace(before, batch).mesh, &batch.mesh);
                    Sources { linked, own: &style.uniforms, textures, matrices: &shaded, pass }
                        .emit(&linked.placing, commands)
                }
                _ => {
                    let backdrop = linked.reads_backdrop.then(|| self.backdrop.emit(pass, commands)).flatten();
                    let state = emit_state(batch, pass, &mut blend, commands);
                    let (_, textures) = last.insert((batch, Textures::new(linked, style, slots, pass.textures)));
                    (textures.solids, textures.backdrop) = (solids, backdrop);
                    let to_clip = matrices.projection * matrices.view;
                    if batch.is_in_tree && !self.overrides.is_unmerged {
                        textures.is_magnified = shortcuts::is_magnified(batch, &to_clip, pass);
                        commands.extend(shortcuts::cover(batch, &to_clip, &state, pass));
                    }
                    if state.depth_test && !state.depth_write && !self.overrides.is_unmerged {
                        commands.extend(shortcuts::farthest(batch, plan.z_range, &to_clip, pass));
                    }
                    emit_program(linked, style, textures, &shaded, pass, commands)
                }
            };
            if let Err(error) = emitted {
                report(Diagnostic { location: style.origin, ..error });
                range = 0..0;
                last = None;
            }
            if !has_attributes {
                emit_attributes(batch, vertices, first_float, &matrices, &self.instance_floats, commands);
            }
            let instances = batch.instances.len().max(1) as u32;
            commands.push(Command::Draw {
                primitive: batch.mesh.primitive,
                indices: Some(indices.clone()),
                range,
                instances,
            });
        });
    }
}

/// Sets a batch's state. As in Defold, a model with no blend function of its own keeps `blend`, which is that of the
/// batch before it.
fn emit_state(batch: &Batch, pass: &Pass, blend: &mut Blend, commands: &mut CommandList) -> State {
    if batch.clears != Default::default() {
        commands.push(Command::SetState(State::default()));
        let depth = batch.clears.depth.then_some(1.0);
        let stencil = batch.clears.stencil.then_some(0);
        commands.push(Command::Clear(Clear { color: None, depth, stencil }));
    }
    let style = &batch.setup.style;
    let premultiplied = Blend::new(BlendFactor::One, BlendFactor::OneMinusSrcAlpha);
    let inherited = if batch.is_in_tree && style.material.is_none() { premultiplied } else { *blend };
    let mut state = State { blend: inherited.with_equations_of(pass.state.blend), ..pass.state };
    style.properties.apply(&mut state);
    *blend = state.blend;
    commands.push(Command::SetState(state));
    state
}

/// Runs a compute program over this many work groups.
pub fn emit_dispatch(linked: &Linked, groups: [u32; 3], pass: &Pass, commands: &mut CommandList) -> Result<()> {
    let style = Style::default();
    let matrices = Matrices { projection: pass.projection, view: pass.view, world: Mat4::IDENTITY };
    emit_program(linked, &style, &Textures::new(linked, &style, &[], pass.textures), &matrices, pass, commands)?;
    commands.push(Command::Dispatch(groups));
    Ok(())
}

fn emit_program(
    linked: &Linked,
    style: &Style,
    textures: &Textures,
    matrices: &Matrices,
    pass: &Pass,
    commands: &mut CommandList,
) -> Result<()> {
    commands.push(Command::UseProgram(linked.program.clone()));
    textures.emit(commands)?;
    Sources { linked, own: &style.uniforms, textures, matrices, pass }.emit(&linked.numeric, commands)
}

#[inline]
fn matrices_of(batch: &Batch, pass: &Pass) -> Matrices {
    let (projection, view) = match &batch.lens {
        Some(lens) => (pass.projection * pass.view * lens.projection, lens.view),
        None => (pass.projection, pass.view),
    };
    let first_vertex =
        (batch.setup.style.properties.pixel_perfect == Some(true)).then(|| batch.mesh.first_position()).flatten();
    let snap = first_vertex.map(|vertex| {
        let half = Vec2::new(pass.viewport.width as f32, pass.viewport.height as f32) / 2.0;
        let pixel = ((projection * view * batch.world).project_point3(vertex).truncate() + 1.0) * half;
        Mat4::from_translation(((pixel.round() - pixel) / half).extend(0.0))
    });
    Matrices { projection: snap.map_or(projection, |snap| snap * projection), view, world: batch.world }
}

fn emit_attributes(
    batch: &Batch,
    buffer: &Rc<Buffer<f32>>,
    first_float: usize,
    matrices: &Matrices,
    instance_floats: &Rc<Buffer<f32>>,
    commands: &mut CommandList,
) {
    let setup = &batch.setup;
    for (attribute, input) in setup.linked.program.attributes.iter().zip(&setup.inputs.sources) {
        let columns = attribute.columns as usize;
        let matrix_at = |world| {
            if matches!(input, BoundInput::NormalMatrix) { Matrices { world, ..*matrices }.normal() } else { world }
        };
        let matrix = matrix_at(matrices.world);
        let first_instance = instance_floats.items().len();
        let is_per_instance =
            batch.instances.len() > 1 && matches!(input, BoundInput::WorldMatrix | BoundInput::NormalMatrix);
        if is_per_instance {
            instance_floats.rewrite(|floats| {
                floats.extend(batch.instances.iter().flat_map(|&world| matrix_at(world).to_cols_array()))
            });
        }
        for column in 0..columns {
            let source = match *input {
                BoundInput::Vertex { offset, components } => {
                    let rows = (components / columns).clamp(1, 4);
                    let offset = first_float + offset + (column * rows).min(components - rows);
                    let components = rows as u32;
                    let stride = setup.inputs.stride as u32;
                    AttributeSource::Buffer { buffer: buffer.clone(), components, stride, offset, per_instance: false }
                }
                BoundInput::Constant(ref value) => {
                    let rows = if columns == 1 || value.numbers().len() == 16 { 4 } else { columns };
                    let component = |row| value.numbers().get(column * rows + row).copied();
                    AttributeSource::Constant(
                        [0, 1, 2, 3].map(|row| component(row).unwrap_or(f32::from(columns == 1 && row == 3))),
                    )
                }
                _ if is_per_instance => {
                    let offset = first_instance + 4 * column;
                    AttributeSource::Buffer {
                        buffer: instance_floats.clone(),
                        components: 4,
                        stride: 16,
                        offset,
                        per_instance: true,
                    }
                }
                BoundInput::WorldMatrix | BoundInput::NormalMatrix => {
                    AttributeSource::Constant(matrix.col(column).into())
                }
            };
            commands.push(Command::Attribute { location: attribute.location + column as u32, source });
        }
    }
}
