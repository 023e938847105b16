//! Which properties each kind of displayable has, and what they take.

use Type::{Child, Choice, Color, Flag, Number, Numbers, Pair, Text};
use footlight_base::{PlainDiagnostic, one_of};
use footlight_compositor::BuiltinUniform;

use super::matrix::Matrix;
use super::prop::Prop;
use super::{Displayable, Kind, gl};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Type {
    /// The property is a number, with this value while it is not set.
    Number(f32),
    Flag(bool),
    Text,
    Choice(&'static [&'static str]),
    /// Sets these properties, of which each takes one of two numbers.
    Pair(&'static str, &'static str),
    Numbers(&'static [usize]),
    Color,
    Matrix,
    Names,
    Child,
    Children,
    Blits,
    Grid,
    Padding,
    Mesh,
    Perspective,
    Blend,
    Wrap,
    Mask,
    Outlines,
    Layers,
    Uniform,
}

type Table = &'static [(&'static str, Type)];

/// These properties place a displayable in its parent, so changing them leaves its own layout alone.
const PLACEMENT: Table = &[
    ("xoffset", Number(0.0)),
    ("yoffset", Number(0.0)),
    ("xpos", Number(0.0)),
    ("ypos", Number(0.0)),
    ("xanchor", Number(0.0)),
    ("yanchor", Number(0.0)),
    ("xalign", Number(0.0)),
    ("yalign", Number(0.0)),
    ("xcenter", Number(0.0)),
    ("ycenter", Number(0.0)),
    ("xycenter", Pair("xcenter", "ycenter")),
    ("around", Numbers(&[2])),
    ("angle", Number(0.0)),
    ("radius", Number(0.0)),
    ("anchoraround", Numbers(&[2])),
    ("anchorangle", Number(0.0)),
    ("anchorradius", Number(0.0)),
    ("subpixel", Flag(false)),
    ("pos", Pair("xpos", "ypos")),
    ("anchor", Pair("xanchor", "yanchor")),
    ("align", Pair("xalign", "yalign")),
    ("offset", Pair("xoffset", "yoffset")),
];

const SIZE: Table = &[
    ("xsize", Number(0.0)),
    ("ysize", Number(0.0)),
    ("xysize", Pair("xsize", "ysize")),
    ("size", Pair("xsize", "ysize")),
];

const TEXTURE_SCALINGS: &[&str] = &[
    "nearest",
    "linear",
    "nearest_mipmap_nearest",
    "linear_mipmap_nearest",
    "nearest_mipmap_linear",
    "linear_mipmap_linear",
];

/// These kinds also take any `u_*`, and `gl_texture_wrap_` with a sampler's name.
const SHADING: Table = &[
    ("shader", Type::Names),
    ("gl_blend_func", Type::Blend),
    ("gl_color_mask", Type::Mask),
    ("gl_depth", Flag(false)),
    ("gl_pixel_perfect", Flag(false)),
    ("gl_drawable_resolution", Flag(true)),
    ("gl_anisotropic", Flag(true)),
    ("gl_mipmap", Flag(true)),
    ("gl_texture_wrap", Type::Wrap),
    ("gl_texture_scaling", Choice(TEXTURE_SCALINGS)),
    ("gl_cull_face", Choice(&["cw", "ccw", "none"])),
];

const TRANSFORM: Table = &[
    ("child", Child),
    ("zoom", Number(1.0)),
    ("xzoom", Number(1.0)),
    ("yzoom", Number(1.0)),
    ("rotate", Number(0.0)),
    ("rotate_pad", Flag(true)),
    ("transform_anchor", Flag(false)),
    ("xtile", Number(1.0)),
    ("ytile", Number(1.0)),
    ("xpan", Number(0.0)),
    ("ypan", Number(0.0)),
    ("crop", Numbers(&[4])),
    ("corner1", Numbers(&[2])),
    ("corner2", Numbers(&[2])),
    ("fit", Choice(&["fill", "contain", "cover", "scale-down", "scale-up"])),
    ("alpha", Number(1.0)),
    ("additive", Number(0.0)),
    ("matrixcolor", Type::Matrix),
    ("blur", Number(0.0)),
    ("nearest", Flag(false)),
    ("mesh", Type::Grid),
    ("mesh_pad", Type::Padding),
    ("blend", Type::Blend),
    ("zpos", Number(0.0)),
    ("xrotate", Number(0.0)),
    ("yrotate", Number(0.0)),
    ("zrotate", Number(0.0)),
    ("orientation", Numbers(&[3])),
    ("point_to", Numbers(&[3])),
    ("zzoom", Flag(false)),
    ("matrixtransform", Type::Matrix),
    ("matrixanchor", Numbers(&[2])),
    ("perspective", Type::Perspective),
];

const TEXT: Table = &[
    ("text", Text),
    ("size", Number(22.0)),
    ("color", Color),
    ("font", Text),
    ("bold", Flag(false)),
    ("kerning", Number(0.0)),
    ("line_spacing", Number(0.0)),
    ("textalign", Number(0.0)),
    ("xmaximum", Number(0.0)),
    ("outlines", Type::Outlines),
    ("textshader", Text),
    ("slow_cps", Number(0.0)),
];

const TRANSITION: Table = &[("old", Child), ("new", Child), ("progress", Number(0.0))];
const CONTROLLED: Table = &[("control", Child), ("reverse", Flag(false))];

fn tables(kind: Kind) -> &'static [Table] {
    match kind {
        Kind::Image => &[PLACEMENT, &[("filename", Text)]],
        Kind::Solid => &[PLACEMENT, SIZE, &[("color", Color)]],
        Kind::Text => &[PLACEMENT, TEXT],
        Kind::Fixed => &[PLACEMENT, SIZE, &[("children", Type::Children)]],
        Kind::Transform => &[PLACEMENT, TRANSFORM, SIZE, SHADING],
        Kind::Flatten => &[PLACEMENT, &[("child", Child)]],
        Kind::AlphaMask => &[PLACEMENT, &[("child", Child), ("mask", Child), ("invert", Flag(false))]],
        Kind::Dissolve => &[PLACEMENT, TRANSITION],
        Kind::ImageDissolve => &[PLACEMENT, TRANSITION, CONTROLLED, &[("ramplen", Number(8.0))]],
        Kind::AlphaDissolve => &[PLACEMENT, TRANSITION, CONTROLLED],
        Kind::Pixellate => &[PLACEMENT, TRANSITION, &[("steps", Number(5.0))]],
        Kind::Model => &[
            PLACEMENT,
            SIZE,
            SHADING,
            &[("textures", Type::Children), ("fit", Child), ("grid_mesh", Type::Grid), ("mesh", Type::Mesh)],
        ],
        Kind::Render => &[
            PLACEMENT,
            SIZE,
            SHADING,
            &[
                ("blits", Type::Blits),
                ("reverse", Type::Matrix),
                ("mesh", Type::Grid),
                ("xclipping", Flag(false)),
                ("yclipping", Flag(false)),
            ],
        ],
        Kind::GltfModel => &[
            PLACEMENT,
            SHADING,
            &[("filename", Text), ("tangents", Flag(false)), ("report", Flag(false)), ("zoom", Number(1.0))],
        ],
        Kind::Layers => &[PLACEMENT, SIZE, &[("layers", Type::Layers)]],
        Kind::Live2D => &[
            PLACEMENT,
            &[
                ("filename", Text),
                ("zoom", Number(1.0)),
                ("height", Number(0.0)),
                ("motion", Text),
                ("loop", Flag(true)),
                ("expression", Text),
            ],
        ],
    }
}

pub(crate) fn is_placement(name: &str) -> bool {
    PLACEMENT.iter().any(|(known, _)| *known == name)
}

pub(crate) fn type_of(kind: Kind, name: &str) -> Result<Type, PlainDiagnostic> {
    let all = || tables(kind).iter().copied().flatten();
    let is_shaded = || tables(kind).contains(&SHADING);
    match all().find(|(known, _)| *known == name) {
        Some(&(_, found)) => Ok(found),
        None if BuiltinUniform::named(name).is_some_and(|standard| standard != BuiltinUniform::LodBias) => {
            Err(PlainDiagnostic::error(format!("`{name}` is a standard uniform, and cannot be set")))
        }
        None if name.starts_with("u_") && is_shaded() => Ok(Type::Uniform),
        None if name.starts_with("gl_texture_wrap_") && is_shaded() => Ok(Type::Wrap),
        // A model's parameters have names like ParamAngleX.
        None if kind == Kind::Live2D && name.starts_with(char::is_uppercase) => Ok(Number(0.0)),
        None => {
            let known: Vec<&str> = all().map(|(name, _)| *name).chain(is_shaded().then_some("u_*")).collect();
            let error = PlainDiagnostic::error(format!("`{}` has no property `{name}`", kind.name()));
            let error = error.with_note(format!("its properties are {}", known.join(", ")));
            Err(if type_of_transform(name) {
                error.with_note("a transform around it has that property")
            } else {
                error
            })
        }
    }
}

fn type_of_transform(name: &str) -> bool {
    name.starts_with("u_") || TRANSFORM.iter().chain(SHADING).any(|(known, _)| *known == name)
}

impl Type {
    pub fn default(self) -> Option<Prop> {
        match self {
            Number(number) => Some(number.into()),
            Flag(flag) => Some(flag.into()),
            Self::Matrix => Some(Matrix::default().into()),
            _ => None,
        }
    }

    /// The value in the one form in which it is kept.
    pub fn coerce(self, name: &str, given: Prop) -> Result<Prop, PlainDiagnostic> {
        let refusal =
            || PlainDiagnostic::error(format!("`{name}` must be {}, not {}", self.expected(), given.describe()));
        self.convert(&given).or_else(|| self.accepts(&given).then(|| given.clone())).ok_or_else(refusal)
    }

    /// Colours become numbers, and paths become images.
    fn convert(self, given: &Prop) -> Option<Prop> {
        match (self, given) {
            (Color, _) => given.color().map(Prop::from),
            (Self::Uniform, Prop::Text(text)) if text.starts_with('#') => Color.convert(given),
            (Child | Self::Uniform, Prop::Text(text)) => Displayable::named(text).ok().map(Prop::from),
            (Child, Prop::Node(_)) => Some(given.clone()),
            (Self::Children, Prop::List(items)) => items.iter().map(|item| Child.convert(item)).collect(),
            (Self::Blits, Prop::List(blits)) => blits.iter().map(convert_blit).collect(),
            _ => None,
        }
    }

    fn accepts(self, given: &Prop) -> bool {
        let is_finite = |prop: &Prop| prop.number().is_some_and(f32::is_finite);
        let has_numbers =
            |counts: &[usize]| counts.contains(&given.items().len()) && given.items().iter().all(is_finite);
        match self {
            Number(_) => is_finite(given),
            Flag(_) => given.flag().is_some(),
            Text => given.text().is_some(),
            Choice(choices) => given.text().is_some_and(|text| choices.contains(&text)),
            Pair(..) => has_numbers(&[2]),
            Numbers(counts) => has_numbers(counts),
            Self::Matrix => given.matrix().is_some(),
            Self::Names => given.items().iter().all(|name| name.text().is_some()),
            Self::Grid => {
                given.flag().is_some()
                    || given
                        .numbers::<2>()
                        .is_some_and(|points| points.iter().all(|count| (2.0..=1024.0).contains(count)))
            }
            Self::Padding => given.flag() == Some(false) || has_numbers(&[2, 4]),
            Self::Mesh => matches!(given, Prop::Mesh(_)),
            Self::Perspective => given.flag().is_some() || has_numbers(&[1, 3]),
            Self::Blend => gl::blend(given).is_some(),
            Self::Wrap => gl::wraps(given).is_some(),
            Self::Mask => given.items().len() == 4 && given.items().iter().all(|item| item.flag().is_some()),
            Self::Outlines => given.items().iter().all(|outline| match outline.items() {
                [width, color, offset @ ..] => {
                    is_finite(width) && color.color().is_some() && offset.iter().all(is_finite)
                }
                _ => false,
            }),
            Self::Layers => matches!(given, Prop::Layers(_)),
            Self::Uniform => given.node().is_some() || given.uniform().is_some(),
            Color | Child | Self::Children | Self::Blits => false,
        }
    }

    fn expected(self) -> String {
        match self {
            Number(_) => "a number",
            Flag(_) => "true or false",
            Text => "a string",
            Choice(choices) => return one_of(choices.iter().map(|choice| format!("{choice:?}"))),
            Pair(..) => "two numbers",
            Numbers(counts) => return format!("{} numbers", one_of(counts)),
            Color => "a colour like \"#336699\", or a vector4",
            Self::Matrix => "a matrix",
            Self::Names => "a part's name, or a list of them",
            Child => "a node or an image's path",
            Self::Children => "a list of nodes or images' paths",
            Self::Blits => "a list of { node, x, y }",
            Self::Grid => "true, or two numbers of points from 2 to 1024",
            Self::Padding => "2 or 4 numbers, or false",
            Self::Mesh => "a mesh",
            Self::Perspective => "true, a distance, or { near, distance, far }",
            Self::Blend => {
                return format!(
                    "{}, or six GL constants",
                    one_of(gl::blend_modes().map(|(name, _)| format!("{name:?}")))
                );
            }
            Self::Wrap => "two of GL_CLAMP_TO_EDGE, GL_MIRRORED_REPEAT and GL_REPEAT",
            Self::Mask => "four booleans",
            Self::Outlines => "a list of { width, colour, [x], [y] }",
            Self::Layers => "layers",
            Self::Uniform => "a number, a vector, a colour, a matrix, a list of one of them, or a node",
        }
        .to_owned()
    }
}

fn convert_blit(blit: &Prop) -> Option<Prop> {
    let [child, x, y] = blit.items() else { return None };
    Some([Child.convert(child)?, x.number()?.into(), y.number()?.into()].into())
}
