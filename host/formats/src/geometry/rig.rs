//! What moves a mesh file's meshes: its nodes, joints and animations.

use glam::{Affine3A, Quat, Vec3, Vec4};
use ustr::Ustr;

use crate::collection::Pose;

#[derive(Clone, Debug, Default)]
pub struct Rig {
    /// A parent comes before its children.
    pub nodes: Vec<RigNode>,
    /// A vertex's `bone_indices` are indices into these.
    pub joints: Vec<Joint>,
    pub clips: Vec<Clip>,
}

#[derive(Clone, Debug)]
pub struct RigNode {
    pub name: Ustr,
    pub parent: Option<usize>,
    pub rest: Pose,
}

#[derive(Clone, Copy, Debug)]
pub struct Joint {
    pub node: usize,
    /// The matrix goes from the mesh to the node, in the pose that the mesh was bound in.
    pub inverse_bind: Affine3A,
}

#[derive(Clone, Debug)]
pub struct Clip {
    pub name: Ustr,
    pub tracks: Vec<Track>,
}

impl Clip {
    /// Returns the times of the clip's first key and its last, in seconds.
    pub fn span(&self) -> [f32; 2] {
        let times = || self.tracks.iter().flat_map(|track| &track.times).copied();
        [times().reduce(f32::min), times().reduce(f32::max)].map(Option::unwrap_or_default)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Position,
    Rotation,
    Scale,
    /// The track moves the weights of the morph targets of the node's mesh.
    Weights,
}

/// One property of one node, over time.
#[derive(Clone, Debug)]
pub struct Track {
    pub node: usize,
    pub channel: Channel,
    pub times: Vec<f32>,
    /// The same count of numbers for each of `times`.
    pub values: Vec<f32>,
    /// Whether it jumps from key to key.
    pub is_stepped: bool,
}

impl Track {
    /// Writes the property's value at `time` into the node's pose or its weights.
    pub fn apply(&self, time: f32, pose: &mut Pose, weights: &mut Vec<f32>) {
        let Some(width @ 1..) = self.values.len().checked_div(self.times.len()) else { return };
        let next = self.times.partition_point(|&key| key <= time);
        let [before, after] = [next.saturating_sub(1), next.min(self.times.len() - 1)];
        let length = self.times[after] - self.times[before];
        let t = if length > 0.0 && !self.is_stepped { (time - self.times[before]) / length } else { 0.0 };
        let [from, to] = [before, after].map(|key| &self.values[key * width..][..width]);
        match (self.channel, width) {
            (Channel::Position, 3) => pose.position = Vec3::from_slice(from).lerp(Vec3::from_slice(to), t),
            (Channel::Scale, 3) => pose.scale = Vec3::from_slice(from).lerp(Vec3::from_slice(to), t),
            (Channel::Rotation, 4) => {
                let [from, to] = [from, to].map(|key| Quat::from_vec4(Vec4::from_slice(key).normalize_or(Vec4::W)));
                pose.rotation = from.slerp(to, t);
            }
            (Channel::Weights, _) => {
                weights.clear();
                weights.extend(from.iter().zip(to).map(|(from, to)| from + (to - from) * t));
            }
            _ => {}
        }
    }
}

impl Rig {
    /// Returns where each node is in the model, given where each is in its parent.
    pub fn place(&self, poses: impl Iterator<Item = Pose>, placed: &mut Vec<Affine3A>) {
        placed.clear();
        for (node, pose) in self.nodes.iter().zip(poses) {
            placed.push(node.parent.map_or(pose.matrix(), |parent| placed[parent] * pose.matrix()));
        }
    }

    /// Returns where each node is in the model while nothing moves it.
    pub fn at_rest(&self) -> Vec<Affine3A> {
        let mut placed = Vec::new();
        self.place(self.nodes.iter().map(|node| node.rest), &mut placed);
        placed
    }

    /// Another file's clip, for the nodes here that have the same names.
    pub fn adopt(&self, other: &Self, clip: &Clip) -> Clip {
        let adopt = |track: &Track| {
            let name = other.nodes[track.node].name;
            let has_name = |node: &RigNode| node.name == name;
            let same_place = Some(track.node).filter(|&node| self.nodes.get(node).is_some_and(has_name));
            Some(Track { node: same_place.or_else(|| self.nodes.iter().position(has_name))?, ..track.clone() })
        };
        Clip { name: clip.name, tracks: clip.tracks.iter().filter_map(adopt).collect() }
    }
}
