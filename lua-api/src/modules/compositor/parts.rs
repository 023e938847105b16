//! `compositor.register_shader` and `compositor.register_textshader`.

use footlight_base::Location;
use footlight_compositor::{Glsl, Keyword, Part, UniformValue};
use mlua::Table;
use ustr::Ustr;

use crate::bind::{Arg, Fields, List, Module, read};
use crate::engine::Engine;
use crate::sandbox::Outcome;

pub(super) fn install(compositor: &Module<Engine>) -> Outcome {
    for (function, prefix) in [("register_shader", ""), ("register_textshader", Part::TEXT_SHADER)] {
        compositor.add(&format!("{function}(name, sections)"), move |call, (name, sections): (Ustr, Table)| {
            let line = call.line();
            let assets = &call.scene().assets;
            let script = line.and_then(|line| assets.files.text(line.file.as_str().into()).ok()).unwrap_or_default();
            call.log.extension("`compositor`", || line);
            let mut keywords = Vec::new();
            for (keyword, value) in Fields(Some(sections)).entries() {
                let text = value.as_string().map(|text| Keyword::Text(locate(&text.to_string_lossy(), &script, line)));
                let value = text
                    .or_else(|| UniformValue::read(&value).map(|value| Keyword::Numbers(value.numbers().to_vec())))
                    .or_else(|| List::read(&value).map(|names| Keyword::Names(names.0)));
                keywords.push((read::<String>("a section's name", &keyword)?, value.unwrap_or(Keyword::Other)));
            }
            Ok(Part::from_keywords(format!("{prefix}{name}").into(), keywords)
                .and_then(|part| assets.parts.register(part))?)
        })?;
    }
    Ok(())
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
