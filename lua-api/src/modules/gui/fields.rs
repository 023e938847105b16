//! The pairs of `gui.get_` and `gui.set_` for what a node has and cannot animate.

use footlight_assets::Text;
use footlight_base::{Code, paths};
use footlight_formats::components::BlendMode;
use footlight_formats::font::{Pivot, TextDesc};
use footlight_formats::gui::{Adjust, Anchor, NodeDesc, NodeKind};
use footlight_scene::Value;
use glam::{Vec2, Vec4};
use ustr::Ustr;

use super::{with_effect_node, with_node, with_own};
use crate::bind::{Arg, LuaConstant, Module, Truthy, args, constants};
use crate::engine::Engine;
use crate::modules::label::metrics;
use crate::sandbox::Outcome;
use crate::values::{Out, out};

#[derive(Clone, Copy, PartialEq)]
struct Clips(bool);
#[derive(Clone, Copy, PartialEq)]
struct YAnchor(Anchor);
#[derive(Clone, Copy, PartialEq)]
struct IsAutoSized(bool);
#[derive(Clone, Copy, PartialEq)]
struct IsRectangle(bool);

constants! {
    Pivot, "gui.PIVOT_" {
        CENTER = 0 => Self::Center, N = 1 => Self::North, NE = 2 => Self::NorthEast, E = 3 => Self::East,
        SE = 4 => Self::SouthEast, S = 5 => Self::South, SW = 6 => Self::SouthWest, W = 7 => Self::West,
        NW = 8 => Self::NorthWest,
    }
    Anchor, "gui.ANCHOR_" { NONE = 0 => Self::None, LEFT = 1 => Self::Low, RIGHT = 2 => Self::High }
    YAnchor, "gui.ANCHOR_" { NONE = 0 => Self(Anchor::None), TOP = 1 => Self(Anchor::High), BOTTOM = 2 => Self(Anchor::Low) }
    Adjust, "gui.ADJUST_" { FIT = 0 => Self::Fit, ZOOM = 1 => Self::Zoom, STRETCH = 2 => Self::Stretch }
    BlendMode, "gui.BLEND_" {
        ALPHA = 0 => Self::Alpha, ADD = 1 => Self::Add, ADD_ALPHA = 2 => Self::AddAlpha, MULT = 3 => Self::Multiply,
        SCREEN = 4 => Self::Screen,
    }
    NodeKind, "gui.TYPE_" {
        BOX = 0 => Self::Box, TEXT = 1 => Self::Text, PIE = 2 => Self::Pie, PARTICLEFX = 5 => Self::Particles,
        CUSTOM = 6 => Self::Custom,
    }
    Clips, "gui.CLIPPING_MODE_" { NONE = 0 => Self(false), STENCIL = 2 => Self(true) }
    IsAutoSized, "gui.SIZE_MODE_" { MANUAL = 0 => Self(false), AUTO = 1 => Self(true) }
    IsRectangle, "gui.PIEBOUNDS_" { RECTANGLE = 0 => Self(true), ELLIPSE = 1 => Self(false) }
}

struct VertexCount(u32);
struct TextureName(Ustr);

args! {
    VertexCount, u32::expected(), |value| u32::read(value).map(Self), |value| {
        let is_odd = !(2..=100_000).contains(&u32::read(value)?);
        is_odd.then(|| (Code::RefusedArgument, "must be from 2 to 100000".into()))
    };
    TextureName, Ustr::expected(), |value| Ustr::read(value).map(Self), |value| {
        Ustr::read(value)?.is_empty().then(|| (Code::RefusedArgument, "may not be empty".into()))
    };
}

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    add_choice(gui, "pivot", |node| node.pivot, |node, pivot| node.pivot = pivot)?;
    add_choice(gui, "xanchor", |node| node.anchors[0], |node, anchor| node.anchors[0] = anchor)?;
    add_choice(gui, "yanchor", |node| YAnchor(node.anchors[1]), |node, anchor| node.anchors[1] = anchor.0)?;
    add_choice(gui, "adjust_mode", |node| node.adjust, |node, mode| node.adjust = mode)?;
    add_choice(gui, "blend_mode", |node| node.blend_mode, |node, mode| node.blend_mode = mode)?;
    add_choice(gui, "clipping_mode", |node| Clips(node.clips), |node, mode| node.clips = mode.0)?;
    add_choice(gui, "size_mode", |node| IsAutoSized(node.is_auto_sized), |node, mode| node.is_auto_sized = mode.0)?;
    add_choice(
        gui,
        "outer_bounds",
        |node| IsRectangle(node.pie.is_rectangle),
        |node, mode| node.pie.is_rectangle = mode.0,
    )?;
    gui.constants::<NodeKind>("TYPE_")?;
    gui.add("get_type(node)", |call, (node,)| {
        with_node(call, node, |gui, node| Ok((gui.nodes().get(node)?.desc.kind.number(), mlua::Nil)))
    })?;

    add_flag(gui, "visible", |node| &mut node.is_visible)?;
    add_flag(gui, "inherit_alpha", |node| &mut node.inherits_alpha)?;
    add_flag(gui, "clipping_visible", |node| &mut node.is_clip_visible)?;
    add_flag(gui, "clipping_inverted", |node| &mut node.is_clip_inverted)?;
    add_flag(gui, "line_break", |node| &mut node.text.line_break)?;
    add_pair(
        gui,
        "perimeter_vertices",
        |node| node.pie.perimeter_vertices.into(),
        |node, VertexCount(count)| node.pie.perimeter_vertices = count,
    )?;
    add_plain(gui, "font", |node| &mut node.font)?;
    add_plain(gui, "layer", |node| &mut node.layer)?;
    add_plain(gui, "material", |node| &mut node.material)?;
    gui.add("get_particlefx(node)", |call, (node,)| {
        with_effect_node(call, node, |gui, node| Ok(out(gui.nodes().get(node)?.desc.particlefx)))
    })?;
    gui.add("set_particlefx(node, particlefx)", |call, (node, name)| {
        with_effect_node(call, node, |gui, node| {
            gui.check_effect(name).or_else(|error| call.log.refuse(Code::RefusedArgument, error.message))?;
            gui.edit(node, |desc| desc.particlefx = name)
        })
    })?;
    add_pair(gui, "text", text_of, |node, text: String| node.text.text = text)?;
    add_pair(
        gui,
        "texture",
        |node| node.texture.into(),
        |node, TextureName(name)| {
            node.texture = name;
            node.animation = Ustr::default();
        },
    )?;
    gui.add("reset_material(node)", |call, (node,)| {
        with_node(call, node, |gui, node| gui.edit(node, |desc| desc.material = Ustr::default()))
    })?;
    gui.add("set_enabled(node, enabled)", |call, (node, Truthy(flag))| {
        with_node(call, node, |gui, node| gui.edit(node, |desc| desc.is_enabled = flag))
    })?;
    gui.add("is_enabled(node, [recursive])", |call, (node, Truthy(recursive))| {
        let count = if recursive { usize::MAX } else { 1 };
        with_node(call, node, |gui, node| {
            Ok(gui.nodes().ancestry(node).take(count).all(|(_, node)| node.desc.is_enabled))
        })
    })?;
    gui.add("get_font_resource(font_name)", |call, (name,)| {
        with_own(call, |gui, _| Ok(out(Ustr::from(&paths::compiled(&gui.font(name)?.path)))))
    })?;
    type Measure = (Ustr, String, Option<f32>, Truthy, Option<f32>, Option<f32>);
    gui.add(
        "get_text_metrics(font, text, [width], [line_break], [leading], [tracking])",
        |call, (font, text, width, Truthy(line_break), leading, tracking): Measure| {
            let desc = TextDesc {
                text,
                outline: Vec4::ZERO,
                shadow: Vec4::ZERO,
                leading: leading.unwrap_or(1.0),
                tracking: tracking.unwrap_or(0.0),
                line_break,
            };
            with_own(call, |gui, _| {
                Ok(metrics(&Text { font: gui.font(font)?, desc: &desc, size: Vec2::X * width.unwrap_or(f32::MAX) }))
            })
        },
    )?;
    gui.add("get_text_metrics_from_node(node)", |call, (node,)| {
        with_node(call, node, |gui, node| Ok(metrics(&gui.text(gui.nodes().get(node)?)?)))
    })
}

fn add_pair<T: Arg + 'static>(
    gui: &Module<Engine>,
    name: &str,
    get: impl Fn(&NodeDesc) -> Value + 'static,
    set: impl Fn(&mut NodeDesc, T) + 'static,
) -> Outcome {
    gui.add(&format!("get_{name}(node)"), move |call, (node,)| {
        with_node(call, node, |gui, node| Ok(Out(get(&gui.nodes().get(node)?.desc))))
    })?;
    gui.add(&format!("set_{name}(node, {name})"), move |call, (node, value)| {
        with_node(call, node, |gui, node| gui.edit(node, |desc| set(desc, value)))
    })
}

fn add_plain<T: Arg + Copy + Into<Value> + 'static>(
    gui: &Module<Engine>,
    name: &str,
    field: fn(&mut NodeDesc) -> &mut T,
) -> Outcome {
    add_pair(gui, name, move |node| (*field(&mut node.clone())).into(), move |node, value| *field(node) = value)
}

fn add_choice<T: LuaConstant>(
    gui: &Module<Engine>,
    name: &str,
    get: fn(&NodeDesc) -> T,
    set: fn(&mut NodeDesc, T),
) -> Outcome {
    gui.constants::<T>(T::PREFIX.trim_start_matches("gui."))?;
    add_pair(gui, name, move |node| get(node).number().into(), set)
}

fn add_flag(gui: &Module<Engine>, name: &str, field: fn(&mut NodeDesc) -> &mut bool) -> Outcome {
    add_pair(gui, name, move |node| (*field(&mut node.clone())).into(), move |node, Truthy(flag)| *field(node) = flag)
}

/// A node of another kind has no text until a script gives it one.
fn text_of(node: &NodeDesc) -> Value {
    (node.kind == NodeKind::Text || !node.text.text.is_empty()).then_some(node.text.text.as_str()).into()
}
