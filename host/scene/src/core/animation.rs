//! `go.animate` and `gui.animate`: properties that move from where they are to a goal.

use footlight_base::{Code, Diagnostic, Playhead, Result, Timing};
use glam::{Quat, Vec3, Vec4};
use hashbrown::HashMap;
use smallvec::SmallVec;
use ustr::Ustr;

use super::event::NodeKey;
use super::property::{Address, Key, Property};
use super::value::Value;

/// Whatever holds the properties. Those of scripts live outside the scene.
pub trait PropertyStore {
    /// Returns the world in which a property's animations run now, or why they do not.
    fn pace_of(&self, address: Address, property: Property) -> Pace;
    fn get(&mut self, address: Address, property: Property) -> Result<Value>;
    fn set(&mut self, address: Address, property: Property, value: &Value) -> Result<()>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// The animations run with the world of this socket.
    With(Ustr),
    /// The node or its GUI is disabled.
    Paused,
    Deleted,
}

/// The two parts of a frame in which animations move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnimationPhase {
    Objects,
    Nodes,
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
    playhead: Playhead,
    /// These components of a vector have been cancelled or taken over, and the others go on.
    released: [bool; 4],
    /// Whether it moves in the step that is running.
    is_moving: bool,
    is_over: bool,
}

pub struct Animator<T> {
    /// Each phase has its own list.
    phases: [Tweens<T>; 2],
}

/// What an animation moves: an address, or one node of the GUI there.
type Subject = (Address, Option<NodeKey>);

fn subject(address: Address, key: Option<Key>) -> Subject {
    (address, if let Some(Key::Node(node)) = key { Some(node) } else { None })
}

struct Tweens<T> {
    list: Vec<Tween<T>>,
    /// These are indices into the list. They cover its first `indexed` tweens, and catch up only when one is looked for.
    by_subject: HashMap<Subject, SmallVec<[u32; 4]>>,
    indexed: usize,
}

impl<T> Default for Tweens<T> {
    fn default() -> Self {
        Self { list: Vec::new(), by_subject: HashMap::new(), indexed: 0 }
    }
}

impl<T> Tweens<T> {
    /// Visits each of a subject's tweens that has not been stopped.
    fn visit(&mut self, of: Subject, mut visit: impl FnMut(&mut Tween<T>)) {
        for (index, Tween { animation, .. }) in self.list.iter().enumerate().skip(self.indexed) {
            self.by_subject.entry(subject(animation.address, animation.property.key)).or_default().push(index as u32);
        }
        self.indexed = self.list.len();
        let Some(indices) = self.by_subject.get_mut(&of) else { return };
        indices.retain(|index| !self.list[*index as usize].is_over);
        for &index in indices.iter() {
            visit(&mut self.list[index as usize]);
        }
    }

    fn take_ended(&mut self, phase: AnimationPhase) -> Vec<Animation<T>> {
        let ended: Vec<_> = match phase {
            AnimationPhase::Nodes => {
                self.list.extract_if(.., |tween| tween.is_over).map(|tween| tween.animation).collect()
            }
            AnimationPhase::Objects => swap_out_ended(&mut self.list),
        };
        if !ended.is_empty() {
            self.by_subject.clear();
            self.indexed = 0;
        }
        ended
    }
}

impl<T> Default for Animator<T> {
    fn default() -> Self {
        Self { phases: Default::default() }
    }
}

impl<T> Animator<T> {
    pub fn start(&mut self, mut animation: Animation<T>, properties: &mut impl PropertyStore) -> Result<()> {
        let current = properties.get(animation.address, animation.property)?;
        let phase = AnimationPhase::of(animation.property.key);
        animation.goal = match (&current, animation.goal) {
            (Value::Vector3(_), Value::Number(all)) => Vec3::splat(all as f32).into(),
            (Value::Vector4(_), Value::Number(all)) => Vec4::splat(all as f32).into(),
            (Value::Vector3(_), Value::Vector4(goal)) => goal.truncate().into(),
            (Value::Vector4(now), Value::Vector3(goal)) => goal.extend(now.w).into(),
            (_, goal) if phase == AnimationPhase::Objects => goal,
            (_, goal) => node_goal(&current, goal, animation.property),
        };
        if between(&current, &animation.goal, 0.0).is_none() {
            let problem = format!(
                "`{}` is {}, which cannot be animated to {}",
                animation.property.name,
                current.type_name(),
                animation.goal.type_name()
            );
            return Err(Diagnostic::new(Code::InvalidValue, problem));
        }
        // A node's animation replaces the last at once, and an object's only when its delay ends.
        if phase == AnimationPhase::Nodes {
            self.cancel(animation.address, animation.property);
        }
        let playhead = Playhead { delay: animation.timing.delay as f32, ..Playhead::default() };
        self.phases[phase as usize].list.push(Tween {
            animation,
            start: None,
            playhead,
            released: [false; 4],
            is_moving: false,
            is_over: false,
        });
        Ok(())
    }

    /// Stops the animations of a property. They do not report their end.
    pub fn cancel(&mut self, address: Address, property: Property) {
        let tweens = &mut self.phases[AnimationPhase::of(property.key) as usize];
        tweens.visit(subject(address, property.key), |tween| tween.give_up(property));
    }

    /// Stops every animation of an address, or of the node there that `key` names.
    pub fn cancel_all(&mut self, address: Address, key: Option<Key>) {
        self.phases[AnimationPhase::of(key) as usize].visit(subject(address, key), Tween::stop);
    }

    /// Moves the animations of one world and one phase on, and returns those that ended.
    pub fn advance(
        &mut self,
        socket: Ustr,
        phase: AnimationPhase,
        dt: f32,
        properties: &mut impl PropertyStore,
        mut report: impl FnMut(Diagnostic),
    ) -> Vec<Animation<T>> {
        let tweens = &mut self.phases[phase as usize].list;
        for tween in tweens.iter_mut() {
            let pace = properties.pace_of(tween.animation.address, tween.animation.property);
            if pace == Pace::Deleted {
                tween.stop();
            }
            tween.is_moving = pace == Pace::With(socket) && !tween.is_over;
        }
        if phase == AnimationPhase::Objects {
            cancel_superseded(tweens, dt);
        }
        for tween in tweens.iter_mut().filter(|tween| tween.is_moving && !tween.is_over) {
            if let Err(error) = tween.step(dt, properties) {
                tween.stop();
                report(error);
            }
        }
        self.phases[phase as usize].take_ended(phase)
    }
}

/// An animation that starts takes its property from the earlier ones.
fn cancel_superseded<T>(tweens: &mut [Tween<T>], dt: f32) {
    let is_due = |tween: &Tween<T>| tween.is_moving && tween.playhead.delay <= dt;
    // Of those that start on one property, the last does all that the others would.
    let mut starting = HashMap::<_, HashMap<_, _>>::new();
    for (index, tween) in tweens.iter().enumerate().filter(|(_, tween)| tween.start.is_none() && is_due(tween)) {
        starting.entry(tween.animation.address).or_default().insert(tween.animation.property, index);
    }
    for (index, tween) in tweens.iter_mut().enumerate().filter(|(_, tween)| is_due(tween)) {
        for (&property, &other) in starting.get(&tween.animation.address).into_iter().flatten() {
            if other > index || tween.start.is_some() {
                tween.give_up(property);
            }
        }
    }
}

/// Defold fills each gap with its last animation, and that decides the order of the callbacks.
fn swap_out_ended<T>(tweens: &mut Vec<Tween<T>>) -> Vec<Animation<T>> {
    let (mut ended, mut index) = (Vec::new(), 0);
    while let Some(tween) = tweens.get(index) {
        if tween.is_over {
            ended.push(tweens.swap_remove(index).animation);
        } else {
            index += 1;
        }
    }
    ended
}

impl AnimationPhase {
    fn of(key: Option<Key>) -> Self {
        if matches!(key, Some(Key::Node(_))) { Self::Nodes } else { Self::Objects }
    }
}

impl<T> Tween<T> {
    fn stop(&mut self) {
        self.is_over = true;
        self.animation.on_end = None;
    }

    /// Leaves a property alone from now on. A vector's animation goes on without one of its components.
    fn give_up(&mut self, property: Property) {
        match (self.animation.property.component, property.component) {
            _ if !self.animation.property.overlaps(&property) => {}
            (None, Some(component)) => self.released[component] = true,
            _ => self.stop(),
        }
    }

    fn step(&mut self, dt: f32, properties: &mut impl PropertyStore) -> Result<()> {
        let Animation { address, property, ref goal, ref timing, .. } = self.animation;
        let step = match AnimationPhase::of(property.key) {
            AnimationPhase::Objects => Playhead::step_object,
            AnimationPhase::Nodes => Playhead::step_gui,
        };
        let Some((position, is_over)) = step(&mut self.playhead, timing.playback, timing.duration as f32, dt) else {
            return Ok(());
        };
        let start = match &self.start {
            Some(start) => start,
            None => self.start.insert(properties.get(address, property)?),
        };
        self.is_over = is_over;
        let Some(mut value) = between(start, goal, timing.easing.tabulated(position)) else { return Ok(()) };
        if self.released == [false; 4] {
            return properties.set(address, property, &value);
        }
        for (component, &mut number) in value.components_mut().iter_mut().enumerate() {
            if !self.released[component] {
                properties.set(address, Property { component: Some(component), ..property }, &number.into())?;
            }
        }
        Ok(())
    }
}

/// A node keeps each property as four numbers, so it takes a goal of any shape.
fn node_goal(current: &Value, mut goal: Value, property: Property) -> Value {
    let numbers = match (goal.clone(), goal.components_mut()) {
        (Value::Number(all), _) => Vec4::splat(all as f32),
        (_, &mut [x, y, z]) => Vec4::new(x, y, z, 1.0),
        (_, &mut [x, y, z, w]) => Vec4::new(x, y, z, w),
        (other, _) => return other,
    };
    match current {
        Value::Number(_) => numbers[property.component.unwrap_or(0)].into(),
        Value::Quat(_) => Quat::from_vec4(numbers).into(),
        _ => numbers.into(),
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
