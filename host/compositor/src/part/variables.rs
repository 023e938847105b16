//! A part's `variables`: the uniforms, attributes and varyings that it uses.

use std::fmt;

use footlight_base::{Code, Diagnostic, Location, Result};
use ustr::Ustr;

use super::names::{Suffix, split_suffix};
use crate::builtin;
use crate::builtin::BuiltinUniform;
use crate::glsl::Glsl;
use crate::glsl::tokens::words;
use crate::value::UniformValue;

const TYPES: [(&str, usize); 16] = [
    ("float", 1),
    ("vec2", 2),
    ("vec3", 3),
    ("vec4", 4),
    ("int", 1),
    ("ivec2", 2),
    ("ivec3", 3),
    ("ivec4", 4),
    ("bool", 1),
    ("bvec2", 2),
    ("bvec3", 3),
    ("bvec4", 4),
    ("mat2", 4),
    ("mat3", 9),
    ("mat4", 16),
    ("sampler2D", 0),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Uniform,
    Attribute,
    Varying,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub storage: Storage,
    /// The kind is a GLSL type.
    pub kind: &'static str,
    pub name: Ustr,
    /// Values are given by this name, whatever joining calls the variable.
    pub given_as: Ustr,
    /// Only an array has a length.
    pub length: Option<usize>,
    /// A uniform's value where nothing gives it one.
    pub default: Option<UniformValue>,
    pub origin: Option<Location>,
    /// `flat`, `invariant` and their like, each with a space after it.
    qualifiers: String,
}

impl Variable {
    pub fn is_sampler(&self) -> bool {
        self.kind.starts_with("sampler")
    }

    /// Whether the two can be one variable of a program.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        (self.storage, self.kind, self.length) == (other.storage, other.kind, other.length)
    }

    /// Makes a variable that a part uses without declaring it.
    pub(crate) fn implied(storage: Storage, kind: &'static str, name: &str, origin: Option<Location>) -> Self {
        Self {
            storage,
            kind,
            name: name.into(),
            given_as: name.into(),
            length: None,
            default: None,
            origin,
            qualifiers: String::new(),
        }
    }

    pub(crate) fn paged(self) -> Self {
        Self { kind: "sampler2DArray", ..self }
    }

    pub(crate) fn renamed(&self, name: &str) -> Self {
        Self { name: name.into(), ..self.clone() }
    }
}

/// Writes the variable's declaration, without a semicolon.
impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{} {} {}", self.qualifiers, format!("{:?}", self.storage).to_lowercase(), self.kind, self.name)?;
        self.length.map_or(Ok(()), |length| write!(f, "[{length}]"))
    }
}

pub(super) fn parse(source: &Glsl) -> Result<Vec<Variable>> {
    let declarations = source.lines().flat_map(|(line, origin)| line.split(';').map(move |text| (text.trim(), origin)));
    let parse = |(text, origin)| {
        parse_one(text, origin)
            .map_err(|problem| Diagnostic::new(Code::InvalidPart, format!("`{text}`: {problem}")).or_at(origin))
    };
    let is_variable =
        |text: &str| !text.is_empty() && !text.starts_with("precision ") && !text.ends_with(" fragment_color");
    declarations.filter(|(text, _)| is_variable(text)).map(parse).collect()
}

fn parse_one(text: &str, origin: Option<Location>) -> Result<Variable, String> {
    let (declaration, initial) = text.split_once('=').map_or((text, None), |(left, right)| (left, Some(right)));
    // The length may stand after the type or after the name.
    let (declaration, length) = match declaration.split_once('[') {
        Some((left, right)) => {
            let (length, rest) = right.split_once(']').unwrap_or((right, ""));
            let length = length.trim().parse().ok().filter(|length| (1..=4096).contains(length));
            (format!("{left} {rest}"), Some(length.ok_or("an array's length must be a number from 1 to 4096")?))
        }
        None => (declaration.to_owned(), None),
    };
    let (qualifiers, rest): (Vec<&str>, Vec<&str>) = declaration
        .split_whitespace()
        .filter(|word| !["lowp", "mediump", "highp"].contains(word))
        .partition(|word| ["invariant", "flat", "smooth", "noperspective", "centroid"].contains(word));
    let (storage, kind, name) = match rest[..] {
        [_, _, name] if words(name).next() != Some(name) => return Err("a line declares one name".into()),
        ["uniform", kind, name] => (Storage::Uniform, kind, name),
        ["attribute" | "in", kind, name] => (Storage::Attribute, kind, name),
        ["varying" | "out", kind, name] => (Storage::Varying, kind, name),
        _ => return Err("expected `uniform`, `attribute`, `varying`, `in` or `out`, a type and a name".into()),
    };
    let known = || format!("the type could be {}", TYPES.map(|(name, _)| name).join(", "));
    let (kind, components) = TYPES.into_iter().find(|(known, _)| *known == kind).ok_or_else(known)?;
    let standard =
        BuiltinUniform::named(name).map(BuiltinUniform::kind).or(builtin::sampler_index(name).map(|_| "sampler2D"));
    let standard = standard.or((name == builtin::BACKDROP).then_some("sampler2D"));
    if let Some(standard) = standard.filter(|&standard| (standard, storage, None) != (kind, Storage::Uniform, length)) {
        return Err(format!("that name is reserved for `uniform {standard} {name}`"));
    }
    let default = initial.map(|text| parse_default(text, kind, components, length)).transpose()?;
    let qualifiers = qualifiers.iter().flat_map(|word| [word, " "]).collect();
    Ok(Variable { storage, kind, name: name.into(), given_as: name.into(), length, default, origin, qualifiers })
}

/// A number, or a constructor of numbers. One number fills a vector, or a matrix's diagonal.
fn parse_default(text: &str, kind: &str, components: usize, length: Option<usize>) -> Result<UniformValue, String> {
    let pieces =
        text.split(['(', ')', ',']).map(str::trim).filter(|piece| !piece.is_empty() && !piece.starts_with(kind));
    let number = |piece: &str| piece.parse().ok().or(piece.parse::<bool>().ok().map(f32::from));
    let wanted = components * length.unwrap_or(1);
    match pieces.map(number).collect::<Option<Vec<f32>>>().unwrap_or_default()[..] {
        [one] if kind.starts_with("mat") => Ok(glam::Mat4::from_diagonal(glam::Vec4::splat(one)).into()),
        [one] if wanted > 0 => Ok(UniformValue::new(components, &vec![one; wanted])),
        ref numbers if wanted > 0 && numbers.len() == wanted => Ok(UniformValue::new(components, numbers)),
        _ => Err(format!("a default must be one number or {wanted}, written out")),
    }
}

/// A suffixed uniform needs no declaration of its own.
pub(super) fn declare_suffixed(variables: &mut Vec<Variable>, source: &Glsl) {
    for (name, origin) in source.lines().flat_map(|(line, origin)| words(line).map(move |word| (word, origin))) {
        let ((base, Some(suffix)), false) = (split_suffix(name), variables.iter().any(|known| known.name == name))
        else {
            continue;
        };
        let kind = match suffix {
            Suffix::Resolution => "vec2",
            Suffix::Premultiplied => "vec4",
            _ => variables.iter().find(|known| known.name == base).map_or("mat4", |known| known.kind),
        };
        variables.push(Variable::implied(Storage::Uniform, kind, name, origin));
    }
}
