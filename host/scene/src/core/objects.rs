//! Game objects: their ids, their parents, and where they are.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use footlight_base::{Code, Diagnostic, Footprint, Result, prefetch_ahead};
use footlight_formats::collection::Pose;
use footlight_stage::{ComponentKey, ObjectKey, Stage};
use glam::{Affine3A, EulerRot, Mat3, Quat, Vec2, Vec3, Vec3A};
use hashbrown::{HashMap, HashSet, HashTable};
use slotmap::{SecondaryMap, SlotMap};
use ustr::Ustr;

use super::url::Url;

/// What a move reads, apart from the rest and with no padding: with its key's version, it is the size of a cache line.
#[derive(Clone, Debug)]
struct Transform {
    position: Vec3,
    rotation: [f32; 4],
    scale: Vec3,
    /// The object's place in the world, as it was last worked out.
    origin: Vec3,
    has_parent: bool,
    has_children: bool,
    is_changed: bool,
    /// Unless this is 0, the object took the fast path of [`Objects::set_position`] in this round, which leaves `origin`
    /// stale.
    fast_move_round: u32,
}

/// The rest of an object's place in the world. One with no basis has no parent, and the axes of its pose.
#[derive(Clone, Debug)]
struct Basis {
    axes: Mat3,
    parent: Option<ObjectKey>,
}

impl Transform {
    /// A move by the fast path shows once its round has ended.
    #[inline]
    fn origin(&self, round: u32) -> Vec3 {
        if (1..=round).contains(&self.fast_move_round) { self.position } else { self.origin }
    }

    fn pose(&self) -> Pose {
        Pose { position: self.position, rotation: Quat::from_array(self.rotation), scale: self.scale }
    }
}

#[derive(Debug, Default)]
struct Object {
    socket: Ustr,
    id: Ustr,
    first_component: Option<(Ustr, ComponentKey)>,
    extras: Option<Box<ObjectExtras>>,
}

/// What most objects lack.
#[derive(Debug, Default)]
struct ObjectExtras {
    /// This lists all the components, once there are two.
    components: Vec<(Ustr, ComponentKey)>,
    /// The children are in the order in which they came, by a number that each was given then.
    children: BTreeMap<u64, ObjectKey>,
    number_among_siblings: u64,
    /// The angles last set, which a quat cannot hold: 360 degrees is not 0 to an animation.
    euler: Vec3,
}

impl Object {
    fn children(&self) -> impl Iterator<Item = ObjectKey> {
        self.extras.iter().flat_map(|extras| extras.children.values().copied())
    }
}

#[derive(Debug, Default)]
pub struct Objects {
    transforms: SlotMap<ObjectKey, Transform>,
    /// An object gets its basis when it first changes, other than by the fast path.
    bases: SecondaryMap<ObjectKey, Basis>,
    objects: SecondaryMap<ObjectKey, Object>,
    /// The table is keyed by [`hash_of`] each object's id.
    by_id: HashTable<ObjectKey>,
    changed: Vec<ObjectKey>,
    /// While moves are propagated, these objects wait to be placed, and those have no changed ancestor.
    pending: Vec<ObjectKey>,
    settled: HashSet<ObjectKey>,
    /// These parents' transforms are as [`Self::current_world`] would give them. Any change but a new parent forgets them.
    parent_worlds: HashMap<ObjectKey, Affine3A>,
    /// Moves have been propagated this many times.
    round: u32,
}

impl Objects {
    pub(crate) fn insert(&mut self, socket: Ustr, id: Ustr, pose: Pose) -> Result<ObjectKey> {
        if self.find(socket, id).is_some() {
            return Err(Diagnostic::new(Code::DuplicateName, format!("there is already an object {id} in {socket}")));
        }
        let key = self.transforms.insert(Transform {
            position: pose.position,
            rotation: pose.rotation.into(),
            scale: pose.scale,
            origin: pose.position,
            has_parent: false,
            has_children: false,
            is_changed: false,
            fast_move_round: 0,
        });
        self.objects.insert(key, Object { socket, id, ..Object::default() });
        self.by_id.insert_unique(hash_of(id), key, |&key| hash_of(self.objects[key].id));
        Ok(key)
    }

    pub(crate) fn note_footprint(&self, key: ObjectKey, footprint: &mut Footprint) {
        footprint.add(&self.transforms[key]);
        footprint.add(&self.objects[key]);
    }

    /// Takes an object from its parent, which gets its children.
    pub(crate) fn unlink(&mut self, key: ObjectKey) {
        let parent = self.parent(key);
        for child in self.objects[key].children().collect::<Vec<_>>() {
            self.link(child, parent);
        }
        if parent.is_some() {
            self.link(key, None);
        }
    }

    /// Removes an object that has been unlinked.
    pub(crate) fn remove(&mut self, key: ObjectKey) {
        self.transforms.remove(key);
        self.bases.remove(key);
        let object = self.objects.remove(key).unwrap_or_default();
        if let Ok(entry) = self.by_id.find_entry(hash_of(object.id), |&known| known == key) {
            entry.remove();
        }
    }

    pub fn find(&self, socket: Ustr, id: Ustr) -> Option<ObjectKey> {
        self.by_id.find(hash_of(id), |&key| (self.objects[key].socket, self.objects[key].id) == (socket, id)).copied()
    }

    #[inline]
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
        let Object { first_component, extras, .. } = &self.objects[key];
        extras
            .as_ref()
            .map(|extras| &extras.components[..])
            .filter(|all| !all.is_empty())
            .unwrap_or(first_component.as_slice())
    }

    pub(crate) fn add_component(&mut self, key: ObjectKey, id: Ustr, component: ComponentKey) {
        let object = &mut self.objects[key];
        let Some(first) = object.first_component else {
            object.first_component = Some((id, component));
            return;
        };
        let all = &mut object.extras.get_or_insert_default().components;
        if all.is_empty() {
            all.push(first);
        }
        all.push((id, component));
    }

    pub fn pose(&self, key: ObjectKey) -> Pose {
        self.transforms[key].pose()
    }

    /// Changes an object's pose, and does nothing once the object is deleted.
    pub fn edit_pose(&mut self, key: ObjectKey, edit: impl FnOnce(&mut Pose)) {
        if let Some(transform) = self.change(key) {
            let mut pose = transform.pose();
            edit(&mut pose);
            transform.position = pose.position;
            transform.rotation = pose.rotation.into();
            transform.scale = pose.scale;
        }
    }

    /// An object with no parent or child takes a fast path: its items move now, while its memory is at hand.
    ///
    /// The position is a vector register's worth. Three floats would pass through memory, and stall the next load.
    #[inline(always)]
    pub fn set_position(&mut self, key: ObjectKey, position: Vec3A, stage: &mut Stage) {
        match self.transforms.get_mut(key) {
            Some(transform @ Transform { has_parent: false, has_children: false, is_changed: false, .. }) => {
                prefetch_ahead(transform);
                transform.origin = transform.origin(self.round);
                transform.position = position.into();
                transform.fast_move_round = self.round + 1;
                if !stage.follow_origin(key, position) {
                    self.carry_items(key, position, stage);
                }
            }
            _ => self.set_position_slowly(key, position),
        }
    }

    #[inline(never)]
    fn carry_items(&mut self, key: ObjectKey, origin: Vec3A, stage: &mut Stage) {
        stage.follow(key, &Affine3A { matrix3: self.basis(key).axes.into(), translation: origin });
    }

    #[inline(never)]
    fn set_position_slowly(&mut self, key: ObjectKey, position: Vec3A) {
        self.edit_pose(key, |pose| pose.position = position.into());
    }

    /// An item that joins an object starts where that was, so it must not miss a move by the fast path.
    pub(crate) fn expect_item(&mut self, key: ObjectKey) {
        if self.transforms[key].fast_move_round > self.round {
            self.change(key);
        }
    }

    /// Marks the object and its items to be placed again.
    pub(crate) fn touch(&mut self, key: ObjectKey) {
        self.change(key);
    }

    #[inline]
    fn change(&mut self, key: ObjectKey) -> Option<&mut Transform> {
        if !self.parent_worlds.is_empty() {
            self.parent_worlds = HashMap::new();
        }
        if !self.transforms.get(key)?.is_changed {
            // The pose is about to differ from the axes.
            self.basis(key);
            self.changed.push(key);
        }
        let transform = &mut self.transforms[key];
        transform.origin = transform.origin(self.round);
        transform.fast_move_round = 0;
        transform.is_changed = true;
        Some(transform)
    }

    #[inline]
    fn basis(&mut self, key: ObjectKey) -> &mut Basis {
        if !self.bases.contains_key(key) {
            self.bases.insert(key, Basis { axes: self.pose(key).matrix().matrix3.into(), parent: None });
        }
        &mut self.bases[key]
    }

    /// Returns an object's Euler angles in degrees, as they were last set if they still hold.
    pub(crate) fn euler_as_set(&self, key: ObjectKey) -> Vec3 {
        let euler = self.objects[key].extras.as_ref().map_or(Vec3::ZERO, |extras| extras.euler);
        let rotation = self.pose(key).rotation;
        if euler_to_quat(euler) == rotation { euler } else { quat_to_euler(rotation) }
    }

    /// Returns the angles that scripts read. Defold works them out from the quat, so 720 degrees come back as 0.
    pub fn euler(&self, key: ObjectKey) -> Vec3 {
        let set = self.euler_as_set(key);
        if set.truncate() == Vec2::ZERO {
            return set.with_z(set.z - 720.0 * ((set.z - 360.0) / 720.0).ceil());
        }
        let derived = quat_to_euler(self.pose(key).rotation);
        // The angles that were set have no rounding error.
        if derived.abs_diff_eq(set, 0.01) { set } else { derived }
    }

    /// Returns the rotation of an object in the world. Under a shear it is not of unit length, as in Defold.
    pub fn world_rotation(&self, key: ObjectKey) -> Quat {
        let world = self.world(key);
        let [x, y, z] = [world.x_axis, world.y_axis, world.z_axis].map(|axis| axis.normalize_or_zero());
        let trace = x.x + y.y + z.z;
        if trace < 0.0 || world.matrix3.determinant() <= 0.0 {
            return Pose::of(&world).rotation;
        }
        Quat::from_xyzw(y.z - z.y, z.x - x.z, x.y - y.x, trace + 1.0) * (0.5 / (trace + 1.0).sqrt())
    }

    pub fn set_euler(&mut self, key: ObjectKey, degrees: Vec3) {
        self.edit_pose(key, |pose| pose.rotation = euler_to_quat(degrees));
        if let Some(object) = self.objects.get_mut(key) {
            object.extras.get_or_insert_default().euler = degrees;
        }
    }

    /// Returns the world transform as it was last worked out, which is what Defold's scripts see.
    pub fn world(&self, key: ObjectKey) -> Affine3A {
        let transform = &self.transforms[key];
        let matrix3 = self.bases.get(key).map_or_else(|| transform.pose().matrix().matrix3, |basis| basis.axes.into());
        Affine3A { matrix3, translation: transform.origin(self.round).into() }
    }

    #[inline]
    fn set_world(&mut self, key: ObjectKey, world: &Affine3A) {
        self.basis(key).axes = world.matrix3.into();
        self.transforms[key].origin = world.translation.into();
    }

    /// Works out the world transform from the poses as they are now.
    pub fn current_world(&self, key: ObjectKey) -> Affine3A {
        self.ancestry(key).fold(Affine3A::IDENTITY, |below, key| self.pose(key).matrix() * below)
    }

    pub fn refresh_world(&mut self, key: ObjectKey) {
        self.change(key);
        self.set_world(key, &self.current_world(key));
    }

    pub fn parent(&self, key: ObjectKey) -> Option<ObjectKey> {
        self.bases.get(key)?.parent
    }

    /// The object and all below it, parents first.
    pub fn subtree(&self, key: ObjectKey) -> Vec<ObjectKey> {
        let mut subtree = vec![key];
        let mut next = 0;
        while let Some(&member) = subtree.get(next) {
            subtree.extend(self.objects[member].children());
            next += 1;
        }
        subtree
    }

    pub fn set_parent(&mut self, key: ObjectKey, parent: Option<ObjectKey>, keep_world: bool) -> Result<()> {
        // An object with no children can be no other's ancestor, which spares a walk up a long chain.
        let reach = if self.transforms[key].has_children { usize::MAX } else { 1 };
        if parent.is_some_and(|parent| self.ancestry(parent).take(reach).any(|ancestor| ancestor == key)) {
            return Err(Diagnostic::new(
                Code::CircularReference,
                format!("{} cannot be its own ancestor", self.url(key)),
            ));
        }
        let mut worlds = std::mem::take(&mut self.parent_worlds);
        if keep_world {
            let [old, new] = [self.parent(key), parent].map(|parent| self.parent_world(parent, &mut worlds));
            self.edit_pose(key, |pose| *pose = Pose::of(&(new.inverse() * (old * pose.matrix()))));
        }
        self.link(key, parent);
        if !self.transforms[key].has_children {
            self.parent_worlds = worlds;
        }
        Ok(())
    }

    /// Works out a parent's world transform from the nearest one that is known, so that a chain grows in linear time.
    fn parent_world(&self, parent: Option<ObjectKey>, known: &mut HashMap<ObjectKey, Affine3A>) -> Affine3A {
        let mut chain = parent.into_iter().flat_map(|parent| self.ancestry(parent)).peekable();
        let unknown: Vec<_> = std::iter::from_fn(|| chain.next_if(|key| !known.contains_key(key))).collect();
        let mut world = chain.next().map_or(Affine3A::IDENTITY, |key| known[&key]);
        for key in unknown.into_iter().rev() {
            world *= self.pose(key).matrix();
            known.insert(key, world);
        }
        world
    }

    fn ancestry(&self, key: ObjectKey) -> impl Iterator<Item = ObjectKey> {
        std::iter::successors(Some(key), |&key| self.parent(key))
    }

    fn link(&mut self, key: ObjectKey, parent: Option<ObjectKey>) {
        self.transforms[key].has_parent = parent.is_some();
        if let Some(old) = std::mem::replace(&mut self.basis(key).parent, parent) {
            let number = self.objects[key].extras.get_or_insert_default().number_among_siblings;
            self.objects[old].extras.get_or_insert_default().children.remove(&number);
        }
        if let Some(new) = parent {
            let siblings = &mut self.objects[new].extras.get_or_insert_default().children;
            let number = siblings.last_key_value().map_or(0, |(last, _)| last + 1);
            siblings.insert(number, key);
            self.objects[key].extras.get_or_insert_default().number_among_siblings = number;
            self.transforms[new].has_children = true;
            self.touch(new);
        }
        self.touch(key);
    }

    /// Works out where the objects that moved, and those below them, now are, and tells the stage.
    pub(crate) fn propagate(&mut self, stage: &mut Stage) {
        for index in 0..self.changed.len() {
            let key = self.changed[index];
            if !self.transforms.get(key).is_some_and(|transform| transform.is_changed) {
                continue;
            }
            let highest = self.highest_changed(key);
            self.place(highest, stage);
            if self.transforms[highest].has_children {
                self.pending.extend(self.objects[highest].children());
                while let Some(below) = self.pending.pop() {
                    self.place(below, stage);
                    self.pending.extend(self.objects[below].children());
                }
            }
        }
        self.changed.clear();
        self.settled.clear();
        self.round += 1;
    }

    /// Returns the changed object that is nearest to the root, of one and its ancestors.
    ///
    /// Those above it are noted as settled, so that many leaves of one long chain do not each walk all of it.
    fn highest_changed(&mut self, key: ObjectKey) -> ObjectKey {
        /// A walk this short costs less than the note would.
        const SHORT_WALK: usize = 8;
        let (mut highest, mut above_highest) = (key, 0);
        for above in self.ancestry(key).skip(1).take_while(|above| !self.settled.contains(above)) {
            (highest, above_highest) =
                if self.transforms[above].is_changed { (above, 0) } else { (highest, above_highest + 1) };
        }
        if above_highest > SHORT_WALK {
            let mut settled = std::mem::take(&mut self.settled);
            settled.extend(self.ancestry(highest).skip(1).take(above_highest));
            self.settled = settled;
        }
        highest
    }

    /// Puts an object and its items where its pose and its parent say.
    #[inline]
    fn place(&mut self, key: ObjectKey, stage: &mut Stage) {
        let local = self.transforms[key].pose().matrix();
        let world = self.parent(key).map_or(local, |parent| self.world(parent) * local);
        self.set_world(key, &world);
        self.transforms[key].is_changed = false;
        stage.follow(key, &world);
    }
}

/// Hashes an id by its address. The hash that it carries lies with its text, which is seldom in the cache.
fn hash_of(id: Ustr) -> u64 {
    FixedState::default().hash_one(id.as_char_ptr())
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
