//! The tree above the Models.

use std::rc::Rc;

use glam::{Mat4, Vec2};

use super::{Model, Style};

#[derive(Clone, Debug)]
pub enum Node {
    Model(Model),
    Render(Rc<Render>),
}

impl From<Model> for Node {
    fn from(model: Model) -> Self {
        Self::Model(model)
    }
}

impl From<Render> for Node {
    fn from(render: Render) -> Self {
        Self::Render(Rc::new(render))
    }
}

impl Node {
    /// Whether they are one node, or plain wrappings of one.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Render(ours), Self::Render(theirs)) => Rc::ptr_eq(ours, theirs) || ours.wraps_like(theirs),
            (Self::Model(ours), Self::Model(theirs)) => {
                Rc::ptr_eq(&ours.mesh, &theirs.mesh) && Rc::ptr_eq(&ours.style, &theirs.style)
            }
            _ => false,
        }
    }

    pub(crate) fn uses_depth(&self) -> bool {
        let has_depth = |style: &Style| style.properties.depth == Some(true);
        match self {
            Self::Model(model) => has_depth(&model.style),
            Self::Render(render) => {
                render.style.as_deref().is_some_and(has_depth)
                    || render.children.iter().any(|(_, child)| child.uses_depth())
            }
        }
    }
}

/// A group. Every Model below it inherits its matrix, its clipping and its style.
#[derive(Clone, Debug, Default)]
pub struct Render {
    /// The children are in drawing order, each with its offset.
    pub children: Vec<(Vec2, Node)>,
    /// Acts on each child before its offset does.
    pub matrix: Option<Mat4>,
    /// With this, `matrix` is the view, and the children are the world that it looks at.
    pub perspective: Option<Mat4>,
    /// Along each axis, whatever lies outside 0 to this length is clipped.
    pub clip: [Option<f32>; 2],
    /// The style's parts, uniforms, properties and named textures are handed down.
    pub style: Option<Rc<Style>>,
    /// Whether the stencil buffer is cleared before its first Model.
    pub clears_stencil: bool,
}

impl Render {
    fn wraps_like(&self, other: &Self) -> bool {
        let ([(our_offset, ours)], [(their_offset, theirs)]) = (&self.children[..], &other.children[..]) else {
            return false;
        };
        let settings = |of: &Self| (of.matrix, of.perspective, of.clip, of.clears_stencil);
        our_offset == their_offset && settings(self) == settings(other) && self.style == other.style && ours.is(theirs)
    }

    /// Makes a render of one child at an offset.
    pub fn of(offset: Vec2, child: Node) -> Self {
        Self { children: vec![(offset, child)], ..Self::default() }
    }

    /// Makes a render of one child, in a style.
    pub fn styled(child: Node, style: Style) -> Self {
        Self { style: Some(style.into()), ..Self::of(Vec2::ZERO, child) }
    }
}
