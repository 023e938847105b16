use footlight_base::{Diagnostic, PlainDiagnostic};
use footlight_compositor::UniformValue;
use footlight_formats::collection::PropertyValue;
use glam::{Mat4, Quat, Vec3, Vec4};
use ustr::Ustr;

use super::url::Url;

/// A property's value, or a message's body.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    #[default]
    Nil,
    Boolean(bool),
    Number(f64),
    Text(Vec<u8>),
    Hash(Ustr),
    Url(Url),
    Vector3(Vec3),
    Vector4(Vec4),
    Quat(Quat),
    Matrix4(Mat4),
    Table(Vec<(Value, Value)>),
}

impl Value {
    pub fn table<const N: usize>(fields: [(&str, Value); N]) -> Self {
        Self::Table(fields.into_iter().map(|(name, value)| (name.into(), value)).collect())
    }

    /// Returns the table with more fields. Any other value counts as an empty table.
    pub fn with<'a>(self, fields: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        let mut entries = if let Self::Table(entries) = self { entries } else { Vec::new() };
        entries.extend(fields.into_iter().map(|(name, value)| (name.into(), value)));
        Self::Table(entries)
    }

    pub fn list(values: impl IntoIterator<Item = Value>) -> Self {
        Self::Table((1..).map(|index: u32| Self::Number(index.into())).zip(values).collect())
    }

    /// A value from a collection or object file. Addresses in it are relative to `owner`.
    pub fn of_property(value: &PropertyValue, owner: &Url) -> Result<Self, Diagnostic> {
        Ok(match *value {
            PropertyValue::Number(number) => Self::Number(number),
            PropertyValue::Boolean(flag) => Self::Boolean(flag),
            PropertyValue::Hash(name) => Self::Hash(name),
            PropertyValue::Url(text) if text.is_empty() => Self::Url(*owner),
            PropertyValue::Url(text) => Self::Url(owner.resolve(&text)?),
            PropertyValue::Vector3(vector) => Self::Vector3(vector),
            PropertyValue::Vector4(vector) => Self::Vector4(vector),
            PropertyValue::Quat(quat) => Self::Quat(quat),
        })
    }

    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Boolean(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::Text(_) => "a string",
            Self::Hash(_) => "a hash",
            Self::Url(_) => "a url",
            Self::Vector3(_) => "a vector3",
            Self::Vector4(_) => "a vector4",
            Self::Quat(_) => "a quat",
            Self::Matrix4(_) => "a matrix4",
            Self::Table(_) => "a table",
        }
    }

    /// Returns a table's field, which is nil where the field, or the table, is missing.
    pub fn field(&self, name: &str) -> &Self {
        let Self::Table(fields) = self else { return &Self::Nil };
        let is_named = |key: &Self| matches!(key, Self::Text(text) if text == name.as_bytes());
        fields.iter().find(|(key, _)| is_named(key)).map_or(&Self::Nil, |(_, value)| value)
    }

    pub fn mismatch(&self, what: &str, expected: &str) -> PlainDiagnostic {
        PlainDiagnostic::error(format!("`{what}` must be {expected}, not {}", self.type_name()))
    }

    /// Here and below, `what` names the value in the error.
    pub fn number(&self, what: &str) -> Result<f32, PlainDiagnostic> {
        if let Self::Number(number) = self { Ok(*number as f32) } else { Err(self.mismatch(what, "a number")) }
    }

    pub fn number_or(&self, what: &str, default: f32) -> Result<f32, PlainDiagnostic> {
        if *self == Self::Nil { Ok(default) } else { self.number(what) }
    }

    pub fn name(&self, what: &str) -> Result<Ustr, PlainDiagnostic> {
        match self {
            Self::Hash(name) => Ok(*name),
            Self::Text(text) => Ok(String::from_utf8_lossy(text).as_ref().into()),
            _ => Err(self.mismatch(what, "a hash or a string")),
        }
    }

    pub fn vector3(&self, what: &str) -> Result<Vec3, PlainDiagnostic> {
        if let Self::Vector3(vector) = self { Ok(*vector) } else { Err(self.mismatch(what, "a vector3")) }
    }

    /// A vector3, or a vector4 whose w does not count.
    pub fn point(&self, what: &str) -> Result<Vec3, PlainDiagnostic> {
        self.vector4(what).map(Vec4::truncate).or_else(|_| self.vector3(what))
    }

    /// A vector3, or one number for all its axes.
    pub fn scale(&self, what: &str) -> Result<Vec3, PlainDiagnostic> {
        if let Self::Number(number) = self { Ok(Vec3::splat(*number as f32)) } else { self.vector3(what) }
    }

    pub fn flag(&self, what: &str) -> Result<bool, PlainDiagnostic> {
        if let Self::Boolean(flag) = self { Ok(*flag) } else { Err(self.mismatch(what, "true or false")) }
    }

    pub fn text(&self, what: &str) -> Result<String, PlainDiagnostic> {
        match self {
            Self::Text(bytes) => Ok(String::from_utf8_lossy(bytes).into_owned()),
            Self::Number(number) => Ok(number.to_string()),
            _ => Err(self.mismatch(what, "a string")),
        }
    }

    pub(crate) fn uniform(&self, what: &str) -> Result<UniformValue, PlainDiagnostic> {
        Ok(match self {
            Self::Number(number) => (*number as f32).into(),
            Self::Boolean(flag) => f32::from(*flag).into(),
            Self::Vector3(vector) => (*vector).into(),
            Self::Vector4(vector) => (*vector).into(),
            Self::Quat(quat) => Vec4::from(*quat).into(),
            Self::Matrix4(matrix) => (*matrix).into(),
            _ => return Err(self.mismatch(what, "a number, a vector or a matrix4")),
        })
    }

    pub fn vector4(&self, what: &str) -> Result<Vec4, PlainDiagnostic> {
        if let Self::Vector4(vector) = self { Ok(*vector) } else { Err(self.mismatch(what, "a vector4")) }
    }

    /// The numbers of a vector or a quat.
    pub fn components_mut(&mut self) -> &mut [f32] {
        match self {
            Self::Vector3(vector) => vector.as_mut(),
            Self::Vector4(vector) => vector.as_mut(),
            Self::Quat(quat) => &mut bytemuck::cast_mut::<_, [f32; 4]>(quat)[..],
            _ => &mut [],
        }
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

/// Converts one element of a uniform or an attribute.
impl From<&[f32]> for Value {
    fn from(numbers: &[f32]) -> Self {
        match *numbers {
            [number] => number.into(),
            [x, y] => Vec3::new(x, y, 0.0).into(),
            [x, y, z] => Vec3::new(x, y, z).into(),
            [x, y, z, w] => Vec4::new(x, y, z, w).into(),
            _ if numbers.len() == 16 => Mat4::from_cols_slice(numbers).into(),
            _ => Self::list(numbers.iter().map(|&number| number.into())),
        }
    }
}

macro_rules! value_from {
    ($($variant:ident: $($type:ty),+;)+) => {$($(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )+)+};
}
value_from! {
    Boolean: bool;
    Number: f32, f64, i32, u32;
    Hash: Ustr;
    Url: Url;
    Vector3: Vec3;
    Vector4: Vec4;
    Quat: Quat;
    Matrix4: Mat4;
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Nil, T::into)
    }
}
