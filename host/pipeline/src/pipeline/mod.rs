mod arguments;
mod bindings;
mod portability;
mod recording;
mod tracing;

use std::rc::Rc;

use bindings::{check_sampler_names, check_units};
use footlight_assets::Assets;
use footlight_base::CallStack;
use footlight_base::{Code, Diagnostic, Limit, Limits, Location, Log, Result};
use footlight_compositor::{
    FrameInfo, Linker, Material, Overrides, Pass, Programs, TextureBindings, Uniforms, emit_dispatch,
};
use footlight_gpu::{Attachment, Clear, Command, CommandList, Gpu, PassLabel, Rect, State, Target};
use footlight_gpu::{Format, Texture, TextureDesc};
use footlight_stage::{CameraView, DrawSource};
use glam::Mat4;
use glam::Vec4;
use portability::Portability;
pub use recording::{Grain, RecordedDraw, RecordedOp, Recording};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::cull::Frustum;
use crate::draw::{DrawCache, ViewParams};
use crate::op::{CameraChoice, Draw, Op};
use crate::order::SortOrder;
use crate::quad::Quad;
use crate::resources::RenderResources;
use crate::trace;
use crate::trace::{Action, CallTrace, DrawTrace, Trace};

/// Defold refuses the call after this many in one frame.
const DEFOLD_OP_LIMIT: usize = 1024;

/// What the last frame took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// This counts the calls of the render script's draws.
    pub draw_calls: usize,
    /// This counts the calls that filled the textures of compositor trees.
    pub offscreen_calls: usize,
    pub models: usize,
}

/// What the ops have set so far.
#[derive(Clone, Default)]
struct Current {
    /// `None` is the screen.
    target: Option<Rc<Target>>,
    transient: SmallVec<[Attachment; 6]>,
    /// `None` is the whole screen.
    viewport: Option<Rect>,
    scissor: Option<Rect>,
    view: Mat4,
    projection: Mat4,
    camera: Option<CameraChoice>,
    state: State,
    material: Option<Rc<Material>>,
    compute: Option<Rc<Material>>,
    textures: TextureBindings,
}

pub struct Pipeline {
    pub screen: Rc<Target>,
    /// While there is one, ops that would set the screen set this target. Each frame starts with none.
    pub stand_in_screen: Option<Rc<Target>>,
    pub resources: RenderResources,
    pub programs: Programs,
    /// While there is one, each frame replaces it.
    pub trace: Option<Trace>,
    /// Whether neighbours share draw calls. Turning it off changes no pixel.
    merges: bool,
    log: Rc<Log>,
    limits: Limits,
    /// Each op comes with the line that made it.
    ops: Vec<(Op, CallStack)>,
    current: Current,
    /// The last frame ran these ops from this state, and can be recorded again from them.
    last_ops: Vec<(Op, CallStack)>,
    last_start: Current,
    recording: Option<Recording>,
    draws: DrawCache,
    quad: Quad,
    portability: Portability,
    commands: CommandList,
    stats: Stats,
}

/// What ops run against.
struct Execution<'a> {
    scene: &'a dyn DrawSource,
    assets: &'a Assets,
    gpu: &'a mut Gpu,
    info: &'a FrameInfo,
    /// These lines made the op that is running.
    stack: &'a CallStack,
}

impl Pipeline {
    pub fn new(screen: Rc<Target>, resources: RenderResources, assets: &Assets) -> Self {
        Self {
            screen,
            stand_in_screen: None,
            resources,
            programs: assets.new_programs(),
            trace: None,
            merges: assets.options.merge,
            log: assets.log.clone(),
            limits: assets.files.limits,
            ops: Vec::new(),
            current: Current::default(),
            last_ops: Vec::new(),
            last_start: Current::default(),
            recording: None,
            draws: DrawCache::default(),
            quad: Quad::default(),
            portability: Portability::new(assets.options.device),
            commands: CommandList::default(),
            stats: Stats::default(),
        }
    }

    pub fn stats(&self) -> Stats {
        self.stats
    }

    pub fn record(&mut self, op: Op, stack: CallStack) -> Result<()> {
        if self.ops.len() == DEFOLD_OP_LIMIT {
            self.log.refuse(
                Code::TooManyCommands,
                format_args!("a frame of over {DEFOLD_OP_LIMIT} render commands is more than Defold takes"),
            )?;
        }
        let fits = self.limits.check(Limit::Commands, self.ops.len() + 1, "the number of render commands in a frame");
        fits.map_err(|error| self.log.halt(stack.blame(error)))?;
        self.ops.push((op, stack));
        Ok(())
    }

    /// Gives the recorded ops that hold `old` the constants `new`, as if they held their buffer by reference.
    pub fn replace_constants(&mut self, old: &Rc<Uniforms>, new: &Rc<Uniforms>) {
        for (op, _) in &mut self.ops {
            if let Op::Draw(Draw { constants: Some(held), .. }) | Op::Dispatch { constants: Some(held), .. } = op
                && Rc::ptr_eq(held, old)
            {
                *held = new.clone();
            }
        }
    }

    /// Whether a recorded op of Defold's holds these constants.
    pub fn holds_constants(&self, constants: &Rc<Uniforms>) -> bool {
        self.ops.iter().rev().any(|(op, _)| match op {
            Op::Draw(Draw { constants: Some(held), .. }) | Op::Dispatch { constants: Some(held), .. } => {
                Rc::ptr_eq(held, constants)
            }
            _ => false,
        })
    }

    /// Defold empties its queue just before the render script's `update`.
    pub fn drop_early_ops(&mut self) {
        self.stand_in_screen = None;
        if let Some((_, CallStack { line, .. })) = self.ops.drain(..).next() {
            self.log.warn(
                Code::CommandOutsideUpdate,
                "this call has no effect, here or in Defold: render commands run only when `update` makes them",
                line,
            );
        }
    }

    /// Forgets the draws of earlier frames, which a frame that is not drawn would leave behind.
    pub fn skip_frame(&mut self) {
        self.ops.clear();
        self.last_ops.clear();
        self.draws.end_frame();
    }

    /// Compiles the materials that were loaded since the last call, to find the errors in those that are never drawn.
    pub fn compile_new_materials(&mut self, assets: &mut Assets, gpu: &mut Gpu) {
        for material in assets.take_unchecked_materials() {
            let linked = self.programs.get(gpu, Some(&material), std::iter::empty());
            self.log.check(linked.map_err(|error| error.or_at(Some(Location::new(material.name(), 0)))));
        }
    }

    /// Runs the recorded ops. An op that fails is logged, and the rest go on.
    pub fn execute(&mut self, scene: &dyn DrawSource, assets: &Assets, gpu: &mut Gpu, info: &FrameInfo) {
        // Defold's cameras set the matrices themselves, for a script that never does.
        if let Some(CameraView { view, projection }) = scene.main_camera().and_then(|camera| scene.camera_view(camera))
        {
            self.current.view = view;
            self.current.projection = projection;
        }
        if let Some(trace) = &mut self.trace {
            trace.steps.clear();
        }
        self.stats = Stats::default();
        self.last_start.copy(&self.current);
        self.last_ops.clear();
        let ops = std::mem::replace(&mut self.ops, std::mem::take(&mut self.last_ops));
        self.begin_frame(&ops);
        for (op, stack) in &ops {
            let result = self.run(op, &mut Execution { scene, assets, gpu, info, stack });
            self.log.check(result.map_err(|error| stack.blame(error)));
        }
        self.last_ops = ops;
        let submitted = if assets.options.draw_every_frame {
            gpu.submit(&self.commands)
        } else {
            gpu.submit_lazily(&mut self.commands)
        };
        self.log.check(submitted.map_err(|error| Diagnostic::new(Code::DriverError, error.to_string())));
        self.commands.clear();
        self.draws.end_frame();
    }

    fn begin_frame(&mut self, ops: &[(Op, CallStack)]) {
        self.begin_pass(ops.first().and_then(|(_, stack)| stack.line));
        self.commands.push(Command::Viewport(self.current.viewport.unwrap_or(Rect::covering(self.screen.size()))));
    }

    fn run(&mut self, op: &Op, frame: &mut Execution) -> Result<()> {
        let current = &mut self.current;
        match op.clone() {
            Op::SetTarget { target, transient } => self.set_target(target, transient, frame.stack.line),
            Op::SetViewport(rect) => self.commands.push(Command::Viewport(*current.viewport.insert(rect))),
            Op::SetScissor(scissor) => current.scissor = scissor,
            Op::Download(download) => self.commands.push(Command::Download(download)),
            Op::SetStencilTexture(binding, from) => {
                let [width, height] = from.size();
                let to = Texture::new(TextureDesc::flat(Format::Luminance, width, height));
                current.textures.set(binding, Some(to.clone()));
                self.commands.push(Command::CopyStencil { from, to });
            }
            Op::SetView(view) => current.view = view,
            Op::SetProjection(projection) => current.projection = projection,
            Op::SetCamera(camera) => current.camera = camera,
            Op::ChangeState(change) => change.apply(&mut current.state),
            Op::SetMaterial(material) => current.material = material,
            Op::SetCompute(compute) => current.compute = compute,
            Op::SetTexture(binding, texture) => current.textures.set(binding, texture),
            Op::Clear(clear) => self.clear(clear, frame),
            Op::Draw(draw) => {
                // As in Defold, a camera's matrices outlast the camera.
                if let Some(CameraView { view, projection }) =
                    current.camera.and_then(|choice| frame.scene.camera_view(choice.camera))
                {
                    current.view = view;
                    current.projection = projection;
                }
                return self.draw(&draw, frame);
            }
            Op::DrawQuad { parts, .. } if parts.is_empty() && current.material.is_none() => {
                return Err(Diagnostic::new(
                    Code::InvalidArgument,
                    "render.draw_quad needs `parts`, or a material that is enabled",
                ));
            }
            Op::DrawQuad { constants, parts } => {
                return self.draw(&Draw { constants, parts, ..Draw::new(self.quad.predicate.clone()) }, frame);
            }
            Op::Dispatch { groups, constants } => return self.dispatch(groups, constants.as_deref(), frame),
        }
        Ok(())
    }

    fn set_target(&mut self, target: Option<Rc<Target>>, transient: SmallVec<[Attachment; 6]>, line: Option<Location>) {
        let next = target.as_ref().unwrap_or(&self.screen).clone();
        let ended = std::mem::replace(&mut self.current.transient, transient);
        if let Some(previous) =
            std::mem::replace(&mut self.current.target, target).filter(|previous| !Rc::ptr_eq(previous, &next))
        {
            self.portability.discard(&previous, &ended, &mut self.commands);
        }
        self.portability.begin(&next);
        self.begin_pass(line);
    }

    fn begin_pass(&mut self, line: Option<Location>) {
        let Location { file, line } = line.unwrap_or(Location::new("", 0));
        self.commands.push(Command::Label(PassLabel { name: self.target_name(), file, line }));
        self.commands.push(Command::BindTarget(self.current.target.as_ref().unwrap_or(&self.screen).clone()));
    }

    fn target_name(&self) -> Ustr {
        let name = |target| self.resources.name_of(target).unwrap_or_else(|| "unnamed".into());
        self.current.target.as_ref().map_or_else(|| "screen".into(), name)
    }

    fn clear(&mut self, clear: Clear, frame: &Execution) {
        // Defold packs the colour into bytes, for float targets too.
        let color = clear.color.map(|color| color.map(|channel| f32::from((channel * 255.0) as u8) / 255.0));
        self.commands.push(Command::SetState(self.current.state));
        self.current.scissored(&mut self.commands, |commands| commands.push(Command::Clear(Clear { color, ..clear })));
        self.note(frame, Action::Clear { color, depth: clear.depth, stencil: clear.stencil }, None);
    }

    fn draw(&mut self, draw: &Draw, frame: &mut Execution) -> Result<()> {
        let mut pass = self.current.pass(&self.screen, draw.constants.as_deref(), frame.scene, frame.info);
        let mut stage = frame.scene.stage();
        if draw.predicate == self.quad.predicate {
            stage = &self.quad.stage;
            pass.view = Mat4::IDENTITY;
            pass.projection = Mat4::IDENTITY;
        }
        let view_projection = pass.projection * pass.view;
        let use_camera = self.current.camera.is_some_and(|camera| camera.use_frustum);
        let frustum = if use_camera { Some(view_projection) } else { draw.frustum };
        let along = |axis: glam::Vec3| Mat4::from_cols(Vec4::ZERO, Vec4::ZERO, axis.extend(0.0), Vec4::W).transpose();
        let view = ViewParams {
            view_projection: draw.sort_axis.map_or(view_projection, along),
            frustum: frustum.map(|matrix| Frustum::new(matrix, draw.planes)),
            order: if draw.sort_axis.is_some() { SortOrder::FrontToBack } else { draw.order },
        };

        let overrides =
            Overrides { material: self.current.material.clone(), parts: draw.parts.clone(), is_unmerged: !self.merges };
        let linker = &mut Linker { programs: &mut self.programs, gpu: frame.gpu };
        let retained = self.draws.next(&draw.predicate, overrides);
        retained.refresh(stage, view, linker);

        let report = &mut |error: Diagnostic| self.log.report(frame.stack.blame(error));
        let first_input = self.commands.commands().len();
        retained.plan().emit_inputs(&pass, &mut self.commands, report);
        // A constant could stand in for the matrix that places the quad.
        if draw.predicate == self.quad.predicate && pass.constants.get("u_transform".into()).is_none() {
            retained.plan().for_each_batch(|batch| {
                self.commands.extend(batch.linked.keeps_coverage.then_some(Command::FillsViewport))
            });
        }
        let first = self.commands.commands().len();
        self.current.scissored(&mut self.commands, |commands| retained.plan().emit_batches(&pass, commands, report));

        self.portability.review(&self.commands.commands()[first..], report);
        let inputs = &self.commands.commands()[first_input..first];
        let offscreen_calls = inputs.iter().filter(|command| matches!(command, Command::Draw { .. })).count();
        self.stats.offscreen_calls += offscreen_calls;
        retained.plan().for_each_batch(|batch| {
            self.stats.draw_calls += 1;
            self.stats.models += batch.models;
        });
        let checked = check_sampler_names(retained.plan(), pass.textures)
            .and_then(|()| check_units(retained.plan(), pass.textures));
        if let Some(recording) = &mut self.recording {
            let of_scene = (draw.predicate != self.quad.predicate).then_some(stage);
            recording.note_draw(retained, of_scene, &pass, &self.commands.commands()[first..], first);
        }
        if self.trace.is_none() {
            return checked;
        }
        let calls = trace::calls_in(&self.commands, first, |texture| {
            tracing::identify(texture, pass.target, &self.resources, frame.assets)
        });
        let traced = DrawTrace { offscreen_calls, ..DrawTrace::new(retained, frame.scene, stage, &pass, calls) };
        self.note(frame, Action::Draw(traced), draw.constants.as_deref());
        checked
    }

    fn dispatch(&mut self, groups: [u32; 3], constants: Option<&Uniforms>, frame: &mut Execution) -> Result<()> {
        let Some(compute) = &self.current.compute.clone() else {
            return Err(Diagnostic::new(
                Code::DispatchWithoutProgram,
                "this dispatch does nothing: no `render.set_compute` is in force",
            ));
        };
        let count = groups.iter().fold(1, |count: usize, &along| count.saturating_mul(along as usize));
        self.limits.check(Limit::WorkGroups, count, "the number of work groups")?;
        let linked = self.programs.get(frame.gpu, Some(compute), std::iter::empty())?;
        let first = self.commands.commands().len();
        let pass = self.current.pass(&self.screen, constants, frame.scene, frame.info);
        emit_dispatch(&linked, groups, &pass, &mut self.commands)?;
        let is_unbound = |command: &Command| matches!(command, Command::BindImage { texture: None, .. });
        let lacks_image = self.commands.commands()[first..].iter().any(is_unbound);
        let identify = |texture: &_| tracing::identify(texture, pass.target, &self.resources, frame.assets);
        if let Some(call) = self.trace.as_ref().and_then(|_| trace::calls_in(&self.commands, first, identify).pop()) {
            let glsl = linked.readable_glsl();
            let call = CallTrace { material: Some(compute.name().to_string()), glsl, ..call };
            self.note(frame, Action::Dispatch { groups, call }, constants);
        }
        if lacks_image {
            let needs = "`render.enable_texture` must give each a colour texture";
            return Err(Diagnostic::new(
                Code::UnboundImage,
                format!("{} has an image with nothing behind it: {needs}", compute.name()),
            ));
        }
        Ok(())
    }
}

impl Current {
    /// Does as `clone_from`, and keeps its memory.
    fn copy(&mut self, other: &Self) {
        let mut textures = std::mem::take(&mut self.textures);
        textures.copy(&other.textures);
        let Self { target, transient, material, compute, .. } = other;
        *self = Self {
            target: target.clone(),
            transient: transient.clone(),
            material: material.clone(),
            compute: compute.clone(),
            textures,
            ..*other
        };
    }

    /// The scissor holds for the script's own draws and clears, and not for the copies and offscreen draws between them.
    fn scissored(&self, commands: &mut CommandList, emit: impl FnOnce(&mut CommandList)) {
        commands.extend(self.scissor.map(|rect| Command::Scissor(Some(rect))));
        emit(commands);
        commands.extend(self.scissor.map(|_| Command::Scissor(None)));
    }

    fn pass<'a>(
        &'a self,
        screen: &'a Rc<Target>,
        constants: Option<&'a Uniforms>,
        scene: &'a dyn DrawSource,
        frame: &'a FrameInfo,
    ) -> Pass<'a> {
        let camera = self.camera.and_then(|choice| scene.camera_view(choice.camera));
        let CameraView { view, projection } =
            camera.unwrap_or(CameraView { view: self.view, projection: self.projection });
        Pass {
            target: self.target.as_ref().unwrap_or(screen),
            viewport: self.viewport.unwrap_or(Rect::covering(screen.size())),
            view,
            projection,
            state: self.state,
            constants: constants.unwrap_or(Uniforms::NONE),
            globals: scene.global_uniforms(),
            textures: &self.textures,
            frame,
        }
    }
}
