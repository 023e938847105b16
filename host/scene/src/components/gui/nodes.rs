//! A GUI's nodes, and who is whose child.

use footlight_base::{Code, Diagnostic, Limits, Playhead, Result, one_of};
use footlight_compositor::Uniforms;
use footlight_formats::gui::NodeDesc;
use hashlink::LinkedHashMap;
use slotmap::SlotMap;
use ustr::Ustr;

use super::siblings::{Place, Siblings};
use crate::components::shared::Emitter;
use crate::core::NodeKey;

const MAX_DEPTH: usize = Limits::MAX_DEPTH as usize;
const MAX_NODES: usize = 1_000_000;

pub struct GuiNode {
    /// The description's `id` is changed through [`Nodes::set_id`], and its `parent` says only what the file did.
    pub desc: NodeDesc,
    /// The cursor says how far through its flipbook the node is, from 0 to 1.
    pub cursor: f32,
    /// The rate is 0 until a flipbook has played.
    pub playback_rate: f32,
    /// There is a playhead while a flipbook plays.
    pub playhead: Option<Playhead>,
    /// Defold keeps a w with the position, the scale and the size, in that order, which only `gui.get` shows.
    pub(super) spare: [f32; 3],
    /// A deleted node can be used until its GUI's next update has ended.
    pub(super) is_deleted: bool,
    pub(super) constants: Uniforms,
    pub(super) emitters: Vec<Emitter>,
    parent: Option<NodeKey>,
    children: Siblings,
    /// These say whether the node is in the lists of those names.
    is_changed: bool,
    is_maybe_moving: bool,
}

/// What has happened to the nodes since they were last drawn.
#[derive(Default)]
pub(super) struct Changes {
    /// These nodes may be different, and some may be gone.
    pub nodes: Vec<NodeKey>,
    /// Whether a node has come, gone or changed its place in the tree.
    pub is_restructured: bool,
}

#[derive(Default)]
pub struct Nodes {
    nodes: SlotMap<NodeKey, GuiNode>,
    roots: Siblings,
    by_id: LinkedHashMap<Ustr, NodeKey>,
    from_file: Vec<NodeKey>,
    deleted: Vec<NodeKey>,
    changes: Changes,
    /// Only a node that has been changed can have started to play.
    maybe_moving: Vec<NodeKey>,
}

impl Nodes {
    pub(super) fn fill(&mut self, descs: &[NodeDesc]) -> Result<()> {
        self.from_file = descs.iter().map(|desc| self.insert(desc.clone())).collect::<Result<_>>()?;
        for (desc, key) in descs.iter().zip(self.authored()).filter(|(desc, _)| !desc.parent.is_empty()) {
            let linked = self.find(desc.parent).and_then(|parent| self.set_parent(key, Some(parent)));
            linked.map_err(|error| error.or_at(Some(desc.location)))?;
        }
        Ok(())
    }

    /// Lists the file's nodes in its order. Some may have been deleted.
    pub(super) fn authored(&self) -> Vec<NodeKey> {
        self.from_file.clone()
    }

    /// Lists the nodes with a flipbook or an effect that plays.
    pub(super) fn moving(&mut self) -> Vec<NodeKey> {
        self.maybe_moving.retain(|&key| {
            self.nodes.get_mut(key).is_some_and(|node| {
                node.is_maybe_moving = node.playhead.is_some() || !node.emitters.is_empty();
                node.is_maybe_moving
            })
        });
        self.maybe_moving.sort_unstable();
        self.maybe_moving.clone()
    }

    pub(super) fn take_changes(&mut self) -> Changes {
        for &key in &self.changes.nodes {
            if let Some(node) = self.nodes.get_mut(key) {
                node.is_changed = false;
            }
        }
        std::mem::take(&mut self.changes)
    }

    /// Adds a node with no parent, in front of all the others.
    pub fn insert(&mut self, desc: NodeDesc) -> Result<NodeKey> {
        if self.nodes.len() == MAX_NODES {
            return Err(Diagnostic::new(Code::TooLarge, format!("a GUI can have at most {MAX_NODES} nodes")));
        }
        let id = desc.id;

        let node = GuiNode {
            desc,
            cursor: 0.0,
            playback_rate: 0.0,
            playhead: None,
            spare: [1.0, 1.0, 0.0],
            is_deleted: false,
            constants: Uniforms::default(),
            emitters: Vec::new(),
            parent: None,
            children: Siblings::default(),
            is_changed: false,
            is_maybe_moving: false,
        };
        let key = self.nodes.insert(node);
        self.roots.insert(key, Place::InFrontOf(None));
        self.changes.is_restructured = true;
        if !id.is_empty() {
            self.by_id.insert(id, key);
        }
        Ok(key)
    }

    /// Makes a copy with no children, under `parent`.
    pub fn copy(&mut self, key: NodeKey, parent: Option<NodeKey>, id: Ustr) -> Result<NodeKey> {
        let GuiNode { ref desc, cursor, playback_rate, playhead, spare, ref constants, .. } = *self.get(key)?;
        let constants = constants.clone();
        let copy = NodeDesc { id, ..desc.clone() };
        let copy = self.insert(copy)?;
        let node = self.get_mut(copy)?;
        node.cursor = cursor;
        node.playback_rate = playback_rate;
        node.playhead = playhead;
        node.spare = spare;
        node.constants = constants;
        self.set_parent(copy, parent).map(|()| copy)
    }

    /// Marks a node and its children, which [`Self::remove_deleted`] will remove.
    pub fn delete(&mut self, key: NodeKey) -> Result<()> {
        self.get_mut(key)?.is_deleted = true;
        self.deleted.push(key);
        Ok(())
    }

    pub(super) fn remove_deleted(&mut self) {
        for key in std::mem::take(&mut self.deleted) {
            let Ok(parent) = self.parent(key) else { continue };
            self.siblings_mut(parent).remove(key);
            self.changes.is_restructured = true;
            for member in self.subtree(Some(key)) {
                let id = self.nodes.remove(member).map(|node| node.desc.id).unwrap_or_default();
                if self.by_id.get(&id) == Some(&member) {
                    self.by_id.remove(&id);
                }
            }
        }
    }

    pub(super) fn contains(&self, key: NodeKey) -> bool {
        self.nodes.contains_key(key)
    }

    pub(super) fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = Ustr> {
        self.subtree(None).into_iter().filter_map(|key| Some(self.get(key).ok()?.desc.id))
    }

    pub fn find(&self, id: Ustr) -> Result<NodeKey> {
        self.by_id.get(&id).copied().ok_or_else(|| {
            let known = one_of(self.by_id.keys());
            Diagnostic::new(Code::UnknownName, format!("there is no node \"{id}\"; it could be {known}"))
        })
    }

    pub fn get(&self, key: NodeKey) -> Result<&GuiNode> {
        self.nodes.get(key).ok_or_else(deleted)
    }

    /// Lends a node, which then counts as changed.
    pub fn get_mut(&mut self, key: NodeKey) -> Result<&mut GuiNode> {
        let node = self.nodes.get_mut(key).ok_or_else(deleted)?;
        if !std::mem::replace(&mut node.is_changed, true) {
            self.changes.nodes.push(key);
        }
        if !std::mem::replace(&mut node.is_maybe_moving, true) {
            self.maybe_moving.push(key);
        }
        Ok(node)
    }

    pub fn set_id(&mut self, key: NodeKey, id: Ustr) -> Result<()> {
        let old = std::mem::replace(&mut self.get_mut(key)?.desc.id, id);
        if self.by_id.get(&old) == Some(&key) {
            self.by_id.remove(&old);
        }
        if !id.is_empty() {
            self.by_id.insert(id, key);
        }
        Ok(())
    }

    pub fn parent(&self, key: NodeKey) -> Result<Option<NodeKey>> {
        self.get(key).map(|node| node.parent)
    }

    /// The node, its parent, and so on up.
    pub fn ancestry(&self, key: NodeKey) -> impl Iterator<Item = (NodeKey, &GuiNode)> {
        let entry = |key| Some((key, self.nodes.get(key)?));
        std::iter::successors(entry(key), move |(_, node)| entry(node.parent?))
    }

    /// Lists a node's children from back to front. Those of `None` are the nodes with no parent.
    pub fn children(&self, parent: Option<NodeKey>) -> impl DoubleEndedIterator<Item = NodeKey> {
        parent.and_then(|parent| self.nodes.get(parent)).map_or(&self.roots, |node| &node.children).iter()
    }

    /// Returns how many of a node's siblings lie behind it.
    pub fn index_of(&mut self, key: NodeKey) -> Result<usize> {
        let parent = self.parent(key)?;
        self.siblings_mut(parent).index_of(key).ok_or_else(deleted)
    }

    /// Lists a node and all below it, or every node, in the order in which they are drawn.
    pub fn subtree(&self, key: Option<NodeKey>) -> Vec<NodeKey> {
        let mut pending: Vec<_> = key.map_or_else(|| self.roots.iter().rev().collect(), |key| vec![key]);
        let mut subtree = Vec::new();
        while let Some(member) = pending.pop() {
            subtree.push(member);
            pending.extend(self.nodes.get(member).iter().flat_map(|node| node.children.iter().rev()));
        }
        subtree
    }

    pub fn set_parent(&mut self, key: NodeKey, parent: Option<NodeKey>) -> Result<()> {
        if self.parent(key)? == parent {
            return Ok(());
        }
        let above: Vec<_> = parent.iter().flat_map(|&parent| self.ancestry(parent)).map(|(key, _)| key).collect();
        let depth = |member| self.ancestry(member).take_while(|&(above, _)| above != key).count();
        let below = self.subtree(Some(key)).into_iter().map(depth).max().unwrap_or(0);
        if above.contains(&key) || above.len() + below >= MAX_DEPTH {
            return Err(Diagnostic::new(
                Code::CircularReference,
                format!("a node cannot be its own ancestor, or lie over {MAX_DEPTH} deep"),
            ));
        }
        parent.map(|parent| self.get(parent)).transpose()?;
        self.place(key, parent, Place::InFrontOf(None))
    }

    /// Puts a node just in front of `other` or just behind it, or with none at that end of its siblings.
    pub fn reorder(&mut self, key: NodeKey, other: Option<NodeKey>, in_front: bool) -> Result<()> {
        let parent = self.parent(other.unwrap_or(key))?;
        self.set_parent(key, parent)?;
        self.place(key, parent, if in_front { Place::InFrontOf(other) } else { Place::Behind(other) })
    }

    fn place(&mut self, key: NodeKey, parent: Option<NodeKey>, place: Place) -> Result<()> {
        let old = std::mem::replace(&mut self.get_mut(key)?.parent, parent);
        self.changes.is_restructured = true;
        self.siblings_mut(old).remove(key);
        self.siblings_mut(parent).insert(key, place);
        Ok(())
    }

    fn siblings_mut(&mut self, parent: Option<NodeKey>) -> &mut Siblings {
        parent.and_then(|parent| self.nodes.get_mut(parent)).map_or(&mut self.roots, |node| &mut node.children)
    }
}

fn deleted() -> Diagnostic {
    Diagnostic::new(Code::DeletedResource, "that node was deleted")
}
