//! The one record that says what a kind of component is.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::Result;
use footlight_formats::collection::Definition;
use footlight_formats::proto::ProtoMessage;

use super::component::Prototype;

type Load = fn(&mut Assets, &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>>;

/// A kind of component. Each is a `static` in its own module, and two kinds are equal only if they are the same one.
#[derive(Debug)]
pub struct Kind {
    /// The name is the extension of the component's file, and its `type` where it is embedded.
    pub name: &'static str,
    pub load: Load,
    pub draw_rank: DrawRank,
    pub role: Role,
    /// The setting that limits how many of them a collection holds in Defold, and its default.
    pub max_count: Option<(&'static str, usize)>,
}

impl Kind {
    /// Returns a kind that draws nothing in the world and has no role.
    pub const fn new(name: &'static str, load: Load) -> Self {
        Self { name, load, draw_rank: DrawRank::Last, role: Role::None, max_count: None }
    }

    pub const fn with_max_count(self, setting: &'static str, default: usize) -> Self {
        Self { max_count: Some((setting, default)), ..self }
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// A component type that belongs to just one kind, so that a binding can find it by its type alone.
pub trait HasKind {
    const KIND: &'static Kind;
}

/// At equal depth, kinds are drawn in this order, in which Defold hands them to its renderer.
#[derive(Clone, Copy, Debug)]
pub enum DrawRank {
    Model,
    Mesh,
    Particles,
    Sprite,
    Tilemap,
    Label,
    Last,
}

/// What the scene itself does for a kind, beyond calling its [`Component`](super::Component) methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    None,
    /// The component runs a `.script`, whose `self` holds its properties.
    Script,
    /// The component may run a `.gui_script`.
    Gui,
    Camera,
    Light(LightType),
    /// The component makes objects from a file.
    Factory,
    /// The component loads a collection as a world of its own.
    Proxy,
}

/// Each discriminant is the number that shaders know the type by. Ambient lights are only summed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LightType {
    Directional,
    Point,
    Spot,
    Ambient,
}
