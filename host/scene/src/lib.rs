//! Game objects, their components, and the messages between them. Components put Models on the stage.

pub mod components;
mod core;
mod world;

pub use world::{DEBUG_LINE_TAG, Prototypes, Reloaded, Scene, WorldEvent, WorldStep};

pub use crate::core::{
    Address, Animation, AnimationPhase, Animator, Body, Component, Context, EmitterState, Event, HasKind, Input,
    InputAction, JointType, Key, Kind, Message, NodeKey, Objects, Pace, Physics, PhysicsEvent, Property, PropertyStore,
    Prototype, RayRequest, Role, ScriptSource, Space, Tick, Timers, Url, Value, euler_to_quat, quat_to_euler,
};
