//! `.part` files: GLSL in sections that start with `#pragma`.

use ustr::Ustr;

use super::{Part, PartBuilder};
use crate::glsl::tokens::without_comments;
use crate::{Error, Result, Source};

impl Part {
    pub fn from_file(name: Ustr, source: &Source) -> Result<Self> {
        let mut sections: Vec<(String, _, Source)> = Vec::new();
        for (line, origin) in source.with_text(without_comments(source.text())).lines() {
            let pragma =
                line.trim().strip_prefix("#pragma ").map(|rest| rest.split_whitespace().collect::<Vec<_>>().join("_"));
            match (pragma, sections.last_mut()) {
                (Some(section), _) => sections.push((section, origin, Source::default())),
                (None, Some((.., code))) => code.push_line(line, origin),
                (None, None) if line.trim().is_empty() => {}
                (None, None) => return Err(Error::new("code must follow a line like `#pragma fragment 300`", origin)),
            }
        }
        let mut builder = PartBuilder::default();
        for (section, origin, code) in sections {
            builder.section(&section, &code).map_err(|error| Error { origin, ..error })?;
        }
        builder.build(name)
    }
}
