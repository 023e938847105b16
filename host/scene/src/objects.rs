//! Game objects: their ids, their parents, and where they are.

use footlight_formats::collection::Pose;
use footlight_formats::{Diagnostic, Result};
use glam::{Affine3A, EulerRot, Quat, Vec3};
use hashbrown::HashMap;
use slotmap::{SecondaryMap, SlotMap};
use smallvec::SmallVec;
use ustr::Ustr;

use crate::{ComponentKey, Stage, Url};

slotmap::new_key_type! {
    pub struct ObjectKey;
}

/// What a frame reads, apart from the rest so that it lies close together.
#[derive(Clone, Debug)]
struct Transform {
    pose: Pose,
    world: Affine3A,
    parent: Option<ObjectKey>,
    has_children: bool,
    moved: bool,
}

#[derive(Debug, Default)]
struct Object {
    socket: Ustr,
    id: Ustr,
    children: Vec<ObjectKey>,
    components: SmallVec<[(Ustr, ComponentKey); 1]>,
    /// The angles last set, which a quat cannot hold: 360 degrees is not 0 to an animation.
    euler: Vec3,
}

#[derive(Debug, Default)]
pub struct Objects {
    transforms: SlotMap<ObjectKey, Transform>,
    objects: SecondaryMap<ObjectKey, Object>,
    by_id: HashMap<(Ustr, Ustr), ObjectKey>,
    moved: Vec<ObjectKey>,
}

impl Objects {
    pub(crate) fn insert(&mut self, socket: Ustr, id: Ustr, pose: Pose) -> Result<ObjectKey> {
        if self.find(socket, id).is_some() {
            return Err(Diagnostic::error(format!("there is already an object {id} in {socket}")));
        }
        let transform = Transform { pose, world: pose.matrix(), parent: None, has_children: false, moved: false };
        let key = self.transforms.insert(transform);
        self.objects.insert(key, Object { socket, id, ..Object::default() });
        self.by_id.insert((socket, id), key);
        Ok(key)
    }

    /// Its children go to its parent.
    pub(crate) fn remove(&mut self, key: ObjectKey) {
        let parent = self.parent(key);
        for child in self.objects[key].children.clone() {
            self.link(child, parent);
        }
        self.link(key, None);
        self.transforms.remove(key);
        let object = self.objects.remove(key).unwrap_or_default();
        self.by_id.remove(&(object.socket, object.id));
    }

    pub fn find(&self, socket: Ustr, id: Ustr) -> Option<ObjectKey> {
        self.by_id.get(&(socket, id)).copied()
    }

    pub fn contains(&self, key: ObjectKey) -> bool {
        self.transforms.contains_key(key)
    }

    pub fn count(&self) -> usize {
        self.transforms.len()
    }

    pub fn keys(&self) -> impl Iterator<Item = ObjectKey> {
        self.transforms.keys()
    }

    pub fn url(&self, key: ObjectKey) -> Url {
        let object = &self.objects[key];
        Url { socket: Some(object.socket), path: Some(object.id), fragment: None }
    }

    pub fn components(&self, key: ObjectKey) -> &[(Ustr, ComponentKey)] {
        &self.objects[key].components
    }

    pub(crate) fn add_component(&mut self, key: ObjectKey, id: Ustr, component: ComponentKey) {
        self.objects[key].components.push((id, component));
    }

    pub fn pose(&self, key: ObjectKey) -> &Pose {
        &self.transforms[key].pose
    }

    /// `None` once the object is deleted.
    #[inline]
    pub fn pose_mut(&mut self, key: ObjectKey) -> Option<&mut Pose> {
        let transform = self.transforms.get_mut(key)?;
        if !std::mem::replace(&mut transform.moved, true) {
            self.moved.push(key);
        }
        Some(&mut transform.pose)
    }

    /// In degrees.
    pub fn euler(&self, key: ObjectKey) -> Vec3 {
        let (euler, rotation) = (self.objects[key].euler, self.pose(key).rotation);
        if euler_to_quat(euler) == rotation { euler } else { quat_to_euler(rotation) }
    }

    pub fn set_euler(&mut self, key: ObjectKey, degrees: Vec3) {
        if let Some(pose) = self.pose_mut(key) {
            pose.rotation = euler_to_quat(degrees);
            self.objects[key].euler = degrees;
        }
    }

    /// As of the last frame, which is what Defold's scripts see.
    pub fn world(&self, key: ObjectKey) -> Affine3A {
        self.transforms[key].world
    }

    /// As it is now.
    pub fn current_world(&self, key: ObjectKey) -> Affine3A {
        self.lineage(key).fold(Affine3A::IDENTITY, |below, key| self.pose(key).matrix() * below)
    }

    pub fn refresh_world(&mut self, key: ObjectKey) {
        self.transforms[key].world = self.current_world(key);
    }

    pub fn parent(&self, key: ObjectKey) -> Option<ObjectKey> {
        self.transforms[key].parent
    }

    /// The object and all below it, parents first.
    pub fn family(&self, key: ObjectKey) -> Vec<ObjectKey> {
        let (mut family, mut next) = (vec![key], 0);
        while let Some(&member) = family.get(next) {
            family.extend(&self.objects[member].children);
            next += 1;
        }
        family
    }

    pub fn set_parent(&mut self, key: ObjectKey, parent: Option<ObjectKey>, keep_world: bool) -> Result<()> {
        if parent.is_some_and(|parent| self.lineage(parent).any(|ancestor| ancestor == key)) {
            return Err(Diagnostic::error(format!("{} cannot be its own ancestor", self.url(key))));
        }
        if keep_world {
            let above = parent.map_or(Affine3A::IDENTITY, |parent| self.current_world(parent));
            self.transforms[key].pose = Pose::of(&(above.inverse() * self.current_world(key)));
        }
        self.link(key, parent);
        Ok(())
    }

    fn lineage(&self, key: ObjectKey) -> impl Iterator<Item = ObjectKey> {
        std::iter::successors(Some(key), |&key| self.parent(key))
    }

    fn link(&mut self, key: ObjectKey, parent: Option<ObjectKey>) {
        if let Some(old) = std::mem::replace(&mut self.transforms[key].parent, parent) {
            self.objects[old].children.retain(|&child| child != key);
        }
        if let Some(new) = parent {
            self.objects[new].children.push(key);
            self.transforms[new].has_children = true;
        }
        self.pose_mut(key);
    }

    /// Works out where the objects that moved, and those below them, now are, and tells the stage.
    pub(crate) fn propagate(&mut self, stage: &mut Stage) {
        // The list is also the stack on which children wait.
        self.moved.reverse();
        while let Some(key) = self.moved.pop() {
            let Some(transform) = self.transforms.get(key).filter(|transform| transform.moved) else { continue };
            let world = match transform.parent {
                None => transform.pose.matrix(),
                // That ancestor's turn will come, and bring this one's.
                Some(parent) if self.lineage(parent).any(|ancestor| self.transforms[ancestor].moved) => continue,
                Some(parent) => self.world(parent) * transform.pose.matrix(),
            };
            let transform = &mut self.transforms[key];
            (transform.world, transform.moved) = (world, false);
            if transform.has_children {
                for &child in &self.objects[key].children {
                    self.transforms[child].moved = true;
                    self.moved.push(child);
                }
            }
            stage.follow(key, &world);
        }
    }
}

/// Defold turns about x first, then z, then y.
pub fn euler_to_quat(degrees: Vec3) -> Quat {
    let radians = degrees.map(f32::to_radians);
    Quat::from_euler(EulerRot::YZX, radians.y, radians.z, radians.x)
}

pub fn quat_to_euler(rotation: Quat) -> Vec3 {
    // A turn about z alone keeps its whole range, which the general formula folds at 90 degrees.
    if rotation.x == 0.0 && rotation.y == 0.0 {
        return Vec3::Z * (2.0 * rotation.z.atan2(rotation.w)).to_degrees();
    }
    let (y, z, x) = rotation.to_euler(EulerRot::YZX);
    Vec3::new(x, y, z).map(f32::to_degrees)
}
