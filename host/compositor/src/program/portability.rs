//! Says what Defold's build, or the project's device, would make of a program that draws here.

use footlight_base::{Code, Device, Diagnostic, Guarantees, Log, Result};
use footlight_gpu::ShaderStage;
use footlight_shaders::{self as shaders, Language, Translated, Variable};

use super::build::ShaderSettings;
use crate::glsl::dialect::Upgraded;
use crate::glsl::tokens::without_comments;
use crate::glsl::{Glsl, blame};
use crate::model::{Constant, Material};

pub(super) struct Review<'a> {
    pub settings: &'a ShaderSettings,
    pub log: &'a Log,
    pub material: Option<&'a Material>,
    pub stages: &'a [(ShaderStage, Glsl)],
}

impl Review<'_> {
    /// Logs warnings, and fails on a refusal in strict mode.
    pub fn run(&self) -> Result<()> {
        for (stage, _) in self.stages {
            if let Some(shader) =
                self.shader(*stage).filter(|shader| !is_from(shader, "/builtins/") && !is_from(shader, "/footlight/"))
            {
                self.built_by_defold(*stage, shader).or_else(|refusal| self.log.refuse_at(refusal))?;
            }
        }
        let Some(guarantees) = Guarantees::of(self.settings.device) else { return Ok(()) };
        let [(ShaderStage::Vertex, vertex), (_, fragment)] = self.stages else { return Ok(()) };
        let taken = self.taken_by_device(ShaderStage::Vertex, vertex).and_then(|vertex| {
            let fragment = self.taken_by_device(ShaderStage::Fragment, fragment)?;
            self.warn_of_limits(&vertex, &fragment, guarantees);
            self.warn_of_clocks(&vertex, &fragment);
            self.precisions_agree(&vertex, &fragment)
        });
        // Defold's own materials have variants for each device, which ours only stand for.
        let is_defolds =
            |refusal: &Diagnostic| refusal.location.is_some_and(|line| line.file.starts_with("/builtins/"));
        taken.or_else(|refusal| if is_defolds(&refusal) { Ok(()) } else { self.log.refuse_at(refusal) })
    }

    fn shader(&self, stage: ShaderStage) -> Option<&Upgraded> {
        self.material?.part.shader(stage)
    }

    fn built_by_defold(&self, stage: ShaderStage, shader: &Upgraded) -> Result<()> {
        let source = as_compiled(shader);
        let blame = |lead, refusal| blame::in_source(Code::ShaderRefused, lead, &refusal, &source);
        shaders::build(stage, source.text()).map_err(|refusal| blame("Defold's build refuses this", refusal))?;
        if self.settings.builds_es100 && shader.version > 0 && stage != ShaderStage::Compute && !has_pages(&source) {
            let lead = "Defold's build refuses this while `shader.exclude_gles_sm100` is 0";
            self.settings.translate(stage, &source, Language::Es100).map_err(|refusal| blame(lead, refusal))?;
        }
        Ok(())
    }

    fn taken_by_device(&self, stage: ShaderStage, joined: &Glsl) -> Result<Translated> {
        let device = self.settings.device;
        let (code, lead) = (Code::DeviceRefuses, &format!("{device} refuses this"));
        let language = if has_pages(joined) { Language::Es300 } else { Language::of(device) };
        let is_webgl1 = device == Device::Webgl1 && language == Language::Es100;
        let legacy = self.shader(stage).filter(|shader| shader.version == 0).map(as_compiled);
        if let Some(source) = legacy.as_ref().filter(|source| !has_pages(source)) {
            shaders::validate_legacy(stage, source.text(), language, is_webgl1)
                .map_err(|refusal| blame::in_source(code, lead, &refusal, source))?;
        }
        let translated = match self.settings.translate(stage, joined, language) {
            // Defold does not translate such a shader, so it is only read for its interface.
            Err(_) if legacy.is_some() => {
                return Ok(self.settings.translate(stage, joined, Language::Es300).unwrap_or_default());
            }
            translated => translated.map_err(|refusal| blame::in_source(code, lead, &refusal, joined))?,
        };
        if legacy.is_none() || joined.text().contains(crate::glsl::PART_MARK) {
            shaders::validate(stage, &translated.text, is_webgl1)
                .map_err(|refusal| blame::in_translation(code, lead, &refusal, &translated.text, joined))?;
        }
        Ok(translated)
    }

    /// Loose uniforms are shared between the stages. Those in blocks are each stage's own.
    fn precisions_agree(&self, vertex: &Translated, fragment: &Translated) -> Result<()> {
        let is_loose =
            |stage, name: &str| self.shader(stage).is_some_and(|shader| shader.version == 0 && shader.declares(name));
        for uniform in fragment.uniforms.iter().filter(|uniform| !uniform.is_sampler()) {
            let Variable { name, precision, .. } = uniform;
            // SPIR-V knows only full precision and less, so `lowp` is read from the source.
            let stated = |stage, found: &str| {
                self.shader(stage).map_or(found.to_owned(), |shader| stated_precision(shader, name, found))
            };
            if let Some(other) = vertex.uniforms.iter().find(|other| other.name == *name)
                && is_loose(ShaderStage::Vertex, name)
                && is_loose(ShaderStage::Fragment, name)
            {
                let (here, there) =
                    (stated(ShaderStage::Fragment, precision), stated(ShaderStage::Vertex, &other.precision));
                if here != there {
                    let device = self.settings.device;
                    let message = format!(
                        "{device} refuses this: the precision of `{name}` is {here} here, and {there} in the vertex shader"
                    );
                    return Err(self.at_name(Code::DeviceRefuses, message, name));
                }
            }
        }
        Ok(())
    }

    fn warn_of_clocks(&self, vertex: &Translated, fragment: &Translated) {
        for Variable { name, precision, .. } in vertex.uniforms.iter().chain(&fragment.uniforms) {
            let constant = self.material.and_then(|material| material.constant(name.as_str().into()));
            if precision != "highp" && (constant == Some(&Constant::Time) || name == "u_time") {
                let message =
                    format!("the clock `{name}` is a mediump float, which after a minute moves in steps of 1/16 s");
                self.log.report(self.at_name(Code::LowPrecision, message, name).with_note("declare it `highp`"));
            }
        }
    }

    fn warn_of_limits(&self, vertex: &Translated, fragment: &Translated, least: Guarantees) {
        let vectors = |variables: &[Variable]| {
            variables
                .iter()
                .filter(|variable| !variable.is_sampler())
                .map(Variable::floats)
                .fold(0, u32::saturating_add)
                .div_ceil(4)
        };
        let samplers = |variables: &[Variable]| {
            variables.iter().filter(|variable| variable.is_sampler()).map(|sampler| sampler.length).sum()
        };
        let locations = vertex.inputs.iter().map(|input| input.floats().div_ceil(4)).sum();
        let needs = [
            ("attributes", &vertex.inputs, locations, least.attributes),
            ("varying vectors", &fragment.inputs, vectors(&fragment.inputs), least.varyings),
            ("uniform vectors in a vertex shader", &vertex.uniforms, vectors(&vertex.uniforms), least.vertex_uniforms),
            (
                "uniform vectors in a fragment shader",
                &fragment.uniforms,
                vectors(&fragment.uniforms),
                least.fragment_uniforms,
            ),
            ("samplers in a vertex shader", &vertex.uniforms, samplers(&vertex.uniforms), least.vertex_samplers),
            (
                "samplers in a fragment shader",
                &fragment.uniforms,
                samplers(&fragment.uniforms),
                least.fragment_samplers,
            ),
        ];
        for (what, variables, needed, guaranteed) in needs {
            let counted = variables.iter().filter(|variable| variable.is_sampler() == what.starts_with("samplers"));
            if let Some(largest) = counted.max_by_key(|variable| variable.floats()).filter(|_| needed > guaranteed) {
                let message =
                    format!("{} guarantees {guaranteed} {what}, and this program has {needed}", self.settings.device);
                let warning = self.at_name(Code::DeviceLimit, message, &largest.name);
                if !warning.location.is_some_and(|line| line.file.starts_with("/builtins/")) {
                    self.log.report(warning);
                }
            }
        }
    }

    fn at_name(&self, code: Code, message: String, name: &str) -> Diagnostic {
        Diagnostic::new(code, message).or_at(self.stages.iter().rev().find_map(|(_, source)| source.find_word(name)?.1))
    }
}

fn is_from(shader: &Upgraded, folder: &str) -> bool {
    shader.source.first_origin().is_some_and(|line| line.file.starts_with(folder))
}

/// Defold gives an array texture a sampler for each page where there are no arrays.
fn has_pages(source: &Glsl) -> bool {
    source.find_word("sampler2DArray").is_some()
}

/// Defold strips comments. A `#line` would move the lines in glslang's messages.
fn as_compiled(shader: &Upgraded) -> Glsl {
    let text = without_comments(shader.source.text());
    let lines = text.lines().map(|line| if line.trim_start().starts_with("#line") { "" } else { line });
    let lines = lines.chain(std::iter::repeat("")).take(shader.source.lines().count());
    shader.source.with_text(lines.flat_map(|line| [line, "\n"]).collect())
}

fn stated_precision(shader: &Upgraded, name: &str, found: &str) -> String {
    let declaration = shader.code.find_word(name).and_then(|(line, _)| shader.code.text().lines().nth(line));
    if declaration.is_some_and(|line| line.contains("lowp")) { "lowp" } else { found }.to_owned()
}
