//! The kinds of component. A new kind is a module here and a row in [`KINDS`].

mod camera;
mod factory;
mod gui;
mod label;
mod light;
mod mesh;
mod model;
mod particlefx;
mod sprite;
mod still;
mod tilemap;

use std::rc::Rc;

pub use camera::{Camera, CameraView};
pub use factory::Factory;
use footlight_compositor::{self as compositor, Material, ModelTexture, Properties, Space, Style, Uniforms};
use footlight_formats::collection::{ComponentDesc, Source};
use footlight_formats::components::BlendMode;
use footlight_formats::material::AttributeDesc;
use footlight_formats::{FileRef, Result, proto};
use footlight_gpu::BlendFactor;
pub use gui::{Gui, Node, NodeKey, Nodes};
pub use label::Label;
pub use light::Lights;
pub use model::{Model, Play};
pub use particlefx::ParticleFx;
pub(crate) use particlefx::Shown as StrayEmitter;
pub use sprite::Sprite;
pub(crate) use still::Still;
pub use tilemap::Tilemap;
use ustr::Ustr;

use crate::assets::Assets;
use crate::{Component, Context, Prototype, Value};

type Load = fn(&mut Assets, &proto::Message) -> Result<Rc<dyn Prototype>>;

const KINDS: [(&str, Load); 15] = [
    ("ambient_light", light::load),
    ("camera", camera::load),
    ("collectionfactory", factory::load),
    ("collectionproxy", factory::load),
    ("directional_light", light::load),
    ("factory", factory::load),
    ("gui", gui::load),
    ("label", label::load),
    ("mesh", mesh::load),
    ("model", model::load),
    ("particlefx", particlefx::load),
    ("point_light", light::load),
    ("spot_light", light::load),
    ("sprite", sprite::load),
    ("tilemap", tilemap::load),
];

pub(crate) fn loader(kind: &str) -> Option<Load> {
    KINDS.iter().find(|(known, _)| *known == kind).map(|&(_, load)| load)
}

pub(crate) fn load(assets: &mut Assets, desc: &ComponentDesc) -> Result<Rc<dyn Prototype>> {
    match (loader(&desc.kind), &desc.source) {
        (Some(load), Source::File(file)) => load(assets, &assets.files.message(*file)?),
        (Some(load), Source::Embedded(message)) => load(assets, message),
        (None, Source::File(file)) if desc.kind == "script" => {
            assets.files.require(*file)?;
            Ok(Rc::new(Script { file: *file, overrides: Vec::new() }))
        }
        (None, _) => Ok(still::load(assets, &desc.kind)),
    }
}

/// That of a 2D component: in world space, with a blend function for premultiplied colour.
pub(crate) fn flat_style(material: Rc<Material>, textures: Vec<ModelTexture>, blend_mode: BlendMode) -> Style {
    use BlendFactor::{DstColor, One, OneMinusDstColor, OneMinusSrcAlpha};
    let blend_factors = Some(match blend_mode {
        BlendMode::Alpha => (One, OneMinusSrcAlpha),
        BlendMode::Add => (One, One),
        BlendMode::Multiply => (DstColor, OneMinusSrcAlpha),
        BlendMode::Screen => (OneMinusDstColor, One),
    });
    let properties = Properties { blend_factors, ..Properties::default() };
    Style { textures, properties, space: Some(Space::World), ..Style::of(material) }
}

/// The values of a material's custom vertex attributes, with a component's own in place of its defaults.
pub(crate) fn own_attributes(material: &Material, own: &[AttributeDesc]) -> Uniforms {
    let custom = material.inputs.iter().filter(|input| input.semantic.is_none_or(|semantic| semantic == "color"));
    let defaults = custom.filter_map(|input| Some((input.name, input.default.clone()?)));
    let own = own.iter().filter(|own| !own.values.is_empty());
    defaults.chain(own.map(|own| (own.name, compositor::Value::new(own.values.len(), &own.values)))).collect()
}

/// A script's place in the scene. The script itself runs, and keeps its properties, outside it.
#[derive(Clone, Debug)]
pub struct Script {
    pub file: FileRef,
    /// The properties that files or a factory set, the strongest last.
    pub overrides: Vec<(Ustr, Value)>,
}

impl Component for Script {}

/// A component that shows nothing is its own prototype.
impl<T: Component + Clone> Prototype for T {
    fn spawn(self: Rc<Self>, _context: &mut Context) -> Result<Box<dyn Component>> {
        Ok(Box::new(T::clone(&self)))
    }
}
