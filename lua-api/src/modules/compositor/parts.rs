//! `compositor.register_shader`.

use footlight_base::Location;
use footlight_compositor::{Glsl, PartBuilder};
use mlua::Table;
use ustr::Ustr;

use crate::bind::{Fields, Module, read};
use crate::engine::Engine;
use crate::sandbox::Outcome;

pub(super) fn install(compositor: &Module<Engine>) -> Outcome {
    compositor.add("register_shader(name, sections)", |call, (name, sections): (Ustr, Table)| {
        let line = call.line();
        let assets = &call.scene().assets;
        let script = line.and_then(|line| assets.files.text(line.file.as_str().into()).ok()).unwrap_or_default();
        call.log.extension("`compositor`", || line);
        let mut builder = PartBuilder::default();
        for (section, text) in Fields(Some(sections)).entries()? {
            let section: String = read("a section's name", &section)?;
            builder.section(&section, &locate(&read::<String>(&section, &text)?, &script, line))?;
        }
        Ok(builder.build(name).and_then(|part| assets.parts.register(part))?)
    })
}

/// Text that is written out in the calling script has its own lines there. Any other has the line of the call.
fn locate(text: &str, script: &str, call: Option<Location>) -> Glsl {
    let Some(Location { file, line }) = call else { return Glsl::new(text, []) };
    let starts = script
        .match_indices(text)
        .filter(|_| !text.is_empty())
        .map(|(at, _)| script[..at].matches('\n').count() as u32 + 1);
    match starts.min_by_key(|start| start.abs_diff(line)) {
        Some(line) => Glsl::starting_at(text, Location { file, line }),
        None => Glsl::new(text, std::iter::repeat(Location { file, line })),
    }
}
