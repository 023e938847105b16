//! The pairs of `gui.get_` and `gui.set_` for what a node has and cannot animate.

use footlight_base::paths;
use footlight_formats::components::BlendMode;
use footlight_formats::font::Pivot;
use footlight_formats::gui::{Adjust, Anchor, NodeDesc, NodeKind};
use footlight_scene::Value;
use ustr::Ustr;

use super::{with_node, with_own};
use crate::bind::{Arg, LuaConstant, Module, constants};
use crate::engine::Engine;
use crate::modules::label::metrics;
use crate::sandbox::Outcome;
use crate::values::{Out, out};

#[derive(Clone, Copy, PartialEq)]
struct Clips(bool);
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
    Anchor, "gui.ANCHOR_" {
        NONE = 0 => Self::None, LEFT = 1 => Self::Low, RIGHT = 2 => Self::High, TOP = 2 => Self::High, BOTTOM = 1 => Self::Low,
    }
    Adjust, "gui.ADJUST_" { FIT = 0 => Self::Fit, ZOOM = 1 => Self::Zoom, STRETCH = 2 => Self::Stretch }
    BlendMode, "gui.BLEND_" {
        ALPHA = 0 => Self::Alpha, ADD = 1 => Self::Add, ADD_ALPHA = 2 => Self::Add, MULT = 3 => Self::Multiply,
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

pub(super) fn install(gui: &Module<Engine>) -> Outcome {
    add_choice(gui, "pivot", |node| node.pivot, |node, pivot| node.pivot = pivot)?;
    add_choice(gui, "xanchor", |node| node.anchors[0], |node, anchor| node.anchors[0] = anchor)?;
    add_choice(gui, "yanchor", |node| node.anchors[1], |node, anchor| node.anchors[1] = anchor)?;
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
        with_node(call, node, |gui, node| Ok(gui.nodes().get(node)?.desc.kind.number()))
    })?;

    add_plain(gui, "visible", |node| &mut node.is_visible)?;
    add_plain(gui, "inherit_alpha", |node| &mut node.inherits_alpha)?;
    add_plain(gui, "clipping_visible", |node| &mut node.is_clip_visible)?;
    add_plain(gui, "clipping_inverted", |node| &mut node.is_clip_inverted)?;
    add_plain(gui, "line_break", |node| &mut node.text.line_break)?;
    add_plain(gui, "perimeter_vertices", |node| &mut node.pie.perimeter_vertices)?;
    add_plain(gui, "font", |node| &mut node.font)?;
    add_plain(gui, "layer", |node| &mut node.layer)?;
    add_plain(gui, "material", |node| &mut node.material)?;
    add_plain(gui, "particlefx", |node| &mut node.particlefx)?;
    add_pair(gui, "text", |node| node.text.text.as_str().into(), |node, text: String| node.text.text = text)?;
    add_pair(
        gui,
        "texture",
        |node| node.texture.into(),
        |node, name| {
            node.texture = name;
            node.animation = Ustr::default();
        },
    )?;
    gui.add("reset_material(node)", |call, (node,)| {
        with_node(call, node, |gui, node| gui.edit(node, |desc| desc.material = Ustr::default()))
    })?;
    gui.add("set_enabled(node, enabled)", |call, (node, flag): (_, mlua::Value)| {
        with_node(call, node, |gui, node| {
            gui.edit(node, |desc| desc.is_enabled = flag.as_boolean().unwrap_or(!flag.is_nil()))
        })
    })?;
    gui.add("is_enabled(node, [recursive])", |call, (node, recursive): (_, Option<bool>)| {
        let count = if recursive == Some(true) { usize::MAX } else { 1 };
        with_node(call, node, |gui, node| {
            Ok(gui.nodes().ancestry(node).take(count).all(|(_, node)| node.desc.is_enabled))
        })
    })?;
    gui.add("get_font_resource(font_name)", |call, (name,)| {
        with_own(call, |gui, _| Ok(out(Ustr::from(&paths::compiled(&gui.font(name)?.path)))))
    })?;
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
