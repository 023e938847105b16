//! Where nodes are in the window, once their anchors and adjust modes have had their say.

use footlight_base::Result;
use footlight_formats::collection::Pose;
use footlight_formats::gui::{Adjust, AdjustReference, Anchor, NodeDesc};
use glam::{Affine3A, Quat, Vec2, Vec3};

use super::Gui;
use crate::core::{NodeKey, euler_to_quat, quat_to_euler};

/// What a node hands to its children.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct NodeSpace {
    pub world: Affine3A,
    /// The node was scaled this much to suit the window.
    adjustment: Vec2,
    /// The frame of the window itself has none.
    is_node: bool,
}

impl Gui {
    pub(super) fn window_frame(&self) -> NodeSpace {
        NodeSpace { world: Affine3A::IDENTITY, adjustment: self.display.window_size() / self.size(), is_node: false }
    }

    pub(super) fn frame_within(&self, outer: &NodeSpace, node: &NodeDesc) -> NodeSpace {
        let (placing, adjustment) = self.placing(outer, node);
        let scale = node.scale * placing.scale.extend(1.0);
        let turned = Affine3A::from_scale_rotation_translation(
            scale,
            rotation_of(node).normalize(),
            placing.apply(node.position),
        );
        NodeSpace {
            world: outer.world * Affine3A::from_scale(placing.undo.extend(1.0)) * turned,
            adjustment,
            is_node: true,
        }
    }

    fn placing(&self, outer: &NodeSpace, node: &NodeDesc) -> (Adjustment, Vec2) {
        let reference = self.prototype.desc.reference;
        if reference == AdjustReference::Disabled || (reference == AdjustReference::Root && outer.is_node) {
            return (
                Adjustment { factor: Vec2::ONE, offset: Vec2::ZERO, scale: Vec2::ONE, undo: Vec2::ONE },
                Vec2::ONE,
            );
        }
        let scale = match node.adjust {
            Adjust::Fit => Vec2::splat(outer.adjustment.min_element()),
            Adjust::Zoom => Vec2::splat(outer.adjustment.max_element()),
            Adjust::Stretch => outer.adjustment,
        };
        let is_anchored = node.anchors.map(|anchor| anchor != Anchor::None).into();
        let centering =
            if outer.is_node { Vec2::ZERO } else { (self.display.window_size() - self.size() * scale) / 2.0 };
        let placing = Adjustment {
            factor: Vec2::select(is_anchored, outer.adjustment, scale),
            offset: Vec2::select(is_anchored, Vec2::ZERO, centering),
            scale,
            undo: if outer.is_node { outer.adjustment.recip() } else { Vec2::ONE },
        };
        (placing, scale)
    }

    fn frame_of(&self, key: Option<NodeKey>) -> NodeSpace {
        let ancestry: Vec<_> = key.iter().flat_map(|&key| self.nodes.ancestry(key)).collect();
        ancestry.iter().rev().fold(self.window_frame(), |outer, (_, node)| self.frame_within(&outer, &node.desc))
    }

    /// Returns the transform from a node to window pixels.
    pub fn world_of(&self, key: NodeKey) -> Affine3A {
        self.frame_of(Some(key)).world
    }

    /// Returns the corners of a node's box, in window pixels from the bottom left.
    pub fn corners(&self, key: NodeKey) -> Result<[Vec2; 4]> {
        let (desc, world) = (&self.nodes.get(key)?.desc, self.world_of(key));
        let place = |corner: Vec2| {
            world.transform_point3(((corner - desc.pivot.fraction()) * desc.size.truncate()).extend(0.0))
        };
        Ok([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| place(corner).truncate()))
    }

    /// The position that would put a node on this point of the window.
    pub fn position_for(&self, key: NodeKey, in_window: Vec3) -> Result<Vec3> {
        let outer = self.frame_of(self.nodes.parent(key)?);
        let (Adjustment { factor, offset, undo, .. }, _) = self.placing(&outer, &self.nodes.get(key)?.desc);
        let within = outer.world.inverse().transform_point3(in_window);
        Ok(((within.truncate() / undo - offset) / factor).extend(within.z))
    }

    /// Whether a point, in the project's pixels as input has them, lies in a node's box.
    pub fn picks(&self, key: NodeKey, point: Vec2) -> Result<bool> {
        let desc = &self.nodes.get(key)?.desc;
        let world = self.world_of(key);
        let in_window = point * self.display.window_size() / self.display.project_size();
        let flat =
            glam::Affine2::from_cols(world.x_axis.truncate(), world.y_axis.truncate(), world.translation.truncate());
        let fraction = flat.inverse().transform_point2(in_window) / desc.size.truncate() + desc.pivot.fraction();
        Ok(fraction.to_array().iter().all(|fraction| (0.0..=1.0).contains(fraction)))
    }

    /// Gives a node a parent. With `keep_place`, the node stays where it is in the window.
    pub fn set_parent(&mut self, key: NodeKey, parent: Option<NodeKey>, keep_place: bool) -> Result<()> {
        let before = self.world_of(key);
        self.nodes_mut().set_parent(key, parent)?;
        if keep_place {
            let position = self.position_for(key, before.translation.into())?;
            let [old, new] = [before, self.world_of(key)].map(|world| Pose::of(&world));
            let desc = &mut self.nodes.get_mut(key)?.desc;
            desc.euler = desc.rotation.take().map_or(desc.euler, quat_to_euler);
            desc.euler += quat_to_euler(old.rotation) - quat_to_euler(new.rotation);
            desc.position = position;
            desc.scale = desc.scale * old.scale / new.scale;
        }
        Ok(())
    }
}

struct Adjustment {
    factor: Vec2,
    offset: Vec2,
    scale: Vec2,
    /// Takes the parent's own adjustment out again.
    undo: Vec2,
}

impl Adjustment {
    fn apply(&self, position: Vec3) -> Vec3 {
        (position.truncate() * self.factor + self.offset).extend(position.z)
    }
}

pub(super) fn rotation_of(node: &NodeDesc) -> Quat {
    node.rotation.unwrap_or_else(|| euler_to_quat(node.euler))
}
