//! The text format of most Defold files, and typed ways to read its fields.

mod parse;
mod write;

use footlight_base::{Code, Diagnostic, FileRef, Limits, Location, Result, one_of};
use glam::{Quat, Vec3, Vec4};
use ustr::Ustr;
pub use write::quoted;

/// A file, or a block in one.
#[derive(Clone, Debug)]
pub struct ProtoMessage {
    fields: Vec<Field>,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub struct Field {
    name: String,
    value: ProtoValue,
    pub location: Location,
}

#[derive(Clone, Debug)]
enum ProtoValue {
    /// A number, a flag or an enum.
    Word(String),
    Text(Vec<u8>, Lines),
    Message(ProtoMessage),
}

/// Byte offsets, each with the file's line that starts there. It carries lines through embedded text.
#[derive(Clone, Debug, Default)]
struct Lines(Vec<(usize, u32)>);

impl Lines {
    fn line_at(&self, offset: usize) -> u32 {
        self.0[..self.0.partition_point(|&(start, _)| start <= offset)].last().map_or(1, |&(_, line)| line)
    }
}

impl Field {
    fn mismatch(&self, expected: &str) -> Diagnostic {
        let found = match &self.value {
            ProtoValue::Word(word) => word,
            ProtoValue::Text(..) => "a string",
            ProtoValue::Message(_) => "a block",
        };
        Diagnostic::at(self.location, Code::InvalidFile, format!("`{}` takes {expected}, not {found}", self.name))
    }

    fn word(&self) -> &str {
        if let ProtoValue::Word(word) = &self.value { word } else { "" }
    }

    pub fn text(&self) -> Result<String> {
        match &self.value {
            ProtoValue::Text(bytes, _) => Ok(String::from_utf8_lossy(bytes).into_owned()),
            _ => Err(self.mismatch("a string in quotes")),
        }
    }

    pub fn number(&self) -> Result<f64> {
        let word = self.word();
        let float = || word.parse().or_else(|_| word.trim_end_matches(['f', 'F']).parse()).ok();
        self.whole_number().map(f64::from).or_else(float).ok_or_else(|| self.mismatch("a number"))
    }

    /// Parses a number in decimal, or as in C: hexadecimal after `0x`, and octal after `0`.
    fn whole_number(&self) -> Option<u32> {
        match self.word().as_bytes() {
            [b'0', b'x' | b'X', ..] => u32::from_str_radix(&self.word()[2..], 16).ok(),
            [b'0', ..] => u32::from_str_radix(self.word(), 8).ok(),
            _ => self.word().parse().ok(),
        }
    }

    pub fn message(&self) -> Result<&ProtoMessage> {
        if let ProtoValue::Message(message) = &self.value {
            Ok(message)
        } else {
            Err(self.mismatch("a block in braces"))
        }
    }

    /// Returns a path, or `None` for the empty one that the editor writes where no file is chosen.
    pub fn file(&self) -> Result<Option<FileRef>> {
        let path = self.text()?;
        Ok((!path.is_empty()).then(|| FileRef::new(&path, Some(self.location))))
    }
}

impl ProtoMessage {
    pub fn parse(file: Ustr, text: &str) -> Result<Self> {
        Self::parse_within(file, text, &Limits::default())
    }

    pub fn parse_within(file: Ustr, text: &str, limits: &Limits) -> Result<Self> {
        let lines = Lines(text.match_indices('\n').map(|(offset, _)| offset + 1).zip(2..).collect());
        parse::parse(file, text.as_bytes(), &lines, limits)
    }

    pub fn fields<'a>(&'a self, name: &'a str) -> impl DoubleEndedIterator<Item = &'a Field> {
        self.fields.iter().filter(move |field| field.name == name)
    }

    /// The last of that name wins.
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().rfind(|field| field.name == name)
    }

    fn missing(&self, name: &str) -> Diagnostic {
        Diagnostic::at(self.location, Code::InvalidFile, format!("`{name}` is missing or empty"))
    }

    /// Returns a field's text, which is empty where the field is left out.
    pub fn text(&self, name: &str) -> Result<String> {
        self.field(name).map_or(Ok(String::new()), Field::text)
    }

    /// An enum's name as it is written, for those of which any is welcome.
    pub fn word(&self, name: &str) -> String {
        self.field(name).map(Field::word).unwrap_or_default().to_owned()
    }

    pub fn name(&self, name: &str) -> Result<Ustr> {
        Ok(self.text(name)?.into())
    }

    pub fn required_name(&self, name: &str) -> Result<Ustr> {
        Some(self.name(name)?).filter(|value| !value.is_empty()).ok_or_else(|| self.missing(name))
    }

    pub fn names(&self, name: &str) -> Result<Vec<Ustr>> {
        self.fields(name).map(|field| Ok(field.text()?.into())).collect()
    }

    pub fn number(&self, name: &str, default: f32) -> Result<f32> {
        self.field(name).map_or(Ok(default), |field| field.number().map(|number| number as f32))
    }

    pub fn count(&self, name: &str, default: u32) -> Result<u32> {
        let parse = |field: &Field| field.whole_number().ok_or_else(|| field.mismatch("a whole number, 0 or more"));
        self.field(name).map_or(Ok(default), parse)
    }

    pub fn flag(&self, name: &str, default: bool) -> Result<bool> {
        self.field(name).map_or(Ok(default), |field| match field.word() {
            "true" | "True" | "t" | "1" => Ok(true),
            "false" | "False" | "f" | "0" => Ok(false),
            _ => Err(field.mismatch("true or false")),
        })
    }

    /// An enum whose names are `prefix` and then one of `choices`.
    pub fn choice<T: Copy>(&self, name: &str, prefix: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(field) = self.field(name) else { return Ok(None) };
        let found = choices.iter().find(|(choice, _)| field.word().strip_prefix(prefix) == Some(choice));
        let names = || one_of(choices.iter().map(|(choice, _)| format!("{prefix}{choice}")));
        found.map(|&(_, value)| Some(value)).ok_or_else(|| field.mismatch(&names()))
    }

    pub fn file(&self, name: &str) -> Result<Option<FileRef>> {
        self.field(name).map_or(Ok(None), Field::file)
    }

    pub fn required_file(&self, name: &str) -> Result<FileRef> {
        self.file(name)?.ok_or_else(|| self.missing(name))
    }

    /// Lists the strings that look like project paths, at any depth.
    pub fn paths(&self) -> Vec<Ustr> {
        let paths_in = |field: &Field| match &field.value {
            ProtoValue::Message(inner) => inner.paths(),
            ProtoValue::Text(text, _) if text.starts_with(b"/") => vec![String::from_utf8_lossy(text).as_ref().into()],
            _ => Vec::new(),
        };
        self.fields.iter().flat_map(paths_in).collect()
    }

    pub fn block(&self, name: &str) -> Result<Option<&ProtoMessage>> {
        self.field(name).map(Field::message).transpose()
    }

    /// Reads every block of that name.
    pub fn blocks<T>(&self, name: &str, mut read: impl FnMut(&ProtoMessage) -> Result<T>) -> Result<Vec<T>> {
        self.fields(name).map(|field| read(field.message()?)).collect()
    }

    /// A string that is itself a file. Its lines are those of the outer file.
    pub fn embedded(&self, name: &str) -> Result<ProtoMessage> {
        match self.field(name) {
            Some(Field { value: ProtoValue::Text(bytes, lines), .. }) => {
                parse::parse(self.location.file, bytes, lines, &Limits::default())
            }
            Some(field) => Err(field.mismatch("a string in quotes")),
            None => Ok(ProtoMessage { fields: Vec::new(), location: self.location }),
        }
    }

    /// This block as a vector. Each component that is left out has its own default.
    pub fn as_vec4(&self, default: Vec4) -> Result<Vec4> {
        let component = |name, index: usize| self.number(name, default[index]);
        Ok(Vec4::new(component("x", 0)?, component("y", 1)?, component("z", 2)?, component("w", 3)?))
    }

    pub fn vec4(&self, name: &str, default: Vec4) -> Result<Vec4> {
        self.block(name)?.map_or(Ok(default), |block| block.as_vec4(default))
    }

    pub fn vec3(&self, name: &str, default: Vec3) -> Result<Vec3> {
        self.vec4(name, default.extend(0.0)).map(Vec4::truncate)
    }

    pub fn quat(&self, name: &str) -> Result<Quat> {
        self.vec4(name, Vec4::W).map(Quat::from_vec4)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<ProtoMessage> {
        ProtoMessage::parse("/a.go".into(), text)
    }

    #[test]
    fn every_spelling_of_a_block_reads_alike() {
        for text in
            ["v { x: 1.5 w: 2 }", "v: { x: 1.5f, w: 2e0; } # note", "v < x: 15E-1 w: 2 >", "v: [{ x: 1.5 w: 2 }]"]
        {
            assert_eq!(parse(text).unwrap().vec4("v", Vec4::ONE).unwrap(), Vec4::new(1.5, 1.0, 1.0, 2.0), "{text}");
        }
    }

    #[test]
    fn strings_join_and_unescape() {
        let message = parse(r#"s: "a\n\"" 'b\303\251' "\x41\u00e9\\""#).unwrap();
        assert_eq!(message.text("s").unwrap(), "a\n\"béAé\\");
    }

    #[test]
    fn an_error_in_twice_embedded_text_names_the_outer_line() {
        let text = "id: \"a\"\ndata: \"data: \\\"fps: 1\\\\n\\\"\\n\"\n  \"\\\"size: big\\\"\"";
        let inner = parse(text).unwrap().embedded("data").unwrap().embedded("data").unwrap();
        assert_eq!(inner.number("size", 0.0).unwrap_err().to_string(), "/a.go:3: `size` takes a number, not big");
    }

    #[test]
    fn numbers_take_each_form_of_the_specification() {
        let message = parse("a: 0x1F b: 017 c: - # a comment\n 2.5f d: 0.5 e: -inf").unwrap();
        assert_eq!(["a", "b"].map(|name| message.count(name, 0).unwrap()), [31, 15]);
        assert_eq!(
            ["a", "c", "d", "e"].map(|name| message.number(name, 0.0).unwrap()),
            [31.0, -2.5, 0.5, f32::NEG_INFINITY]
        );
    }

    #[test]
    fn broken_text_is_an_error_at_its_line() {
        let error = |text: &str| parse(text).unwrap_err().to_string();
        assert_eq!(error("a: 1\nb {\n c: 2\n"), "/a.go:2: this block is never closed");
        assert_eq!(error("a: 1\nb: \"x\n"), "/a.go:2: this string is never closed");
        assert_eq!(error("a: 1\n}"), "/a.go:2: expected a field's name, and found `}`");
        assert_eq!(error("a: [1, 2"), "/a.go:1: expected a value, and found the end of the text");
        assert_eq!(error("a: \"\\"), "/a.go:1: this string is never closed");
        assert_eq!(
            error(&"a {".repeat(1000)),
            "/a.go:1: the depth of this block is over the limit of 256 (`limits.nesting`)"
        );
    }

    #[test]
    fn a_wrong_enum_lists_the_choices() {
        let error = parse("mode: M_C").unwrap().choice("mode", "M_", &[("A", 1), ("B", 2)]).unwrap_err();
        assert_eq!(error.message, "`mode` takes M_A or M_B, not M_C");
    }
}
