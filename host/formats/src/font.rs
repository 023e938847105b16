//! `.font`, BMFont's `.fnt`, and `.label`.

use footlight_base::{Code, Diagnostic, FileRef, Location, Result};
use glam::{IVec2, UVec2, Vec2, Vec3, Vec4};

use crate::components::BlendMode;
use crate::proto::ProtoMessage;

#[derive(Clone, Debug)]
pub struct FontDesc {
    /// TrueType, OpenType or BMFont.
    pub typeface: FileRef,
    pub material: FileRef,
    /// The size is in pixels to the em.
    pub size: f32,
    pub antialias: bool,
    /// The alphas are those of the face, the outline and the shadow.
    pub alphas: [f32; 3],
    pub outline_width: f32,
    pub shadow_blur: u32,
    pub shadow_offset: Vec2,
    pub is_distance_field: bool,
    /// Whether all shadows are drawn first, then all outlines, then the faces.
    pub is_layered: bool,
    /// The characters are sorted. `None` is all that the typeface has.
    pub characters: Option<Vec<char>>,
}

impl FontDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let within = |name, default, max: f32| match message.number(name, default)? {
            number if (0.0..=max).contains(&number) => Ok(number),
            number => Err(Diagnostic::at(
                message.location,
                Code::InvalidFile,
                format!("`{name}` must be from 0 to {max}, not {number}"),
            )),
        };
        let formats = [("BITMAP", false), ("DISTANCE_FIELD", true)];
        let modes = [("SINGLE_LAYER", false), ("MULTI_LAYER", true)];
        let mut characters: Vec<char> = match message.text("characters")? {
            listed if listed.is_empty() => (' '..='~').chain(message.text("extra_characters")?.chars()).collect(),
            listed => listed.chars().collect(),
        };
        characters.sort_unstable();
        Ok(Self {
            typeface: message.required_file("font")?,
            material: message.required_file("material")?,
            size: within("size", 15.0, 1024.0)?,
            antialias: message.flag("antialias", true)?,
            alphas: [
                message.number("alpha", 1.0)?,
                message.number("outline_alpha", 0.0)?,
                message.number("shadow_alpha", 0.0)?,
            ],
            outline_width: within("outline_width", 0.0, 128.0)?,
            shadow_blur: within("shadow_blur", 0.0, 128.0)? as u32,
            shadow_offset: Vec2::new(message.number("shadow_x", 0.0)?, message.number("shadow_y", 0.0)?),
            is_distance_field: message.choice("output_format", "TYPE_", &formats)?.unwrap_or(false),
            is_layered: message.choice("render_mode", "MODE_", &modes)?.unwrap_or(false),
            characters: (!message.flag("all_chars", false)?).then_some(characters),
        })
    }
}

/// A font that is a picture.
#[derive(Clone, Debug, Default)]
pub struct BitmapFont {
    /// Relative to the `.fnt`.
    pub page: String,
    pub glyphs: Vec<BitmapGlyph>,
}

#[derive(Clone, Copy, Debug)]
pub struct BitmapGlyph {
    pub character: char,
    /// The origin is in the picture, from its top left.
    pub origin: UVec2,
    pub size: UVec2,
    /// The bearing runs from the pen on the baseline to the glyph's top left, with y up.
    pub bearing: IVec2,
    pub advance: i32,
}

impl BitmapFont {
    /// Parses BMFont's text form.
    pub fn parse(file: FileRef, text: &str) -> Result<Self> {
        let mut font = Self::default();
        let mut base = 0;
        for (number, line) in (1..).zip(text.lines()) {
            let value =
                |name: &str| line.split_whitespace().find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='));
            let missing = |name| {
                Diagnostic::at(
                    Location::new(file.path, number),
                    Code::InvalidFile,
                    format!("expected `{name}=` and a number"),
                )
            };
            let signed =
                |name| value(name).and_then(|text| text.parse::<i16>().ok()).map(i32::from).ok_or(missing(name));
            let pair = |x, y| Ok::<_, Diagnostic>(IVec2::new(signed(x)?, signed(y)?));
            match line.split_whitespace().next() {
                Some("common") => base = signed("base")?,
                Some("page") if !font.page.is_empty() => {
                    return Err(Diagnostic::at(
                        Location::new(file.path, number),
                        Code::InvalidFile,
                        "a BMFont can have only one page",
                    ));
                }
                Some("page") => font.page = line.split('"').nth(1).unwrap_or_default().to_owned(),
                Some("char") => {
                    let Some(character) = value("id").and_then(|id| char::from_u32(id.parse().ok()?)) else { continue };
                    let offset = pair("xoffset", "yoffset")?;
                    font.glyphs.push(BitmapGlyph {
                        character,
                        origin: pair("x", "y")?.max(IVec2::ZERO).as_uvec2(),
                        size: pair("width", "height")?.max(IVec2::ZERO).as_uvec2(),
                        bearing: offset.with_y(base - offset.y),
                        advance: signed("xadvance")?,
                    });
                }
                _ => {}
            }
        }
        if font.page.is_empty() {
            return Err(file.invalid("this is not a BMFont in its text form: it has no `page` line"));
        }
        Ok(font)
    }
}

/// The point of a box that lies on its position. In the order of Defold's constants.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pivot {
    #[default]
    Center,
    North,
    NorthEast,
    East,
    SouthEast,
    South,
    SouthWest,
    West,
    NorthWest,
}

impl Pivot {
    pub const NAMES: [(&str, Self); 9] = [
        ("CENTER", Self::Center),
        ("N", Self::North),
        ("NE", Self::NorthEast),
        ("E", Self::East),
        ("SE", Self::SouthEast),
        ("S", Self::South),
        ("SW", Self::SouthWest),
        ("W", Self::West),
        ("NW", Self::NorthWest),
    ];

    /// Returns the pivot from the bottom left, as a fraction of the size.
    pub fn fraction(self) -> Vec2 {
        let (x, y) = match self {
            Self::Center => (0.5, 0.5),
            Self::North => (0.5, 1.0),
            Self::NorthEast => (1.0, 1.0),
            Self::East => (1.0, 0.5),
            Self::SouthEast => (1.0, 0.0),
            Self::South => (0.5, 0.0),
            Self::SouthWest => (0.0, 0.0),
            Self::West => (0.0, 0.5),
            Self::NorthWest => (0.0, 1.0),
        };
        Vec2::new(x, y)
    }
}

/// A string, and how it is set in its box.
#[derive(Clone, Debug, PartialEq)]
pub struct TextDesc {
    pub text: String,
    pub outline: Vec4,
    pub shadow: Vec4,
    /// Leading and tracking are fractions of the line's height.
    pub leading: f32,
    pub tracking: f32,
    pub line_break: bool,
}

impl TextDesc {
    /// A GUI node has `text_` before two of the fields' names, and a label has nothing.
    pub(crate) fn read(message: &ProtoMessage, prefix: &str) -> Result<Self> {
        Ok(Self {
            text: message.text("text")?,
            outline: message.vec4("outline", Vec4::W)?,
            shadow: message.vec4("shadow", Vec4::W)?,
            leading: message.number(&format!("{prefix}leading"), 1.0)?,
            tracking: message.number(&format!("{prefix}tracking"), 0.0)?,
            line_break: message.flag("line_break", false)?,
        })
    }
}

#[derive(Clone, Debug)]
pub struct LabelDesc {
    pub font: FileRef,
    pub material: FileRef,
    pub text: TextDesc,
    pub size: Vec3,
    /// This scale dates from before components had a scale of their own.
    pub scale: Vec3,
    pub color: Vec4,
    pub pivot: Pivot,
    pub blend_mode: BlendMode,
}

impl LabelDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        Ok(Self {
            font: message.required_file("font")?,
            material: message.required_file("material")?,
            text: TextDesc::read(message, "")?,
            size: message.vec3("size", Vec3::ZERO)?,
            scale: message.vec3("scale", Vec3::ONE)?,
            color: message.vec4("color", Vec4::ONE)?,
            pivot: message.choice("pivot", "PIVOT_", &Pivot::NAMES)?.unwrap_or_default(),
            blend_mode: BlendMode::read(message)?,
        })
    }
}
