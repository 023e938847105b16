//! Takes a joined program to the driver, in the language of the project's device.
//!
//! A desktop's driver first gets the text as it was joined, which costs nothing and keeps its lines. Only what it
//! refuses is translated. A phone's program is always translated, into the oldest language that the driver then takes.

use std::rc::Rc;

use footlight_base::{Code, Device, Diagnostic, Location, Log, Options, Result, Settings};
use footlight_gpu::{Gpu, Program, ProgramSource, ShaderStage};
use footlight_gpu::{Scalar, UniformType};
use footlight_shaders::{Language, Precisions, Refusal, Translated};
use hashbrown::HashMap;

use crate::glsl::{Glsl, log};

/// What a project's settings say about its shaders.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShaderSettings {
    pub device: Device,
    pub precisions: Precisions,
    /// Whether the project asks Defold's build for GLSL ES 1.00 too.
    pub builds_es100: bool,
}

impl ShaderSettings {
    pub fn new(settings: &Settings, options: &Options) -> Self {
        let precisions = Precisions {
            is_float_high: settings.get("shader.glsl_es_default_precision_float") == Some("highp"),
            is_int_high: settings.get("shader.glsl_es_default_precision_int") != Some("mediump"),
        };
        Self {
            device: options.device,
            precisions,
            builds_es100: settings.get("shader.exclude_gles_sm100") == Some("0"),
        }
    }

    pub(super) fn translate(
        &self,
        stage: ShaderStage,
        source: &Glsl,
        language: Language,
    ) -> Result<Translated, Refusal> {
        footlight_shaders::translate(stage, source.text(), language, self.precisions)
    }
}

pub(super) struct Builder {
    pub settings: ShaderSettings,
    pub log: Rc<Log>,
    /// Many materials differ only in their constants.
    by_source: HashMap<ProgramSource, Rc<Program>>,
}

impl Builder {
    pub fn new(settings: ShaderSettings, log: Rc<Log>) -> Self {
        Self { settings, log, by_source: HashMap::new() }
    }

    pub fn forget_unused(&mut self) {
        self.by_source.retain(|_, program| Rc::strong_count(program) > 1);
    }

    /// `file` is blamed where the driver points at no line of the user's.
    pub fn build(
        &mut self,
        gpu: &mut Gpu,
        stages: &[(ShaderStage, Glsl)],
        file: Option<Location>,
    ) -> Result<Rc<Program>> {
        let source: ProgramSource = stages.iter().map(|(stage, source)| (*stage, source.text().to_owned())).collect();
        if let Some(program) = self.by_source.get(&source) {
            return Ok(program.clone());
        }
        let device = self.settings.device;
        if device != Device::Desktop && !gpu.capabilities().has_half_floats {
            let renderer = &gpu.capabilities().renderer;
            let message =
                format!("{renderer} computes `mediump` in 32 bits, so its pictures hide what {device} would lose");
            self.log.warn(Code::FullPrecision, message, None);
        }
        let languages: &[_] = match Language::of(device) {
            Language::Desktop => &[],
            Language::Es300 => &[Language::Es300],
            Language::Es100 => &[Language::Es100, Language::Es300],
        };
        let program = match languages.iter().find_map(|&language| self.translated(gpu, stages, language)) {
            Some(program) => program,
            None => {
                let compiled = gpu.compile(source.clone());
                let compiled =
                    compiled.map_err(|error| Diagnostic::new(Code::DriverError, error.to_string()).or_at(file))?;
                compiled.or_else(|error| {
                    // Translation mends a dialect. It must not hide that two stages disagree.
                    let mended = error.stage.and_then(|_| self.translated(gpu, stages, Language::Desktop));
                    mended.ok_or_else(|| log::explain(&error, stages, file))
                })?
            }
        };
        Ok(self.by_source.entry(source).or_insert(program).clone())
    }

    fn translated(&self, gpu: &mut Gpu, stages: &[(ShaderStage, Glsl)], language: Language) -> Option<Rc<Program>> {
        let translate =
            |(stage, source): &(_, Glsl)| Some((*stage, self.settings.translate(*stage, source, language).ok()?));
        let translated: Vec<_> = stages.iter().map(translate).collect::<Option<_>>()?;
        let source = translated.iter().map(|(stage, shader)| (*stage, shader.text.clone())).collect();
        let program = gpu.compile(source).ok()?.ok()?;
        // Mesa's optimiser skips the rounding where a uniform goes through only one operation.
        for uniform in &program.uniforms {
            let declared =
                translated.iter().filter(|(stage, _)| uniform.is_of(*stage)).flat_map(|(_, shader)| &shader.uniforms);
            let is_medium = declared
                .filter(|declared| declared.name == *uniform.name)
                .any(|declared| declared.precision == "mediump");
            uniform
                .is_half
                .set(is_medium && !matches!(uniform.kind, UniformType::Vector(Scalar::Int | Scalar::Uint, _)));
        }
        Some(program)
    }
}
