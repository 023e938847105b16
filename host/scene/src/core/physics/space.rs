//! Keeps a physics world and its game objects in step.

use std::collections::BTreeMap;

use footlight_base::{Code, Diagnostic, Result, one_of};
use footlight_formats::collection::Pose;
use footlight_formats::collision::{BodyDesc, BodyType, CollisionDesc};
use footlight_formats::tilemap::Tile;
use footlight_physics::{BodyKey, Filter, Placement, Shape, ShapeKey, Velocity, World, WorldDesc};
use footlight_stage::{ComponentKey, ObjectKey};
use glam::{IVec2, Vec3};
use hashbrown::HashMap;
use ustr::Ustr;

use super::events::Overlap;
use super::grid::{Cell, Grid, neighbourhood};
use super::joints::Joints;
use crate::core::objects::Objects;
use crate::core::url::Url;

/// Each group is a bit of a `u16`, as in Defold.
const MAX_GROUPS: usize = 16;

pub struct Space {
    pub world: Box<dyn World>,
    pub desc: WorldDesc,
    /// This is `physics.allow_dynamic_transforms`.
    follows_scripts: bool,
    pub(super) groups: Vec<Ustr>,
    /// The bodies are in a map with an order, so that runs repeat.
    pub(super) bodies: BTreeMap<ComponentKey, Body>,
    pub(super) owners: HashMap<BodyKey, ComponentKey>,
    /// These bodies enter the world when their collection is next updated.
    waiting: Vec<ComponentKey>,
    pub(super) overlaps: Vec<Overlap>,
    pub(super) joints: Joints,
    pub rays: Vec<RayRequest>,
}

/// A ray that is cast after the next step.
pub struct RayRequest {
    pub asker: Url,
    pub ends: [Vec3; 2],
    pub groups: Vec<Ustr>,
    pub id: u8,
}

/// What a collision object is in its space.
pub struct Body {
    pub key: BodyKey,
    pub url: Url,
    pub object: ObjectKey,
    /// Scripts change this copy, and then call [`Space::reshape`] or [`Space::refilter`].
    pub desc: CollisionDesc,
    /// An axis of -1 is flipped.
    pub mirror: Vec3,
    pub(super) filter: Filter,
    /// A body that is not dynamic only remembers the velocity that it is given.
    pub(super) idle_velocity: Velocity,
    pub(super) is_enabled: bool,
    has_entered: bool,
    /// The object was here when the body last followed it or moved it.
    placement: Placement,
    scale: f32,
    shapes: Vec<ShapeKey>,
    grid: Option<Grid>,
    cells: BTreeMap<Cell, ShapeKey>,
}

impl Space {
    pub(super) fn new(world: Box<dyn World>, desc: WorldDesc, follows_scripts: bool) -> Self {
        Self {
            world,
            desc,
            follows_scripts,
            groups: Vec::new(),
            bodies: BTreeMap::new(),
            owners: HashMap::new(),
            waiting: Vec::new(),
            overlaps: Vec::new(),
            joints: Joints::default(),
            rays: Vec::new(),
        }
    }

    /// Returns the groups that there was no bit left for.
    pub fn add(
        &mut self,
        component: ComponentKey,
        url: Url,
        object: ObjectKey,
        desc: CollisionDesc,
        grid: Option<Grid>,
    ) -> Vec<Ustr> {
        let mut left_out = Vec::new();
        let of_tiles = grid.iter().flat_map(|grid| grid.shapes.groups());
        for name in [desc.group].into_iter().chain(desc.mask.iter().copied()).chain(of_tiles) {
            if !name.is_empty() && !self.groups.contains(&name) {
                if self.groups.len() < MAX_GROUPS { &mut self.groups } else { &mut left_out }.push(name);
            }
        }
        let placement = Placement { position: Vec3::ZERO, rotation: Default::default() };
        let key = self.world.add_body(&desc.body, placement);
        let body = Body {
            key,
            url,
            object,
            mirror: Vec3::ONE,
            filter: Filter { group: self.bits(&[desc.group]), mask: self.bits(&desc.mask) },
            desc,
            idle_velocity: Velocity::default(),
            is_enabled: true,
            has_entered: false,
            placement,
            scale: 1.0,
            shapes: Vec::new(),
            grid,
            cells: BTreeMap::new(),
        };
        self.owners.insert(key, component);
        self.bodies.insert(component, body);
        self.waiting.push(component);
        left_out
    }

    pub fn remove(&mut self, component: ComponentKey) {
        if let Some(body) = self.bodies.remove(&component) {
            self.owners.remove(&body.key);
            self.world.remove_body(body.key);
            self.joints.remove_all_at(component);
        }
    }

    pub fn body(&self, component: ComponentKey) -> Option<&Body> {
        self.bodies.get(&component)
    }

    pub fn body_mut(&mut self, component: ComponentKey) -> Option<&mut Body> {
        self.bodies.get_mut(&component)
    }

    /// Returns the bits of those of the groups that a collision object has named.
    pub(super) fn bits(&self, names: &[Ustr]) -> u16 {
        bits_of(&self.groups, names)
    }

    pub(super) fn group_name(&self, bit: u16) -> Ustr {
        self.groups.get(bit.trailing_zeros() as usize).copied().unwrap_or_default()
    }

    pub fn check_group(&self, name: Ustr) -> Result<()> {
        if self.groups.contains(&name) {
            return Ok(());
        }
        let message =
            format!("no collision object has named the group \"{name}\"; it could be {}", one_of(&self.groups));
        Err(Diagnostic::new(Code::UnknownName, message))
    }

    /// Gives a body another mass or damping.
    pub fn tune(&mut self, component: ComponentKey, desc: BodyDesc) {
        if let Some(body) = self.bodies.get_mut(&component) {
            body.desc.body = desc;
            self.world.tune(body.key, &desc);
        }
    }

    /// Applies a change to a body's group or mask.
    pub fn refilter(&mut self, component: ComponentKey) {
        let Some(body) = self.bodies.get_mut(&component) else { return };
        body.filter =
            Filter { group: bits_of(&self.groups, &[body.desc.group]), mask: bits_of(&self.groups, &body.desc.mask) };
        self.world.set_filter(body.key, body.grid.is_none().then_some(body.filter.group), body.filter.mask);
    }

    /// Applies a change to a body's shapes, its mirror or its scale.
    pub fn reshape(&mut self, component: ComponentKey) {
        let Some(body) = self.bodies.get_mut(&component).filter(|body| body.has_entered) else { return };
        for shape in body.shapes.drain(..) {
            self.world.remove_shape(shape);
        }
        for desc in &body.desc.shapes {
            let shape =
                Shape { desc: desc.transformed(body.scale, body.mirror), filter: body.filter, inner_sides: [false; 4] };
            body.shapes.extend(self.world.add_shape(body.key, &body.desc.body, &shape));
        }
        let cells: Vec<_> = body.grid.iter().flat_map(|grid| grid.tiles.keys().copied()).collect();
        body.reshape_cells(&mut *self.world, &self.groups, cells);
        self.world.tune(body.key, &body.desc.body);
    }

    /// Changes a cell in each grid of an object.
    pub fn set_tile(&mut self, components: &[(Ustr, ComponentKey)], layer: usize, cell: IVec2, tile: Option<Tile>) {
        let cell = (layer, cell.into());
        self.edit_grids(components, |grid| {
            let old = match tile {
                Some(tile) => grid.tiles.insert(cell, tile),
                None => grid.tiles.remove(&cell),
            };
            neighbourhood(cell).filter(|_| old != tile).collect()
        });
    }

    pub fn set_layer_visible(&mut self, components: &[(Ustr, ComponentKey)], layer: usize, is_visible: bool) {
        self.edit_grids(components, |grid| {
            let has_changed = grid
                .visible_layers
                .get_mut(layer)
                .is_some_and(|flag| std::mem::replace(flag, is_visible) != is_visible);
            grid.tiles.keys().copied().filter(|cell| has_changed && cell.0 == layer).collect()
        });
    }

    /// `edit` returns the cells whose shapes it has changed.
    fn edit_grids(&mut self, components: &[(Ustr, ComponentKey)], edit: impl Fn(&mut Grid) -> Vec<Cell>) {
        for (_, component) in components {
            let Some(body) = self.bodies.get_mut(component) else { continue };
            if let Some(cells) = body.grid.as_mut().map(&edit).filter(|_| body.has_entered) {
                body.reshape_cells(&mut *self.world, &self.groups, cells);
            }
        }
    }

    /// A dynamic body comes back where its object is, and at rest.
    pub fn set_enabled(&mut self, component: ComponentKey, is_enabled: bool, objects: &Objects) {
        let Some(body) = self.bodies.get_mut(&component).filter(|body| body.is_enabled != is_enabled) else { return };
        body.is_enabled = is_enabled;
        let key = body.key;
        if body.has_entered {
            self.world.set_velocity(key, Velocity::default());
            self.follow(component, objects, true);
            self.world.set_enabled(key, is_enabled);
        }
    }

    pub(crate) fn is_moving(&self, body: BodyKey) -> bool {
        self.bodies[&self.owners[&body]].is_dynamic() && self.world.is_awake(body)
    }

    pub fn velocity(&self, body: &Body) -> Velocity {
        if body.is_dynamic() { self.world.velocity(body.key) } else { body.idle_velocity }
    }

    pub fn set_velocity(&mut self, component: ComponentKey, velocity: Velocity) {
        match self.bodies.get_mut(&component) {
            Some(body) if body.is_dynamic() => self.world.set_velocity(body.key, velocity),
            Some(body) if body.desc.body.kind != BodyType::Static => body.idle_velocity = velocity,
            _ => {}
        }
    }

    /// Gives new bodies their shapes, and puts them where their objects are.
    pub fn admit(&mut self, objects: &Objects) {
        for component in std::mem::take(&mut self.waiting) {
            self.prepare(component, objects);
            if let Some(body) = self.bodies.get(&component) {
                self.world.set_enabled(body.key, body.is_enabled);
            }
        }
    }

    /// A new body is made whole before it is admitted, if a force or a joint needs its mass and its place.
    pub fn prepare(&mut self, component: ComponentKey, objects: &Objects) {
        let Some(body) = self.bodies.get_mut(&component).filter(|body| !body.has_entered) else { return };
        (body.placement, body.scale) = locate(objects, body.object, self.desc.is_3d);
        body.has_entered = true;
        self.world.place(body.key, body.placement);
        self.reshape(component);
    }

    /// Moves a body to its object, if a script has moved that.
    fn follow(&mut self, component: ComponentKey, objects: &Objects, is_forced: bool) {
        let Some(body) = self.bodies.get_mut(&component) else { return };
        if body.desc.body.kind == BodyType::Static || (body.is_dynamic() && !self.follows_scripts && !is_forced) {
            return;
        }
        let (placement, scale) = locate(objects, body.object, self.desc.is_3d);
        if std::mem::replace(&mut body.placement, placement) != placement {
            self.world.place(body.key, placement);
        }
        if self.follows_scripts && (scale - body.scale).abs() > 1e-4 * scale.abs() {
            body.scale = scale;
            self.reshape(component);
        }
    }

    pub(super) fn follow_objects(&mut self, objects: &Objects) {
        let moving = self.bodies.iter().filter(|(_, body)| body.is_live() && body.desc.body.kind != BodyType::Static);
        for component in moving.map(|(&component, _)| component).collect::<Vec<_>>() {
            self.follow(component, objects, false);
        }
    }

    /// Puts the object of each dynamic body where the step has left the body.
    pub(super) fn move_objects(&mut self, objects: &mut Objects) {
        for body in self.bodies.values_mut().filter(|body| body.is_live() && body.is_dynamic()) {
            let Placement { mut position, mut rotation } = self.world.placement(body.key);
            if !(self.world.is_awake(body.key) && position.is_finite() && rotation.is_finite()) {
                continue;
            }
            if let Some(parent) = objects.parent(body.object).map(|parent| objects.current_world(parent)) {
                position = parent.inverse().transform_point3(position);
                rotation = Pose::of(&parent).rotation.inverse() * rotation;
            }
            objects.edit_pose(body.object, |pose| {
                pose.position = if self.desc.is_3d { position } else { position.with_z(pose.position.z) };
                pose.rotation = rotation;
            });
            body.placement = locate(objects, body.object, self.desc.is_3d).0;
        }
    }
}

impl Body {
    pub fn is_dynamic(&self) -> bool {
        self.desc.body.kind == BodyType::Dynamic
    }

    fn is_live(&self) -> bool {
        self.has_entered && self.is_enabled
    }

    fn reshape_cells(&mut self, world: &mut dyn World, groups: &[Ustr], cells: Vec<Cell>) {
        for cell in cells {
            if let Some(shape) = self.cells.remove(&cell) {
                world.remove_shape(shape);
            }
            let Some((desc, group, inner_sides)) = self.grid.as_ref().and_then(|grid| grid.shape(cell)) else {
                continue;
            };
            let filter = Filter { group: bits_of(groups, &[group]), ..self.filter };
            let shape = Shape { desc: desc.transformed(self.scale, Vec3::ONE), filter, inner_sides };
            self.cells.extend(world.add_shape(self.key, &self.desc.body, &shape).map(|key| (cell, key)));
        }
    }
}

fn bits_of(groups: &[Ustr], names: &[Ustr]) -> u16 {
    groups.iter().enumerate().filter(|(_, group)| names.contains(group)).map(|(index, _)| 1 << index).sum()
}

/// Returns where an object is in the world, and the one scale that its shapes take.
fn locate(objects: &Objects, object: ObjectKey, is_3d: bool) -> (Placement, f32) {
    let mut pose = objects.pose(object);
    for ancestor in std::iter::successors(objects.parent(object), |&parent| objects.parent(parent)) {
        pose = objects.pose(ancestor).place(&pose);
    }
    let Pose { position, rotation, scale } = if pose.matrix().is_finite() { pose } else { Pose::IDENTITY };
    match is_3d {
        true => (Placement { position, rotation }, scale.abs().min_element()),
        false => (Placement { position: position.with_z(0.0), rotation }, scale.truncate().abs().min_element()),
    }
}
