//! The nodes of a tree, their properties, and the layout that each has cached.

mod cache;
pub mod gl;
mod layer;
mod matrix;
mod position;
mod prop;
mod schema;

use std::cell::{Cell, Ref, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::{Rc, Weak};
use std::sync::LazyLock;

pub(crate) use cache::{LayoutCache, LayoutKey, LayoutResult};
pub use footlight_base::parse_color;
use footlight_base::{Limits, Location, PlainDiagnostic};
pub use layer::{Layer, LayerBlend};
pub use matrix::Matrix;
pub(crate) use position::{Position, anchor_in};
pub use prop::Prop;
use schema::Type;
use smallvec::SmallVec;
use ustr::Ustr;

/// Displayables can be nested this deep.
const MAX_DEPTH: usize = Limits::MAX_DEPTH as usize;

macro_rules! kinds {
    ($($kind:ident $name:literal),+) => {
        /// What a displayable draws, and with that which properties it has.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Kind {
            $($kind),+
        }

        impl Kind {
            /// Returns the name of the Lua function that makes one.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name),+
                }
            }
        }
    };
}
kinds!(
    Image "image", Solid "solid", Text "text", Fixed "fixed", Transform "transform", Flatten "flatten",
    AlphaMask "alpha_mask", Dissolve "dissolve", ImageDissolve "image_dissolve", AlphaDissolve "alpha_dissolve",
    Pixellate "pixellate", Model "model", Render "render", GltfModel "gltf_model", Layers "layers", Live2D "live2d"
);

/// A node of a retained tree. A clone is the same node, and one node may stand in many places.
#[derive(Clone)]
pub struct Displayable(pub(crate) Rc<Inner>);

pub(crate) struct Inner {
    pub kind: Kind,
    props: RefCell<Vec<(Ustr, Prop)>>,
    pub cache: LayoutCache,
    /// A parent is listed once for each time that it holds the node.
    parents: RefCell<SmallVec<[Weak<Inner>; 2]>>,
    /// The height is at least the length of the longest path down from the node.
    pub height: Cell<usize>,
    pub made_at: Cell<Option<Location>>,
}

impl Displayable {
    /// Makes a node with no property set.
    pub fn new(kind: Kind) -> Self {
        Self(Rc::new(Inner {
            kind,
            props: RefCell::default(),
            cache: LayoutCache::default(),
            parents: RefCell::default(),
            height: Cell::new(0),
            made_at: Cell::new(None),
        }))
    }

    /// The picture at a project path.
    pub fn image(path: &str) -> Self {
        let image = Self::new(Kind::Image);
        image.0.props.borrow_mut().push(("filename".into(), path.into()));
        image
    }

    /// A solid for a colour like `#336699`, and an image for any other text.
    pub fn named(text: &str) -> Result<Self, PlainDiagnostic> {
        if text.starts_with('#') { Self::new(Kind::Solid).with("color", text) } else { Ok(Self::image(text)) }
    }

    pub fn kind(&self) -> Kind {
        self.0.kind
    }

    /// The line that gets the blame if it cannot be drawn.
    pub fn blame(&self, line: Option<Location>) {
        self.0.made_at.set(line);
    }

    /// [`Self::set`], for building in one expression.
    pub fn with(self, name: &str, value: impl Into<Prop>) -> Result<Self, PlainDiagnostic> {
        self.set(name, value).map(|()| self)
    }

    /// The value that was set, or else the default, if the property has one.
    pub fn get(&self, name: &str) -> Result<Option<Prop>, PlainDiagnostic> {
        Ok(match schema::type_of(self.0.kind, name)? {
            Type::Pair(first, second) => {
                self.get(first)?.zip(self.get(second)?).map(|(first, second)| [first, second].into())
            }
            known => self.prop(name).map(|prop| prop.clone()).or(known.default()),
        })
    }

    /// A value that is refused changes nothing.
    pub fn set(&self, name: &str, value: impl Into<Prop>) -> Result<(), PlainDiagnostic> {
        let known = schema::type_of(self.0.kind, name)?;
        let value = value.into();
        match (known, known.coerce(name, value)?) {
            (Type::Pair(first, second), pair) => {
                for (name, half) in [first, second].into_iter().zip(pair.items()) {
                    self.store(name, Some(half.clone()));
                }
            }
            (_, value) => {
                self.adopt(name, &value)?;
                self.store(name, Some(value));
            }
        }
        Ok(())
    }

    /// The properties that only move a node within its parent, which [`Self::change_position`] takes.
    #[doc(hidden)]
    pub const POSITIONS: [&str; 4] = ["xoffset", "yoffset", "xpos", "ypos"];

    /// A quick way to [`Self::set`] a position that has been set before. It returns false for anything else.
    #[inline]
    pub fn change_number(&self, name: &str, number: f32) -> bool {
        Self::POSITIONS.iter().position(|known| *known == name).is_some_and(|index| self.change_position(index, number))
    }

    /// Does as [`Self::change_number`], by an index into [`Self::POSITIONS`].
    #[doc(hidden)]
    #[inline]
    pub fn change_position(&self, index: usize, number: f32) -> bool {
        static NAMES: LazyLock<([Ustr; 4], Ustr)> =
            LazyLock::new(|| (Displayable::POSITIONS.map(Ustr::from), "perspective".into()));
        let (positions, perspective) = &*NAMES;
        let (Some(name), Ok(mut props)) = (positions.get(index), self.0.props.try_borrow_mut()) else { return false };
        let is_camera = props.iter().any(|(known, _)| known == perspective);
        let found = props.iter_mut().find(|(known, _)| known == name).filter(|_| number.is_finite() && !is_camera);
        let Some((_, Prop::Number(old))) = found else { return false };
        if std::mem::replace(old, number) != number {
            match (&mut *self.0.cache.position.borrow_mut(), index) {
                (Some(position), axis @ (0 | 1)) => position.own_offset[axis] = number,
                (position, _) => *position = None,
            }
            self.0.invalidate_parents();
        }
        true
    }

    pub fn unset(&self, name: &str) -> Result<(), PlainDiagnostic> {
        match schema::type_of(self.0.kind, name)? {
            Type::Pair(first, second) => {
                for name in [first, second] {
                    self.store(name, None);
                }
            }
            _ => self.store(name, None),
        }
        Ok(())
    }

    /// Adds an item to a property that is a list.
    pub fn push(&self, name: &str, item: impl Into<Prop>) -> Result<(), PlainDiagnostic> {
        let added = schema::type_of(self.0.kind, name)?.coerce(name, [item.into()].into())?;
        self.adopt(name, &added)?;
        let mut props = self.0.props.borrow_mut();
        match props.iter_mut().find(|(known, _)| known == name) {
            Some((_, Prop::List(items))) => items.extend_from_slice(added.items()),
            Some((_, single)) => *single = single.items().iter().chain(added.items()).cloned().collect(),
            None => props.push((name.into(), added)),
        }
        self.0.invalidate();
        Ok(())
    }

    /// A value as the property would keep it.
    pub(crate) fn coerce(&self, name: &str, value: Prop) -> Result<Prop, PlainDiagnostic> {
        schema::type_of(self.0.kind, name)?.coerce(name, value)
    }

    pub(crate) fn props(&self) -> Ref<'_, [(Ustr, Prop)]> {
        Ref::map(self.0.props.borrow(), Vec::as_slice)
    }

    pub(crate) fn prop(&self, name: &str) -> Option<Ref<'_, Prop>> {
        Ref::filter_map(self.props(), |props| props.iter().find(|(known, _)| known == name).map(|(_, prop)| prop)).ok()
    }

    fn store(&self, name: &str, value: Option<Prop>) {
        let mut props = self.0.props.borrow_mut();
        let old = match (props.iter().position(|(known, _)| known == name), value) {
            (Some(index), Some(value)) if value.number().is_some() && props[index].1.number() == value.number() => {
                return;
            }
            (Some(index), Some(value)) => Some(std::mem::replace(&mut props[index].1, value)),
            (Some(index), None) => Some(props.remove(index).1),
            (None, Some(value)) => {
                props.push((name.into(), value));
                None
            }
            (None, None) => None,
        };
        drop(props);
        if let Some(old @ (Prop::Node(_) | Prop::List(_))) = old {
            old.for_each_node(&mut |child| child.0.forget_parent(&self.0));
            let mut height = 0;
            for (_, prop) in self.props().iter() {
                prop.for_each_node(&mut |child| height = height.max(child.0.height.get() + 1));
            }
            self.0.height.set(height);
        }
        // Under a perspective, a transform's position is that of its camera.
        if schema::is_placement(name) && self.prop("perspective").is_none() {
            self.0.cache.position.take();
            self.0.invalidate_parents();
        } else {
            self.0.invalidate();
        }
    }

    /// Becomes the parent of every node in `value`, or of none.
    fn adopt(&self, name: &str, value: &Prop) -> Result<(), PlainDiagnostic> {
        let mut children = Vec::new();
        value.for_each_node(&mut |child| children.push(child.clone()));
        let Some(height) = children.iter().map(|child| child.0.height.get() + 1).max() else { return Ok(()) };
        let raised = self.0.heights_after(height);
        if children.iter().any(|child| raised.contains_key(&Rc::as_ptr(&child.0))) {
            return Err(PlainDiagnostic::error(format!(
                "that `{name}` would put this {} inside itself",
                self.0.kind.name()
            )));
        }
        if raised.values().any(|(_, height)| *height > MAX_DEPTH) {
            return Err(PlainDiagnostic::error(format!("nodes can lie at most {MAX_DEPTH} deep")));
        }
        for (node, height) in raised.into_values() {
            node.height.set(height);
        }
        for child in children {
            let mut parents = child.0.parents.borrow_mut();
            // Before the list grows, so that the cost is spread.
            if parents.len() == parents.capacity() {
                parents.retain(|parent| parent.strong_count() > 0);
            }
            parents.push(Rc::downgrade(&self.0));
        }
        Ok(())
    }
}

impl Inner {
    /// The nodes that grow if this one is to be `height` high. A child that is also above it is among them.
    fn heights_after(self: &Rc<Self>, height: usize) -> hashbrown::HashMap<*const Self, (Rc<Self>, usize)> {
        let mut raised = hashbrown::HashMap::new();
        let mut pending = vec![(self.clone(), height)];
        while let Some((node, height)) = pending.pop() {
            if height > raised.get(&Rc::as_ptr(&node)).map_or(node.height.get(), |(_, known)| *known) {
                pending
                    .extend(node.parents.borrow().iter().filter_map(Weak::upgrade).map(|parent| (parent, height + 1)));
                raised.insert(Rc::as_ptr(&node), (node, height));
            }
        }
        raised
    }

    fn forget_parent(&self, parent: &Rc<Self>) {
        let mut parents = self.parents.borrow_mut();
        if let Some(index) = parents.iter().position(|known| known.as_ptr() == Rc::as_ptr(parent)) {
            parents.swap_remove(index);
        }
    }

    /// A node that has no layout has no parent that counts on one, so the way up ends there.
    pub fn invalidate(&self) {
        if self.cache.clear() {
            self.invalidate_parents();
        }
    }

    #[inline]
    fn invalidate_parents(&self) {
        for parent in self.parents.borrow().iter().filter_map(Weak::upgrade) {
            parent.invalidate();
        }
    }
}

impl PartialEq for Displayable {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Displayable {}

impl Hash for Displayable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

impl std::fmt::Debug for Displayable {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}: {:p}", self.0.kind.name(), self.0)
    }
}
