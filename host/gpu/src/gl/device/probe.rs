//! Experiments on a frame: its commands are run one by one, and a draw can be tried in ways that change nothing.

use std::rc::Rc;

use glow::HasContext;
use hashbrown::HashMap;

use super::Device;
use super::readback::{Readback, Texels};
use super::targets::COLOR_POINTS;
use crate::command::{Clear, Command, CommandList, Primitive};
use crate::error::GpuError;
use crate::format::Format;
use crate::rect::Rect;
use crate::slot::{Slot, kinds};
use crate::state::{Blend, BlendFactor};
use crate::state::{State, Stencil};
use crate::target::{Attachment, Target};
use crate::texture::{Texture, TextureDesc};

/// How far the best of a draw's fragments got at one pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Missed,
    FaceCulled,
    Discarded,
    FailedStencil,
    FailedDepth,
    Passed,
}

pub struct Probe<'a> {
    device: &'a mut Device,
    list: &'a CommandList,
    /// Each target has one of these, with its depth and stencil and a colour buffer to mark.
    scratch: HashMap<*const Target, Rc<Target>>,
}

impl Device {
    pub fn probe<T>(
        &mut self,
        list: &CommandList,
        experiment: impl FnOnce(&mut Probe) -> Result<T, GpuError>,
    ) -> Result<T, GpuError> {
        // A probe reads the state from the cache.
        let cached = std::mem::replace(&mut self.caches_state, true);
        let result = self.replay_with(|device| experiment(&mut Probe { device, list, scratch: HashMap::new() }));
        self.caches_state = cached;
        result
    }
}

impl Probe<'_> {
    pub fn run(&mut self, command: &Command) -> Result<(), GpuError> {
        // A shortcut would stand in for the next draw or change its state, and that draw may be a trial.
        let is_shortcut = matches!(command, Command::Cover { .. } | Command::NoFartherThan(_));
        if is_shortcut { Ok(()) } else { self.device.run(command, self.list) }
    }

    pub fn finish(&self) {
        self.device.finish();
    }

    pub fn target(&self) -> Result<Rc<Target>, GpuError> {
        self.device.bound.target.clone().ok_or_else(|| GpuError::Context("no target is bound".to_owned()))
    }

    pub fn state(&self) -> State {
        self.device.bound.state.unwrap_or_default()
    }

    pub fn viewport(&self) -> Rect {
        self.device.bound.viewport.unwrap_or_default()
    }

    /// Returns the pixels that a draw can reach, by the target, the viewport and the scissor.
    pub fn reach(&self) -> Option<Rect> {
        let rect = Rect::covering(self.target().ok()?.size()).within(self.viewport())?;
        rect.within(self.device.scissor.unwrap_or(rect))
    }

    /// Whether the scissor lets a clear reach some of these pixels.
    pub fn lets_clear(&self, rect: Rect) -> bool {
        self.device.scissor.is_none_or(|scissor| scissor.within(rect).is_some())
    }

    pub fn read(&mut self, target: &Target, attachment: Attachment, rect: Rect) -> Result<Readback, GpuError> {
        // Only the samples that are read need resolving.
        self.scissored(rect, |probe| probe.device.read_rect(target, attachment, rect))
    }

    pub fn read_texture(&mut self, texture: &Texture) -> Result<Readback, GpuError> {
        self.device.read_texture(texture)
    }

    /// Makes a target's colours transparent black.
    pub fn blank(&mut self, target: &Rc<Target>) -> Result<(), GpuError> {
        self.device.bind_target(target)?;
        self.device.apply_state(&State::default());
        self.device.clear(&Clear { color: Some([0.0; 4]), ..Clear::default() });
        Ok(())
    }

    /// Copies every buffer, with its samples, between two targets of one shape.
    pub fn copy(&mut self, from: &Target, to: &Target) -> Result<(), GpuError> {
        let device = &mut *self.device;
        device.set_scissor(None);
        let resolved = [device.framebuffer_object(from)?, device.framebuffer_object(to)?];
        let sampled = [from, to].map(|target| target.objects.multisampled.get(&device.delete_queue));
        let [width, height] = from.size().map(|length| length as i32);
        let gl = &device.gl;
        for [source, destination] in [resolved, sampled].into_iter().filter(|pair| pair[0].is_some()) {
            // SAFETY: the context is current, and glow takes the count from the slice.
            unsafe {
                let blit = |mask| gl.blit_framebuffer(0, 0, width, height, 0, 0, width, height, mask, glow::NEAREST);
                gl.bind_framebuffer(glow::READ_FRAMEBUFFER, source);
                gl.bind_framebuffer(glow::DRAW_FRAMEBUFFER, destination);
                for &point in &COLOR_POINTS[..from.colors.len()] {
                    gl.read_buffer(point);
                    gl.draw_buffer(point);
                    blit(glow::COLOR_BUFFER_BIT);
                }
                gl.draw_buffers(&COLOR_POINTS[..from.colors.len()]);
                blit(glow::DEPTH_BUFFER_BIT | glow::STENCIL_BUFFER_BIT);
            }
        }
        to.objects.cleared.take();
        device.bound.framebuffer = None;
        device.complete_textures(to, false);
        device.bind_target_again()
    }

    /// Returns the clip-space corners of a draw's primitives: three for each triangle, or two for each line.
    pub fn clip_positions(&mut self, draw: &Command) -> Result<Vec<[f32; 4]>, GpuError> {
        let Command::Draw { primitive, range, instances, .. } = draw else { return Ok(Vec::new()) };
        let (mode, count) = match primitive {
            Primitive::Triangles => (glow::TRIANGLES, range.len() / 3 * 3),
            Primitive::TriangleStrip => (glow::TRIANGLES, range.len().saturating_sub(2) * 3),
            Primitive::Lines => (glow::LINES, range.len() / 2 * 2),
        };
        let mut positions = vec![[0.0; 4]; count * *instances as usize];
        if count == 0 {
            return Ok(positions);
        }
        self.flat(|probe| {
            const POINT: u32 = glow::TRANSFORM_FEEDBACK_BUFFER;
            let slot = Slot::<kinds::Buffer>::default();
            // SAFETY: the context is current, and glow takes the length from the slice.
            unsafe {
                let gl = &probe.device.gl;
                let buffer = gl.create_buffer().map_err(GpuError::Context)?;
                slot.set(buffer, &probe.device.delete_queue);
                gl.bind_buffer_base(POINT, 0, Some(buffer));
                gl.buffer_data_size(POINT, size_of_val(&positions[..]) as i32, glow::STREAM_READ);
                gl.enable(glow::RASTERIZER_DISCARD);
                gl.begin_transform_feedback(mode);
                let drawn = probe.run(draw);
                let gl = &probe.device.gl;
                gl.end_transform_feedback();
                gl.disable(glow::RASTERIZER_DISCARD);
                gl.get_buffer_sub_data(POINT, 0, bytemuck::cast_slice_mut(&mut positions));
                gl.bind_buffer_base(POINT, 0, None);
                drawn
            }
        })?;
        Ok(positions)
    }

    /// Returns what a draw would meet at each pixel of `rect`, in rows from the bottom up.
    ///
    /// It is drawn five times into a white scratch buffer, with one more test each time, and marks one more channel.
    pub fn verdicts(&mut self, draw: &Command, rect: Rect) -> Result<Vec<Verdict>, GpuError> {
        let (target, state) = (self.target()?, self.state());
        let scratch = self.scratch.entry(Rc::as_ptr(&target)).or_insert_with(|| {
            let [width, height] = target.size();
            Target::new(
                vec![Texture::new(TextureDesc::flat(Format::Rgba, width, height))],
                target.depth_stencil.clone(),
                1,
            )
        });
        let scratch = scratch.clone();
        let harmless =
            State { blending: false, depth_write: false, stencil: Stencil { write_mask: 0, ..state.stencil }, ..state };
        let untested = State { depth_test: false, stencil_test: false, ..harmless };
        let marking = |channel, state| State { color_mask: std::array::from_fn(|index| index == channel), ..state };
        let marks = self.scissored(rect, |probe| {
            probe.device.complete_textures(&target, true);
            probe.device.bind_target(&scratch)?;
            probe.device.apply_state(&State::default());
            probe.device.clear(&Clear { color: Some([1.0; 4]), ..Clear::default() });
            probe.flat(|probe| {
                probe.device.apply_state(&marking(0, State { culling: false, ..untested }));
                probe.run(draw)?;
                probe.mark(draw, marking(0, untested))
            })?;
            probe.mark(draw, marking(1, untested))?;
            probe.mark(draw, marking(2, State { depth_test: false, ..harmless }))?;
            probe.mark(draw, marking(3, harmless))?;
            probe.device.apply_state(&state);
            let marks = probe.device.read_rect(&scratch, Attachment::Color(0), rect);
            probe.device.bind_target(&target).and(marks)
        })?;
        let Texels::Rgba8(marks) = marks.texels else { return Ok(Vec::new()) };
        let verdict = |marks: &[u8; 4]| match *marks {
            [.., 0] => Verdict::Passed,
            [.., 0, _] => Verdict::FailedDepth,
            [_, 0, ..] => Verdict::FailedStencil,
            [0, ..] => Verdict::Discarded,
            [u8::MAX, ..] => Verdict::Missed,
            _ => Verdict::FaceCulled,
        };
        Ok(marks.as_chunks().0.iter().map(verdict).collect())
    }

    /// Writes 0 wherever the state lets a fragment through, whatever the shader's colour is.
    fn mark(&mut self, draw: &Command, state: State) -> Result<(), GpuError> {
        self.device.apply_state(&State {
            blending: true,
            blend: Blend::new(BlendFactor::Zero, BlendFactor::Zero),
            ..state
        });
        self.run(draw)
    }

    /// Runs `work` with the flat twin of the bound program, which gets the same uniforms.
    fn flat<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, GpuError>) -> Result<T, GpuError> {
        let program =
            self.device.bound.program.clone().ok_or_else(|| GpuError::Context("no program is bound".to_owned()))?;
        self.device.use_program(program.flat())?;
        for (index, uniform) in
            program.linked.borrow().iter().enumerate().filter(|(_, uniform)| !uniform.sent.is_empty())
        {
            self.device.set_uniform(index, &uniform.sent);
        }
        let result = work(self);
        self.device.use_program(&program).and(result)
    }

    fn scissored<T>(&mut self, rect: Rect, work: impl FnOnce(&mut Self) -> Result<T, GpuError>) -> Result<T, GpuError> {
        let before = self.device.scissor;
        self.device.set_scissor(Some(rect));
        let result = work(self);
        self.device.set_scissor(before);
        self.device.bind_target_again().and(result)
    }
}
