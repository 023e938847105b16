//! One node of a `.gui`.

use footlight_base::{Diagnostic, Location, Result};
use glam::{Quat, Vec3, Vec4};
use ustr::Ustr;

use crate::components::BlendMode;
use crate::font::{Pivot, TextDesc};
use crate::proto::ProtoMessage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    Box,
    Text,
    Pie,
    Particles,
    /// The node belongs to a native extension, such as Spine.
    Custom,
    /// The node stands for the nodes of another file. None is left once a `.gui` is loaded.
    Template,
}

/// How a node follows a window of another shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Adjust {
    Fit,
    Zoom,
    Stretch,
}

/// The edge from which a node keeps its relative distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    None,
    /// The anchor is the left edge or the bottom one.
    Low,
    High,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PieDesc {
    /// Whether it fills its box, and not just the ellipse in it.
    pub is_rectangle: bool,
    pub inner_radius: f32,
    pub perimeter_vertices: u32,
    /// The angle is in degrees, counter-clockwise from the x axis.
    pub fill_angle: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NodeDesc {
    pub id: Ustr,
    pub parent: Ustr,
    pub kind: NodeKind,
    pub position: Vec3,
    /// The angles are in degrees.
    pub euler: Vec3,
    /// A script has set this quat, which then counts in place of the angles.
    pub rotation: Option<Quat>,
    pub scale: Vec3,
    pub size: Vec3,
    /// Whether it takes the size of its picture.
    pub is_auto_sized: bool,
    pub pivot: Pivot,
    pub anchors: [Anchor; 2],
    pub adjust: Adjust,
    pub color: Vec4,
    pub inherits_alpha: bool,
    pub blend_mode: BlendMode,
    /// A disabled node hides its children too, and one that is not visible only itself.
    pub is_enabled: bool,
    pub is_visible: bool,
    pub clips: bool,
    pub is_clip_inverted: bool,
    pub is_clip_visible: bool,
    /// The names of the GUI's resources. Empty is none.
    pub texture: Ustr,
    pub animation: Ustr,
    pub font: Ustr,
    pub material: Ustr,
    pub particlefx: Ustr,
    pub layer: Ustr,
    /// The margins are left, top, right and bottom.
    pub slice9: Vec4,
    pub text: TextDesc,
    pub pie: PieDesc,
    pub location: Location,
}

impl NodeDesc {
    /// Makes a node with every default, as a script makes one.
    pub fn new(kind: NodeKind) -> Result<Self> {
        Ok(Self { kind, ..Self::read(&ProtoMessage::parse(Ustr::default(), "")?)? })
    }

    pub(super) fn read(message: &ProtoMessage) -> Result<Self> {
        use NodeKind::{Box, Custom, Particles, Pie, Template, Text};
        let kinds = [
            ("BOX", Box),
            ("TEXT", Text),
            ("PIE", Pie),
            ("PARTICLEFX", Particles),
            ("TEMPLATE", Template),
            ("SPINE", Custom),
            ("CUSTOM", Custom),
        ];
        let adjustments = [("FIT", Adjust::Fit), ("ZOOM", Adjust::Zoom), ("STRETCH", Adjust::Stretch)];
        let is = |name, prefix, no, yes| {
            Ok::<_, Diagnostic>(message.choice(name, prefix, &[(no, false), (yes, true)])? == Some(true))
        };
        let anchor = |name, prefix, low, high| {
            let anchors = [("NONE", Anchor::None), (low, Anchor::Low), (high, Anchor::High)];
            Ok::<_, Diagnostic>(message.choice(name, prefix, &anchors)?.unwrap_or(Anchor::None))
        };
        let mut text = TextDesc::read(message, "text_")?;
        let color = message.vec4("color", Vec4::ONE)?;
        text.outline.w = message.number("outline_alpha", 1.0)?;
        text.shadow.w = message.number("shadow_alpha", 1.0)?;
        let picture = message.text("texture")?;
        let (texture, animation) = picture.split_once('/').unwrap_or((&picture, ""));
        Ok(Self {
            id: message.name("id")?,
            parent: message.name("parent")?,
            kind: message.choice("type", "TYPE_", &kinds)?.unwrap_or(Box),
            position: message.vec3("position", Vec3::ZERO)?,
            euler: message.vec3("rotation", Vec3::ZERO)?,
            rotation: None,
            scale: message.vec3("scale", Vec3::ONE)?,
            size: message.vec3("size", Vec3::ZERO)?,
            is_auto_sized: is("size_mode", "SIZE_MODE_", "MANUAL", "AUTO")?,
            pivot: message.choice("pivot", "PIVOT_", &Pivot::NAMES)?.unwrap_or_default(),
            anchors: [anchor("xanchor", "XANCHOR_", "LEFT", "RIGHT")?, anchor("yanchor", "YANCHOR_", "BOTTOM", "TOP")?],
            adjust: message.choice("adjust_mode", "ADJUST_MODE_", &adjustments)?.unwrap_or(Adjust::Fit),
            color: color.with_w(message.number("alpha", 1.0)?),
            inherits_alpha: message.flag("inherit_alpha", false)?,
            blend_mode: BlendMode::read(message)?,
            is_enabled: message.flag("enabled", true)?,
            is_visible: message.flag("visible", true)?,
            clips: is("clipping_mode", "CLIPPING_MODE_", "NONE", "STENCIL")?,
            is_clip_inverted: message.flag("clipping_inverted", false)?,
            is_clip_visible: message.flag("clipping_visible", true)?,
            texture: texture.into(),
            animation: animation.into(),
            font: message.name("font")?,
            material: message.name("material")?,
            particlefx: message.name("particlefx")?,
            layer: message.name("layer")?,
            slice9: message.vec4("slice9", Vec4::ZERO)?,
            text,
            pie: PieDesc {
                is_rectangle: is("outerBounds", "PIEBOUNDS_", "ELLIPSE", "RECTANGLE")?,
                inner_radius: message.number("innerRadius", 0.0)?,
                perimeter_vertices: message.count("perimeterVertices", 32)?,
                fill_angle: message.number("pieFillAngle", 360.0)?,
            },
            location: message.location,
        })
    }
}

/// The fields by their numbers in Defold's schema, from 1, which is how `overridden_fields` names them.
const FIELDS: &str = "position rotation scale size color - blend_mode text texture font - xanchor yanchor pivot outline \
    shadow adjust_mode line_break - layer inherit_alpha slice9 outerBounds innerRadius perimeterVertices pieFillAngle \
    clipping_mode clipping_visible clipping_inverted alpha outline_alpha shadow_alpha - - - text_leading text_tracking \
    size_mode - - - - particlefx - enabled visible material";

/// `node`, with the fields that `change` says it overrides.
pub(super) fn overridden(node: &ProtoMessage, change: &ProtoMessage) -> Result<ProtoMessage> {
    let numbers = change.fields("overridden_fields").map(|field| field.number()).collect::<Result<Vec<_>>>()?;
    let names = numbers.into_iter().filter_map(|number| FIELDS.split(' ').nth((number as usize).checked_sub(1)?));
    Ok(node.with_fields_of(change, &names.collect::<Vec<_>>()))
}
