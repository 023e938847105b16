//! Defold's binary form of a table, which `sys.serialize` gives and whose length limits a message.
//!
//! After a header, a table is its count and its entries. An entry is the type of its key, the type of its value, and
//! then the two. Numbers and vectors start at a multiple of 4 bytes, and all is little-endian.

use std::cell::RefCell;

use footlight_scene::{Url, Value};
use glam::{Mat4, Quat, Vec3, Vec4};
use hashbrown::HashMap;
use ustr::Ustr;

use super::MAX_DEPTH;
use super::hash::murmur;

const MAGIC: &[u8] = b"HDTB";

// The first five are Lua's own numbers for its types.
const BOOLEAN: u8 = 1;
const NUMBER: u8 = 3;
const STRING: u8 = 4;
const TABLE: u8 = 5;
const USERDATA: u8 = 7;
const NEGATIVE_KEY: u8 = 64;
const HASH_KEY: u8 = 65;

thread_local! {
    /// The form holds a hash as a number, so its name is kept for the way back.
    static NAMES: RefCell<HashMap<u64, Ustr>> = RefCell::default();
}

/// Whether Defold can store a table's key.
pub fn is_storable_key(key: &Value) -> bool {
    matches!(key, Value::Number(_) | Value::Text(_) | Value::Hash(_))
}

/// Returns the length of [`serialize`]'s result without making it.
pub fn serialized_length(table: &Value) -> usize {
    Writer::write(table, None).length
}

/// Keys that cannot be stored are left out.
pub fn serialize(table: &Value) -> Vec<u8> {
    let writer = Writer::write(table, Some(Vec::new()));
    let mut bytes = writer.bytes.unwrap_or_default();
    // Version 5 brought keys that are hashes.
    bytes[MAGIC.len()] += u8::from(writer.has_hash_key);
    bytes
}

pub fn deserialize(bytes: &[u8]) -> Option<Value> {
    let mut reader = Reader { bytes, at: MAGIC.len() };
    (bytes.starts_with(MAGIC) && matches!(reader.count()?, 4 | 5)).then(|| reader.table(0))?
}

struct Writer {
    bytes: Option<Vec<u8>>,
    length: usize,
    has_hash_key: bool,
}

impl Writer {
    fn write(table: &Value, bytes: Option<Vec<u8>>) -> Self {
        let mut writer = Self { bytes, length: 0, has_hash_key: false };
        writer.put(MAGIC);
        writer.count(4);
        writer.value(table);
        writer
    }

    fn value(&mut self, value: &Value) {
        match value {
            Value::Nil => self.count(0),
            Value::Boolean(flag) => self.put(&[u8::from(*flag)]),
            Value::Number(number) => {
                self.align();
                self.put(&number.to_le_bytes());
            }
            Value::Text(text) => {
                self.count(text.len());
                self.put(text);
            }
            Value::Vector3(vector) => self.userdata(0, vector.as_ref()),
            Value::Vector4(vector) => self.userdata(1, vector.as_ref()),
            Value::Quat(quat) => self.userdata(2, quat.as_ref()),
            Value::Matrix4(matrix) => self.userdata(3, matrix.as_ref()),
            Value::Hash(name) => {
                self.userdata(4, &[]);
                self.hash(*name);
            }
            Value::Url(url) => {
                self.userdata(5, &[]);
                for part in [url.socket, None, url.path, url.fragment] {
                    self.hash(part.unwrap_or_default());
                }
            }
            Value::Table(entries) => {
                let entries = entries.iter().filter(|(key, _)| is_storable_key(key));
                self.count(entries.clone().count());
                for (key, value) in entries {
                    self.entry(key, value);
                }
            }
        }
    }

    fn entry(&mut self, key: &Value, value: &Value) {
        let value_type = match value {
            Value::Boolean(_) => BOOLEAN,
            Value::Number(_) => NUMBER,
            Value::Text(_) => STRING,
            Value::Table(_) | Value::Nil => TABLE,
            _ => USERDATA,
        };
        match *key {
            Value::Number(index) => {
                self.put(&[if index < 0.0 { NEGATIVE_KEY } else { NUMBER }, value_type]);
                self.count(index.abs() as usize);
            }
            Value::Hash(name) => {
                self.has_hash_key = true;
                self.put(&[HASH_KEY, value_type]);
                self.hash(name);
            }
            _ => {
                self.put(&[STRING, value_type]);
                self.value(key);
            }
        }
        self.value(value);
    }

    fn userdata(&mut self, subtype: u8, numbers: &[f32]) {
        self.put(&[subtype]);
        self.align();
        for number in numbers {
            self.put(&number.to_le_bytes());
        }
    }

    fn hash(&mut self, name: Ustr) {
        let number = murmur(name.as_bytes());
        if self.bytes.is_some() {
            NAMES.with_borrow_mut(|names| names.insert(number, name));
        }
        self.put(&number.to_le_bytes());
    }

    fn count(&mut self, count: usize) {
        self.put(&(count as u32).to_le_bytes());
    }

    fn align(&mut self) {
        self.put(&[0; 3][..self.length.next_multiple_of(4) - self.length]);
    }

    fn put(&mut self, bytes: &[u8]) {
        self.length += bytes.len();
        if let Some(written) = &mut self.bytes {
            written.extend(bytes);
        }
    }
}

struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl Reader<'_> {
    fn table(&mut self, depth: usize) -> Option<Value> {
        let count = self.count().filter(|_| depth <= MAX_DEPTH)?;
        let entry = |_| {
            let [key_type, value_type] = self.take()?;
            let key = match key_type {
                NUMBER => self.count()?.into(),
                NEGATIVE_KEY => (-f64::from(self.count()?)).into(),
                HASH_KEY => self.hash()?.into(),
                STRING => self.value(STRING, depth)?,
                _ => return None,
            };
            Some((key, self.value(value_type, depth)?))
        };
        (0..count).map(entry).collect::<Option<_>>().map(Value::Table)
    }

    fn value(&mut self, value_type: u8, depth: usize) -> Option<Value> {
        Some(match value_type {
            BOOLEAN => (self.take()? != [0]).into(),
            NUMBER => f64::from_le_bytes(self.aligned().take()?).into(),
            STRING => {
                let length = self.count()? as usize;
                let text = self.bytes.get(self.at..self.at + length)?;
                self.at += length;
                Value::Text(text.to_vec())
            }
            TABLE => self.table(depth + 1)?,
            USERDATA => match self.take()? {
                [0] => Vec3::from_array(self.floats()?).into(),
                [1] => Vec4::from_array(self.floats()?).into(),
                [2] => Quat::from_array(self.floats()?).into(),
                [3] => Mat4::from_cols_array(&self.floats()?).into(),
                [4] => self.aligned().hash()?.into(),
                [5] => {
                    let parts = [self.aligned().hash()?, self.hash()?, self.hash()?, self.hash()?];
                    let [socket, _, path, fragment] = parts.map(|name| (!name.is_empty()).then_some(name));
                    Url { socket, path, fragment }.into()
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    fn floats<const N: usize>(&mut self) -> Option<[f32; N]> {
        let mut numbers = [0.0; N];
        for number in &mut numbers {
            *number = f32::from_le_bytes(self.aligned().take()?);
        }
        Some(numbers)
    }

    /// A hash from another program's bytes gets the name of any string that this one has hashed.
    fn hash(&mut self) -> Option<Ustr> {
        let number = u64::from_le_bytes(self.take()?);
        let interned = || ustr::string_cache_iter().find(|name| murmur(name.as_bytes()) == number).map(Ustr::from);
        let known = NAMES.with_borrow(|names| names.get(&number).copied()).or_else(interned);
        Some(known.unwrap_or_else(|| format!("<unknown:{number}>").into()))
    }

    fn count(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    fn aligned(&mut self) -> &mut Self {
        self.at = self.at.next_multiple_of(4);
        self
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let bytes = *self.bytes.get(self.at..)?.first_chunk()?;
        self.at += N;
        Some(bytes)
    }
}
