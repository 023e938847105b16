//! Turns displayables into the compositor's nodes. Each keeps its layout until something in it changes.

mod effects;
mod gltf;
mod groups;
pub mod layers;
mod leaves;
#[cfg(feature = "live2d")]
mod live2d;
mod shading;
mod text;
mod transform;

use std::cell::RefCell;
use std::rc::Rc;

use footlight_compositor::{ModelTexture, Node, Offscreen, OffscreenDesc, Render};
use footlight_formats::{Diagnostic, Limit, Result};
use glam::Vec2;

use super::{Displayable, Kind, Prop};
use crate::assets::Assets;

/// A node that stands in many places is drawn in each, so a small tree can ask for more than memory holds.
const MOST_MODELS: usize = 1_000_000;

/// A displayable, laid out.
#[derive(Clone, Debug)]
pub(super) struct Laid {
    pub node: Node,
    pub size: Vec2,
    /// How many leaves it has, with those in its textures.
    pub models: usize,
}

/// A displayable, with its place in its parent.
pub(super) struct Placed {
    pub laid: Laid,
    pub offset: Vec2,
}

type LayoutKey = (Vec2, Vec2, u64);

#[derive(Default)]
pub(super) struct Cache {
    /// With the area, the scale and the revision of the files that it is for.
    laid: RefCell<Option<(LayoutKey, Laid)>>,
    /// Those of the last layout. The next takes over each whose input is the same.
    textures: RefCell<Vec<Rc<Offscreen>>>,
    #[cfg(feature = "live2d")]
    puppet: RefCell<Option<live2d::Puppet>>,
}

impl Cache {
    /// Returns whether it held a layout.
    pub fn clear(&self) -> bool {
        self.laid.take().is_some()
    }
}

pub(super) struct Context<'a> {
    pub assets: &'a mut Assets,
    /// Window pixels for each of the project's.
    pub scale: Vec2,
    #[cfg_attr(not(feature = "live2d"), expect(dead_code))]
    pub time: f64,
    #[cfg_attr(not(feature = "live2d"), expect(dead_code))]
    pub restless: &'a mut Vec<Displayable>,
    /// Those of the node that is being laid out: the last layout's, and this one's so far.
    pub textures: [Vec<Rc<Offscreen>>; 2],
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

impl Context<'_> {
    /// `area` is the room that its parent offers.
    pub fn lay_out(&mut self, node: &Displayable, area: Vec2) -> Result<Laid> {
        let key = (area, self.scale, self.assets.tree_revision);
        if let Some((_, laid)) = node.0.cache.laid.borrow().as_ref().filter(|(known, _)| *known == key) {
            return Ok(laid.clone());
        }
        let depth = self.assets.files.limits.check(Limit::Nesting, node.0.height.get(), "the depth of this tree");
        depth.and_then(|()| self.assets.check_room(0, 0)).map_err(|error| error.or_at(node.0.made_at.get()))?;
        let outer_textures = std::mem::replace(&mut self.textures, [node.0.cache.textures.take(), Vec::new()]);
        let laid = match node.kind() {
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
            Kind::Live2D => Err(Diagnostic::error("Live2D needs a footlight that was built with `--features live2d`")),
        };
        let [_, made] = std::mem::replace(&mut self.textures, outer_textures);
        node.0.cache.textures.replace(made);
        let laid = laid.and_then(|laid| match laid.models {
            ..=MOST_MODELS => Ok(laid),
            _ => Err(Diagnostic::error(format!("a tree can draw at most {MOST_MODELS} models"))),
        });
        let laid = laid.map_err(|error| error.or_at(node.0.made_at.get()))?;
        node.0.cache.laid.replace(Some((key, laid.clone())));
        Ok(laid)
    }

    pub fn place(&mut self, node: &Displayable, area: Vec2) -> Result<Placed> {
        let laid = self.lay_out(node, area)?;
        Ok(Placed { offset: groups::Placement::of(node).offset(area, laid.size), laid })
    }

    /// The child in a property. Where there is none, nothing is drawn.
    fn child(&mut self, node: &Displayable, name: &str, area: Vec2) -> Result<Laid> {
        match node.prop(name).and_then(|prop| prop.node().cloned()) {
            Some(child) => self.lay_out(&child, area),
            None => Ok(Laid { node: Render::default().into(), size: Vec2::ZERO, models: 0 }),
        }
    }

    /// A texture of what `node` draws from its origin to `size`.
    fn texture(&mut self, node: Node, size: Vec2, sampling: Sampling) -> ModelTexture {
        self.texture_from(node, Vec2::ZERO, size, sampling)
    }

    fn texture_from(&mut self, node: Node, corner: Vec2, size: Vec2, sampling: Sampling) -> ModelTexture {
        const LARGEST: f32 = 4096.0;
        let largest = LARGEST.min(self.assets.capabilities.max_texture_size as f32);
        let pixels = (size * if sampling.at_window_resolution { self.scale } else { Vec2::ONE }).round();
        let pixels = pixels.to_array().map(|length| length.max(1.0).min(largest) as u32);
        let desc =
            OffscreenDesc { corner, size: size.max(Vec2::splat(f32::EPSILON)), pixels, mipmaps: sampling.mipmaps };
        let kept = self.textures.iter().flatten().find(|offscreen| offscreen.shows(&node, &desc)).cloned();
        let offscreen = kept.unwrap_or_else(|| Offscreen::new(node, desc, &self.assets.target_pool));
        self.textures[1].push(offscreen.clone());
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

    /// Its own size along each axis that has one, and `area` along any other.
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
