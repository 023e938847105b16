//! The one place where commands become GL calls.

use std::ops::Range;
use std::rc::Rc;

use glow::HasContext;
use smallvec::SmallVec;

use super::{Bound, Device, changes};
use crate::buffer::Buffer;
use crate::command::{AttributeSource, Clear, Command, CommandList, Primitive};
use crate::error::GpuError;
use crate::program::{Program, Scalar, UniformType};
use crate::rect::Rect;
use crate::texture::{Sampler, Texture, TextureKind};

/// llvmpipe keeps 300 bytes for each triangle that waits to be drawn, so it gets a long draw in pieces.
const MAX_SOFTWARE_DRAW_LENGTH: i32 = 3 * 24_576;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum BoundAttribute {
    Array { buffer: glow::Buffer, components: u32, stride: u32, offset: usize, per_instance: bool },
    Constant([f32; 4]),
}

impl Device {
    pub fn replay(&mut self, list: &CommandList) -> Result<(), GpuError> {
        self.replay_with(|device| list.commands().iter().try_for_each(|command| device.run(command, list)))
    }

    /// Sets up what commands take for granted, and leaves nothing of theirs switched on.
    pub(super) fn replay_with<T>(&mut self, run: impl FnOnce(&mut Self) -> Result<T, GpuError>) -> Result<T, GpuError> {
        if !std::mem::replace(&mut self.bound.vertex_array, true) {
            self.reset_vertex_array();
        }
        let replayed = run(self);
        self.set_label(None);
        self.set_scissor(None);
        replayed
    }

    #[inline]
    pub(super) fn run(&mut self, command: &Command, list: &CommandList) -> Result<(), GpuError> {
        match command {
            Command::Label(label) => self.set_label(Some(label)),
            Command::BindTarget(target) => self.bind_target(target)?,
            Command::Copy { from, to } => self.copy(from, *to)?,
            Command::Discard(attachment) => {
                self.discard(*attachment);
                self.forget_cleared();
            }
            Command::Viewport(rect) => self.set_viewport(*rect),
            Command::Scissor(rect) => self.set_scissor(*rect),
            Command::Download(download) => self.start_download(download)?,
            Command::CopyStencil { from, to } => self.copy_stencil(from, to)?,
            Command::SetState(state) => self.apply_state(state),
            Command::Clear(clear) => self.clear_changed(clear),
            Command::Cover { color, depth } => self.bound.cover = self.passes_everywhere(*depth).then_some(*color),
            Command::NoFartherThan(depth) => self.skip_passing_depth_test(*depth),
            Command::FillsViewport => {}
            Command::UseProgram(program) => self.use_program(program)?,
            Command::Uniform { index, numbers } => self.set_uniform(*index, list.numbers(numbers)),
            Command::BindTexture { unit, kind, texture, sampler } => {
                self.bind_texture(*unit, *kind, texture.as_deref(), *sampler)?
            }
            Command::BindImage { unit, texture } => self.bind_image(*unit, texture.as_deref())?,
            Command::Attribute { location, source } => self.set_attribute(*location, source)?,
            Command::Draw { primitive, indices, range, instances } => {
                self.draw(*primitive, indices.as_deref(), range, *instances)?
            }
            Command::Dispatch(groups) => self.dispatch(*groups),
        }
        if !self.caches_state && matches!(command, Command::Clear(_) | Command::Draw { .. } | Command::Dispatch(_)) {
            self.forget_state();
        }
        Ok(())
    }

    fn forget_state(&mut self) {
        let uniforms = self.bound.program.iter().map(|program| program.linked.borrow_mut());
        for mut uniforms in uniforms {
            for uniform in uniforms.iter_mut() {
                uniform.sent.clear();
            }
        }
        self.bound = Bound { vertex_array: true, target: self.bound.target.take(), ..Bound::default() };
        self.reset_vertex_array();
    }

    fn reset_vertex_array(&self) {
        // SAFETY: the context is current.
        unsafe {
            self.gl.bind_vertex_array(Some(self.vertex_array));
            // An array may be left on whose buffer has been deleted.
            for location in 0..self.bound.attributes.len() as u32 {
                self.gl.disable_vertex_attrib_array(location);
            }
            self.gl.enable(glow::TEXTURE_CUBE_MAP_SEAMLESS);
        }
    }

    fn set_viewport(&mut self, rect: Rect) {
        if changes(&mut self.bound.viewport, rect) {
            let [width, height] = [rect.width, rect.height].map(|length| length.min(i32::MAX as u32) as i32);
            // SAFETY: the context is current.
            unsafe { self.gl.viewport(rect.x, rect.y, width, height) }
        }
    }

    pub(super) fn set_scissor(&mut self, scissor: Option<Rect>) {
        if std::mem::replace(&mut self.scissor, scissor) == scissor {
            return;
        }
        self.set_switch(glow::SCISSOR_TEST, scissor.is_some());
        if let Some(rect) = scissor {
            let [width, height] = [rect.width, rect.height].map(|length| length.min(1 << 20) as i32);
            // SAFETY: the context is current.
            unsafe { self.gl.scissor(rect.x, rect.y, width, height) }
        }
    }

    pub(super) fn use_program(&mut self, program: &Rc<Program>) -> Result<(), GpuError> {
        if !self.bound.program.as_ref().is_some_and(|bound| Rc::ptr_eq(bound, program)) {
            let name = self.program_object(program)?;
            // SAFETY: the context is current.
            unsafe { self.gl.use_program(Some(name)) };
            self.bound.program = Some(program.clone());
        }
        Ok(())
    }

    pub(super) fn set_uniform(&self, index: usize, numbers: &[f32]) {
        let Some(program) = &self.bound.program else { return };
        let uniform = &mut program.linked.borrow_mut()[index];
        if uniform.sent == numbers {
            return;
        }
        uniform.sent.clear();
        uniform.sent.extend_from_slice(numbers);
        let rounded: SmallVec<[f32; 16]>;
        let numbers = if program.uniforms[index].is_half.get() {
            rounded = numbers.iter().map(|&number| half::f16::from_f32(number).to_f32()).collect();
            &rounded
        } else {
            numbers
        };
        let gl = &self.gl;
        let location = uniform.location.map(glow::NativeUniformLocation);
        let at = location.as_ref();
        let ints = || numbers.iter().map(|&number| number as i32).collect::<SmallVec<[_; 16]>>();
        let uints = || numbers.iter().map(|&number| number as u32).collect::<SmallVec<[_; 16]>>();
        // SAFETY: the context is current, and glow takes each count from the slice's length.
        unsafe {
            match program.uniforms[index].kind {
                UniformType::Vector(Scalar::Float, 1) => gl.uniform_1_f32_slice(at, numbers),
                UniformType::Vector(Scalar::Float, 2) => gl.uniform_2_f32_slice(at, numbers),
                UniformType::Vector(Scalar::Float, 3) => gl.uniform_3_f32_slice(at, numbers),
                UniformType::Vector(Scalar::Float, _) => gl.uniform_4_f32_slice(at, numbers),
                UniformType::Vector(Scalar::Int, 1) => gl.uniform_1_i32_slice(at, &ints()),
                UniformType::Vector(Scalar::Int, 2) => gl.uniform_2_i32_slice(at, &ints()),
                UniformType::Vector(Scalar::Int, 3) => gl.uniform_3_i32_slice(at, &ints()),
                UniformType::Vector(Scalar::Int, _) => gl.uniform_4_i32_slice(at, &ints()),
                UniformType::Vector(Scalar::Uint, 1) => gl.uniform_1_u32_slice(at, &uints()),
                UniformType::Vector(Scalar::Uint, 2) => gl.uniform_2_u32_slice(at, &uints()),
                UniformType::Vector(Scalar::Uint, 3) => gl.uniform_3_u32_slice(at, &uints()),
                UniformType::Vector(Scalar::Uint, _) => gl.uniform_4_u32_slice(at, &uints()),
                UniformType::Matrix(2) => gl.uniform_matrix_2_f32_slice(at, false, numbers),
                UniformType::Matrix(3) => gl.uniform_matrix_3_f32_slice(at, false, numbers),
                UniformType::Matrix(_) => gl.uniform_matrix_4_f32_slice(at, false, numbers),
                UniformType::Sampler(_) | UniformType::Image(_) => {}
            }
        }
    }

    fn bind_texture(
        &mut self,
        unit: u32,
        kind: TextureKind,
        texture: Option<&Texture>,
        sampler: Sampler,
    ) -> Result<(), GpuError> {
        let texture = texture.filter(|texture| self.desc_of(texture).kind == kind);
        let name = texture.map(|texture| self.texture_object(texture)).transpose()?;
        if changes(&mut self.bound.textures[unit as usize], (kind as u32, name)) {
            // SAFETY: the context is current.
            unsafe {
                self.gl.active_texture(glow::TEXTURE0 + unit);
                self.gl.bind_texture(kind as u32, name);
            }
        }
        if changes(&mut self.bound.samplers[unit as usize], sampler) {
            let sampler = self.sampler_object(sampler)?;
            // SAFETY: the context is current.
            unsafe { self.gl.bind_sampler(unit, Some(sampler)) }
        }
        Ok(())
    }

    fn bind_image(&mut self, unit: u32, texture: Option<&Texture>) -> Result<(), GpuError> {
        let name = texture.map(|texture| self.texture_object(texture)).transpose()?;
        let format = texture.map_or(glow::RGBA8, |texture| self.desc_of(texture).format.gl().internal);
        // SAFETY: the context is current, and only a driver with images links a program that has one.
        unsafe { self.gl.bind_image_texture(unit, name, 0, true, 0, glow::READ_WRITE, format) };
        Ok(())
    }

    fn set_attribute(&mut self, location: u32, source: &AttributeSource) -> Result<(), GpuError> {
        let wanted = match *source {
            AttributeSource::Buffer { ref buffer, components, stride, offset, per_instance } => {
                BoundAttribute::Array { buffer: self.buffer_object(buffer)?, components, stride, offset, per_instance }
            }
            AttributeSource::Constant(value) => BoundAttribute::Constant(value),
        };
        let known = &mut self.bound.attributes[location as usize];
        let was_array = matches!(known, Some(BoundAttribute::Array { .. }));
        // An unknown attribute may have any divisor.
        let stepped = match *known {
            Some(BoundAttribute::Array { per_instance, .. }) => Some(per_instance),
            _ => None,
        };
        if !changes(known, wanted) {
            return Ok(());
        }
        let gl = &self.gl;
        // SAFETY: the context is current. A buffer is bound, so the offset is not taken for a pointer.
        unsafe {
            match wanted {
                BoundAttribute::Array { buffer, components, stride, offset, per_instance } => {
                    if changes(&mut self.bound.vertices, buffer) {
                        gl.bind_buffer(glow::ARRAY_BUFFER, Some(buffer));
                    }
                    let stride = stride as i32 * 4;
                    let offset = offset as i32 * 4;
                    gl.vertex_attrib_pointer_f32(location, components as i32, glow::FLOAT, false, stride, offset);
                    if stepped != Some(per_instance) {
                        gl.vertex_attrib_divisor(location, per_instance.into());
                    }
                    if !was_array {
                        gl.enable_vertex_attrib_array(location);
                    }
                }
                BoundAttribute::Constant([x, y, z, w]) => {
                    if was_array {
                        gl.disable_vertex_attrib_array(location);
                    }
                    gl.vertex_attrib_4_f32(location, x, y, z, w);
                }
            }
        }
        Ok(())
    }

    fn draw(
        &mut self,
        primitive: Primitive,
        indices: Option<&Buffer<u32>>,
        range: &Range<u32>,
        instances: u32,
    ) -> Result<(), GpuError> {
        if let Some(color) = self.bound.cover.take() {
            self.clear(&Clear { color: Some(color), ..Clear::default() });
            return Ok(());
        }
        self.note_draw();
        let mode = primitive as u32;
        let first = range.start as i32;
        let count = range.len() as i32;
        let indices = indices.map(|indices| self.buffer_object(indices)).transpose()?;
        // SAFETY: the context is current. Vertices and indices all lie in buffers, none in our memory.
        unsafe {
            let Some(indices) = indices else {
                self.gl.draw_arrays_instanced(mode, first, count, instances as i32);
                return Ok(());
            };
            if changes(&mut self.bound.indices, indices) {
                self.gl.bind_buffer(glow::ELEMENT_ARRAY_BUFFER, Some(indices));
            }
            if instances != 1 {
                self.gl.draw_elements_instanced(mode, count, glow::UNSIGNED_INT, first * 4, instances as i32);
                return Ok(());
            }
            let piece = if self.capabilities.is_software && primitive == Primitive::Triangles {
                MAX_SOFTWARE_DRAW_LENGTH
            } else {
                count
            };
            let mut done = 0;
            while count - done > piece {
                self.gl.draw_elements(mode, piece, glow::UNSIGNED_INT, (first + done) * 4);
                self.gl.finish();
                done += piece;
            }
            self.gl.draw_elements(mode, count - done, glow::UNSIGNED_INT, (first + done) * 4);
        }
        Ok(())
    }

    fn dispatch(&self, [x, y, z]: [u32; 3]) {
        // SAFETY: the context is current, and it has these functions because it linked a compute program.
        unsafe {
            self.gl.dispatch_compute(x, y, z);
            // Scripts have no barrier of their own, so whatever comes next must see the writes.
            self.gl.memory_barrier(glow::ALL_BARRIER_BITS);
        }
    }
}
