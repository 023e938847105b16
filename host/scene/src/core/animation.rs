//! `go.animate`: properties that move from where they are to a goal.

use footlight_base::{Code, Diagnostic, Result, Timing};
use glam::{Vec3, Vec4};

use super::property::{Address, Property};
use super::value::Value;

/// Whatever holds the properties. Those of scripts live outside the scene.
pub trait PropertyStore {
    fn exists(&self, address: Address) -> bool;
    /// Returns how fast time runs at an address.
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
    /// The start is read when the delay ends.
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
            let name = animation.property.name;
            let is = current.type_name();
            let goal = animation.goal.type_name();
            return Err(Diagnostic::new(
                Code::InvalidValue,
                format!("`{name}` is {is}, which cannot be animated to {goal}"),
            ));
        }
        self.0.push(Tween { animation, start: None, age: 0.0, is_over: false });
        Ok(())
    }

    /// Stops the animations of the properties that are meant. They do not report their end.
    pub fn cancel(&mut self, address: Address, is_selected: impl Fn(&Property) -> bool) {
        self.0.retain(|Tween { animation, .. }| animation.address != address || !is_selected(&animation.property));
    }

    /// Moves every animation on, and returns those that ended.
    pub fn advance(
        &mut self,
        dt: f64,
        properties: &mut impl PropertyStore,
        mut report: impl FnMut(Diagnostic),
    ) -> Vec<Animation<T>> {
        self.0.retain(|tween| properties.exists(tween.animation.address));
        for tween in &mut self.0 {
            tween.age += dt * properties.time_scale(tween.animation.address);
        }
        self.cancel_superseded();
        for tween in self.0.iter_mut().filter(|tween| !tween.is_over) {
            if let Err(error) = tween.apply(properties) {
                tween.is_over = true;
                tween.animation.on_end = None;
                report(error);
            }
        }
        self.0.extract_if(.., |tween| tween.is_over).map(|tween| tween.animation).collect()
    }

    /// An animation that starts ends the earlier ones of its property.
    fn cancel_superseded(&mut self) {
        let is_due = |tween: &Tween<T>| tween.age >= tween.animation.timing.delay;
        let mut starting = hashbrown::HashMap::<_, Vec<_>>::new();
        for (index, tween) in self.0.iter().enumerate().filter(|(_, tween)| tween.start.is_none() && is_due(tween)) {
            starting.entry(tween.animation.address).or_default().push((index, tween.animation.property));
        }
        for (index, tween) in self.0.iter_mut().enumerate().filter(|(_, tween)| is_due(tween)) {
            let Some(others) = starting.get(&tween.animation.address) else { continue };
            let is_superseded_by = |&(other, property): &(usize, Property)| {
                (other > index || tween.start.is_some()) && property.overlaps(&tween.animation.property)
            };
            if others.iter().any(is_superseded_by) {
                tween.is_over = true;
                tween.animation.on_end = None;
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
