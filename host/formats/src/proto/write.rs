//! Writes the text format.

use std::fmt;
use std::fmt::Write;

use super::{ProtoMessage, ProtoValue};

impl ProtoMessage {
    /// A copy that lacks the fields of these names.
    pub fn without(&self, names: &[&str]) -> Self {
        let fields = self.fields.iter().filter(|field| !names.contains(&field.name.as_str())).cloned().collect();
        Self { fields, location: self.location }
    }

    /// A copy whose fields of these names are those of `other`.
    pub fn with_fields_of(&self, other: &Self, names: &[&str]) -> Self {
        let mut merged = self.without(names);
        merged.fields.extend(other.fields.iter().filter(|field| names.contains(&field.name.as_str())).cloned());
        merged
    }

    fn write(&self, f: &mut fmt::Formatter, indent: usize) -> fmt::Result {
        for field in &self.fields {
            write!(f, "{:indent$}{}", "", field.name)?;
            match &field.value {
                ProtoValue::Word(word) => writeln!(f, ": {word}")?,
                ProtoValue::Text(bytes, _) => writeln!(f, ": {}", quoted(&String::from_utf8_lossy(bytes)))?,
                ProtoValue::Message(block) => {
                    f.write_str(" {\n")?;
                    block.write(f, indent + 2)?;
                    writeln!(f, "{:indent$}}}", "")?;
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for ProtoMessage {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.write(f, 0)
    }
}

/// A string as the format writes it.
pub fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        let _ = match character {
            '"' | '\\' => write!(quoted, "\\{character}"),
            '\0'..' ' => write!(quoted, "\\{:03o}", u32::from(character)),
            _ => quoted.write_char(character),
        };
    }
    quoted + "\""
}
