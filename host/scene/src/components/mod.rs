//! The kinds of component. A new kind is a module here and a row in [`KINDS`].

mod camera;
mod factory;
mod mesh;
mod model;
mod sprite;

use std::rc::Rc;

pub use camera::{Camera, CameraView};
pub use factory::Factory;
use footlight_formats::collection::{ComponentDesc, Source};
use footlight_formats::{FileRef, Result, proto};
pub use sprite::Sprite;
use ustr::Ustr;

use crate::assets::Assets;
use crate::{Component, Context, Prototype, Value};

type Load = fn(&mut Assets, &proto::Message) -> Result<Rc<dyn Prototype>>;

const KINDS: [(&str, Load); 5] = [
    ("camera", camera::load),
    ("factory", factory::load),
    ("mesh", mesh::load),
    ("model", model::load),
    ("sprite", sprite::load),
];

/// These never draw, and footlight hosts only what does.
const OUT_OF_SCOPE: [&str; 2] = ["collisionobject", "sound"];

pub(crate) fn load(assets: &mut Assets, desc: &ComponentDesc) -> Result<Rc<dyn Prototype>> {
    let known = KINDS.iter().find(|(kind, _)| desc.kind == *kind);
    match (known, &desc.source) {
        (Some((_, load)), Source::File(file)) => load(assets, &assets.files.message(*file)?),
        (Some((_, load)), Source::Embedded(message)) => load(assets, message),
        (None, Source::File(file)) if desc.kind == "script" => {
            Ok(Rc::new(Script { file: *file, overrides: Vec::new() }))
        }
        (None, _) => {
            let fate = if OUT_OF_SCOPE.contains(&desc.kind.as_str()) {
                "do nothing here"
            } else {
                "are not supported, and are left out"
            };
            assets.log.warn(format!("{} components {fate}", desc.kind), None);
            Ok(Rc::new(Inert))
        }
    }
}

/// A script's place in the scene. The script itself runs, and keeps its properties, outside it.
#[derive(Clone, Debug)]
pub struct Script {
    pub file: FileRef,
    /// The properties that files or a factory set, the strongest last.
    pub overrides: Vec<(Ustr, Value)>,
}

/// A component of a kind that we lack. It has an address, and ignores its messages.
#[derive(Clone)]
pub(crate) struct Inert;

impl Component for Script {}
impl Component for Inert {}

/// A component that shows nothing is its own prototype.
impl<T: Component + Clone> Prototype for T {
    fn spawn(self: Rc<Self>, _context: &mut Context) -> Result<Box<dyn Component>> {
        Ok(Box::new(T::clone(&self)))
    }
}
