//! Joints by their ids, with their properties as scripts know them.

use footlight_base::{Code, Diagnostic, Result, one_of};
use footlight_physics::{JointDesc, JointKey, JointKind, Motor, Spring};
use footlight_stage::ComponentKey;
use glam::Vec3;
use hashbrown::HashMap;
use hashlink::LinkedHashSet;
use ustr::Ustr;

use super::space::Space;
use crate::core::objects::Objects;
use crate::core::value::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum JointType {
    Spring,
    Fixed,
    Hinge,
    Slider,
    Weld,
    Wheel,
}

/// A joint is known by its first collision object, and by the id that it has there.
type JointName = (ComponentKey, Ustr);

#[derive(Default)]
pub(super) struct Joints {
    by_name: HashMap<JointName, Joint>,
    /// Each joint is listed at both its ends.
    by_end: HashMap<ComponentKey, LinkedHashSet<JointName>>,
}

impl Joints {
    fn insert(&mut self, name: JointName, joint: Joint) {
        for end in joint.components {
            self.by_end.entry(end).or_default().insert(name);
        }
        self.by_name.insert(name, joint);
    }

    fn remove(&mut self, name: JointName) {
        let Some(joint) = self.by_name.remove(&name) else { return };
        for end in &joint.components {
            if let Some(names) = self.by_end.get_mut(end) {
                names.remove(&name);
            }
        }
    }

    pub fn remove_all_at(&mut self, end: ComponentKey) {
        for name in self.by_end.remove(&end).into_iter().flatten() {
            self.remove(name);
        }
    }

    fn get(&self, name @ (component, id): JointName) -> Result<&Joint> {
        self.by_name.get(&name).ok_or_else(|| {
            let own = self.by_end.get(&component).into_iter().flatten().filter(|(owner, _)| *owner == component);
            let known = one_of(own.map(|(_, id)| id));
            Diagnostic::new(
                Code::UnknownName,
                format!("the collision object has no joint \"{id}\"; it could be {known}"),
            )
        })
    }
}

#[derive(Clone)]
struct Joint {
    components: [ComponentKey; 2],
    kind: JointType,
    anchors: [Vec3; 2],
    properties: Vec<(&'static str, Value)>,
    key: Option<JointKey>,
}

impl JointType {
    /// Lists the properties that a script can set, with their defaults.
    fn defaults(self) -> Vec<(&'static str, Value)> {
        let names = match self {
            Self::Spring => "length frequency damping",
            Self::Fixed => "max_length",
            Self::Hinge => {
                "reference_angle lower_angle upper_angle max_motor_torque motor_speed enable_limit enable_motor"
            }
            Self::Slider => {
                "local_axis_a reference_angle enable_limit lower_translation upper_translation enable_motor max_motor_force motor_speed"
            }
            Self::Weld => "reference_angle frequency damping",
            Self::Wheel => "local_axis_a max_motor_torque motor_speed enable_motor frequency damping",
        };
        let default = |name: &str| match name {
            "length" => 1.into(),
            "local_axis_a" => Vec3::X.into(),
            "enable_limit" | "enable_motor" | "collide_connected" => false.into(),
            _ => 0.into(),
        };
        names.split(' ').chain(["collide_connected"]).map(|name| (name, default(name))).collect()
    }
}

impl Joint {
    fn update(&mut self, given: &Value) -> Result<()> {
        for (name, value) in &mut self.properties {
            match given.field(name) {
                Value::Nil => {}
                Value::Number(number) if !number.is_finite() => {}
                new if new.type_name() == value.type_name() => *value = new.clone(),
                new => return Err(new.mismatch(name, value.type_name()).into()),
            }
        }
        Ok(())
    }

    /// Defold hands a motor's force and a slider's speed to its engine in metres.
    fn desc(&self, metre: f32) -> JointDesc {
        let get =
            |name: &str| self.properties.iter().find(|(own, _)| *own == name).map_or(&Value::Nil, |(_, value)| value);
        let number = |name| get(name).number(name).unwrap_or_default();
        let is_on = |name| *get(name) == Value::Boolean(true);
        let limits = |low, high| is_on("enable_limit").then(|| [number(low), number(high).max(number(low))]);
        let motor = |max_force| is_on("enable_motor").then(|| Motor { speed: number("motor_speed"), max_force });
        let turning = motor(number("max_motor_torque") * metre);
        let spring = Some(Spring { hertz: number("frequency"), damping_ratio: number("damping") })
            .filter(|spring| spring.hertz > 0.0);
        let axis = get("local_axis_a").vector3("").unwrap_or(Vec3::X);
        let kind = match self.kind {
            JointType::Spring => JointKind::Distance { length: number("length"), spring },
            JointType::Fixed => JointKind::Rope { max_length: number("max_length") },
            JointType::Hinge => JointKind::Hinge { limits: limits("lower_angle", "upper_angle"), motor: turning },
            JointType::Slider => JointKind::Slider {
                axis,
                limits: limits("lower_translation", "upper_translation"),
                motor: motor(number("max_motor_force")).map(|motor| Motor { speed: motor.speed * metre, ..motor }),
            },
            JointType::Weld => JointKind::Weld { spring },
            JointType::Wheel => JointKind::Wheel { axis, spring, motor: turning },
        };
        JointDesc {
            kind,
            anchors: self.anchors,
            reference_angle: number("reference_angle"),
            bodies_collide: is_on("collide_connected"),
        }
    }
}

impl Space {
    /// Each end is a collision object and an anchor on it.
    pub fn create_joint(
        &mut self,
        kind: JointType,
        id: Ustr,
        ends: [(ComponentKey, Vec3); 2],
        properties: &Value,
        objects: &Objects,
    ) -> Result<()> {
        let components = ends.map(|end| end.0);
        if self.joints.by_name.contains_key(&(components[0], id)) {
            return Err(Diagnostic::new(
                Code::DuplicateName,
                format!("the collision object has a joint \"{id}\" already"),
            ));
        }
        if components[0] == components[1] {
            return Err(Diagnostic::new(Code::InvalidArgument, "a joint needs two collision objects"));
        }
        let mut joint =
            Joint { components, kind, anchors: ends.map(|end| end.1), properties: kind.defaults(), key: None };
        joint.update(properties)?;
        for component in components {
            self.prepare(component, objects);
        }
        self.join((components[0], id), joint);
        Ok(())
    }

    pub fn destroy_joint(&mut self, component: ComponentKey, id: Ustr) -> Result<()> {
        if let Some(key) = self.joints.get((component, id))?.key {
            self.world.remove_joint(key);
        }
        self.joints.remove((component, id));
        Ok(())
    }

    pub fn set_joint_properties(&mut self, component: ComponentKey, id: Ustr, properties: &Value) -> Result<()> {
        let old = self.joints.get((component, id))?;
        let mut new = old.clone();
        new.update(properties)?;
        if new.properties != old.properties {
            self.join((component, id), new);
        }
        Ok(())
    }

    /// Returns what a script can set, and how far and how fast the joint has moved.
    pub fn joint_properties(&self, component: ComponentKey, id: Ustr) -> Result<Value> {
        let joint = self.joints.get((component, id))?;
        let [a, b] = joint.components.map(|key| self.world.placement(self.bodies[&key].key));
        let [speed_a, speed_b] = joint.components.map(|key| self.velocity(&self.bodies[&key]));
        let spin = ("joint_speed", (speed_b.angular - speed_a.angular).z.into());
        let apart = (b.position + b.rotation * joint.anchors[1]) - (a.position + a.rotation * joint.anchors[0]);
        let along = |axis: Vec3, vector: Vec3| Value::from(vector.dot(a.rotation * axis.normalize_or_zero()));
        let settable = Value::Nil.with(joint.properties.iter().cloned());
        let desc = joint.desc(self.desc.metre);
        Ok(match desc.kind {
            JointKind::Hinge { .. } => {
                let angle = (a.rotation.inverse() * b.rotation * Vec3::X).truncate().to_angle() - desc.reference_angle;
                settable.with([("joint_angle", angle.into()), spin])
            }
            JointKind::Slider { axis, .. } => settable.with([
                ("joint_translation", along(axis, apart)),
                ("joint_speed", along(axis, speed_b.linear - speed_a.linear)),
            ]),
            JointKind::Wheel { axis, .. } => settable.with([("joint_translation", along(axis, apart)), spin]),
            _ => settable,
        })
    }

    pub fn joint_reaction(&self, component: ComponentKey, id: Ustr) -> Result<(Vec3, f32)> {
        let key = self.joints.get((component, id))?.key;
        let (force, torque) = key.map(|key| self.world.joint_reaction(key)).unwrap_or_default();
        Ok((force, torque / self.desc.metre))
    }

    /// Puts a joint in the world, in place of what it was there.
    fn join(&mut self, name: JointName, mut joint: Joint) {
        if let Some(key) = joint.key {
            self.world.remove_joint(key);
        }
        joint.key =
            self.world.add_joint(joint.components.map(|key| self.bodies[&key].key), &joint.desc(self.desc.metre));
        self.joints.insert(name, joint);
    }
}
