//! The way back to Defold: a material with its parts, as plain files.

use footlight_base::{Code, Diagnostic, FileRef, paths};
use footlight_compositor::{Baked, Constant, bake, words};
use footlight_formats::proto::quoted;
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
        let Baked { vertex, fragment, constants, samplers, unset } = bake(&material, parts, &assets.parts)?;
        for name in unset {
            assets.log.warn(
                Code::BakedUniform,
                format!("Defold has no `{name}`: it is now a constant, which the render script must set"),
                None,
            );
        }

        let name = paths::stem(&file.path);
        let [vertex_path, fragment_path] =
            ["vp", "fp"].map(|extension| quoted(&format!("{folder}/{name}.{extension}")));
        let kept = assets.files.message(file)?.without(&["name", "vertex_program", "fragment_program", "parts"]);
        let mut text =
            format!("name: {}\nvertex_program: {vertex_path}\nfragment_program: {fragment_path}\n{kept}", quoted(name));
        let is_read = |shader: &str, name: &str| words(shader).any(|word| word == name);
        for (name, constant) in constants.iter().filter(|(name, _)| is_read(&vertex, name) || is_read(&fragment, name))
        {
            let stage = if is_read(&vertex, name) { "vertex" } else { "fragment" };
            text += &format!("{stage}_constants {{\n  name: {}\n{}}}\n", quoted(name), constant_fields(constant));
        }
        for name in samplers {
            let fields = "wrap_u: WRAP_MODE_CLAMP_TO_EDGE\n  wrap_v: WRAP_MODE_CLAMP_TO_EDGE\n  filter_min: FILTER_MODE_MIN_DEFAULT\n  filter_mag: FILTER_MODE_MAG_DEFAULT";
            text += &format!("samplers {{\n  name: {}\n  {fields}\n}}\n", quoted(&name));
        }
        Ok([("material", text), ("vp", vertex), ("fp", fragment)]
            .map(|(extension, text)| (format!("{name}.{extension}"), text)))
    }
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
