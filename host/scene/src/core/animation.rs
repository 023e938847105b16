//! `go.animate`: properties that move from where they are to a goal.

use footlight_base::{Code, Diagnostic, Result, Timing};
use glam::{Vec3, Vec4};

use super::property::{Address, Property};
use super::value::Value;

/// Whatever holds the properties. Those of scripts live outside the scene.
pub trait PropertyStore {
    fn exists(&self, address: Address) -> bool;
    /// How fast time runs there.
    fn time_scale(&self, address: Address) -> f64;
    fn get(&mut self, address: Address, property: Property) -> Result<Value>;
    fn set(&mut self, address: Address, property: Property, value: &Value) -> Result<()>;
}

/// `T` is whatever its owner wants done when it ends.
pub struct Animation<T> {
    pub address: Address,
    pub property: Property,
    pub goal: Value,
    pub timing: Timing,
    pub on_end: Option<T>,
}

struct Tween<T> {
    animation: Animation<T>,
    /// Read when the delay ends.
    start: Option<Value>,
    age: f64,
    is_over: bool,
}

pub struct Animator<T>(Vec<Tween<T>>);

impl<T> Default for Animator<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Animator<T> {
    pub fn start(&mut self, mut animation: Animation<T>, properties: &mut impl PropertyStore) -> Result<()> {
        let current = properties.get(animation.address, animation.property)?;
        animation.goal = match (&current, animation.goal) {
            (Value::Vector3(_), Value::Number(all)) => Vec3::splat(all as f32).into(),
            (Value::Vector4(_), Value::Number(all)) => Vec4::splat(all as f32).into(),
            (Value::Vector3(_), Value::Vector4(goal)) => goal.truncate().into(),
            (Value::Vector4(now), Value::Vector3(goal)) => goal.extend(now.w).into(),
            (_, goal) => goal,
        };
        if between(&current, &animation.goal, 0.0).is_none() {
            let (name, is, goal) = (animation.property.name, current.type_name(), animation.goal.type_name());
            return Err(Diagnostic::new(
                Code::InvalidValue,
                format!("`{name}` is {is}, which cannot be animated to {goal}"),
            ));
        }
        self.0.push(Tween { animation, start: None, age: 0.0, is_over: false });
        Ok(())
    }

    /// Stops the animations of the properties that are meant. They do not report their end.
    pub fn cancel(&mut self, address: Address, is_meant: impl Fn(&Property) -> bool) {
        self.0.retain(|Tween { animation, .. }| animation.address != address || !is_meant(&animation.property));
    }

    /// Moves every animation on, and returns those that ended.
    pub fn advance(
        &mut self,
        dt: f64,
        properties: &mut impl PropertyStore,
        mut report: impl FnMut(Diagnostic),
    ) -> Vec<Animation<T>> {
        self.0.retain(|running| properties.exists(running.animation.address));
        self.0.iter_mut().for_each(|running| running.age += dt * properties.time_scale(running.animation.address));
        self.make_way_for_starters();
        for running in self.0.iter_mut().filter(|running| !running.is_over) {
            if let Err(error) = running.apply(properties) {
                (running.is_over, running.animation.on_end) = (true, None);
                report(error);
            }
        }
        self.0.extract_if(.., |running| running.is_over).map(|running| running.animation).collect()
    }

    /// An animation that starts ends the earlier ones of its property.
    fn make_way_for_starters(&mut self) {
        let is_due = |running: &Tween<T>| running.age >= running.animation.timing.delay;
        let mut starters = hashbrown::HashMap::<_, Vec<_>>::new();
        for (index, running) in
            self.0.iter().enumerate().filter(|(_, running)| running.start.is_none() && is_due(running))
        {
            starters.entry(running.animation.address).or_default().push((index, running.animation.property));
        }
        for (index, running) in self.0.iter_mut().enumerate().filter(|(_, running)| is_due(running)) {
            let Some(rivals) = starters.get(&running.animation.address) else { continue };
            let yields_to = |&(other, property): &(usize, Property)| {
                (other > index || running.start.is_some()) && property.overlaps(&running.animation.property)
            };
            if rivals.iter().any(yields_to) {
                (running.is_over, running.animation.on_end) = (true, None);
            }
        }
    }
}

impl<T> Tween<T> {
    fn apply(&mut self, properties: &mut impl PropertyStore) -> Result<()> {
        let Animation { address, property, ref goal, ref timing, .. } = self.animation;
        let Some((progress, is_over)) = timing.progress(self.age) else { return Ok(()) };
        let start = match &self.start {
            Some(start) => start,
            None => self.start.insert(properties.get(address, property)?),
        };
        self.is_over = is_over;
        between(start, goal, progress).map_or(Ok(()), |value| properties.set(address, property, &value))
    }
}

/// Quats too go component by component, as in Defold.
fn between(start: &Value, goal: &Value, t: f32) -> Option<Value> {
    Some(match (start, goal) {
        (Value::Number(start), Value::Number(goal)) => Value::Number(start + (goal - start) * f64::from(t)),
        (Value::Vector3(start), Value::Vector3(goal)) => Value::Vector3(start.lerp(*goal, t)),
        (Value::Vector4(start), Value::Vector4(goal)) => Value::Vector4(start.lerp(*goal, t)),
        (Value::Quat(start), Value::Quat(goal)) => Value::Quat(*start * (1.0 - t) + *goal * t),
        _ => return None,
    })
}
