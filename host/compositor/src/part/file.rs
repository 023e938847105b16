//! `.part` files: GLSL in sections that start with `#pragma`.

use footlight_base::{Code, Diagnostic, Result};
use ustr::Ustr;

use super::{Part, PartBuilder};
use crate::glsl::Glsl;
use crate::glsl::tokens::without_comments;

impl Part {
    pub fn from_file(name: Ustr, source: &Glsl) -> Result<Self> {
        let mut sections: Vec<(String, _, Glsl)> = Vec::new();
        for (line, origin) in source.with_text(without_comments(source.text())).lines() {
            let pragma =
                line.trim().strip_prefix("#pragma ").map(|rest| rest.split_whitespace().collect::<Vec<_>>().join("_"));
            match (pragma, sections.last_mut()) {
                (Some(section), _) => sections.push((section, origin, Glsl::default())),
                (None, Some((.., code))) => code.push_line(line, origin),
                (None, None) if line.trim().is_empty() => {}
                (None, None) => {
                    return Err(Diagnostic::new(
                        Code::InvalidPart,
                        "code must follow a line like `#pragma fragment 300`",
                    )
                    .or_at(origin));
                }
            }
        }
        let mut builder = PartBuilder::default();
        for (section, origin, code) in sections {
            if section == "coordinates_image" && code.text().trim().is_empty() {
                builder.has_own_coordinates = true;
                continue;
            }
            builder.section(&section, &code).map_err(|error| Diagnostic { location: origin, ..error })?;
        }
        builder.build(name)
    }
}
