//! Protobuf text, read without a schema so that unknown fields do no harm.

use footlight_base::{Code, Diagnostic, Limit, Limits, Location, Result};
use ustr::Ustr;

use super::{Field, Lines, ProtoMessage, ProtoValue};

pub fn parse(file: Ustr, text: &[u8], lines: &Lines, limits: &Limits) -> Result<ProtoMessage> {
    let mut parser = Parser { file, text, lines, limits, at: 0 };
    parser.message(parser.location(), None, 0)
}

struct Parser<'a> {
    file: Ustr,
    text: &'a [u8],
    lines: &'a Lines,
    limits: &'a Limits,
    at: usize,
}

impl Parser<'_> {
    fn location(&self) -> Location {
        Location::new(self.file, self.lines.line_at(self.at))
    }

    /// The next byte that is neither space nor comment.
    fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.text.get(self.at)? {
                b'#' => drop(self.take_while(|byte| byte != b'\n')),
                byte if byte.is_ascii_whitespace() => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &[u8] {
        let start = self.at;
        self.at += self.text[start..].iter().take_while(|&&byte| wanted(byte)).count();
        &self.text[start..self.at]
    }

    fn word(&mut self, expected: &str) -> Result<String> {
        let found = self.peek();
        let word = self.take_while(|byte| byte.is_ascii_alphanumeric() || b"_.+-".contains(&byte));
        if !word.is_empty() {
            return Ok(String::from_utf8_lossy(word).into_owned());
        }
        let found = found.map_or("the end of the text".to_owned(), |byte| format!("`{}`", byte.escape_ascii()));
        Err(Diagnostic::at(self.location(), Code::InvalidFile, format!("expected {expected}, and found {found}")))
    }

    fn message(&mut self, location: Location, closer: Option<u8>, depth: usize) -> Result<ProtoMessage> {
        self.limits
            .check(Limit::Nesting, depth, "the depth of this block")
            .map_err(|error| error.or_at(Some(location)))?;
        let mut fields = Vec::new();
        while self.peek() != closer {
            if self.peek().is_none() {
                return Err(Diagnostic::at(location, Code::InvalidFile, "this block is never closed"));
            }
            self.field(&mut fields, depth)?;
        }
        self.at += usize::from(closer.is_some());
        Ok(ProtoMessage { fields, location })
    }

    fn field(&mut self, fields: &mut Vec<Field>, depth: usize) -> Result<()> {
        let location = self.location();
        let name = self.word("a field's name")?;
        if !self.eat(b':') && !matches!(self.peek(), Some(b'{' | b'<' | b'[')) {
            return Err(Diagnostic::at(location, Code::InvalidFile, format!("expected `:` or `{{` after `{name}`")));
        }
        if self.eat(b'[') {
            while !self.eat(b']') {
                fields.push(Field { value: self.value(location, depth)?, name: name.clone(), location });
                self.eat(b',');
            }
        } else {
            fields.push(Field { value: self.value(location, depth)?, name, location });
        }
        let _ = self.eat(b',') || self.eat(b';');
        Ok(())
    }

    fn value(&mut self, location: Location, depth: usize) -> Result<ProtoValue> {
        for (opener, closer) in [(b'{', b'}'), (b'<', b'>')] {
            if self.eat(opener) {
                return self.message(location, Some(closer), depth + 1).map(ProtoValue::Message);
            }
        }
        // Strings that follow each other join.
        let mut bytes = Vec::new();
        let mut lines = Lines::default();
        while let Some(quote @ (b'"' | b'\'')) = self.peek() {
            lines.0.push((bytes.len(), self.location().line));
            self.string(quote, &mut bytes)?;
        }
        if !lines.0.is_empty() {
            return Ok(ProtoValue::Text(bytes, lines));
        }
        // A sign may stand apart from its number.
        let sign = if self.eat(b'-') { "-" } else { "" };
        Ok(ProtoValue::Word(format!("{sign}{}", self.word("a value")?)))
    }

    fn string(&mut self, quote: u8, bytes: &mut Vec<u8>) -> Result<()> {
        let start = self.location();
        self.at += 1;
        loop {
            bytes.extend_from_slice(self.take_while(|byte| ![quote, b'\\', b'\n'].contains(&byte)));
            self.at += 1;
            match self.text.get(self.at - 1) {
                Some(b'\\') => self.escape(bytes),
                Some(&byte) if byte == quote => return Ok(()),
                _ => return Err(Diagnostic::at(start, Code::InvalidFile, "this string is never closed")),
            }
        }
    }

    fn escape(&mut self, bytes: &mut Vec<u8>) {
        let Some(&code) = self.text.get(self.at) else { return };
        self.at += usize::from(!matches!(code, b'0'..=b'7'));
        match code {
            b'0'..=b'7' => bytes.push(self.digits(8, 3) as u8),
            b'x' => bytes.push(self.digits(16, 2) as u8),
            b'u' | b'U' => {
                let character = char::from_u32(self.digits(16, if code == b'u' { 4 } else { 8 }));
                bytes.extend(character.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut [0; 4]).bytes());
            }
            _ => {
                let control = b"abtnvfr".iter().position(|&letter| letter == code);
                bytes.push(control.map_or(code, |index| 7 + index as u8));
            }
        }
    }

    fn digits(&mut self, radix: u32, max: usize) -> u32 {
        let digits = self.text[self.at..].iter().take(max).map_while(|&byte| char::from(byte).to_digit(radix));
        let (count, value) = digits.fold((0, 0), |(count, value), digit| (count + 1, value * radix + digit));
        self.at += count;
        value
    }
}
