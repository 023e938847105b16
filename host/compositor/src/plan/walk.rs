//! The walk from a tree's root to each of its Models.

use std::rc::Rc;

use glam::{Mat4, Vec2};

use super::clip::ClipRegion;
use crate::model::{Model, Node, Render, Style};
use crate::value::UniformValue;

/// What lies between a tree's world and the script's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lens {
    /// The projection goes from view space to the script's world, and includes the innermost perspective.
    pub projection: Mat4,
    pub view: Mat4,
}

/// Where a model is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<'a> {
    /// There is no lens outside a tree, where the world is the script's.
    pub lens: Option<&'a Lens>,
    pub world: Mat4,
}

/// What to clear before the next model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Clears {
    pub depth: bool,
    pub stencil: bool,
}

pub(crate) struct Walk<F> {
    pub visit: F,
    pub clears: Clears,
}

#[derive(Clone, Copy)]
struct Ancestry<'a> {
    place: Place<'a>,
    clip: &'a ClipRegion,
    style: Option<&'a Rc<Style>>,
}

impl<F: FnMut(&Model, Place, Clears)> Walk<F> {
    /// Visits each Model in drawing order, cut to its clipping and with all that it inherits folded in.
    pub fn run(&mut self, root: &Node, world: Mat4) {
        let lens = Lens { projection: world, view: Mat4::IDENTITY };
        self.node(
            root,
            Ancestry {
                place: Place { lens: Some(&lens), world: Mat4::IDENTITY },
                clip: &ClipRegion::default(),
                style: None,
            },
        );
    }

    fn node(&mut self, node: &Node, outer: Ancestry) {
        match node {
            Node::Render(render) => self.render(render, outer),
            Node::Model(model)
                if outer.style.is_none() && outer.clip.is_empty() && model.style.properties.depth.is_none() =>
            {
                (self.visit)(model, outer.place, std::mem::take(&mut self.clears));
            }
            Node::Model(model) => {
                let style = self.inherit(&model.style, outer.style);
                if let Some(mesh) = outer.clip.cut(&model.mesh) {
                    (self.visit)(&Model { mesh, style }, outer.place, std::mem::take(&mut self.clears));
                }
            }
        }
    }

    fn render(&mut self, render: &Render, outer: Ancestry) {
        let own_style = render.style.as_ref().map(|own| self.inherit(own, outer.style));
        let style = own_style.as_ref().or(outer.style);
        let own_clip = (render.clip != [None; 2]).then(|| outer.clip.within(render.clip));
        let clip = own_clip.as_ref().unwrap_or(outer.clip);
        self.clears.stencil |= render.clears_stencil;
        for (offset, child) in &render.children {
            let lens;
            let place = match (render.perspective, outer.place.lens) {
                (Some(perspective), Some(above)) => {
                    let projection = above.projection * above.view * moved(outer.place.world, *offset) * perspective;
                    lens = Lens { projection, view: render.matrix.unwrap_or_default() };
                    Place { lens: Some(&lens), world: Mat4::IDENTITY }
                }
                _ => {
                    let world = moved(outer.place.world, *offset);
                    Place { world: render.matrix.map_or(world, |matrix| world * matrix), ..outer.place }
                }
            };
            let step = || {
                moved(Mat4::IDENTITY, *offset)
                    * render.perspective.unwrap_or_default()
                    * render.matrix.unwrap_or_default()
            };
            let inner_clip = (!clip.is_empty()).then(|| clip.below(&step()));
            self.node(child, Ancestry { place, clip: inner_clip.as_ref().unwrap_or(clip), style });
        }
    }

    /// Parts add up. Of the rest the innermost wins, but for the three uniforms that multiply.
    fn inherit(&mut self, inner: &Rc<Style>, outer: Option<&Rc<Style>>) -> Rc<Style> {
        let outer_has_depth = outer.is_some_and(|outer| outer.properties.depth == Some(true));
        self.clears.depth |= inner.properties.depth == Some(true) && !outer_has_depth;
        let Some(outer) = outer else { return inner.clone() };
        let mut style = Style::clone(inner);
        style.parts.extend(&outer.parts);
        for (name, above) in outer.uniforms.iter() {
            match (style.uniforms.get(name).map(UniformValue::numbers), above.numbers(), name.as_str()) {
                (None, ..) => style.uniforms.set(name, above.clone()),
                (Some(&[below]), &[above], "u_renpy_alpha" | "u_renpy_over") => style.uniforms.set(name, above * below),
                (Some(below), above, "u_renpy_matrixcolor")
                    if [above.len(), below.len()] == [UniformValue::MATRIX_WIDTH; 2] =>
                {
                    style.uniforms.set(name, Mat4::from_cols_slice(above) * Mat4::from_cols_slice(below));
                }
                _ => {}
            }
        }
        style.textures.extend(outer.textures.iter().filter(|texture| texture.sampler.is_some()).cloned());
        style.properties = style.properties.within(&outer.properties);
        style.origin =
            if outer.parts.is_empty() { inner.origin.or(outer.origin) } else { outer.origin.or(inner.origin) };
        style.into()
    }
}

#[inline]
fn moved(mut matrix: Mat4, offset: Vec2) -> Mat4 {
    matrix.w_axis += matrix.x_axis * offset.x + matrix.y_axis * offset.y;
    matrix
}
