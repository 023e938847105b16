//! A [`World`] on rapier, in the dimension of the parent module.

use footlight_formats::collision::{BodyDesc, BodyType, Geometry};
use glam::Vec3;

use super::engine::*;
use super::{
    FRICTION_RULE, IS_3D, MAX_METRES_IN_A_STEP, RESTITUTION_RULE, SECONDS_TO_SLEEP, SKIN, cuboid, joint, joint_impulse,
    quat, rotation, spin, spin_vec3, vec3, vector,
};
use crate::joint::JointDesc;
use crate::world::{BodyKey, Contact, Hit, JointKey, Placement, Shape, ShapeKey, Touch, Velocity, World, WorldDesc};

/// A body that moves slower than this many metres a second may fall asleep.
const SLEEPING_SPEED: f32 = 0.05;
/// A contact that closes slower than this many metres a second does not bounce.
const BOUNCING_SPEED: f32 = 1.0;
/// Damping is exact for steps of this length.
const USUAL_STEP: f32 = 1.0 / 60.0;

pub struct Simulation {
    world: PhysicsWorld,
    /// These bodies have a force that lasts one step.
    pushed: Vec<RigidBodyHandle>,
}

impl Simulation {
    pub fn new(desc: WorldDesc) -> Self {
        let mut world = PhysicsWorld::new();
        world.gravity = vector(desc.gravity);
        world.integration_parameters.length_unit = desc.metre;
        // Scripts move a kinematic body out of a wall by the depth that they hear, so it must be fresh.
        world.integration_parameters.contact_recycling = false;
        world.integration_parameters.contact_clustering = false;
        Self { world, pushed: Vec::new() }
    }

    fn body(&self, key: BodyKey) -> &RigidBody {
        &self.world.bodies[RigidBodyHandle::from(key)]
    }

    fn body_mut(&mut self, key: BodyKey) -> &mut RigidBody {
        &mut self.world.bodies[RigidBodyHandle::from(key)]
    }

    fn touch(&self, shapes: [ColliderHandle; 2], contacts: Vec<Contact>) -> Option<Touch> {
        let [first, second] = [self.world.colliders.get(shapes[0])?, self.world.colliders.get(shapes[1])?];
        let (own, other) = (first.collision_groups(), second.collision_groups());
        let is_live = first.is_enabled() && second.is_enabled() && own.test(other);
        let bodies = [first.parent()?.into(), second.parent()?.into()];
        is_live.then(|| Touch { bodies, groups: [own, other].map(|groups| groups.memberships.bits() as u16), contacts })
    }

    /// Lists the points where a pair touches. As in Box2D, a pair that nothing pushes apart has only its deepest.
    fn contacts(&self, pair: &ContactPair) -> Option<Vec<Contact>> {
        let [first, second] = [self.world.colliders.get(pair.collider1)?, self.world.colliders.get(pair.collider2)?];
        let bodies = [self.world.bodies.get(first.parent()?)?, self.world.bodies.get(second.parent()?)?];
        let is_solved = bodies.iter().any(|body| body.is_dynamic());
        if !bodies.iter().any(|body| body.is_kinematic() || (body.is_dynamic() && !body.is_sleeping())) {
            return None;
        }
        let slop = self.world.integration_parameters.allowed_linear_error();
        let reach = first.contact_skin() + second.contact_skin() + if is_solved { slop } else { 0.0 };
        let mut contacts = Vec::new();
        for manifold in
            pair.manifolds().iter().filter(|manifold| !is_solved || !manifold.data.solver_contacts.is_empty())
        {
            let touching = manifold.points.iter().filter(|point| point.dist <= reach || point.data.impulse > 0.0);
            contacts.extend(touching.map(|point| Contact {
                position: vec3(first.position() * point.local_p1 + second.position() * point.local_p2) / 2.0,
                normal: vec3(first.position().rotation * manifold.local_n1),
                depth: -point.dist,
                impulse: point.data.impulse,
            }));
        }
        if !is_solved {
            contacts.sort_by(|a, b| b.depth.total_cmp(&a.depth));
            contacts.truncate(1);
        }
        (!contacts.is_empty()).then_some(contacts)
    }
}

impl World for Simulation {
    fn gravity(&self) -> Vec3 {
        vec3(self.world.gravity)
    }

    fn set_gravity(&mut self, gravity: Vec3) {
        self.world.gravity = vector(gravity);
    }

    fn add_body(&mut self, desc: &BodyDesc, placement: Placement) -> BodyKey {
        let builder = match desc.kind {
            BodyType::Dynamic => RigidBodyBuilder::dynamic().ccd_enabled(desc.is_bullet),
            BodyType::Static => RigidBodyBuilder::fixed(),
            BodyType::Kinematic | BodyType::Trigger => RigidBodyBuilder::kinematic_velocity_based(),
        };
        let mut body = builder.pose(pose(placement)).enabled(false).build();
        body.lock_rotations(desc.locks_rotation, false);
        body.activation_mut().time_until_sleep = SECONDS_TO_SLEEP;
        body.activation_mut().normalized_linear_threshold = SLEEPING_SPEED;
        self.world.insert_body(body).into()
    }

    fn remove_body(&mut self, body: BodyKey) {
        self.world.remove_body(body.into());
    }

    fn tune(&mut self, key: BodyKey, desc: &BodyDesc) {
        if desc.kind != BodyType::Dynamic {
            return;
        }
        // rapier divides the speed by 1 + damping * dt in each step.
        let damping = |lost: f32| ((1.0 - lost).clamp(f32::MIN_POSITIVE, 1.0).powf(-USUAL_STEP) - 1.0) / USUAL_STEP;
        let PhysicsWorld { bodies, colliders, .. } = &mut self.world;
        let body = &mut bodies[RigidBodyHandle::from(key)];
        body.set_linear_damping(damping(desc.linear_damping));
        body.set_angular_damping(damping(desc.angular_damping));
        let mass = if desc.mass > 0.0 { desc.mass } else { 1.0 };
        let volume: f32 = body.colliders().iter().map(|&shape| colliders[shape].volume()).sum();
        for &shape in body.colliders() {
            colliders[shape].set_density(if volume > 0.0 { mass / volume } else { 0.0 });
        }
        body.set_additional_mass(if volume > 0.0 { 0.0 } else { mass }, false);
        body.recompute_mass_properties_from_colliders(colliders);
    }

    fn set_enabled(&mut self, key: BodyKey, is_enabled: bool) {
        let PhysicsWorld { bodies, colliders, broad_phase, integration_parameters, .. } = &mut self.world;
        let body = &mut bodies[RigidBodyHandle::from(key)];
        body.set_enabled(is_enabled);
        if is_enabled {
            body.wake_up(true);
            for &shape in body.colliders() {
                broad_phase.set_aabb(integration_parameters, shape, colliders[shape].compute_aabb());
            }
        }
    }

    fn wake(&mut self, body: BodyKey) {
        self.body_mut(body).wake_up(true);
    }

    fn is_awake(&self, body: BodyKey) -> bool {
        !self.body(body).is_sleeping()
    }

    fn add_shape(&mut self, body: BodyKey, desc: &BodyDesc, shape: &Shape) -> Option<ShapeKey> {
        let (geometry, skin) = match &shape.desc.geometry {
            Geometry::Box(reach) => (cuboid(reach.abs()), SKIN),
            Geometry::Sphere { radius } => (SharedShape::ball(radius.abs()), 0.0),
            Geometry::Capsule { radius, height } => (SharedShape::capsule_y(height.abs() / 2.0, radius.abs()), 0.0),
            Geometry::Hull(points) => (hull(points)?, SKIN),
        };
        let bounds = geometry.compute_local_aabb();
        if !(bounds.extents().is_finite() && bounds.extents().max_element() > 0.0 && shape.desc.position.is_finite()) {
            return None;
        }
        let mut collider = ColliderBuilder::new(geometry)
            .position(pose(Placement { position: shape.desc.position, rotation: shape.desc.rotation }))
            .sensor(desc.kind == BodyType::Trigger)
            .friction(desc.friction.max(0.0))
            .friction_combine_rule(FRICTION_RULE)
            .restitution(desc.restitution)
            .restitution_combine_rule(RESTITUTION_RULE)
            .contact_skin(skin * self.world.integration_parameters.length_unit)
            .collision_groups(groups(shape.filter.group, shape.filter.mask))
            .active_collision_types(ActiveCollisionTypes::all() - ActiveCollisionTypes::FIXED_FIXED)
            .user_data(shape.inner_sides.iter().rev().fold(0, |bits, &is_inner| bits << 1 | u128::from(is_inner)));
        if desc.kind == BodyType::Dynamic {
            collider = collider.active_hooks(ActiveHooks::MODIFY_SOLVER_CONTACTS);
        }
        let (index, generation) = self.world.insert_collider(collider, Some(body.into())).into_raw_parts();
        Some(ShapeKey(index, generation))
    }

    fn remove_shape(&mut self, ShapeKey(index, generation): ShapeKey) {
        self.world.remove_collider(ColliderHandle::from_raw_parts(index, generation));
    }

    fn set_filter(&mut self, body: BodyKey, group: Option<u16>, mask: u16) {
        for &shape in self.world.bodies[RigidBodyHandle::from(body)].colliders() {
            let collider = &mut self.world.colliders[shape];
            let own = collider.collision_groups().memberships.bits() as u16;
            collider.set_collision_groups(groups(group.unwrap_or(own), mask));
        }
    }

    fn placement(&self, body: BodyKey) -> Placement {
        let pose = self.body(body).position();
        Placement { position: vec3(pose.translation), rotation: quat(pose.rotation) }
    }

    fn place(&mut self, body: BodyKey, placement: Placement) {
        self.body_mut(body).set_position(pose(placement), true);
    }

    fn velocity(&self, body: BodyKey) -> Velocity {
        Velocity { linear: vec3(self.body(body).linvel()), angular: spin_vec3(self.body(body).angvel()) }
    }

    fn set_velocity(&mut self, body: BodyKey, velocity: Velocity) {
        self.body_mut(body).set_linvel(vector(velocity.linear), true);
        self.body_mut(body).set_angvel(spin(velocity.angular), true);
    }

    fn apply_force(&mut self, body: BodyKey, force: Vec3, point: Vec3) {
        self.body_mut(body).add_force_at_point(vector(force), vector(point), true);
        self.pushed.push(body.into());
    }

    fn add_joint(&mut self, [first, second]: [BodyKey; 2], desc: &JointDesc) -> Option<JointKey> {
        let (index, generation) =
            self.world.insert_impulse_joint(first.into(), second.into(), joint(desc)?).into_raw_parts();
        Some(JointKey(index, generation))
    }

    fn remove_joint(&mut self, joint: JointKey) {
        self.world.remove_impulse_joint(joint.into());
    }

    fn joint_reaction(&self, key: JointKey) -> (Vec3, f32) {
        let parameters = &self.world.integration_parameters;
        let (impulse, twist) = self.world.impulse_joints.get(key.into()).map(joint_impulse).unwrap_or_default();
        // rapier keeps what acted on the first body in the last substep.
        let rate = -(parameters.num_solver_iterations as f32) / parameters.dt;
        (impulse * rate, twist * rate)
    }

    fn step(&mut self, dt: f32, touches: &mut Vec<Touch>) {
        if dt > 0.0 {
            self.world.integration_parameters.dt = dt;
            self.world.integration_parameters.normalized_max_linear_velocity = MAX_METRES_IN_A_STEP / dt;
            let hooks = Hooks { bouncing_speed: BOUNCING_SPEED * self.world.integration_parameters.length_unit };
            self.world.step_with_events(&hooks, &());
        }
        for body in self.pushed.drain(..) {
            if let Some(body) = self.world.bodies.get_mut(body) {
                body.reset_forces(false);
                body.reset_torques(false);
            }
        }
        let solid = self.world.contact_pairs();
        touches.extend(solid.filter_map(|pair| self.touch([pair.collider1, pair.collider2], self.contacts(pair)?)));
        let triggered = self.world.narrow_phase.intersection_pairs().filter(|&(.., is_inside)| is_inside);
        touches.extend(triggered.filter_map(|(first, second, _)| self.touch([first, second], Vec::new())));
    }

    fn cast_ray(&self, from: Vec3, to: Vec3, mask: u16) -> Vec<Hit> {
        let ray = Ray::new(vector(from), vector(to - from));
        if ray.dir == Vector::ZERO || !ray.dir.is_finite() {
            return Vec::new();
        }
        let hit = |(_, collider, crossing): (ColliderHandle, &Collider, RayIntersection)| {
            let InteractionGroups { memberships, filter, .. } = collider.collision_groups();
            let (body, group) = (collider.parent()?.into(), memberships.bits() as u16);
            let is_hit = group & mask != 0
                && (IS_3D || !filter.is_empty())
                && self.body(body).is_enabled()
                && crossing.time_of_impact > 0.0;
            is_hit.then(|| Hit { body, group, fraction: crossing.time_of_impact, normal: vec3(crossing.normal) })
        };
        let crossings = self.world.intersect_ray(ray, 1.0, true, QueryFilter::default().exclude_sensors());
        let mut hits: Vec<_> = crossings.filter_map(hit).collect();
        hits.sort_by(|a, b| a.fraction.total_cmp(&b.fraction));
        hits
    }

    fn outline(&self, line: &mut dyn FnMut(BodyKey, Vec3, Vec3)) {
        let mut pipeline = DebugRenderPipeline::new(DebugRenderStyle::default(), DebugRenderMode::COLLIDER_SHAPES);
        self.world.debug_render(&mut pipeline, &mut Outliner(line));
    }
}

/// The hooks run for the contacts of dynamic bodies.
struct Hooks {
    bouncing_speed: f32,
}

impl PhysicsHooks for Hooks {
    fn modify_solver_contacts(&self, context: &mut ContactModificationContext) {
        let [first, second] = [context.collider1, context.collider2].map(|shape| &context.colliders[shape]);
        let [own, other] = [context.rigid_body1, context.rigid_body2]
            .map(|body| body.map_or(Vector::ZERO, |body| context.bodies[body].linvel()));
        let Some(contacts) = context.rigid_mut() else { return };
        if leaves_by_inner_side(first, contacts.manifold.local_n1)
            || leaves_by_inner_side(second, contacts.manifold.local_n2)
        {
            contacts.solver_contacts.clear();
        }
        if (own - other).dot(*contacts.normal) < self.bouncing_speed {
            *contacts.restitution = 0.0;
        }
    }
}

fn leaves_by_inner_side(collider: &Collider, normal: Vector) -> bool {
    // A slope's own face leans toward a side too, and only that side's corners and face may be passed over.
    let is_own_face = || {
        let centre = collider.shape().compute_local_aabb().center();
        let corner = collider.shape().as_support_map().map(|shape| shape.local_support_point(normal));
        let box_corner = centre + collider.shape().compute_local_aabb().half_extents() * normal.signum();
        corner.is_some_and(|corner| (box_corner - corner).dot(normal) > 1e-3)
    };
    let leanings = [-normal.x, normal.x, -normal.y, normal.y];
    (0..4).any(|side| collider.user_data >> side & 1 == 1 && leanings[side] > 0.1) && !is_own_face()
}

struct Outliner<'a>(&'a mut dyn FnMut(BodyKey, Vec3, Vec3));

impl DebugRenderBackend for Outliner<'_> {
    fn draw_line(&mut self, object: DebugRenderObject, from: Vector, to: Vector, _color: DebugColor) {
        if let DebugRenderObject::Collider(_, collider) = object
            && let Some(body) = collider.parent().filter(|_| collider.is_enabled())
        {
            self.0(body.into(), vec3(from), vec3(to));
        }
    }
}

fn pose(placement: Placement) -> Pose {
    let turn = glam::Vec4::from(placement.rotation).try_normalize().map_or(glam::Quat::IDENTITY, glam::Quat::from_vec4);
    Pose::from_parts(vector(placement.position), rotation(turn))
}

fn groups(group: u16, mask: u16) -> InteractionGroups {
    InteractionGroups::new(
        Group::from_bits_retain(group.into()),
        Group::from_bits_retain(mask.into()),
        InteractionTestMode::And,
    )
}

/// parry panics on points that span no area, so those are kept from it.
fn hull(points: &[Vec3]) -> Option<SharedShape> {
    let points: Vec<_> = points.iter().map(|&point| vector(point)).collect();
    let offsets = || points.iter().map(|&point| vec3(point - points[0]));
    let farthest = offsets().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?;
    let has_area = offsets().all(Vec3::is_finite) && offsets().any(|offset| offset.cross(farthest).length() > 1e-6);
    has_area.then(|| SharedShape::convex_hull(&points))?
}

impl From<BodyKey> for RigidBodyHandle {
    fn from(BodyKey(index, generation): BodyKey) -> Self {
        Self::from_raw_parts(index, generation)
    }
}

impl From<RigidBodyHandle> for BodyKey {
    fn from(handle: RigidBodyHandle) -> Self {
        let (index, generation) = handle.into_raw_parts();
        Self(index, generation)
    }
}

impl From<JointKey> for ImpulseJointHandle {
    fn from(JointKey(index, generation): JointKey) -> Self {
        Self::from_raw_parts(index, generation)
    }
}
