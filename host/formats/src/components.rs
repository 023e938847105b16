//! `.sprite`, `.mesh`, `.model` and `.camera`.

use footlight_base::{FileRef, Result};
use glam::{Vec3, Vec4};
use ustr::Ustr;

use crate::material::AttributeDesc;
use crate::proto::{Field, ProtoMessage};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendMode {
    Alpha,
    Add,
    /// This is an older name for `Add`, which scripts can tell apart.
    AddAlpha,
    Multiply,
    Screen,
}

impl BlendMode {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let modes = [
            ("ALPHA", Self::Alpha),
            ("ADD", Self::Add),
            ("ADD_ALPHA", Self::AddAlpha),
            ("MULT", Self::Multiply),
            ("SCREEN", Self::Screen),
        ];
        Ok(message.choice("blend_mode", "BLEND_MODE_", &modes)?.unwrap_or(Self::Alpha))
    }
}

/// A component's texture. One with no sampler name goes by its place in the list.
#[derive(Clone, Debug)]
pub struct TextureSlotDesc {
    pub sampler: Option<Ustr>,
    pub file: Option<FileRef>,
}

impl TextureSlotDesc {
    fn read_list(message: &ProtoMessage) -> Result<Vec<Self>> {
        let read = |field: &Field| match field.message() {
            Ok(block) => Ok(Self { sampler: Some(block.name("sampler")?), file: block.file("texture")? }),
            Err(_) => Ok(Self { sampler: None, file: field.file()? }),
        };
        message.fields("textures").map(read).collect()
    }
}

#[derive(Clone, Debug)]
pub struct SpriteDesc {
    pub material: FileRef,
    /// Atlases or tile sources.
    pub textures: Vec<TextureSlotDesc>,
    pub animation: Ustr,
    pub blend_mode: BlendMode,
    /// `None` takes the image's size.
    pub size: Option<Vec3>,
    /// The margins are left, top, right and bottom, in pixels.
    pub slice9: Vec4,
    /// The offset is how far through its animation the sprite starts, from 0 to 1.
    pub offset: f32,
    pub playback_rate: f32,
    pub attributes: Vec<AttributeDesc>,
    /// Whether it was saved by a Defold in which an object's scale left the z of its components alone.
    pub predates_z_scale: bool,
}

impl SpriteDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let mut textures = TextureSlotDesc::read_list(message)?;
        if textures.is_empty() {
            textures.push(TextureSlotDesc { sampler: None, file: message.file("tile_set")? });
        }
        let manual = message.choice("size_mode", "SIZE_MODE_", &[("MANUAL", true), ("AUTO", false)])?;
        Ok(Self {
            material: message.file("material")?.unwrap_or("/builtins/materials/sprite.material".into()),
            textures,
            animation: message.name("default_animation")?,
            blend_mode: BlendMode::read(message)?,
            size: manual.unwrap_or(false).then_some(message.vec3("size", Vec3::ZERO)?),
            slice9: message.vec4("slice9", Vec4::ZERO)?,
            offset: message.number("offset", 0.0)?,
            playback_rate: message.number("playback_rate", 1.0)?,
            attributes: message.blocks("attributes", AttributeDesc::read)?,
            predates_z_scale: message.field("tile_set").is_some(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrimitiveType {
    Triangles,
    TriangleStrip,
    Lines,
}

#[derive(Clone, Debug)]
pub struct MeshDesc {
    pub material: FileRef,
    pub vertices: FileRef,
    pub textures: Vec<TextureSlotDesc>,
    pub primitive: PrimitiveType,
    /// The streams that a world-space material has transformed.
    pub position_stream: Ustr,
    pub normal_stream: Ustr,
}

impl MeshDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        use PrimitiveType::{Lines, TriangleStrip, Triangles};
        let primitives = [("TRIANGLES", Triangles), ("TRIANGLE_STRIP", TriangleStrip), ("LINES", Lines)];
        Ok(Self {
            material: message.required_file("material")?,
            vertices: message.required_file("vertices")?,
            textures: TextureSlotDesc::read_list(message)?,
            primitive: message.choice("primitive_type", "PRIMITIVE_", &primitives)?.unwrap_or(Triangles),
            position_stream: message.name("position_stream")?,
            normal_stream: message.name("normal_stream")?,
        })
    }
}

#[derive(Clone, Debug)]
pub struct ModelDesc {
    pub mesh: FileRef,
    /// The list is never empty.
    pub materials: Vec<ModelMaterialDesc>,
    /// A mesh file, or an `.animationset` that lists several.
    pub animations: Option<FileRef>,
    pub default_animation: Ustr,
}

/// What a model draws one of its mesh file's material slots with.
#[derive(Clone, Debug)]
pub struct ModelMaterialDesc {
    pub slot: Ustr,
    pub material: FileRef,
    pub textures: Vec<TextureSlotDesc>,
    pub attributes: Vec<AttributeDesc>,
}

impl ModelDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let read_material = |block: &ProtoMessage| {
            Ok(ModelMaterialDesc {
                slot: block.name("name")?,
                material: block.required_file("material")?,
                textures: TextureSlotDesc::read_list(block)?,
                attributes: block.blocks("attributes", AttributeDesc::read)?,
            })
        };
        let mut materials = message.blocks("materials", read_material)?;
        // Older files have the one material's fields at the top.
        if materials.is_empty() {
            materials.push(read_material(message)?);
        }
        Ok(Self {
            mesh: message.required_file("mesh")?,
            materials,
            animations: message.file("animations")?,
            default_animation: message.name("default_animation")?,
        })
    }
}

/// How an orthographic camera's zoom follows the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OrthographicMode {
    Fixed,
    AutoFit,
    AutoCover,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraDesc {
    pub aspect_ratio: f32,
    pub auto_aspect_ratio: bool,
    /// Vertical, in radians.
    pub fov: f32,
    pub near_z: f32,
    pub far_z: f32,
    pub orthographic: bool,
    pub orthographic_zoom: f32,
    pub orthographic_mode: OrthographicMode,
}

impl CameraDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        use OrthographicMode::{AutoCover, AutoFit, Fixed};
        let modes = [("FIXED", Fixed), ("AUTO_FIT", AutoFit), ("AUTO_COVER", AutoCover)];
        Ok(Self {
            aspect_ratio: message.number("aspect_ratio", 1.0)?,
            auto_aspect_ratio: message.flag("auto_aspect_ratio", false)?,
            fov: message.number("fov", std::f32::consts::FRAC_PI_4)?,
            near_z: message.number("near_z", 0.1)?,
            far_z: message.number("far_z", 1000.0)?,
            orthographic: message.flag("orthographic_projection", false)?,
            orthographic_zoom: message.number("orthographic_zoom", 1.0)?,
            orthographic_mode: message.choice("orthographic_mode", "ORTHO_MODE_", &modes)?.unwrap_or(Fixed),
        })
    }
}
