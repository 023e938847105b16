//! `compositor.register_shader`.

use footlight_compositor::{Origin, PartBuilder, Source};
use footlight_formats::Location;
use footlight_scene::diagnose;
use mlua::Table;
use ustr::Ustr;

use crate::Outcome;
use crate::bind::{Fields, Module, read};
use crate::runtime::Engine;

pub(super) fn install(compositor: &Module<Engine>) -> Outcome {
    compositor.add("register_shader(name, sections)", |call, (name, sections): (Ustr, Table)| {
        let (line, assets) = (call.line(), &call.scene().assets);
        let script = line.and_then(|line| assets.files.text(line.file.as_str().into()).ok()).unwrap_or_default();
        call.log.extension("`compositor`", || line);
        let mut builder = PartBuilder::default();
        for (section, text) in Fields(Some(sections)).entries()? {
            let section: String = read("a section's name", &section)?;
            builder.section(&section, &locate(&read::<String>(&section, &text)?, &script, line)).map_err(diagnose)?;
        }
        Ok(builder.build(name).and_then(|part| assets.parts.register(part)).map_err(diagnose)?)
    })
}

/// Text that is written out in the calling script has its own lines there. Any other has the line of the call.
fn locate(text: &str, script: &str, call: Option<Location>) -> Source {
    let Some(Location { file, line }) = call else { return Source::new(text, []) };
    let starts = script
        .match_indices(text)
        .filter(|_| !text.is_empty())
        .map(|(at, _)| script[..at].matches('\n').count() as u32 + 1);
    match starts.min_by_key(|start| start.abs_diff(line)) {
        Some(line) => Source::starting_at(text, Origin { file, line }),
        None => Source::new(text, std::iter::repeat(Origin { file, line })),
    }
}
