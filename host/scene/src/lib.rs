//! Game objects, their components, and the messages between them. Components put Models on the stage.

pub mod components;
mod core;
mod world;

pub use world::{DEBUG_LINE_TAG, Prototypes, Reloaded, Scene};

pub use crate::core::{
    Address, Animation, Animator, Component, Context, EmitterState, Event, HasKind, Input, InputAction, Key, Kind,
    Message, NodeKey, Objects, Property, PropertyStore, Prototype, Role, ScriptSource, Tick, Timers, Url, Value,
    euler_to_quat, quat_to_euler,
};
