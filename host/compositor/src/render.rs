//! The tree above the Models, and the walk through it.

use std::rc::Rc;

use glam::{Mat4, Vec2};
use ustr::Ustr;

use crate::{Model, Properties, Result, Style, Uniforms};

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

/// A group. Every Model below it inherits its matrix, parts, uniforms and properties.
#[derive(Clone, Debug, Default)]
pub struct Render {
    /// In drawing order, each with its offset.
    pub children: Vec<(Vec2, Node)>,
    /// Acts on each child before its offset does.
    pub matrix: Mat4,
    pub parts: Vec<Ustr>,
    pub uniforms: Uniforms,
    pub properties: Properties,
}

impl Node {
    /// Calls `visit` for each Model in drawing order, with all that it inherits folded in.
    pub(crate) fn walk(&self, matrix: Mat4, visit: &mut impl FnMut(&Model, Mat4) -> Result<()>) -> Result<()> {
        self.walk_within(matrix, None, visit)
    }

    fn walk_within(
        &self,
        matrix: Mat4,
        inherited: Option<&Style>,
        visit: &mut impl FnMut(&Model, Mat4) -> Result<()>,
    ) -> Result<()> {
        let render = match (self, inherited) {
            (Self::Render(render), _) => render,
            (Self::Model(model), None) => return visit(model, matrix),
            (Self::Model(model), Some(outer)) => {
                let style = Rc::new(inherit(Style::clone(&model.style), outer));
                return visit(&Model { mesh: model.mesh.clone(), style }, matrix);
            }
        };
        let own = render.style().map(|own| match inherited {
            Some(outer) => inherit(own, outer),
            None => own,
        });
        render.children.iter().try_for_each(|(offset, child)| {
            let placed = matrix * Mat4::from_translation(offset.extend(0.0)) * render.matrix;
            child.walk_within(placed, own.as_ref().or(inherited), visit)
        })
    }
}

impl Render {
    /// What it hands down, if anything.
    fn style(&self) -> Option<Style> {
        let plain = self.parts.is_empty() && self.uniforms.is_empty() && self.properties == Properties::default();
        (!plain).then(|| Style {
            parts: self.parts.clone(),
            uniforms: self.uniforms.clone(),
            properties: self.properties.clone(),
            ..Style::default()
        })
    }
}

/// Parts add up, and of uniforms and properties the innermost wins.
fn inherit(mut inner: Style, outer: &Style) -> Style {
    inner.parts.extend(&outer.parts);
    for (name, value) in outer.uniforms.iter() {
        if inner.uniforms.get(name).is_none() {
            inner.uniforms.set(name, value.clone());
        }
    }
    inner.properties = inner.properties.within(&outer.properties);
    inner
}
