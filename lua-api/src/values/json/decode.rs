//! Reads JSON. A number may be anything that C's `strtod` takes, and a string may hold control characters.

use mlua::{Lua, Table, Value};

use super::MAX_DEPTH;
use crate::sandbox::{Failure, Outcome};

struct Reader<'a> {
    lua: &'a Lua,
    text: &'a [u8],
    at: usize,
    null: Value,
}

pub(super) fn decode(lua: &Lua, text: &[u8], null: Value) -> Outcome<Value> {
    let mut reader = Reader { lua, text, at: 0, null };
    let value = reader.value(0)?;
    if reader.peek().is_some() { Err(reader.expected("the end")) } else { Ok(value) }
}

impl Reader<'_> {
    fn value(&mut self, depth: usize) -> Outcome<Value> {
        match self.peek() {
            Some(b'[' | b'{') if depth == MAX_DEPTH => Err(self.expected("less nesting")),
            Some(b'[') => self.items(b']', |reader, list, index| Ok(list.raw_set(index, reader.value(depth + 1)?)?)),
            Some(b'{') => self.items(b'}', |reader, object, _| {
                let key = reader.string()?;
                reader.expect(b':')?;
                Ok(object.raw_set(key, reader.value(depth + 1)?)?)
            }),
            Some(b'"') => self.string(),
            _ => self.word(),
        }
    }

    fn items(&mut self, end: u8, read: impl Fn(&mut Self, &Table, usize) -> Outcome) -> Outcome<Value> {
        let table = self.lua.create_table()?;
        self.at += 1;
        let mut count = 0;
        while self.peek() != Some(end) {
            if count > 0 {
                self.expect(b',')?;
            }
            count += 1;
            read(self, &table, count)?;
        }
        self.at += 1;
        Ok(Value::Table(table))
    }

    fn word(&mut self) -> Outcome<Value> {
        let rest = &self.text[self.at..];
        let length = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(byte)).count();
        let value = match std::str::from_utf8(&rest[..length]).unwrap_or_default() {
            "null" => Some(self.null.clone()),
            "true" => Some(Value::Boolean(true)),
            "false" => Some(Value::Boolean(false)),
            word if word.starts_with('.') => None,
            word => match word.split_once(['x', 'X']) {
                Some((sign @ ("0" | "+0" | "-0"), digits)) => {
                    i64::from_str_radix(&format!("{sign}{digits}"), 16).ok().map(|number| number as f64)
                }
                _ => word.parse().ok(),
            }
            .map(Value::Number),
        };
        let value = value.ok_or_else(|| self.expected("a value"))?;
        self.at += length;
        Ok(value)
    }

    fn string(&mut self) -> Outcome<Value> {
        self.expect(b'"')?;
        let mut bytes = Vec::new();
        loop {
            match self.next() {
                Some(b'"') => return Ok(Value::String(self.lua.create_string(bytes)?)),
                Some(b'\\') => {
                    let character = self.escape().ok_or_else(|| self.expected("a valid escape"))?;
                    bytes.extend(character.encode_utf8(&mut [0; 4]).bytes());
                }
                Some(byte) => bytes.push(byte),
                None => return Err(self.expected("the end of the string")),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        match self.next()? {
            b'u' => {
                let first = self.code_unit()?;
                let is_pair = (0xd800..0xdc00).contains(&first) && self.next()? == b'\\' && self.next()? == b'u';
                let second = if is_pair { self.code_unit() } else { None };
                char::decode_utf16([first].into_iter().chain(second)).next()?.ok()
            }
            letter => b"\"\\/bfnrt"
                .iter()
                .position(|&known| known == letter)
                .map(|index| b"\"\\/\x08\x0c\n\r\t"[index].into()),
        }
    }

    fn code_unit(&mut self) -> Option<u16> {
        (0..4).try_fold(0, |unit, _| Some(unit << 4 | char::from(self.next()?).to_digit(16)? as u16))
    }

    fn next(&mut self) -> Option<u8> {
        self.text.get(self.at).copied().inspect(|_| self.at += 1)
    }

    /// Returns the next byte that is not white space.
    fn peek(&mut self) -> Option<u8> {
        self.at += self.text[self.at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.text.get(self.at).copied()
    }

    fn expect(&mut self, byte: u8) -> Outcome {
        if self.peek() != Some(byte) {
            return Err(self.expected(&format!("`{}`", char::from(byte))));
        }
        self.at += 1;
        Ok(())
    }

    fn expected(&self, what: &str) -> Failure {
        let before = &self.text[..self.at];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let column = 1 + before.iter().rev().take_while(|&&byte| byte != b'\n').count();
        Failure::new(format!("expected {what} at line {line} column {column}"))
    }
}
