//! A node's flipbook. It is an animation of the node's cursor, so it keeps time as `gui.animate` does.

use footlight_base::{Playback, Playhead};
use footlight_formats::atlas::Flipbook;

use super::Gui;
use crate::core::{Component, NodeKey};

impl Gui {
    /// Starts the node's animation. Returns false for a still image, which is over at once.
    pub fn start_flipbook(&mut self, key: NodeKey, offset: f32, rate: f32) -> bool {
        let Ok(node) = self.nodes.get_mut(key) else { return false };
        let plays = self.resources.flipbook(&node.desc).is_some_and(|flipbook| flipbook.playback != Playback::None);
        node.playhead = plays.then(Playhead::default);
        node.playback_rate = if plays { rate.max(0.0) } else { 0.0 };
        self.seek_flipbook(key, if plays { offset } else { 0.0 });
        plays
    }

    pub fn seek_flipbook(&mut self, key: NodeKey, cursor: f32) {
        let Ok(node) = self.nodes.get_mut(key) else { return };
        node.cursor = cursor.clamp(0.0, 1.0);
        if let (Some(playhead), Some(flipbook)) = (&mut node.playhead, self.resources.flipbook(&node.desc)) {
            playhead.elapsed = node.cursor * one_way(flipbook);
        }
        self.fit_to_picture(key);
    }

    /// Returns whether the flipbook has just ended.
    pub(super) fn step_flipbook(&mut self, key: NodeKey, dt: f32) -> bool {
        let is_enabled = self.is_node_enabled(key) == Some(true);
        let Some(node) = self.nodes.get_mut(key).ok().filter(|_| is_enabled) else { return false };
        let (Some(playhead), Some(flipbook)) = (&mut node.playhead, self.resources.flipbook(&node.desc)) else {
            return false;
        };
        let duration = one_way(flipbook) * if flipbook.playback.is_pingpong() { 2.0 } else { 1.0 };
        let Some((cursor, is_over)) = playhead.step_gui(flipbook.playback, duration, dt * node.playback_rate) else {
            return false;
        };
        let has_turned_page =
            frame_at(flipbook, std::mem::replace(&mut node.cursor, cursor)) != frame_at(flipbook, cursor);
        node.playhead.take_if(|_| is_over);
        if has_turned_page {
            self.fit_to_picture(key);
        }
        is_over
    }
}

/// Returns which of the frames shows at a node's cursor.
pub(super) fn frame_at(flipbook: &Flipbook, cursor: f32) -> usize {
    ((cursor * flipbook.frames.len() as f32) as usize).min(flipbook.frames.len().saturating_sub(1))
}

/// Returns the seconds from the first frame to the last.
fn one_way(flipbook: &Flipbook) -> f32 {
    flipbook.frames.len() as f32 / flipbook.fps
}
