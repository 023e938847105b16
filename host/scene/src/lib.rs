//! Game objects, their components, and the messages between them. Components put Models on the stage.

pub mod components;
mod core;
mod world;

pub use world::{DEBUG_LINE_TAG, Prototypes, Reloaded, Scene, WorldEvent, WorldStep};

pub use crate::core::{
    Address, Animation, AnimationPhase, Animator, Component, Context, EmitterState, Event, HasKind, Input, InputAction,
    Key, Kind, Message, NodeKey, Objects, Pace, Property, PropertyStore, Prototype, Role, ScriptSource, Tick, Timers,
    Url, Value, euler_to_quat, quat_to_euler,
};
