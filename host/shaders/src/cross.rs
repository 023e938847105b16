//! SPIRV-Cross, with the options of Defold's build.

use footlight_base::Device;
use footlight_gpu::ShaderStage;
use spirv_cross2::compile::CompilableTarget;
use spirv_cross2::compile::glsl::GlslVersion;
use spirv_cross2::reflect::ResourceType;
use spirv_cross2::spirv::Decoration;
use spirv_cross2::targets::Glsl;
use spirv_cross2::{Compiler, Module, SpirvCrossError};

use crate::front::LOOSE_BLOCK;
use crate::refusal::Refusal;

/// The block of loose uniforms gets this instance name.
pub const LOOSE_INSTANCE: &str = "footlight_uniforms";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// This is GLSL 3.30, or 4.30 for a compute shader.
    Desktop,
    Es300,
    Es100,
}

impl Language {
    pub fn of(device: Device) -> Self {
        match device {
            Device::Desktop => Self::Desktop,
            _ if device.is_es2() => Self::Es100,
            _ => Self::Es300,
        }
    }
}

/// The default precisions of a fragment shader in GLSL ES, from the `[shader]` settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precisions {
    pub is_float_high: bool,
    pub is_int_high: bool,
}

impl Default for Precisions {
    fn default() -> Self {
        Self { is_float_high: false, is_int_high: true }
    }
}

pub fn compile(
    spirv: &[u32],
    stage: ShaderStage,
    language: Language,
    precisions: Precisions,
) -> Result<String, Refusal> {
    let mut compiler = Compiler::<Glsl>::new(Module::from_words(spirv))?;
    // OpenGL has no sampler apart from its texture, so each pair goes by the texture's name.
    let proof = compiler.create_dummy_sampler_for_combined_images()?;
    compiler.build_combined_image_samplers(proof)?;
    for pair in compiler.combined_image_samplers()? {
        let name = compiler.name(pair.image_id)?.map(|name| name.to_string()).unwrap_or_default();
        compiler.set_name(pair.image_id, "")?;
        compiler.set_name(pair.combined_id, name)?;
    }
    let resources = compiler.shader_resources()?;
    for block in resources.resources_for_type(ResourceType::UniformBuffer)? {
        if compiler.name(block.base_type_id)?.is_some_and(|name| &*name == LOOSE_BLOCK) {
            compiler.set_name(block.id, LOOSE_INSTANCE)?;
        }
    }
    if stage == ShaderStage::Fragment {
        for (output, location) in resources.resources_for_type(ResourceType::StageOutput)?.zip(0_u32..) {
            if compiler.decoration(output.id, Decoration::Location)?.is_none() {
                compiler.set_decoration(output.id, Decoration::Location, Some(location))?;
            }
        }
        // Defold removes what is unused. A vertex stage keeps its outputs, which the next may declare.
        compiler.set_enabled_interface_variables(compiler.active_interface_variables()?)?;
    }
    let mut options = Glsl::options();
    options.version = match language {
        _ if stage == ShaderStage::Compute => GlslVersion::Glsl430,
        Language::Desktop => GlslVersion::Glsl330,
        Language::Es300 => GlslVersion::Glsl300Es,
        Language::Es100 => GlslVersion::Glsl100Es,
    };
    options.enable_420pack_extension = false;
    options.support_nonzero_base_instance = false;
    options.emit_uniform_buffer_as_plain_uniforms = true;
    options.es_default_float_precision_highp = precisions.is_float_high;
    options.es_default_int_precision_highp = precisions.is_int_high;
    Ok(compiler.compile(&options)?.to_string())
}

impl From<SpirvCrossError> for Refusal {
    fn from(error: SpirvCrossError) -> Self {
        match error {
            SpirvCrossError::UnsupportedSpirv(why) | SpirvCrossError::InvalidSpirv(why) => {
                Self::saying(why.trim_end_matches('.'))
            }
            other => Self::saying(other),
        }
    }
}
