//! Defold's shader build: glslang makes SPIR-V of a shader, and SPIRV-Cross makes each device's GLSL of that.
//!
//! Everything here goes from text to text, and knows no project. Each result is cached by its input (`cache.rs`), so a
//! shader that has been seen before never starts either library.

mod cache;
mod cross;
mod front;
mod interface;
mod legacy;
mod refusal;

pub use cross::{Language, Precisions};
use footlight_gpu::ShaderStage;
use front::Rules;
pub use interface::{Translated, Variable};
pub use legacy::is_legacy;
pub use refusal::Refusal;

use cache::cached;

/// Says whether Defold's build takes a shader of either dialect.
pub fn build(stage: ShaderStage, text: &str) -> Result<(), Refusal> {
    cached(("build", stage), text, || {
        if is_legacy(text) {
            let rewritten = legacy::for_build(stage, text);
            front::compile(stage, &rewritten.text, Rules::LooseUniforms).map_err(|refusal| rewritten.blame(refusal))?;
        } else {
            front::compile(stage, text, Rules::Vulkan)?;
        }
        Ok(())
    })
}

/// Returns a shader with its directives carried out, line for line.
pub fn preprocess(stage: ShaderStage, text: &str) -> Result<String, Refusal> {
    cached(("preprocess", stage), text, || front::preprocess(stage, text))
}

/// Translates a shader with a `#version`. Its loose uniforms stay loose, each behind its stage's prefix.
pub fn translate(
    stage: ShaderStage,
    text: &str,
    language: Language,
    precisions: Precisions,
) -> Result<Translated, Refusal> {
    cached(("translate", stage, language, precisions), text, || {
        let spirv = front::compile(stage, text, Rules::LooseUniforms)?;
        Ok(Translated::new(stage, &cross::compile(&spirv, stage, language, precisions)?))
    })
}

/// Returns the GLSL ES that Defold makes of a shader with no `#version`. It only changes words, and so mends nothing.
pub fn legacy_as_es(stage: ShaderStage, text: &str, language: Language) -> String {
    legacy::for_device(stage, text, language).text
}

/// Says whether a device takes what Defold makes of a shader with no `#version`.
pub fn validate_legacy(stage: ShaderStage, text: &str, language: Language, is_webgl1: bool) -> Result<(), Refusal> {
    let rewritten = legacy::for_device(stage, text, language);
    validate(stage, &rewritten.text, is_webgl1).map_err(|refusal| rewritten.blame(refusal))
}

/// Says whether a device takes this GLSL ES. WebGL 1 adds its rules for loops and indices.
pub fn validate(stage: ShaderStage, text: &str, is_webgl1: bool) -> Result<(), Refusal> {
    cached(("validate", stage, is_webgl1), text, || front::validate(stage, text, is_webgl1))
}
