//! What a step tells scripts: as messages to each side, or as one list for a listener.

use footlight_formats::collision::{BodyType, EventFlags};
use footlight_physics::{Contact, Hit};
use footlight_stage::ComponentKey;
use glam::Vec3;
use ustr::Ustr;

use super::space::Space;
use crate::core::message::Message;
use crate::core::objects::Objects;
use crate::core::url::Url;
use crate::core::value::Value;

/// A trigger and its visitor, with the groups by which they met.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    components: [ComponentKey; 2],
    groups: [u16; 2],
}

/// One of the two collision objects of an event.
#[derive(Clone, Copy)]
pub struct Side {
    url: Url,
    group: Ustr,
    position: Vec3,
    mass: f32,
    velocity: Vec3,
    /// Whether the object's file asks for this kind of event.
    listens: bool,
}

pub enum PhysicsEvent {
    Collision([Side; 2]),
    Contact([Side; 2], Contact),
    Trigger {
        sides: [Side; 2],
        enter: bool,
    },
    /// The answer has the fields of a hit, or else only the request's id.
    Ray {
        asker: Url,
        id: u8,
        hit: Option<Value>,
    },
}

impl Space {
    /// Takes one step, and lists what happened in it.
    pub fn step(&mut self, objects: &mut Objects, dt: f32) -> Vec<PhysicsEvent> {
        self.follow_objects(objects);
        let mut touches = Vec::new();
        self.world.step(dt, &mut touches);
        self.move_objects(objects);

        let mut events = Vec::new();
        let mut overlaps: Vec<Overlap> = Vec::new();
        let mut inside = hashbrown::HashSet::new();
        for touch in touches {
            let met = Overlap { components: touch.bodies.map(|body| self.owners[&body]), groups: touch.groups };
            events.extend(self.sides(objects, met, |wanted| wanted.collision).map(PhysicsEvent::Collision));
            if let Some(sides) = self.sides(objects, met, |wanted| wanted.contact) {
                events.extend(touch.contacts.iter().map(|&contact| PhysicsEvent::Contact(sides, contact)));
            }
            let is_trigger = met.components.iter().any(|key| self.bodies[key].desc.body.kind == BodyType::Trigger);
            if is_trigger && inside.insert(met.pair()) {
                overlaps.push(met);
            }
        }

        let was_inside: hashbrown::HashSet<_> = self.overlaps.iter().map(Overlap::pair).collect();
        let entered = overlaps.iter().filter(|met| !was_inside.contains(&met.pair())).map(|&met| (met, true));
        let left = self.overlaps.iter().filter(|met| !inside.contains(&met.pair())).map(|&met| (met, false));
        for (met, enter) in entered.chain(left) {
            events.extend(
                self.sides(objects, met, |wanted| wanted.trigger).map(|sides| PhysicsEvent::Trigger { sides, enter }),
            );
        }
        self.overlaps = overlaps;

        for ray in std::mem::take(&mut self.rays) {
            let hit = self.cast_ray(ray.ends, &ray.groups).next();
            events.push(PhysicsEvent::Ray { asker: ray.asker, id: ray.id, hit });
        }
        events
    }

    /// Lists the hits as scripts get them, the nearest first.
    pub fn cast_ray(&self, [from, to]: [Vec3; 2], groups: &[Ustr]) -> impl Iterator<Item = Value> + use<'_> {
        let hits = self.world.cast_ray(from, to, self.bits(groups));
        hits.into_iter().map(move |Hit { body, group, fraction, normal }| {
            let position = from.lerp(to, fraction);
            Value::table([
                ("fraction", fraction.into()),
                ("position", if self.desc.is_3d { position } else { position.with_z(0.0) }.into()),
                ("normal", normal.into()),
                ("id", self.bodies[&self.owners[&body]].url.path.unwrap_or_default().into()),
                ("group", self.group_name(group).into()),
            ])
        })
    }

    /// Returns `None` if one side is deleted, or if neither wants the event.
    fn sides(&self, objects: &Objects, met: Overlap, wants: fn(EventFlags) -> bool) -> Option<[Side; 2]> {
        let side = |index: usize| {
            let body = self.bodies.get(&met.components[index])?;
            Some(Side {
                url: body.url,
                group: self.group_name(met.groups[index]),
                position: objects.current_world(body.object).translation.into(),
                mass: body.desc.body.mass,
                velocity: self.velocity(body).linear,
                listens: wants(body.desc.events),
            })
        };
        Some([side(0)?, side(1)?]).filter(|sides| sides.iter().any(|side| side.listens))
    }
}

impl Overlap {
    fn pair(&self) -> [ComponentKey; 2] {
        let [first, second] = self.components;
        [first.min(second), first.max(second)]
    }
}

impl Side {
    fn id(&self) -> Value {
        self.url.path.unwrap_or_default().into()
    }
}

impl PhysicsEvent {
    pub fn add_messages(self, messages: &mut Vec<Message>) {
        let (id, sides) = match self {
            Self::Collision(sides) => ("collision_response", sides),
            Self::Contact(sides, _) => ("contact_point_response", sides),
            Self::Trigger { sides, .. } => ("trigger_response", sides),
            Self::Ray { asker, id, hit } => {
                let (name, body) = ray_answer(id, hit);
                return messages.push(Message::new(Url::default(), asker, name, body));
            }
        };
        for (own, other, sign) in [(sides[0], sides[1], -1.0), (sides[1], sides[0], 1.0)] {
            let common = Value::table([
                ("other_id", other.id()),
                ("group", other.group.into()),
                ("other_group", other.group.into()),
                ("own_group", own.group.into()),
            ]);
            let body = match self {
                Self::Trigger { enter, .. } => common.with([("enter", enter.into())]),
                Self::Contact(_, contact) => common.with([
                    ("position", contact.position.into()),
                    ("normal", (contact.normal * sign + 0.0).into()),
                    ("relative_velocity", (other.velocity - own.velocity).into()),
                    ("distance", contact.depth.into()),
                    ("applied_impulse", contact.impulse.into()),
                    ("life_time", 0.into()),
                    ("mass", own.mass.into()),
                    ("other_mass", other.mass.into()),
                    ("other_position", other.position.into()),
                ]),
                _ => common.with([("other_position", other.position.into())]),
            };
            if own.listens {
                messages.push(Message::new(own.url, Url { fragment: None, ..own.url }, id, body));
            }
        }
    }

    /// Returns the event as `physics.set_event_listener` hands it over.
    pub fn into_value(self) -> Value {
        let named = |side: Side| Value::table([("id", side.id()), ("group", side.group.into())]);
        let (kind, body) = match self {
            Self::Collision(sides) => {
                let [a, b] = sides.map(|side| named(side).with([("position", side.position.into())]));
                ("collision_event", Value::table([("a", a), ("b", b)]))
            }
            Self::Contact([a, b], contact) => {
                let [a, b] = [(a, b, -1.0), (b, a, 1.0)].map(|(own, other, sign)| {
                    named(own).with([
                        ("position", contact.position.into()),
                        ("instance_position", own.position.into()),
                        ("normal", (contact.normal * sign + 0.0).into()),
                        ("relative_velocity", (other.velocity - own.velocity).into()),
                        ("mass", own.mass.into()),
                    ])
                });
                let measures = [("distance", contact.depth.into()), ("applied_impulse", contact.impulse.into())];
                ("contact_point_event", Value::table([("a", a), ("b", b)]).with(measures))
            }
            Self::Trigger { sides: [a, b], enter } => {
                ("trigger_event", Value::table([("a", named(a)), ("b", named(b)), ("enter", enter.into())]))
            }
            Self::Ray { id, hit, .. } => ray_answer(id, hit),
        };
        body.with([("type", Ustr::from(kind).into())])
    }
}

fn ray_answer(id: u8, hit: Option<Value>) -> (&'static str, Value) {
    let name = if hit.is_some() { "ray_cast_response" } else { "ray_cast_missed" };
    (name, hit.unwrap_or_default().with([("request_id", u32::from(id).into())]))
}
