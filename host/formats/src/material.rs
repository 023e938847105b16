//! `.material` and `.compute`.

use footlight_base::{Diagnostic, FileRef, Result};
use glam::Vec4;
use ustr::Ustr;

use crate::proto::{Field, ProtoMessage};

#[derive(Clone, Debug)]
pub struct MaterialDesc {
    pub tags: Vec<Ustr>,
    /// The vertex and the fragment shader. A material that has parts may be those alone.
    pub programs: Option<[FileRef; 2]>,
    /// The names of shader parts, which Defold lacks.
    pub parts: Vec<Ustr>,
    pub vertex_space: SpaceDesc,
    /// The vertex constants come first, and the first of a name wins.
    pub constants: Vec<ConstantDesc>,
    pub samplers: Vec<SamplerDesc>,
    pub attributes: Vec<AttributeDesc>,
}

impl MaterialDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let constants = |list| message.blocks(list, ConstantDesc::read);
        let mut samplers = message.blocks("samplers", SamplerDesc::read)?;
        samplers.extend(message.names("textures")?.into_iter().map(SamplerDesc::clamped_linear));
        let parts = message.names("parts")?;
        let stages = ["vertex_program", "fragment_program"];
        let programs = match parts.is_empty() || stages.iter().any(|stage| message.field(stage).is_some()) {
            true => Some([message.required_file(stages[0])?, message.required_file(stages[1])?]),
            false => None,
        };
        Ok(Self {
            tags: message.names("tags")?,
            programs,
            parts,
            vertex_space: message.choice("vertex_space", "VERTEX_SPACE_", &SPACES)?.unwrap_or(SpaceDesc::World),
            constants: [constants("vertex_constants")?, constants("fragment_constants")?].concat(),
            samplers,
            attributes: message.blocks("attributes", AttributeDesc::read)?,
        })
    }
}

#[derive(Clone, Debug)]
pub struct ComputeDesc {
    pub program: FileRef,
    pub constants: Vec<ConstantDesc>,
    pub samplers: Vec<SamplerDesc>,
}

impl ComputeDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        Ok(Self {
            program: message.required_file("compute_program")?,
            constants: message.blocks("constants", ConstantDesc::read)?,
            samplers: message.blocks("samplers", SamplerDesc::read)?,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpaceDesc {
    World,
    Local,
    /// The attribute follows the material's vertex space.
    Default,
}

const SPACES: [(&str, SpaceDesc); 3] =
    [("WORLD", SpaceDesc::World), ("LOCAL", SpaceDesc::Local), ("DEFAULT", SpaceDesc::Default)];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstantKind {
    Vector,
    Matrix,
    /// The product of the chosen matrices, or its inverse.
    Transform {
        projection: bool,
        view: bool,
        world: bool,
        inverse: bool,
    },
    Normal,
    Time,
}

const fn transform(projection: bool, view: bool, world: bool, inverse: bool) -> ConstantKind {
    ConstantKind::Transform { projection, view, world, inverse }
}

const CONSTANT_KINDS: [(&str, ConstantKind); 18] = [
    ("USER", ConstantKind::Vector),
    ("USER_COLOR", ConstantKind::Vector),
    ("USER_MATRIX4", ConstantKind::Matrix),
    ("NORMAL", ConstantKind::Normal),
    ("TIME", ConstantKind::Time),
    ("TEXTURE", transform(false, false, false, false)),
    ("WORLD", transform(false, false, true, false)),
    ("VIEW", transform(false, true, false, false)),
    ("PROJECTION", transform(true, false, false, false)),
    ("WORLDVIEW", transform(false, true, true, false)),
    ("VIEWPROJ", transform(true, true, false, false)),
    ("WORLDVIEWPROJ", transform(true, true, true, false)),
    ("WORLD_INVERSE", transform(false, false, true, true)),
    ("VIEW_INVERSE", transform(false, true, false, true)),
    ("PROJECTION_INVERSE", transform(true, false, false, true)),
    ("WORLDVIEW_INVERSE", transform(false, true, true, true)),
    ("VIEWPROJ_INVERSE", transform(true, true, false, true)),
    ("WORLDVIEWPROJ_INVERSE", transform(true, true, true, true)),
];

#[derive(Clone, Debug)]
pub struct ConstantDesc {
    pub name: Ustr,
    pub kind: ConstantKind,
    /// An array's elements, or a matrix's columns.
    pub values: Vec<Vec4>,
}

impl ConstantDesc {
    fn read(message: &ProtoMessage) -> Result<Self> {
        Ok(Self {
            name: message.name("name")?,
            kind: message.choice("type", "CONSTANT_TYPE_", &CONSTANT_KINDS)?.unwrap_or(ConstantKind::Vector),
            values: message.blocks("value", |value| value.as_vec4(Vec4::ZERO))?,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WrapMode {
    Repeat,
    MirroredRepeat,
    ClampToEdge,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterMode {
    /// The project's setting.
    Default,
    Nearest,
    Linear,
    NearestMipmapNearest,
    NearestMipmapLinear,
    LinearMipmapNearest,
    LinearMipmapLinear,
}

const WRAP_MODES: [(&str, WrapMode); 3] = [
    ("REPEAT", WrapMode::Repeat),
    ("MIRRORED_REPEAT", WrapMode::MirroredRepeat),
    ("CLAMP_TO_EDGE", WrapMode::ClampToEdge),
];

/// The first three are all that magnification has.
const FILTER_MODES: [(&str, FilterMode); 7] = [
    ("DEFAULT", FilterMode::Default),
    ("NEAREST", FilterMode::Nearest),
    ("LINEAR", FilterMode::Linear),
    ("NEAREST_MIPMAP_NEAREST", FilterMode::NearestMipmapNearest),
    ("NEAREST_MIPMAP_LINEAR", FilterMode::NearestMipmapLinear),
    ("LINEAR_MIPMAP_NEAREST", FilterMode::LinearMipmapNearest),
    ("LINEAR_MIPMAP_LINEAR", FilterMode::LinearMipmapLinear),
];

#[derive(Clone, Debug)]
pub struct SamplerDesc {
    pub name: Ustr,
    pub wrap: [WrapMode; 3],
    pub min: FilterMode,
    pub mag: FilterMode,
    pub max_anisotropy: f32,
    /// The sampler reads this where the component gives no texture.
    pub texture: Option<FileRef>,
}

impl SamplerDesc {
    fn read(message: &ProtoMessage) -> Result<Self> {
        let wrap = |axis| {
            Ok::<_, Diagnostic>(message.choice(axis, "WRAP_MODE_", &WRAP_MODES)?.unwrap_or(WrapMode::ClampToEdge))
        };
        Ok(Self {
            name: message.name("name")?,
            wrap: [wrap("wrap_u")?, wrap("wrap_v")?, wrap("wrap_w")?],
            min: message.choice("filter_min", "FILTER_MODE_MIN_", &FILTER_MODES)?.unwrap_or(FilterMode::Default),
            mag: message.choice("filter_mag", "FILTER_MODE_MAG_", &FILTER_MODES[..3])?.unwrap_or(FilterMode::Default),
            max_anisotropy: message.number("max_anisotropy", 1.0)?,
            texture: message.file("texture")?,
        })
    }

    fn clamped_linear(name: Ustr) -> Self {
        let min = FilterMode::Linear;
        let mag = FilterMode::Linear;
        Self { name, wrap: [WrapMode::ClampToEdge; 3], min, mag, max_anisotropy: 1.0, texture: None }
    }
}

/// This lists each semantic type, with the input name that has it when the material does not say.
const SEMANTICS: [(&str, &str); 13] = [
    ("NONE", ""),
    ("POSITION", "position"),
    ("TEXCOORD", "texcoord"),
    ("PAGE_INDEX", "page_index"),
    ("COLOR", "color"),
    ("NORMAL", "normal"),
    ("TANGENT", "tangent"),
    ("WORLD_MATRIX", "mtx_world"),
    ("NORMAL_MATRIX", "mtx_normal"),
    ("BONE_WEIGHTS", "bone_weights"),
    ("BONE_INDICES", "bone_indices"),
    ("TEXTURE_TRANSFORM_2D", "texture_transform_2d"),
    ("MORPH_TARGET_WEIGHTS", "morph_targets_weights"),
];

/// This lists each data type, with the value that `normalize` turns into 1.
const DATA_TYPES: [(&str, f64); 7] = [
    ("FLOAT", 1.0),
    ("BYTE", i8::MAX as f64),
    ("UNSIGNED_BYTE", u8::MAX as f64),
    ("SHORT", i16::MAX as f64),
    ("UNSIGNED_SHORT", u16::MAX as f64),
    ("INT", i32::MAX as f64),
    ("UNSIGNED_INT", u32::MAX as f64),
];

/// A material's vertex attribute, or a component's value for one.
#[derive(Clone, Debug)]
pub struct AttributeDesc {
    pub name: Ustr,
    /// The standard input that it stands for, such as `position`. Empty for a value of the user's own.
    pub semantic: &'static str,
    pub space: SpaceDesc,
    pub per_instance: bool,
    /// The values are as the shader sees them.
    pub values: Vec<f32>,
}

impl AttributeDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let numbers = |list| {
            Ok::<_, Diagnostic>(
                message
                    .blocks(list, |block| block.fields("v").map(Field::number).collect::<Result<Vec<_>>>())?
                    .concat(),
            )
        };
        let full_scale = message.choice("data_type", "TYPE_", &DATA_TYPES)?.unwrap_or(1.0);
        let divisor = if message.flag("normalize", false)? { full_scale } else { 1.0 };
        // The editor stores normalised values as doubles, and only plain integers as longs.
        let longs: Vec<f64> = numbers("long_values")?;
        let values = numbers("double_values")?.into_iter().chain(longs.into_iter().map(|value| value / divisor));
        let steps = [("VERTEX", false), ("INSTANCE", true)];
        Ok(Self {
            name: message.name("name")?,
            semantic: message.choice("semantic_type", "SEMANTIC_TYPE_", &SEMANTICS)?.unwrap_or_default(),
            space: message.choice("coordinate_space", "COORDINATE_SPACE_", &SPACES)?.unwrap_or(SpaceDesc::Local),
            per_instance: message.choice("step_function", "VERTEX_STEP_FUNCTION_", &steps)?.unwrap_or(false),
            values: values.map(|value| value as f32).collect(),
        })
    }
}
