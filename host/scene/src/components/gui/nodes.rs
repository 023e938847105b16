//! A GUI's nodes, and who is whose child.

use footlight_base::{Code, Diagnostic, Limits, Result, one_of};
use footlight_compositor::Uniforms;
use footlight_formats::gui::NodeDesc;
use hashbrown::HashMap;
use slotmap::SlotMap;
use ustr::Ustr;

use crate::components::shared::Emitter;
use crate::core::NodeKey;

const MAX_DEPTH: usize = Limits::MAX_DEPTH as usize;
const MAX_NODES: usize = 1_000_000;

pub struct GuiNode {
    /// The description's `id` is changed through [`Nodes::set_id`], and its `parent` says only what the file did.
    pub desc: NodeDesc,
    /// The cursor says how far through its flipbook the node is, from 0 to 1.
    pub cursor: f32,
    pub playback_rate: f32,
    pub is_playing: bool,
    pub(super) constants: Uniforms,
    pub(super) emitters: Vec<Emitter>,
    parent: Option<NodeKey>,
    /// The children run from back to front.
    children: Vec<NodeKey>,
}

#[derive(Default)]
pub struct Nodes {
    nodes: SlotMap<NodeKey, GuiNode>,
    roots: Vec<NodeKey>,
    by_id: HashMap<Ustr, NodeKey>,
    from_file: Vec<NodeKey>,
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
    pub(super) fn moving(&self) -> Vec<NodeKey> {
        self.nodes.iter().filter(|(_, node)| node.is_playing || !node.emitters.is_empty()).map(|(key, _)| key).collect()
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
            playback_rate: 1.0,
            is_playing: false,
            constants: Uniforms::default(),
            emitters: Vec::new(),
            parent: None,
            children: Vec::new(),
        };
        let key = self.nodes.insert(node);
        self.roots.push(key);
        if !id.is_empty() {
            self.by_id.insert(id, key);
        }
        Ok(key)
    }

    /// A copy with no id and no children, under `parent`.
    pub fn copy(&mut self, key: NodeKey, parent: Option<NodeKey>) -> Result<NodeKey> {
        let GuiNode { ref desc, cursor, playback_rate, is_playing, ref constants, .. } = *self.get(key)?;
        let constants = constants.clone();
        let copy = NodeDesc { id: Ustr::default(), ..desc.clone() };
        let copy = self.insert(copy)?;
        let node = &mut self.nodes[copy];
        node.cursor = cursor;
        node.playback_rate = playback_rate;
        node.is_playing = is_playing;
        node.constants = constants;
        self.set_parent(copy, parent).map(|()| copy)
    }

    /// Removes a node with its children, and returns all that were removed.
    pub fn remove(&mut self, key: NodeKey) -> Result<Vec<NodeKey>> {
        self.siblings_mut(self.parent(key)?).retain(|&sibling| sibling != key);
        let subtree = self.subtree(Some(key));
        for &member in &subtree {
            self.set_id(member, Ustr::default())?;
            self.nodes.remove(member);
        }
        Ok(subtree)
    }

    pub fn find(&self, id: Ustr) -> Result<NodeKey> {
        self.by_id.get(&id).copied().ok_or_else(|| {
            let known = one_of(self.nodes.values().map(|node| node.desc.id).filter(|id| !id.is_empty()));
            Diagnostic::new(Code::UnknownName, format!("there is no node \"{id}\"; it could be {known}"))
        })
    }

    pub fn get(&self, key: NodeKey) -> Result<&GuiNode> {
        self.nodes.get(key).ok_or_else(deleted)
    }

    pub fn get_mut(&mut self, key: NodeKey) -> Result<&mut GuiNode> {
        self.nodes.get_mut(key).ok_or_else(deleted)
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
    pub fn children(&self, parent: Option<NodeKey>) -> &[NodeKey] {
        parent.and_then(|parent| self.nodes.get(parent)).map_or(&self.roots, |node| &node.children)
    }

    /// A node and all below it, or every node. Parents come first.
    pub fn subtree(&self, key: Option<NodeKey>) -> Vec<NodeKey> {
        let mut subtree = key.map_or(self.roots.clone(), |key| vec![key]);
        let mut next = 0;
        while let Some(node) = subtree.get(next).and_then(|&member| self.nodes.get(member)) {
            subtree.extend(&node.children);
            next += 1;
        }
        subtree
    }

    pub fn set_parent(&mut self, key: NodeKey, parent: Option<NodeKey>) -> Result<()> {
        let above: Vec<_> = parent.iter().flat_map(|&parent| self.ancestry(parent)).map(|(key, _)| key).collect();
        let deepest = self.subtree(Some(key)).pop().unwrap_or(key);
        let below = self.ancestry(deepest).take_while(|&(member, _)| member != key).count();
        if above.contains(&key) || above.len() + below >= MAX_DEPTH {
            return Err(Diagnostic::new(
                Code::CircularReference,
                format!("a node cannot be its own ancestor, or lie over {MAX_DEPTH} deep"),
            ));
        }
        parent.map(|parent| self.get(parent)).transpose()?;
        if self.parent(key)? != parent {
            self.place(key, parent, |siblings| siblings.len())?;
        }
        Ok(())
    }

    /// Puts a node just in front of `other` or just behind it, or with none at that end of its siblings.
    pub fn reorder(&mut self, key: NodeKey, other: Option<NodeKey>, in_front: bool) -> Result<()> {
        let parent = self.parent(other.unwrap_or(key))?;
        self.set_parent(key, parent)?;
        self.place(key, parent, |siblings| match siblings.iter().position(|&sibling| Some(sibling) == other) {
            Some(index) => index + usize::from(in_front),
            None => siblings.len() * usize::from(in_front),
        })
    }

    fn place(&mut self, key: NodeKey, parent: Option<NodeKey>, index: impl FnOnce(&[NodeKey]) -> usize) -> Result<()> {
        let old = std::mem::replace(&mut self.get_mut(key)?.parent, parent);
        let siblings = self.siblings_mut(old);
        // A node that was just made is the last.
        if let Some(index) = siblings.iter().rposition(|&sibling| sibling == key) {
            siblings.remove(index);
        }
        let siblings = self.siblings_mut(parent);
        siblings.insert(index(siblings), key);
        Ok(())
    }

    fn siblings_mut(&mut self, parent: Option<NodeKey>) -> &mut Vec<NodeKey> {
        parent.and_then(|parent| self.nodes.get_mut(parent)).map_or(&mut self.roots, |node| &mut node.children)
    }
}

fn deleted() -> Diagnostic {
    Diagnostic::new(Code::DeletedResource, "that node was deleted")
}
