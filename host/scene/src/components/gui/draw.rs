//! Puts a GUI's nodes on the stage: in the order of their layers, and cut to their clippers by the stencil buffer.
//!
//! Each node's pieces are kept. A node that changes swaps its own, and those of the children that it moves. Only a change
//! to the order has the whole list gathered again, and that makes no piece anew.

use footlight_base::Result;
use footlight_compositor::Render;
use footlight_stage::{DrawLayer, Drawable, ItemKey, Volume};
use slotmap::SecondaryMap;
use smallvec::SmallVec;

use super::Gui;
use super::staged::{Inherited, Piece, Staged};
use crate::core::{Context, NodeKey};

/// What the stage shows of a GUI.
#[derive(Default)]
pub(super) struct Picture {
    nodes: SecondaryMap<NodeKey, Shown>,
    runs: Vec<Run>,
    /// The list has been gathered this many times.
    gathering: u64,
}

struct Shown {
    staged: Staged,
    /// The node is in the list only if this is the latest gathering. One under a disabled node is not.
    gathering: u64,
    /// The node's pieces start at this index of the list.
    first_piece: usize,
}

/// Neighbours whose materials have the same tags are one item.
struct Run {
    item: ItemKey,
    first_piece: usize,
    tree: Render,
    is_changed: bool,
}

/// Layers sort nodes across the whole GUI, whatever clips them.
struct Entry {
    layer: usize,
    node: NodeKey,
    /// These are the clippers around the node, the outermost first.
    clippers: SmallVec<[NodeKey; 2]>,
}

impl Gui {
    pub(super) fn show(&mut self, context: &mut Context) {
        let changes = self.nodes.take_changes();
        let is_staged = std::mem::replace(&mut self.is_staged, true);
        if is_staged && changes.nodes.is_empty() && !changes.is_restructured {
            return;
        }
        let mut picture = std::mem::take(&mut self.picture);
        let can_patch = is_staged && !changes.is_restructured && !picture.runs.is_empty();
        if can_patch && changes.nodes.iter().all(|&key| self.patch(key, None, &mut picture)) {
            for run in picture.runs.iter_mut().filter(|run| run.is_changed) {
                context.stage.set_tree(run.item, run.tree.clone());
                run.is_changed = false;
            }
        } else {
            picture.nodes.retain(|key, _| is_staged && self.nodes.contains(key));
            for &key in &changes.nodes {
                picture.nodes.remove(key);
            }
            let pieces = context.assets.log.check(self.sorted(&mut picture)).unwrap_or_default();
            self.show_runs(&pieces, &mut picture, context);
        }
        self.picture = picture;
    }

    /// Swaps the pieces of a node, and of all that inherits a change from it. Returns false if the order would change.
    fn patch(&self, key: NodeKey, new_outer: Option<Inherited>, picture: &mut Picture) -> bool {
        let Some(shown) = picture.nodes.get_mut(key).filter(|shown| shown.gathering == picture.gathering) else {
            picture.nodes.remove(key);
            return true;
        };
        let outer = new_outer.unwrap_or(shown.staged.outer);
        let staged = self.nodes.get(key).and_then(|node| self.stage_node(node, outer));
        let Some(staged) = staged.ok().filter(|staged| staged.fits_in_place_of(&shown.staged)) else { return false };
        for (index, piece) in (shown.first_piece..).zip(&staged.pieces) {
            let run = picture.runs.partition_point(|run| run.first_piece <= index) - 1;
            let run = &mut picture.runs[run];
            run.tree.children[index - run.first_piece] = piece.as_child();
            run.is_changed = true;
        }
        let (own, reaches_children) = (staged.own, staged.is_enabled && staged.own != shown.staged.own);
        shown.staged = staged;
        !reaches_children || self.nodes.children(Some(key)).all(|child| self.patch(child, Some(own), picture))
    }

    fn show_runs(&self, pieces: &[Piece], picture: &mut Picture, context: &mut Context) {
        let mut old_items = std::mem::take(&mut picture.runs).into_iter().map(|run| run.item);
        let (mut has_cleared, mut first_piece) = (false, 0);
        for (index, run) in (0..).zip(pieces.chunk_by(|a, b| a.style().tags() == b.style().tags())) {
            let clips = run.iter().any(|piece| piece.style().properties.stencil.is_some());
            let clears_stencil = clips && !std::mem::replace(&mut has_cleared, true);
            let tree =
                Render { children: run.iter().map(Piece::as_child).collect(), clears_stencil, ..Render::default() };
            let rank = u64::from(self.render_order) << 60 | self.serial << 20 | index;
            let tags = run[0].style().tags();
            let old = old_items.next();
            let is_fit = |&key: &_| {
                context.stage.tags_of(key) == tags && context.stage.item(key).is_some_and(|item| item.rank() == rank)
            };
            let item = if let Some(item) = old.filter(is_fit) {
                context.stage.set_tree(item, tree.clone());
                item
            } else {
                if let Some(item) = old {
                    context.hide(item);
                }
                let drawable = Drawable::new(tree.clone(), DrawLayer::AfterWorld, Volume::Everywhere);
                context.show_tagged(Drawable { follows_object: false, rank, ..drawable }, tags)
            };
            picture.runs.push(Run { item, first_piece, tree, is_changed: false });
            first_piece += run.len();
        }
        for item in old_items {
            context.hide(item);
        }
    }

    /// Lists the pieces from back to front. Each clipper is marked before a run of the nodes within it, and cleared after.
    fn sorted(&self, picture: &mut Picture) -> Result<Vec<Piece>> {
        picture.gathering += 1;
        let (outermost, mut entries) = (self.outermost(), Vec::new());
        for key in self.nodes.children(None) {
            self.gather(key, outermost, &mut Vec::new(), &mut entries, picture)?;
        }
        entries.sort_by_key(|entry| entry.layer);
        let (mut pieces, mut marked) = (Vec::new(), &[][..]);
        for entry in &entries {
            picture.switch_clippers(marked, &entry.clippers, &mut pieces);
            marked = &entry.clippers;
            let shown = &mut picture.nodes[entry.node];
            shown.first_piece = pieces.len();
            pieces.extend(shown.staged.pieces.iter().cloned());
        }
        picture.switch_clippers(marked, &[], &mut pieces);
        Ok(pieces)
    }

    fn gather(
        &self,
        key: NodeKey,
        outer: Inherited,
        clippers: &mut Vec<NodeKey>,
        entries: &mut Vec<Entry>,
        picture: &mut Picture,
    ) -> Result<()> {
        if picture.nodes.get(key).is_none_or(|shown| shown.staged.outer != outer) {
            let staged = self.stage_node(self.nodes.get(key)?, outer)?;
            picture.nodes.insert(key, Shown { staged, gathering: 0, first_piece: 0 });
        }
        let Shown { staged, gathering, .. } = &mut picture.nodes[key];
        *gathering = picture.gathering;
        if !staged.is_enabled {
            return Ok(());
        }
        if !staged.pieces.is_empty() {
            entries.push(Entry { layer: staged.own.layer, node: key, clippers: clippers[..].into() });
        }
        let (own, depth) = (staged.own, clippers.len());
        clippers.extend(staged.clipper.is_some().then_some(key));
        for child in self.nodes.children(Some(key)) {
            self.gather(child, own, clippers, entries, picture)?;
        }
        clippers.truncate(depth);
        Ok(())
    }
}

impl Picture {
    /// Adds the pieces that take the stencil buffer from one nest of clippers to another.
    fn switch_clippers(&self, from: &[NodeKey], to: &[NodeKey], pieces: &mut Vec<Piece>) {
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let clipper = |&key: &NodeKey| self.nodes[key].staged.clipper.as_deref();
        pieces.extend(from[shared..].iter().rev().filter_map(clipper).flat_map(|clipper| &clipper.erasers).cloned());
        pieces.extend(to[shared..].iter().filter_map(clipper).flat_map(|clipper| &clipper.marks).cloned());
    }
}
