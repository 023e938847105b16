//! Compiles and links programs, and asks them what they read.

use std::cell::RefCell;
use std::rc::Rc;

use glow::HasContext;

use super::{ATTRIBUTE_LOCATIONS, Device, IMAGE_UNITS, TEXTURE_UNITS};
use crate::error::GpuError;
use crate::program::{
    Attribute, CompileError, LinkedUniform, Program, ProgramSource, ShaderStage, Uniform, UniformType,
};
use crate::slot::{Slot, kinds};

impl Device {
    pub fn compile(&mut self, source: ProgramSource) -> Result<Rc<Program>, CompileError> {
        let slot = Slot::default();
        let name = self.link(&source, &[], false, &slot)?;
        let uniforms = self.active_uniforms(name)?;
        let attributes = self.active_attributes(name)?;
        let linked = RefCell::new(self.connect_uniforms(name, &uniforms));
        Ok(Rc::new(Program {
            source,
            uniforms,
            attributes,
            slot,
            linked,
            captures_positions: false,
            flat: Default::default(),
        }))
    }

    pub(super) fn program_object(&mut self, program: &Program) -> Result<glow::Program, GpuError> {
        if let Some(name) = program.slot.get(&self.delete_queue) {
            return Ok(name);
        }
        let linked = self.link(&program.source, &program.attributes, program.captures_positions, &program.slot);
        let name = linked.map_err(|error| GpuError::Context(format!("a program no longer links: {}", error.log)))?;
        program.linked.replace(self.connect_uniforms(name, &program.uniforms));
        Ok(name)
    }

    /// `attributes` keep their locations, which recorded commands rely on.
    fn link(
        &self,
        source: &ProgramSource,
        attributes: &[Attribute],
        captures_positions: bool,
        slot: &Slot<kinds::Program>,
    ) -> Result<glow::Program, CompileError> {
        let gl = &self.gl;
        let entry = self.binary_entry(source).filter(|_| attributes.is_empty() && !captures_positions);
        // SAFETY: the context is current.
        unsafe {
            let program = gl.create_program().map_err(link_error)?;
            slot.set(program, &self.delete_queue);
            if let Some(entry) = &entry {
                if self.load_binary(program, entry) {
                    return Ok(program);
                }
                gl.program_binary_retrievable_hint(program, true);
            }
            for (stage, text) in source {
                let shader = gl.create_shader(*stage as u32).map_err(link_error)?;
                gl.attach_shader(program, shader);
                // While it is attached, this only marks it to go with the program.
                gl.delete_shader(shader);
                gl.shader_source(shader, text);
                gl.compile_shader(shader);
                if !gl.get_shader_compile_status(shader) {
                    return Err(CompileError { stage: Some(*stage), log: gl.get_shader_info_log(shader) });
                }
            }
            for input in attributes.iter() {
                gl.bind_attrib_location(program, input.location, &input.name);
            }
            if captures_positions {
                gl.transform_feedback_varyings(program, &["gl_Position"], glow::INTERLEAVED_ATTRIBS);
            }
            gl.link_program(program);
            if !gl.get_program_link_status(program) {
                return Err(link_error(gl.get_program_info_log(program)));
            }
            if let Some(entry) = &entry {
                self.store_binary(program, entry);
            }
            Ok(program)
        }
    }

    fn active_uniforms(&self, program: glow::Program) -> Result<Vec<Uniform>, CompileError> {
        // SAFETY: the context is current.
        let active = unsafe {
            (0..self.gl.get_active_uniforms(program)).filter_map(|index| self.gl.get_active_uniform(program, index))
        };
        let mut uniforms = Vec::new();
        let mut texture_units = 0;
        let mut image_units = 0;
        for active in active.filter(|active| !active.name.starts_with("gl_")) {
            let Some(kind) = UniformType::from_gl(active.utype) else { continue };
            let gl_name = active.name.strip_suffix("[0]").unwrap_or(&active.name);
            let stages = [ShaderStage::Vertex, ShaderStage::Fragment, ShaderStage::Compute];
            let name = stages.iter().find_map(|stage| gl_name.strip_prefix(stage.uniform_prefix())).unwrap_or(gl_name);
            let count = active.size as usize;
            let next_unit = match kind {
                UniformType::Sampler(_) => &mut texture_units,
                UniformType::Image(_) => &mut image_units,
                _ => &mut 0,
            };
            uniforms.push(Uniform {
                name: name.into(),
                kind,
                count,
                unit: *next_unit as u32,
                is_half: false.into(),
                gl_name: gl_name.into(),
            });
            *next_unit += count;
        }
        if texture_units > TEXTURE_UNITS || image_units > IMAGE_UNITS {
            return Err(link_error(format!("a program can read {TEXTURE_UNITS} samplers and {IMAGE_UNITS} images")));
        }
        Ok(uniforms)
    }

    fn active_attributes(&self, program: glow::Program) -> Result<Vec<Attribute>, CompileError> {
        let mut attributes = Vec::new();
        // SAFETY: the context is current.
        unsafe {
            for index in 0..self.gl.get_active_attributes(program) {
                let Some(active) = self.gl.get_active_attribute(program, index) else { continue };
                // Built-in inputs, such as gl_VertexID, have no location.
                let Some(location) = self.gl.get_attrib_location(program, &active.name) else { continue };
                let columns = match UniformType::from_gl(active.atype) {
                    Some(UniformType::Matrix(columns)) => columns.into(),
                    _ => 1,
                };
                attributes.push(Attribute { name: active.name.into(), location, columns });
            }
        }
        if attributes.iter().any(|input| (input.location + input.columns) as usize > ATTRIBUTE_LOCATIONS) {
            return Err(link_error(format!("a program can read {ATTRIBUTE_LOCATIONS} attribute locations")));
        }
        Ok(attributes)
    }

    /// Finds each uniform, and points samplers and images at their units.
    fn connect_uniforms(&mut self, program: glow::Program, uniforms: &[Uniform]) -> Vec<LinkedUniform> {
        self.bound.program = None;
        // SAFETY: the context is current, and glow takes the count from the slice.
        unsafe {
            self.gl.use_program(Some(program));
            let connect = |uniform: &Uniform| {
                let location = self.gl.get_uniform_location(program, &uniform.gl_name);
                if let UniformType::Sampler(_) | UniformType::Image(_) = uniform.kind {
                    let units: Vec<i32> = (uniform.unit as i32..).take(uniform.count).collect();
                    self.gl.uniform_1_i32_slice(location.as_ref(), &units);
                }
                LinkedUniform { location: location.map(|location| location.0), sent: Vec::new() }
            };
            uniforms.iter().map(connect).collect()
        }
    }
}

fn link_error(log: String) -> CompileError {
    CompileError { stage: None, log }
}
