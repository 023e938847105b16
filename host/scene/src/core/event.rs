//! What components tell the scripts that asked to be called.

use ustr::Ustr;

slotmap::new_key_type! {
    /// A node of a GUI.
    pub struct NodeKey;
}

/// What happened in a component, for the script that asked to be called.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    FlipbookEnded(NodeKey),
    /// `play` is what starting the effect returned.
    Emitter {
        play: u32,
        id: Ustr,
        state: EmitterState,
        node: Option<NodeKey>,
    },
}

/// An emitter's state, in the order of Defold's constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EmitterState {
    Sleeping,
    Waiting,
    Spawning,
    /// The emitter makes no more particles, and some still live.
    Fading,
}
