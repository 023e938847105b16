//! The kinds of component. A new kind is a module here, whose [`Kind`] is listed in [`KINDS`].

pub mod camera;
pub mod collision_object;
pub mod factory;
pub mod gui;
pub(crate) mod inert;
mod label;
mod light;
mod mesh;
mod model;
mod particlefx;
pub mod script;
mod shared;
pub mod sound;
mod sprite;
mod tilemap;

pub use camera::Camera;
pub use factory::Factory;
pub use gui::{Gui, GuiNode, Nodes};
pub use label::Label;
pub use model::{ModelComponent, Play};
pub use particlefx::ParticleFx;
pub use sprite::Sprite;
pub use tilemap::Tilemap;

use crate::core::Kind;

static KINDS: &[&Kind] = &[
    &camera::KIND,
    &collision_object::KIND,
    &factory::COLLECTION_FACTORY,
    &factory::FACTORY,
    &factory::PROXY,
    &gui::KIND,
    &label::KIND,
    &light::AMBIENT,
    &light::DIRECTIONAL,
    &light::POINT,
    &light::SPOT,
    &mesh::KIND,
    &model::KIND,
    &particlefx::KIND,
    &script::KIND,
    &sound::KIND,
    &sprite::KIND,
    &tilemap::KIND,
];

/// Finds a kind by the extension of its file. The kinds of native extensions are unknown.
pub(crate) fn kind_named(name: &str) -> Option<&'static Kind> {
    KINDS.iter().copied().find(|kind| kind.name == name)
}
