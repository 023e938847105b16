//! Turns displayables into the compositor's nodes. Each keeps its layout until something in it changes.

mod effects;
mod gltf;
mod groups;
mod layers;
mod leaves;
#[cfg(feature = "live2d")]
mod live2d;
mod shading;
mod text;
mod text_shader;
mod transform;

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, Limit, Result};
use footlight_compositor::{ModelTexture, Node, Offscreen, OffscreenDesc, Render, TargetPool};
use glam::Vec2;

use crate::node::{Displayable, Kind, LayoutKey, LayoutResult, Position, Prop};

/// A node that stands in many places is drawn in each, so a small tree can ask for more than memory holds.
const MAX_MODELS: usize = 1_000_000;

/// A displayable, with its place in its parent.
pub(super) struct Placed {
    pub layout: LayoutResult,
    pub offset: Vec2,
}

pub(super) struct LayoutContext<'a> {
    pub assets: &'a mut Assets,
    /// Window pixels for each of the project's.
    pub scale: Vec2,
    /// The nearest perspective draws things at this distance at their own size.
    pub eye_distance: Option<f32>,
    pub time: f64,
    #[cfg_attr(not(feature = "live2d"), expect(dead_code))]
    pub animated: &'a mut Vec<Displayable>,
    pub target_pool: &'a Rc<TargetPool>,
    /// The node that is being laid out had these textures in its last layout.
    pub old_textures: Vec<Rc<Offscreen>>,
    /// That node has these textures in this layout so far.
    pub new_textures: Vec<Rc<Offscreen>>,
}

/// How a tree is made into a texture.
#[derive(Clone, Copy)]
struct Sampling {
    mipmaps: bool,
    at_window_resolution: bool,
}

impl Sampling {
    const PLAIN: Self = Self { mipmaps: false, at_window_resolution: true };

    fn of(node: &Displayable) -> Self {
        Self { mipmaps: node.flag("gl_mipmap", true), at_window_resolution: node.flag("gl_drawable_resolution", true) }
    }
}

impl LayoutContext<'_> {
    /// `area` is the room that its parent offers.
    #[inline(always)]
    pub fn lay_out(&mut self, node: &Displayable, area: Vec2) -> Result<LayoutResult> {
        let key = LayoutKey {
            area,
            scale: self.scale,
            files_revision: self.assets.tree_revision,
            eye_distance: self.eye_distance,
        };
        if let Some((_, layout)) = node.0.cache.layout.borrow().as_ref().filter(|(known, _)| *known == key) {
            return Ok(layout.clone());
        }
        self.lay_out_anew(node, key)
    }

    fn lay_out_anew(&mut self, node: &Displayable, key @ LayoutKey { area, .. }: LayoutKey) -> Result<LayoutResult> {
        let depth = self.assets.files.limits.check(Limit::Nesting, node.0.height.get(), "the depth of this tree");
        depth.and_then(|()| self.assets.check_room(0, 0)).map_err(|error| error.or_at(node.0.made_at.get()))?;
        let outer_old = std::mem::replace(&mut self.old_textures, node.0.cache.textures.take());
        let outer_new = std::mem::take(&mut self.new_textures);
        let layout = match node.kind() {
            Kind::Image => leaves::image(node, self),
            Kind::Solid => Ok(leaves::solid(node, area)),
            Kind::Model => leaves::model(node, area, self),
            Kind::Text => text::lay_out(node, area, self),
            Kind::Fixed => groups::fixed(node, area, self),
            Kind::Render => groups::render(node, area, self),
            Kind::Transform => transform::lay_out(node, area, self),
            Kind::Flatten => effects::flatten(node, area, self),
            Kind::AlphaMask => effects::alpha_mask(node, area, self),
            Kind::Dissolve | Kind::ImageDissolve | Kind::AlphaDissolve => effects::dissolve(node, area, self),
            Kind::Pixellate => effects::pixellate(node, area, self),
            Kind::GltfModel => gltf::lay_out(node, area, self),
            Kind::Layers => layers::lay_out(node, area, self),
            #[cfg(feature = "live2d")]
            Kind::Live2D => live2d::lay_out(node, self),
            #[cfg(not(feature = "live2d"))]
            Kind::Live2D => Err(Diagnostic::new(
                Code::Unsupported,
                "Live2D needs a footlight that was built with `--features live2d`",
            )),
        };
        self.old_textures = outer_old;
        node.0.cache.textures.replace(std::mem::replace(&mut self.new_textures, outer_new));
        let layout = layout.and_then(|layout| match layout.models {
            ..=MAX_MODELS => Ok(layout),
            _ => Err(Diagnostic::new(Code::TooLarge, format!("a tree can draw at most {MAX_MODELS} models"))),
        });
        let layout = layout.map_err(|error| error.or_at(node.0.made_at.get()))?;
        node.0.cache.layout.replace(Some((key, layout.clone())));
        node.0.cache.position.take();
        Ok(layout)
    }

    #[inline(always)]
    pub fn place(&mut self, node: &Displayable, area: Vec2) -> Result<Placed> {
        let layout = self.lay_out(node, area)?;
        let mut position = node.0.cache.position.borrow_mut();
        Ok(Placed { offset: position.get_or_insert_with(|| Position::of(node)).offset(area, layout.size), layout })
    }

    /// The child in a property. Where there is none, nothing is drawn.
    fn child(&mut self, node: &Displayable, name: &str, area: Vec2) -> Result<LayoutResult> {
        match node.prop(name).and_then(|prop| prop.node().cloned()) {
            Some(child) => self.lay_out(&child, area),
            None => Ok(LayoutResult { node: Render::default().into(), size: Vec2::ZERO, models: 0 }),
        }
    }

    /// A texture of what `node` draws from its origin to `size`.
    fn texture(&mut self, node: Node, size: Vec2, sampling: Sampling) -> ModelTexture {
        self.texture_from(node, Vec2::ZERO, size, sampling)
    }

    fn texture_from(&mut self, node: Node, corner: Vec2, size: Vec2, sampling: Sampling) -> ModelTexture {
        const MAX_SIZE: f32 = 4096.0;
        let largest = MAX_SIZE.min(self.assets.capabilities.max_texture_size as f32);
        let pixels = (size * if sampling.at_window_resolution { self.scale } else { Vec2::ONE }).round();
        let pixels = pixels.to_array().map(|length| length.max(1.0).min(largest) as u32);
        let desc =
            OffscreenDesc { corner, size: size.max(Vec2::splat(f32::EPSILON)), pixels, mipmaps: sampling.mipmaps };
        let kept =
            self.old_textures.iter().chain(&self.new_textures).find(|offscreen| offscreen.shows(&node, &desc)).cloned();
        let offscreen = kept.unwrap_or_else(|| Offscreen::new(node, desc, self.target_pool));
        self.new_textures.push(offscreen.clone());
        offscreen.texture()
    }
}

impl Displayable {
    fn number(&self, name: &str) -> Option<f32> {
        self.prop(name)?.number()
    }

    fn flag(&self, name: &str, default: bool) -> bool {
        self.prop(name).and_then(|prop| prop.flag()).unwrap_or(default)
    }

    fn text(&self, name: &str) -> Option<String> {
        self.prop(name)?.text().map(str::to_owned)
    }

    fn numbers<const N: usize>(&self, name: &str) -> Option<[f32; N]> {
        self.prop(name)?.numbers()
    }

    fn items(&self, name: &str) -> Vec<Prop> {
        self.prop(name).map(|prop| prop.items().to_vec()).unwrap_or_default()
    }

    /// Returns the node's own size along each axis that has one, and `area` along any other.
    fn size_in(&self, area: Vec2) -> Vec2 {
        Vec2::new(self.number("xsize").unwrap_or(area.x), self.number("ysize").unwrap_or(area.y)).max(Vec2::ZERO)
    }

    /// The points of its `mesh` or `grid_mesh`.
    fn grid(&self, name: &str) -> Option<[u32; 2]> {
        self.numbers(name)
            .map(|points| points.map(|count: f32| count as u32))
            .or(self.flag(name, false).then_some([2; 2]))
    }
}
