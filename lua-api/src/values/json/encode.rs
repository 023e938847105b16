//! Writes JSON. An object's keys are in order, so that the text is the same in every run.

use footlight_base::Code;
use mlua::{Lua, Table, Value};

use super::MAX_DEPTH;
use crate::bind::{Arg, Bytes, Fields, Number, describe, refuse};
use crate::sandbox::{Failure, Outcome};

/// A table may hold another many times over, so a few of them can unfold into more than memory holds.
const MAX_LENGTH: usize = 1 << 28;

struct Writer<'a> {
    lua: &'a Lua,
    text: Vec<u8>,
    empty_is_object: bool,
}

pub(super) fn encode(lua: &Lua, value: &Value, empty_is_object: bool) -> Outcome<Vec<u8>> {
    let mut writer = Writer { lua, text: Vec::new(), empty_is_object };
    writer.value(value, 0).map(|()| writer.text)
}

impl Writer<'_> {
    fn value(&mut self, value: &Value, depth: usize) -> Outcome {
        match value {
            _ if value.is_nil() || value.is_null() => self.text.extend(b"null"),
            Value::Boolean(flag) => self.text.extend(flag.to_string().bytes()),
            Value::Number(number) if !number.is_finite() => {
                return Err(Failure::new(format!("JSON cannot hold {number}")));
            }
            Value::Integer(_) | Value::Number(_) => self.text.extend(self.number(value)?),
            Value::String(text) => self.string(&text.as_bytes()),
            Value::Table(_) if depth == MAX_DEPTH || self.text.len() > MAX_LENGTH => {
                return Err(Failure::coded(Code::TooLarge, "the table is too deep, or contains itself"));
            }
            Value::Table(table) => self.table(table, depth + 1)?,
            _ => self.string(value.to_string()?.as_bytes()),
        }
        Ok(())
    }

    fn table(&mut self, table: &Table, depth: usize) -> Outcome {
        let fields = Fields(Some(table.clone()));
        if let Some(length) = self.array_length(&fields)? {
            self.text.push(b'[');
            for index in 1..=length {
                if index > 1 {
                    self.text.push(b',');
                }
                self.value(&table.raw_get(index)?, depth)?;
            }
            self.text.push(b']');
            return Ok(());
        }
        // The values wait in Lua, since Rust cannot hold many.
        let (values, mut keys) = (self.lua.create_table()?, Vec::new());
        for (place, (key, value)) in (1_usize..).zip(fields.entries()) {
            keys.push((self.key(&key)?, place));
            values.raw_set(place, value)?;
        }
        keys.sort();
        self.text.push(b'{');
        for (index, (key, place)) in keys.iter().enumerate() {
            if index > 0 {
                self.text.push(b',');
            }
            self.string(key);
            self.text.push(b':');
            self.value(&values.raw_get(*place)?, depth)?;
        }
        self.text.push(b'}');
        Ok(())
    }

    /// A table is an array if each key is a whole number from 1. Its gaps become nulls, unless they are too many.
    fn array_length(&self, fields: &Fields) -> Outcome<Option<usize>> {
        let longest = fields
            .entries()
            .try_fold(0, |longest, (key, _)| Some(key.as_usize().filter(|&index| index > 0)?.max(longest)));
        Ok(match longest {
            Some(0) if self.empty_is_object => None,
            Some(length) if length > 10.max(2 * fields.entries().count()) => {
                refuse(self.lua, Code::RefusedArgument, "json.encode takes no array that is more than half gaps")?;
                None
            }
            length => length,
        })
    }

    fn key(&self, key: &Value) -> Outcome<Vec<u8>> {
        if Number::read(key).is_some() {
            return self.number(key);
        }
        Bytes::read(key)
            .map(|text| text.0)
            .ok_or_else(|| Failure::new(format!("a key must be a string or a number, not {}", describe(key))))
    }

    /// Lua's own conversion has the 14 digits that cjson writes.
    fn number(&self, number: &Value) -> Outcome<Vec<u8>> {
        Ok(self.lua.coerce_string(number.clone())?.map(|text| text.as_bytes().to_vec()).unwrap_or_default())
    }

    fn string(&mut self, bytes: &[u8]) {
        self.text.push(b'"');
        for &byte in bytes {
            match b"\"\\/\x08\x0c\n\r\t".iter().position(|&known| known == byte) {
                Some(index) => self.text.extend([b'\\', b"\"\\/bfnrt"[index]]),
                None if byte.is_ascii_control() => self.text.extend(format!("\\u{byte:04x}").bytes()),
                None => self.text.push(byte),
            }
        }
        self.text.push(b'"');
    }
}
