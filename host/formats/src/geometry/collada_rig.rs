//! Collada's skins, joints and animations.

use footlight_base::{Result, paths};
use glam::{Affine3A, Mat4};
use roxmltree::Node;

use super::collada::{Reader, child, descendant, matrices, number_attribute};
use super::rig::{Channel, Clip, Joint, Rig, RigNode, Track};
use crate::collection::Pose;

/// Up to four joints, and their weights.
pub type Influences = [[f32; 4]; 2];

impl<'a> Reader<'a> {
    /// The first node turns the scene upright, as the vertices have been.
    pub fn rig(&self) -> Result<Rig> {
        let upright = self.scene_transform();
        let mut elements = vec![self.root];
        let mut rig = Rig::default();
        rig.nodes.push(RigNode { name: "(scene)".into(), parent: None, rest: pose_of(upright) });
        let scene = descendant(self.root, "visual_scene");
        for element in scene.iter().flat_map(Node::descendants).filter(|element| element.has_tag_name("node")) {
            let name = ["sid", "name", "id"].into_iter().find_map(|key| element.attribute(key)).unwrap_or_default();
            let parent = elements.iter().rposition(|known| Some(*known) == element.parent()).or(Some(0));
            rig.nodes.push(RigNode { name: name.into(), parent, rest: pose_of(self.node_transform(element)?) });
            elements.push(element);
        }
        if let Some(joints) = descendant(self.root, "skin").and_then(|skin| child(skin, "joints")) {
            let names = self.source(joints, "JOINT").and_then(|source| source.first_element_child()?.text());
            let binds = matrices(&self.floats(joints, "INV_BIND_MATRIX")?);
            for (name, bind) in names.unwrap_or_default().split_ascii_whitespace().zip(binds) {
                let is_named =
                    |element: &Node| ["sid", "id"].into_iter().any(|key| element.attribute(key) == Some(name));
                let node = elements.iter().position(is_named);
                let node = node.ok_or_else(|| self.error(joints, &format!("the scene has no joint {name}")))?;
                rig.joints.push(Joint { node, inverse_bind: Affine3A::from_mat4(bind * upright.inverse_or_zero()) });
            }
        }
        let tracks = self.tracks(&elements)?;
        if !tracks.is_empty() {
            rig.clips.push(Clip { name: paths::stem(&self.file.path).into(), tracks });
        }
        Ok(rig)
    }

    /// Reads the animation tracks. Like Defold, it takes only those that were baked to matrices.
    fn tracks(&self, elements: &[Node]) -> Result<Vec<Track>> {
        let mut tracks = Vec::new();
        for channel in self.root.descendants().filter(|element| element.has_tag_name("channel")) {
            let target = channel.attribute("target").and_then(|target| target.split('/').next());
            let node = elements.iter().position(|element| target.is_some() && element.attribute("id") == target);
            let (Some(node), Some(sampler)) = (node, self.linked(channel, "source")) else { continue };
            let times = self.floats(sampler, "INPUT")?;
            let keys = self.floats(sampler, "OUTPUT")?;
            if keys.len() != times.len() * 16 {
                continue;
            }
            let poses: Vec<Pose> = matrices(&keys).into_iter().map(pose_of).collect();
            let channels = [
                (Channel::Position, poses.iter().flat_map(|pose| pose.position.to_array()).collect()),
                (Channel::Rotation, poses.iter().flat_map(|pose| pose.rotation.to_array()).collect()),
                (Channel::Scale, poses.iter().flat_map(|pose| pose.scale.to_array()).collect()),
            ];
            let track = |(channel, values)| Track { node, channel, times: times.clone(), values, is_stepped: false };
            tracks.extend(channels.map(track));
        }
        Ok(tracks)
    }

    /// Returns the four strongest joints of each position of the skinned mesh.
    pub fn influences(&self) -> Result<Vec<Influences>> {
        let Some(table) = descendant(self.root, "vertex_weights") else { return Ok(Vec::new()) };
        let offset = |semantic| {
            let input = table.children().find(|input| input.attribute("semantic") == Some(semantic));
            usize::from(number_attribute::<u8>(input, "offset").unwrap_or(0))
        };
        let joint_at = offset("JOINT");
        let weight_at = offset("WEIGHT");
        let weights = self.floats(table, "WEIGHT")?;
        let indices: Vec<i32> = self.numbers(child(table, "v"))?;
        let mut pairs = indices.chunks_exact(joint_at.max(weight_at) + 1);
        let strongest = |count: usize| {
            let weighed =
                |pair: &[i32]| Some((u16::try_from(pair[joint_at]).ok()?, *weights.get(pair[weight_at] as usize)?));
            let mut all: Vec<(u16, f32)> = pairs.by_ref().take(count).filter_map(weighed).collect();
            all.sort_by(|a, b| b.1.total_cmp(&a.1));
            all.resize(4, (0, 0.0));
            let sum = all.iter().map(|(_, weight)| weight).sum::<f32>().max(f32::MIN_POSITIVE);
            [std::array::from_fn(|index| all[index].0.into()), std::array::from_fn(|index| all[index].1 / sum)]
        };
        Ok(self.numbers(child(table, "vcount"))?.into_iter().map(strongest).collect())
    }

    fn source(&self, parent: Node, semantic: &str) -> Option<Node<'a, 'a>> {
        self.linked(parent.children().find(|input| input.attribute("semantic") == Some(semantic))?, "source")
    }

    fn floats(&self, parent: Node, semantic: &str) -> Result<Vec<f32>> {
        self.numbers(self.source(parent, semantic).and_then(|source| child(source, "float_array")))
    }
}

fn pose_of(matrix: Mat4) -> Pose {
    Pose::of(&Affine3A::from_mat4(matrix))
}
