//! Puts a GUI's nodes on the stage: in the order of their layers, and cut to their clippers by the stencil buffer.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::{Material, Model, Node, Render, Style};
use footlight_formats::gui::{NodeDesc, NodeKind};
use footlight_gpu::{Compare, Stencil, StencilOp, Texture};
use footlight_stage::{DrawLayer, Drawable, Volume};
use glam::{Affine3A, Vec2, Vec3};
use smallvec::SmallVec;

use super::adjust::NodeSpace;
use super::nodes::GuiNode;
use super::{Gui, shapes};
use crate::components::shared::flat_style;
use crate::core::{Context, NodeKey};

type Placed = (Model, Affine3A);

/// One node's models. Layers sort these across the whole GUI, whatever clips them.
struct Entry {
    layer: usize,
    models: Vec<Placed>,
    /// These are the indices of the clippers around the node, the outermost first.
    clippers: SmallVec<[usize; 8]>,
}

/// A clipper's shape, and the stencil state that writes its bit.
struct Clipper {
    shape: Vec<Placed>,
    stencil: Stencil,
}

#[derive(Default)]
struct Gathered {
    entries: Vec<Entry>,
    clippers: Vec<Clipper>,
    /// The nodes that are being gathered lie within these clippers.
    open: SmallVec<[usize; 8]>,
}

/// Each clipper that is in force has a bit of the stencil buffer.
#[derive(Clone, Copy, Default)]
struct Clipping {
    bits: u8,
    /// The bits have this value where nodes show.
    inside: u8,
}

#[derive(Clone, Copy)]
struct Inherited {
    frame: NodeSpace,
    alpha: f32,
    layer: usize,
    clipping: Clipping,
}

impl Gui {
    pub(super) fn show(&mut self, context: &mut Context) {
        let outer = Inherited { frame: self.window_frame(), alpha: 1.0, layer: 0, clipping: Clipping::default() };
        let models = context.assets.log.check(self.sorted(outer)).unwrap_or_default();
        let mut old_items = std::mem::take(&mut self.items).into_iter();
        let mut has_cleared = false;
        for (index, run) in (0..).zip(models.chunk_by(|(a, _), (b, _)| a.style.tags() == b.style.tags())) {
            let placed = |(model, world): &Placed| {
                let render = Render { matrix: Some((*world).into()), ..Render::of(Vec2::ZERO, model.clone().into()) };
                (Vec2::ZERO, Node::from(render))
            };
            let clips = run.iter().any(|(model, _)| model.style.properties.stencil.is_some());
            let clears_stencil = clips && !std::mem::replace(&mut has_cleared, true);
            let tree = Render { children: run.iter().map(placed).collect(), clears_stencil, ..Render::default() };
            let rank = u64::from(self.render_order) << 60 | self.serial << 20 | index;
            let tags = run[0].0.style.tags();
            let old = old_items.next();
            let is_fit = |&key: &_| {
                context.stage.tags_of(key) == tags && context.stage.item(key).is_some_and(|item| item.rank() == rank)
            };
            if let Some(item) = old.filter(is_fit) {
                context.stage.set_tree(item, tree);
                self.items.push(item);
            } else {
                if let Some(item) = old {
                    context.hide(item);
                }
                let drawable = Drawable {
                    follows_object: false,
                    rank,
                    ..Drawable::new(tree, DrawLayer::AfterWorld, Volume::Everywhere)
                };
                self.items.push(context.show_tagged(drawable, tags));
            }
        }
        for item in old_items {
            context.hide(item);
        }
    }

    /// Lists the models from back to front. Each clipper is marked before a run of the nodes within it, and cleared after.
    fn sorted(&self, outer: Inherited) -> Result<Vec<Placed>> {
        let mut gathered = Gathered::default();
        for &key in self.nodes.children(None) {
            self.gather(key, outer, &mut gathered)?;
        }
        let Gathered { mut entries, clippers, .. } = gathered;
        entries.sort_by_key(|entry| entry.layer);
        entries.push(Entry { layer: 0, models: Vec::new(), clippers: SmallVec::new() });
        let mut models = Vec::new();
        let mut marked = SmallVec::<[usize; 8]>::new();
        for entry in entries {
            let shared = marked.iter().zip(&entry.clippers).take_while(|(a, b)| a == b).count();
            for &index in marked[shared..].iter().rev() {
                models.extend(clippers[index].marks(StencilOp::Zero));
            }
            for &index in &entry.clippers[shared..] {
                models.extend(clippers[index].marks(StencilOp::Replace));
            }
            models.extend(entry.models);
            marked = entry.clippers;
        }
        Ok(models)
    }

    fn gather(&self, key: NodeKey, outer: Inherited, gathered: &mut Gathered) -> Result<()> {
        let node = self.nodes.get(key)?;
        let children = self.nodes.children(Some(key));
        let desc = &node.desc;
        if !desc.is_enabled || node.is_deleted {
            return Ok(());
        }
        let mut own = Inherited {
            frame: self.frame_within(&outer.frame, desc),
            alpha: desc.color.w * if desc.inherits_alpha { outer.alpha } else { 1.0 },
            layer: self
                .prototype
                .desc
                .layers
                .iter()
                .position(|layer| *layer == desc.layer)
                .map_or(outer.layer, |index| index + 1),
            clipping: outer.clipping,
        };
        if desc.is_visible && (desc.is_clip_visible || !is_clipper(desc)) {
            gathered.entries.push(Entry {
                layer: own.layer,
                models: self.models_of(node, &own)?,
                clippers: gathered.open.clone(),
            });
        }
        let depth = gathered.open.len();
        if is_clipper(desc) {
            let Clipping { bits, inside } = outer.clipping;
            let bit = bits
                .checked_add(1)
                .ok_or_else(|| Diagnostic::new(Code::TooLarge, "clipping nodes can lie at most 8 deep"))?;
            // As in Defold, a clipper that is not visible marks nothing.
            let shape = if desc.is_visible { self.models_of(node, &own)? } else { Vec::new() };
            let stencil = Stencil { reference: inside | bit, write_mask: bit, ..outer.clipping.test() };
            gathered.open.push(gathered.clippers.len());
            gathered.clippers.push(Clipper { shape, stencil });
            own.clipping =
                Clipping { bits: bits | bit, inside: if desc.is_clip_inverted { inside } else { inside | bit } };
        }
        for &child in children {
            self.gather(child, own, gathered)?;
        }
        gathered.open.truncate(depth);
        Ok(())
    }

    fn models_of(&self, node: &GuiNode, Inherited { frame, alpha, clipping, .. }: &Inherited) -> Result<Vec<Placed>> {
        let desc = &node.desc;
        let color = node.desc.color.with_w(*alpha);
        let model = |mesh, material: &Rc<Material>, texture: &Rc<Texture>, blend_mode| {
            let mut style: Style = flat_style(material.clone(), vec![texture.clone().into()], blend_mode);
            style.uniforms.clone_from(&node.constants);
            style.properties.stencil = (clipping.bits != 0).then(|| clipping.test());
            Model { mesh, style: style.into() }
        };
        let material = self.material_of(node)?;
        Ok(match desc.kind {
            NodeKind::Box | NodeKind::Pie => {
                let picture = self.resources.picture(desc, node.cursor);
                vec![(
                    model(shapes::mesh(desc, &picture, color), material, &picture.set.texture, desc.blend_mode),
                    frame.world,
                )]
            }
            NodeKind::Text => {
                let text = self.text(node)?;
                let faded = |color: glam::Vec4| color.with_w(color.w * alpha);
                let colors = [color, faded(desc.text.outline), faded(desc.text.shadow)];
                let mesh = text.mesh(desc.pivot.fraction(), colors, frame.world.x_axis.length());
                vec![(model(mesh, material, &text.font.texture, desc.blend_mode), frame.world)]
            }
            NodeKind::Particles => (node
                .emitters
                .iter()
                .map(|emitter| (emitter.mesh(Vec3::ZERO, color), &emitter.template)))
            .map(|(mesh, from)| (model(mesh, material, &from.atlas.texture, from.desc.blend_mode), Affine3A::IDENTITY))
            .collect(),
            NodeKind::Custom | NodeKind::Template => Vec::new(),
        })
    }
}

fn is_clipper(desc: &NodeDesc) -> bool {
    desc.clips && matches!(desc.kind, NodeKind::Box | NodeKind::Pie)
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

impl Clipper {
    fn marks(&self, on_pass: StencilOp) -> impl Iterator<Item = Placed> {
        self.shape.iter().cloned().map(move |(mut model, world)| {
            let properties = &mut Rc::make_mut(&mut model.style).properties;
            properties.stencil = Some(Stencil { on_pass, ..self.stencil });
            properties.color_mask = Some([false; 4]);
            (model, world)
        })
    }
}
