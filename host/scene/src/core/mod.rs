//! What components are built on: values, addresses, objects, messages, and the [`Component`] trait itself.

mod animation;
mod component;
mod event;
mod input;
mod kind;
mod material_properties;
mod message;
mod objects;
mod physics;
mod property;
mod timers;
mod url;
mod value;

pub use animation::{Animation, AnimationPhase, Animator, Pace, PropertyStore};
pub use component::{Component, Context, Prototype, Remnant, ScriptSource};
pub(crate) use component::{Header, Mount};
pub use event::{EmitterState, Event, NodeKey};
pub use input::{Input, InputAction};
pub use kind::{DrawRank, HasKind, Kind, LightType, Role};
pub use message::Message;
pub use objects::{Objects, euler_to_quat, quat_to_euler};
pub use physics::{Body, Grid, JointType, Physics, PhysicsEvent, RayRequest, Space};
pub use property::{Address, Key, Property};
pub use timers::{Tick, Timers};
pub use url::Url;
pub use value::Value;
