//! glslang, with the flags of Defold's build.

use footlight_gpu::ShaderStage;
use glslang::error::GlslangError;
use glslang::limits::ResourceLimits;
use glslang::{Compiler, CompilerOptions, Shader, ShaderInput, ShaderMessage, ShaderOptions, ShaderSource, Target};

use crate::refusal::Refusal;

/// glslang gathers loose uniforms in a block of this name.
pub const LOOSE_BLOCK: &str = "FootlightUniforms";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rules {
    /// Defold builds a shader that has a `#version` by these.
    Vulkan,
    /// These are Vulkan's, but that a uniform needs no block.
    LooseUniforms,
    /// These are the rules of the shader's own `#version`.
    Es,
    /// WebGL 1 adds appendix A of GLSL ES 1.00 to them.
    Webgl1,
}

pub fn compile(stage: ShaderStage, text: &str, rules: Rules) -> Result<Vec<u32>, Refusal> {
    Ok(parse(stage, text, rules)?.compile()?)
}

pub fn preprocess(stage: ShaderStage, text: &str) -> Result<String, Refusal> {
    Ok(parse(stage, text, Rules::LooseUniforms)?.get_preprocessed_code())
}

pub fn validate(stage: ShaderStage, text: &str, is_webgl1: bool) -> Result<(), Refusal> {
    parse(stage, text, if is_webgl1 { Rules::Webgl1 } else { Rules::Es }).map(drop)
}

fn parse(stage: ShaderStage, text: &str, rules: Rules) -> Result<Shader<'static>, Refusal> {
    let compiler = Compiler::acquire().ok_or_else(|| Refusal::saying("glslang did not start"))?;
    // The bindings panic on a NUL, and on a log that cuts a character in two.
    let source = ShaderSource::from(text.replace(|character: char| !character.is_ascii() || character == '\0', "?"));
    let stage = match stage {
        ShaderStage::Vertex => glslang::ShaderStage::Vertex,
        ShaderStage::Fragment => glslang::ShaderStage::Fragment,
        ShaderStage::Compute => glslang::ShaderStage::Compute,
    };
    let mut options = CompilerOptions {
        messages: ShaderMessage::SUPPRESS_WARNINGS | ShaderMessage::DISPLAY_ERROR_COLUMN,
        ..CompilerOptions::default()
    };
    let mut flags = ShaderOptions::DEFAULT;
    if let Rules::Es | Rules::Webgl1 = rules {
        options.target = Target::None(None);
    } else {
        options.messages |= ShaderMessage::SPV_RULES | ShaderMessage::VULKAN_RULES;
        flags.0 = ShaderOptions::AUTO_MAP_BINDINGS.0 | ShaderOptions::AUTO_MAP_LOCATIONS.0;
    }
    if rules == Rules::LooseUniforms {
        flags.0 |= ShaderOptions::VULKAN_RULES_RELAXED.0;
    }
    let limits = limits(rules != Rules::Webgl1);
    let input = ShaderInput::new_with_limits::<(&str, Option<&str>)>(&source, &limits, stage, &options, None, None)?;
    let mut builder = Shader::new(compiler, input);
    builder.options(flags);
    builder.default_uniform_block_name(LOOSE_BLOCK);
    Ok(builder.parse()?)
}

/// Without `is_general`, a loop needs a constant bound, and an index is a constant or a loop's counter.
fn limits(is_general: bool) -> ResourceLimits {
    let mut limits = ResourceLimits::default();
    let rules = limits.compiler_limits_mut();
    rules.non_inductive_for_loops = is_general;
    rules.while_loops = is_general;
    rules.do_while_loops = is_general;
    rules.general_uniform_indexing = is_general;
    rules.general_attribute_matrix_vector_indexing = is_general;
    rules.general_varying_indexing = is_general;
    rules.general_sampler_indexing = is_general;
    rules.general_variable_indexing = is_general;
    rules.general_constant_matrix_vector_indexing = is_general;
    limits
}

impl From<GlslangError> for Refusal {
    fn from(error: GlslangError) -> Self {
        match error {
            GlslangError::PreprocessError(log) | GlslangError::ParseError(log) | GlslangError::LinkError(log) => {
                Self::from_log(&log.log)
            }
            GlslangError::InvalidProfile(..) | GlslangError::VersionUnsupported(..) => Self {
                token: "#version".to_owned(),
                line: Some(1),
                ..Self::saying("the `#version` must be 140 or later, or 310 es or later")
            },
            other => Self::saying(other),
        }
    }
}
