//! Holds a message to the fields of the engine's own message of that name. Common words are among those names.

use std::sync::LazyLock;

use footlight_base::{Code, Log, Result, one_of};
use footlight_scene::Value;
use glam::{Mat4, Quat, Vec3, Vec4};
use hashbrown::HashMap;
use ustr::Ustr;

struct Field {
    name: &'static str,
    type_name: &'static str,
    /// A field with no default is required.
    default: Option<f64>,
}

static SCHEMAS: LazyLock<HashMap<Ustr, Vec<Vec<Field>>>> = LazyLock::new(|| {
    let mut schemas = HashMap::<_, Vec<_>>::new();
    for row in include_str!("engine_messages.txt").lines().filter(|row| !row.starts_with('#')) {
        let mut words = row.split(' ');
        schemas
            .entry(words.next().unwrap_or_default().into())
            .or_default()
            .push(words.filter_map(Field::parse).collect());
    }
    schemas
});

/// Returns the body that the receiver gets: with defaults for what is left out, and in strict mode with nothing else.
pub(super) fn conform(log: &Log, id: Ustr, body: Value) -> Result<Value> {
    let Some(schemas) = SCHEMAS.get(&id) else { return Ok(body) };
    let mut problem = String::new();
    for fields in schemas {
        match fields.iter().map(|field| Ok((field.name.into(), field.read(body.field(field.name))?))).collect() {
            Ok(entries) => return Ok(with_other_fields(log, id, entries, body)),
            Err(why) => problem = why,
        }
    }
    log.refuse(Code::RefusedMessage, format_args!("\"{id}\" is a message of the engine's, whose {problem}"))
        .map(|()| body)
}

fn with_other_fields(log: &Log, id: Ustr, mut entries: Vec<(Value, Value)>, body: Value) -> Value {
    let Value::Table(mut others) = body else { return Value::Table(entries) };
    others.retain(|(key, _)| entries.iter().all(|(known, _)| known != key));
    if !others.is_empty() {
        let names = one_of(others.iter().map(|(key, _)| format!("`{}`", key.text("").unwrap_or_default())));
        if !log
            .diverges(Code::RefusedMessage, format_args!("has its own message \"{id}\", which does not carry {names}"))
        {
            entries.append(&mut others);
        }
    }
    Value::Table(entries)
}

impl Field {
    fn parse(word: &'static str) -> Option<Self> {
        let (name, rest) = word.split_once(':')?;
        let (type_name, default) = rest
            .split_once('=')
            .map_or((rest, None), |(type_name, default)| (type_name, Some(default.parse().unwrap_or(0.0))));
        Some(Self { name, type_name, default })
    }

    fn read(&self, given: &Value) -> Result<Value, String> {
        let number =
            || if let Value::Number(number) = *given { Some(number) } else { given.text("").ok()?.trim().parse().ok() };
        let read = match (self.type_name, given) {
            (_, Value::Nil) => {
                return self
                    .default
                    .map(|default| self.blank(default))
                    .ok_or_else(|| format!("`{}` must be given", self.name));
            }
            ("float", _) => number().map(|number: f64| (number as f32).into()),
            ("integer", _) => number().map(|number| number.trunc().into()),
            ("boolean", _) => Some((*given != Value::Boolean(false)).into()),
            ("string", Value::Number(number)) => Some(number.to_string().as_str().into()),
            _ => (self.blank(0.0).type_name() == given.type_name()).then(|| given.clone()),
        };
        read.ok_or_else(|| {
            format!("`{}` must be {}, not {}", self.name, self.blank(0.0).type_name(), given.type_name())
        })
    }

    fn blank(&self, number: f64) -> Value {
        match self.type_name {
            "float" | "integer" => number.into(),
            "boolean" => (number != 0.0).into(),
            "string" => "".into(),
            "hash" => Ustr::default().into(),
            "vector3" => Vec3::ZERO.into(),
            "vector4" => Vec4::ZERO.into(),
            "quat" => Quat::IDENTITY.into(),
            "matrix4" => Mat4::IDENTITY.into(),
            _ => Value::table([]),
        }
    }
}
