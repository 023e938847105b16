//! `.collection` and `.go`.

use std::borrow::Cow;

use footlight_base::{Code, Diagnostic, FileRef, Location, Result, paths};
use glam::{Affine3A, Quat, Vec3, Vec4};
use ustr::Ustr;

use crate::files::Files;
use crate::proto::ProtoMessage;

/// Scale, then rotation, then position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub position: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
}

impl Pose {
    pub const IDENTITY: Self = Self { position: Vec3::ZERO, rotation: Quat::IDENTITY, scale: Vec3::ONE };

    fn read(message: &ProtoMessage) -> Result<Self> {
        // `scale` is a vector on components, and one number on old instances.
        let scale = match message.field("scale") {
            Some(field) if field.message().is_ok() => message.vec3("scale", Vec3::ONE)?,
            _ => Vec3::splat(message.number("scale", 1.0)?),
        };
        let scale = if message.field("scale3").is_some() { message.vec3("scale3", Vec3::ONE)? } else { scale };
        Ok(Self { position: message.vec3("position", Vec3::ZERO)?, rotation: message.quat("rotation")?, scale })
    }

    /// A matrix with a scale of 0 has no rotation to find, and gets none.
    pub fn of(matrix: &Affine3A) -> Self {
        let (scale, rotation, position) = matrix.to_scale_rotation_translation();
        Self { position, rotation: if rotation.is_finite() { rotation } else { Quat::IDENTITY }, scale }
    }

    pub fn matrix(&self) -> Affine3A {
        let rotation = Vec4::from(self.rotation).try_normalize().map_or(Quat::IDENTITY, Quat::from_vec4);
        Affine3A::from_scale_rotation_translation(self.scale, rotation, self.position)
    }

    /// `child`, which is relative to this pose, in this pose's own space. Like Defold, it drops any shear.
    pub fn place(&self, child: &Self) -> Self {
        Self {
            position: self.position + self.rotation * (self.scale * child.position),
            rotation: self.rotation * child.rotation,
            scale: self.scale * child.scale,
        }
    }
}

impl Default for Pose {
    fn default() -> Self {
        Self::IDENTITY
    }
}

/// A file of its own, or text embedded in the file that uses it.
#[derive(Clone, Debug)]
pub enum Definition<T> {
    File(FileRef),
    Embedded(T),
}

impl Definition<ProtoMessage> {
    /// Returns a component's fields, from its own file or from where they are embedded.
    pub fn message(&self, files: &Files) -> Result<Cow<'_, ProtoMessage>> {
        match self {
            Self::File(file) => files.message(*file).map(Cow::Owned),
            Self::Embedded(message) => Ok(Cow::Borrowed(message)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct CollectionDesc {
    pub name: Ustr,
    pub instances: Vec<InstanceDesc>,
    pub collections: Vec<NestedCollectionDesc>,
}

impl CollectionDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let referenced =
            |block: &ProtoMessage| InstanceDesc::read(block, Definition::File(block.required_file("prototype")?));
        let embedded = |block: &ProtoMessage| {
            InstanceDesc::read(block, Definition::Embedded(ObjectDesc::read(&block.embedded("data")?)?))
        };
        let mut instances = message.blocks("instances", referenced)?;
        instances.extend(message.blocks("embedded_instances", embedded)?);
        let collections = message.blocks("collection_instances", NestedCollectionDesc::read)?;
        Ok(Self { name: message.name("name")?, instances, collections })
    }
}

/// Script properties that are set from outside, by component id.
pub type PropertyOverrides = Vec<(Ustr, Vec<PropertyDesc>)>;

fn read_overrides(message: &ProtoMessage, list: &str) -> Result<PropertyOverrides> {
    message.blocks(list, |block| Ok((block.name("id")?, block.blocks("properties", PropertyDesc::read)?)))
}

#[derive(Clone, Debug)]
pub struct InstanceDesc {
    pub id: Ustr,
    pub prototype: Definition<ObjectDesc>,
    pub pose: Pose,
    pub children: Vec<Ustr>,
    pub overrides: PropertyOverrides,
    pub location: Location,
}

impl InstanceDesc {
    fn read(message: &ProtoMessage, prototype: Definition<ObjectDesc>) -> Result<Self> {
        Ok(Self {
            id: message.required_name("id")?,
            prototype,
            pose: Pose::read(message)?,
            children: message.names("children")?,
            overrides: read_overrides(message, "component_properties")?,
            location: message.location,
        })
    }
}

#[derive(Clone, Debug)]
pub struct NestedCollectionDesc {
    pub id: Ustr,
    pub collection: FileRef,
    pub pose: Pose,
    /// The overrides are keyed by the instance's path within the nested collection.
    pub overrides: Vec<(Ustr, PropertyOverrides)>,
}

impl NestedCollectionDesc {
    fn read(message: &ProtoMessage) -> Result<Self> {
        let overrides = |block: &ProtoMessage| Ok((block.name("id")?, read_overrides(block, "properties")?));
        Ok(Self {
            id: message.required_name("id")?,
            collection: message.required_file("collection")?,
            pose: Pose::read(message)?,
            overrides: message.blocks("instance_properties", overrides)?,
        })
    }
}

#[derive(Clone, Debug)]
pub struct ObjectDesc {
    pub components: Vec<ComponentDesc>,
}

impl ObjectDesc {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let mut components = message.blocks("components", |block| {
            let file = block.required_file("component")?;
            ComponentDesc::read(
                block,
                paths::extension(&file.path).replace("tilegrid", "tilemap").into(),
                Definition::File(file),
            )
        })?;
        components.extend(message.blocks("embedded_components", |block| {
            ComponentDesc::read(block, block.required_name("type")?, Definition::Embedded(block.embedded("data")?))
        })?);
        Ok(Self { components })
    }
}

#[derive(Clone, Debug)]
pub struct ComponentDesc {
    pub id: Ustr,
    /// The kind is a file extension, such as `sprite`.
    pub kind: Ustr,
    pub source: Definition<ProtoMessage>,
    pub pose: Pose,
    pub properties: Vec<PropertyDesc>,
    pub location: Location,
}

impl ComponentDesc {
    fn read(message: &ProtoMessage, kind: Ustr, source: Definition<ProtoMessage>) -> Result<Self> {
        let id = message.name("id")?;
        let pose = Pose::read(message)?;
        let properties = message.blocks("properties", PropertyDesc::read)?;
        Ok(Self { id, kind, source, pose, properties, location: message.location })
    }
}

#[derive(Clone, Debug)]
pub struct PropertyDesc {
    pub id: Ustr,
    pub value: PropertyValue,
}

#[derive(Clone, Debug)]
pub enum PropertyValue {
    Number(f64),
    Boolean(bool),
    /// A name, or the path of a resource.
    Hash(Ustr),
    Url(Ustr),
    Vector3(Vec3),
    Vector4(Vec4),
    Quat(Quat),
}

impl PropertyDesc {
    fn read(message: &ProtoMessage) -> Result<Self> {
        type Parse = fn(&str) -> Option<PropertyValue>;
        let parsers: [(&str, Parse); 7] = [
            ("NUMBER", |text| text.trim().parse().ok().map(PropertyValue::Number)),
            ("BOOLEAN", |text| text.trim().parse().ok().map(PropertyValue::Boolean)),
            ("HASH", |text| Some(PropertyValue::Hash(text.into()))),
            ("URL", |text| Some(PropertyValue::Url(text.into()))),
            ("VECTOR3", |text| numbers(text).map(|xyz| PropertyValue::Vector3(Vec3::from_array(xyz)))),
            ("VECTOR4", |text| numbers(text).map(|xyzw| PropertyValue::Vector4(Vec4::from_array(xyzw)))),
            ("QUAT", |text| numbers(text).map(|xyzw| PropertyValue::Quat(Quat::from_array(xyzw)))),
        ];
        let id = message.name("id")?;
        let text = message.text("value")?;
        let value = message.choice("type", "PROPERTY_TYPE_", &parsers)?.and_then(|parse| parse(&text));
        let unfit = || {
            Diagnostic::at(
                message.location,
                Code::InvalidFile,
                format!("the value \"{text}\" does not fit the `type` of property {id}"),
            )
        };
        Ok(Self { id, value: value.ok_or_else(unfit)? })
    }
}

fn numbers<const N: usize>(text: &str) -> Option<[f32; N]> {
    text.split(',').map(|number| number.trim().parse().ok()).collect::<Option<Vec<_>>>()?.try_into().ok()
}
