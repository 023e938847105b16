//! What one node draws, and what it hands to its children.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{Material, Model, Node, Render, Style};
use footlight_formats::gui::NodeKind;
use footlight_gpu::{Compare, Stencil, StencilOp, Texture};
use glam::{Affine3A, Vec2, Vec3};
use smallvec::{SmallVec, smallvec};

use super::adjust::NodeSpace;
use super::nodes::GuiNode;
use super::{Gui, shapes};
use crate::components::shared::flat_style;

type Placed = (Model, Affine3A);

/// Each clipper that is in force has a bit of the stencil buffer.
#[derive(Clone, Copy, Default, PartialEq)]
struct Clipping {
    bits: u8,
    /// The bits have this value where nodes show.
    inside: u8,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Inherited {
    frame: NodeSpace,
    alpha: f32,
    pub layer: usize,
    clipping: Clipping,
}

/// One model in its place, as a child of the GUI's tree.
#[derive(Clone)]
pub(super) struct Piece(Rc<Render>);

/// It holds for as long as the node and `outer` stay the same.
pub(super) struct Staged {
    pub outer: Inherited,
    pub own: Inherited,
    /// Whether the node and its children are drawn.
    pub is_enabled: bool,
    pub pieces: SmallVec<[Piece; 1]>,
    pub clipper: Option<Box<Clipper>>,
}

/// A clipper's shape, as it sets its bit and as it clears it.
pub(super) struct Clipper {
    pub marks: Vec<Piece>,
    pub erasers: Vec<Piece>,
}

impl Gui {
    /// Returns what the nodes with no parent inherit.
    pub(super) fn outermost(&self) -> Inherited {
        Inherited { frame: self.window_frame(), alpha: 1.0, layer: 0, clipping: Clipping::default() }
    }

    pub(super) fn stage_node(&self, node: &GuiNode, outer: Inherited) -> Result<Staged> {
        let desc = &node.desc;
        let mut staged = Staged { outer, own: outer, is_enabled: false, pieces: SmallVec::new(), clipper: None };
        if !desc.is_enabled || node.is_deleted {
            return Ok(staged);
        }
        let layer = self.prototype.desc.layers.iter().position(|layer| *layer == desc.layer);
        staged.is_enabled = true;
        staged.own = Inherited {
            frame: self.frame_within(&outer.frame, desc),
            alpha: desc.color.w * if desc.inherits_alpha { outer.alpha } else { 1.0 },
            layer: layer.map_or(outer.layer, |index| index + 1),
            clipping: outer.clipping,
        };
        let clips = desc.clips && matches!(desc.kind, NodeKind::Box | NodeKind::Pie);
        // As in Defold, a clear node is left out unless it has to do with clipping, and an invisible clipper marks nothing.
        let shows = desc.is_visible && (staged.own.alpha != 0.0 || clips || outer.clipping.bits != 0);
        let models = if shows { self.models_of(node, &staged.own)? } else { SmallVec::new() };
        if clips {
            let Clipping { bits, inside } = outer.clipping;
            let bit = bits
                .checked_add(1)
                .ok_or_else(|| Diagnostic::new(Code::TooLarge, "clipping nodes can lie at most 8 deep"))?;
            let stencil = Stencil { reference: inside | bit, write_mask: bit, ..outer.clipping.test() };
            let [marks, erasers] = [StencilOp::Replace, StencilOp::Zero]
                .map(|on_pass| models.iter().map(|placed| mark(placed, Stencil { on_pass, ..stencil })).collect());
            staged.clipper = Some(Clipper { marks, erasers }.into());
            staged.own.clipping =
                Clipping { bits: bits | bit, inside: if desc.is_clip_inverted { inside } else { inside | bit } };
        }
        if desc.is_clip_visible || !clips {
            staged.pieces = models.into_iter().map(Piece::new).collect();
        }
        Ok(staged)
    }

    fn models_of(&self, node: &GuiNode, own: &Inherited) -> Result<SmallVec<[Placed; 1]>> {
        let (desc, Inherited { frame, alpha, clipping, .. }) = (&node.desc, own);
        let color = desc.color.with_w(*alpha);
        let material: &Rc<Material> = self.material_of(node)?;
        let model = |mesh, texture: &Rc<Texture>, blend_mode| {
            let mut style: Style = flat_style(material.clone(), vec![texture.clone().into()], blend_mode);
            style.uniforms.clone_from(&node.constants);
            style.properties.stencil = (clipping.bits != 0).then(|| clipping.test());
            Model { mesh, style: style.into() }
        };
        Ok(match desc.kind {
            NodeKind::Box | NodeKind::Pie => {
                let picture = self.resources.picture(desc, node.cursor);
                smallvec![(
                    model(shapes::mesh(desc, &picture, color), &picture.set.texture, desc.blend_mode),
                    frame.world
                )]
            }
            NodeKind::Text => {
                let text = self.text(node)?;
                let faded = |color: glam::Vec4| color.with_w(color.w * alpha);
                let colors = [color, faded(desc.text.outline), faded(desc.text.shadow)];
                let mesh = text.mesh(desc.pivot.fraction(), colors, frame.world.x_axis.length());
                smallvec![(model(mesh, &text.font.texture(), desc.blend_mode), frame.world)]
            }
            NodeKind::Particles => {
                let meshes = node.emitters.iter().map(|emitter| (emitter.mesh(Vec3::ZERO, color), &emitter.template));
                let models = meshes.map(|(mesh, from)| model(mesh, &from.atlas.texture, from.desc.blend_mode));
                models.map(|model| (model, Affine3A::IDENTITY)).collect()
            }
            NodeKind::Custom | NodeKind::Template => SmallVec::new(),
        })
    }
}

impl Staged {
    /// Whether its pieces can take the places of `old`'s, with no other node's changing.
    pub fn fits_in_place_of(&self, old: &Self) -> bool {
        let role = |of: &Self| (of.is_enabled, of.own.layer, of.own.clipping, of.pieces.len());
        let has_same_tags = |(ours, theirs): (&Piece, &Piece)| ours.style().tags() == theirs.style().tags();
        role(self) == role(old)
            && self.clipper.is_none()
            && old.clipper.is_none()
            && self.pieces.iter().zip(&old.pieces).all(has_same_tags)
    }
}

impl Piece {
    fn new((model, world): Placed) -> Self {
        Self(Render { matrix: Some(world.into()), ..Render::of(Vec2::ZERO, model.into()) }.into())
    }

    pub fn style(&self) -> &Style {
        match &self.0.children[..] {
            [(_, Node::Model(model))] => &model.style,
            _ => unreachable!("`Piece::new` makes every piece"),
        }
    }

    pub fn as_child(&self) -> (Vec2, Node) {
        (Vec2::ZERO, Node::Render(self.0.clone()))
    }
}

impl Clipping {
    fn test(self) -> Stencil {
        Stencil {
            compare: Compare::Equal,
            reference: self.inside,
            read_mask: self.bits,
            write_mask: 0,
            ..Stencil::default()
        }
    }
}

/// Returns a model that writes only to the stencil buffer.
fn mark((model, world): &Placed, stencil: Stencil) -> Piece {
    let mut style = Style::clone(&model.style);
    style.properties.stencil = Some(stencil);
    style.properties.color_mask = Some([false; 4]);
    Piece::new((Model { mesh: model.mesh.clone(), style: style.into() }, *world))
}
