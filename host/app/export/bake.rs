//! The way back to Defold: a material with its parts, as plain files.

use footlight_base::{Code, Diagnostic, FileRef, paths};
use footlight_compositor::Recipe;
use footlight_compositor::{Baked, Constant, bake, words};
use footlight_formats::proto::ProtoMessage;
use footlight_formats::proto::quoted;
use footlight_gpu::{Filter, Sampler, ShaderStage, Wrap};
use footlight_shaders::{Language, Precisions, translate};
use ustr::Ustr;

use crate::error::Result;
use crate::host::Host;

impl Host {
    /// The `.material`, `.vp` and `.fp` that draw as `material` does with `parts` added, each as a file's name and
    /// its text. `folder` is the project path of the folder that they are for.
    pub fn bake(&mut self, material: &str, parts: &[&str], folder: &str) -> Result<[(String, String); 3]> {
        let parts: Vec<Ustr> = parts.iter().copied().map(Ustr::from).collect();
        let files = self.bake_files(material.into(), &parts, folder.trim_end_matches('/'));
        self.with_logged_errors(files)
    }

    fn bake_files(&mut self, file: FileRef, parts: &[Ustr], folder: &str) -> Result<[(String, String); 3], Diagnostic> {
        let world = &mut *self.runtime.world();
        let assets = &mut world.scene.assets;
        let material = assets.material(file)?;
        // A fault is reported at the user's own line now, and not later in the baked text.
        world.pipeline.programs.get(&mut self.gpu, Some(&material), parts.iter().copied())?;
        let baked = bake(&material, &Recipe { parts, ..Recipe::default() }, &assets.parts)?;
        let name = paths::stem(&file.path);
        let text = material_text(name, &format!("{folder}/{name}"), &assets.files.message(file)?, &baked, |_| None);

        let warn = |message| assets.log.warn(Code::BakedUniform, message, None);
        for name in &baked.unset {
            warn(format!("Defold has no `{name}`: it is now a constant, which the render script must set"));
        }
        for path in text.split('"').filter(|piece| piece.starts_with("/footlight/")) {
            warn(format!("the material names {path}, which Defold lacks; `footlight export` copies it"));
        }
        for (stage, shader) in [(ShaderStage::Vertex, &baked.vertex), (ShaderStage::Fragment, &baked.fragment)] {
            if let Err(refusal) = translate(stage, shader, Language::Es100, Precisions::default()) {
                warn(format!("Defold builds this only with `shader.exclude_gles_sm100 = 1`: {}", refusal.message));
            }
        }
        let files = [("material", text), ("vp", baked.vertex), ("fp", baked.fragment)];
        Ok(files.map(|(extension, text)| (format!("{name}.{extension}"), text)))
    }
}

/// Returns the `.material` for shaders at `shaders`.vp and .fp. `sampling` says how a part's sampler was seen to read.
pub(super) fn material_text(
    name: &str,
    shaders: &str,
    source: &ProtoMessage,
    baked: &Baked,
    sampling: impl Fn(Ustr) -> Option<Sampler>,
) -> String {
    let [vertex_path, fragment_path] = ["vp", "fp"].map(|extension| quoted(&format!("{shaders}.{extension}")));
    let kept = source.without(&["name", "vertex_program", "fragment_program", "parts"]);
    let mut text =
        format!("name: {}\nvertex_program: {vertex_path}\nfragment_program: {fragment_path}\n{kept}", quoted(name));
    let is_read = |shader: &str, name: &str| words(shader).any(|word| word == name);
    for (name, constant) in &baked.constants {
        let stages = [("vertex", &baked.vertex), ("fragment", &baked.fragment)];
        if let Some((stage, _)) = stages.iter().find(|(_, shader)| is_read(shader, name)) {
            text += &format!("{stage}_constants {{\n  name: {}\n{}}}\n", quoted(name), constant_fields(constant));
        }
    }
    let mut samplers = baked.samplers.clone();
    samplers.sort_by_key(|name| name.strip_prefix("tex").and_then(|unit| unit.parse::<u8>().ok()).unwrap_or(u8::MAX));
    for name in samplers {
        text += &format!("samplers {{\n  name: {}\n{}}}\n", quoted(&name), sampler_fields(sampling(name)));
    }
    text
}

fn sampler_fields(sampler: Option<Sampler>) -> String {
    let wrap = |axis: usize| match sampler.map(|sampler| sampler.wrap[axis]) {
        Some(Wrap::Repeat) => "REPEAT",
        Some(Wrap::MirroredRepeat) => "MIRRORED_REPEAT",
        _ => "CLAMP_TO_EDGE",
    };
    let filter = |filter: Option<Filter>| match filter.map(Filter::without_mipmaps) {
        None => "DEFAULT",
        Some(Filter::Nearest) => "NEAREST",
        Some(_) => "LINEAR",
    };
    let (min, mag) = (filter(sampler.map(|sampler| sampler.min)), filter(sampler.map(|sampler| sampler.mag)));
    let (u, v) = (wrap(0), wrap(1));
    format!(
        "  wrap_u: WRAP_MODE_{u}\n  wrap_v: WRAP_MODE_{v}\n  filter_min: FILTER_MODE_MIN_{min}\n  filter_mag: FILTER_MODE_MAG_{mag}\n"
    )
}

fn constant_fields(constant: &Constant) -> String {
    let (kind, numbers) = match *constant {
        Constant::Value(ref value) => (if value.width() == 4 { "USER" } else { "USER_MATRIX4" }, value.numbers()),
        Constant::Transform { projection: true, view: true, world: true, .. } => ("WORLDVIEWPROJ", &[][..]),
        Constant::Transform { projection: true, view: true, .. } => ("VIEWPROJ", &[][..]),
        Constant::Transform { projection: true, .. } => ("PROJECTION", &[][..]),
        Constant::Transform { view: true, .. } => ("VIEW", &[][..]),
        Constant::Transform { .. } => ("WORLD", &[][..]),
        Constant::Normal => ("NORMAL", &[][..]),
        Constant::Time => ("TIME", &[][..]),
    };
    let values =
        numbers.as_chunks().0.iter().map(|[x, y, z, w]| format!("  value {{ x: {x} y: {y} z: {z} w: {w} }}\n"));
    format!("  type: CONSTANT_TYPE_{kind}\n{}", values.collect::<String>())
}
