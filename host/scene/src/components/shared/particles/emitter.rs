//! One emitter as it plays: the births, lives and deaths of its particles.

use std::f32::consts::TAU;

use fastrand::Rng;
use footlight_formats::collection::Pose;
use footlight_formats::particles::{Curve, EmitterDesc, EmitterShape, Orientation};
use glam::{Quat, Vec2, Vec3, Vec4};

use super::{Template, forces};
use crate::core::EmitterState;

#[derive(Clone, Debug)]
pub(super) struct Particle {
    pub position: Vec3,
    pub velocity: Vec3,
    pub rotation: Quat,
    pub age: f32,
    pub life: f32,
    /// These values are from the particle's birth, and its curves scale them.
    pub size: f32,
    pub color: Vec4,
    pub stretch: Vec2,
    /// The spin is in radians a second.
    pub spin: f32,
    /// The bias, from -1 to 1, is where the particle lies in the spread of every modifier.
    pub bias: f32,
}

pub(crate) struct Emitter {
    pub template: Template,
    /// The emitter belongs to this playing of its effect.
    pub play: u32,
    pub state: EmitterState,
    pub(super) particles: Vec<Particle>,
    /// The emitter's effect is here.
    pub(super) place: Pose,
    /// The last step took this many seconds.
    pub(super) last_dt: f32,
    random: Rng,
    /// The time counts through the delay, and then again through the duration.
    time: f32,
    delay: f32,
    duration: f32,
    rate_bias: f32,
    /// The fraction of a particle that is due.
    spawn_remainder: f32,
}

impl Emitter {
    pub(super) fn new(template: Template, play: u32, mut random: Rng) -> Self {
        let mut spread = |[middle, reach]: [f32; 2]| (middle + reach * (2.0 * random.f32() - 1.0)).max(0.0);
        let delay = spread(template.desc.delay);
        let duration = spread(template.desc.duration);
        let rate_bias = spread([1.0; 2]) - 1.0;
        let state = EmitterState::Sleeping;
        let place = Pose::IDENTITY;
        Self {
            template,
            play,
            state,
            particles: Vec::new(),
            place,
            random,
            time: 0.0,
            delay,
            duration,
            rate_bias,
            spawn_remainder: 0.0,
            last_dt: 0.0,
        }
    }

    pub fn stop(&mut self, clear: bool) {
        self.state = EmitterState::Fading;
        self.particles.retain(|_| !clear);
    }

    /// Runs it for `dt` seconds, with its effect at `place`. `changed` hears of each new state.
    pub fn advance(&mut self, place: Pose, dt: f32, mut changed: impl FnMut(EmitterState)) {
        const STEP: f32 = 1.0 / 60.0;
        if self.state == EmitterState::Sleeping {
            self.state = EmitterState::Waiting;
            self.place = place;
            changed(self.state);
            let head_start = self.template.desc.head_start.min(60.0);
            for _ in 0..(head_start / STEP) as u32 {
                self.step(place, STEP, &mut changed);
            }
        }
        self.step(place, dt, &mut changed);
    }

    pub fn has_ended(&self) -> bool {
        self.state == EmitterState::Fading && self.particles.is_empty()
    }

    fn step(&mut self, place: Pose, dt: f32, changed: &mut impl FnMut(EmitterState)) {
        let desc = self.template.desc.clone();
        self.last_dt = dt;
        let velocity = (place.position - std::mem::replace(&mut self.place, place).position) / dt.max(f32::EPSILON);
        self.particles.retain_mut(|particle| {
            particle.age += dt;
            particle.age <= particle.life
        });
        if self.state == EmitterState::Waiting && self.time >= self.delay {
            self.time -= self.delay;
            self.state = EmitterState::Spawning;
            changed(self.state);
        }
        self.time += dt;
        if self.state == EmitterState::Spawning {
            self.spawn(&desc, velocity * desc.inherit_velocity, dt);
            match (self.time >= self.duration, desc.loops) {
                (true, true) => self.time = (self.time - self.duration).min(self.duration),
                (true, false) => {
                    self.state = EmitterState::Fading;
                    changed(self.state);
                }
                (false, _) => {}
            }
        }
        let frame = self.frame(&desc);
        let progress = self.progress();
        for modifier in &desc.modifiers {
            forces::apply(modifier, &frame, progress, dt, &mut self.particles);
        }
        for particle in &mut self.particles {
            particle.position += particle.velocity * dt;
            if desc.orientation == Orientation::AngularVelocity {
                particle.rotation *= Quat::from_rotation_z(particle.spin * desc.life.spin.at(particle.progress()) * dt);
            }
        }
    }

    fn progress(&self) -> f32 {
        if self.duration > 0.0 { (self.time / self.duration).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// Returns the transform from the emitter to the space that its particles live in. Like Defold, it takes one scale
    /// for all axes.
    fn frame(&self, desc: &EmitterDesc) -> Pose {
        let own = Pose { position: desc.position, rotation: desc.rotation, scale: Vec3::ONE };
        if desc.in_world { self.uniform_place().place(&own) } else { own }
    }

    pub(super) fn uniform_place(&self) -> Pose {
        Pose { scale: Vec3::splat(self.place.scale.truncate().abs().min_element()), ..self.place }
    }

    fn spawn(&mut self, desc: &EmitterDesc, inherited_velocity: Vec3, dt: f32) {
        let birth = &desc.birth;
        let frame = self.frame(desc);
        let progress = self.progress();
        self.spawn_remainder += (birth.rate.at(progress) + self.rate_bias * birth.rate.spread).max(0.0) * dt;
        let count = (self.spawn_remainder as usize).min(desc.max_particles - self.particles.len());
        self.spawn_remainder = self.spawn_remainder.fract();
        for _ in 0..count {
            let mut pick = |curve: &Curve| curve.at(progress) + curve.spread * (2.0 * self.random.f32() - 1.0);
            let life = pick(&birth.life);
            let speed = pick(&birth.speed);
            let extent = birth.extent.each_ref().map(&mut pick);
            let size = pick(&birth.traits.size);
            let turn = pick(&birth.traits.rotation);
            let spin = pick(&birth.traits.spin);
            let color = birth.traits.color.each_ref().map(&mut pick).into();
            let stretch = birth.traits.stretch.each_ref().map(&mut pick).into();
            let (position, direction) = point_in(desc.shape, extent.into(), &mut self.random);
            let facing = match desc.orientation {
                Orientation::InitialDirection => frame.rotation * heading(direction),
                Orientation::MovementDirection => Quat::IDENTITY,
                Orientation::Default | Orientation::AngularVelocity => frame.rotation,
            };
            self.particles.push(Particle {
                position: frame.matrix().transform_point3(position),
                velocity: frame.rotation * direction * speed * frame.scale + inherited_velocity,
                rotation: facing * Quat::from_rotation_z(turn.to_radians()),
                age: dt,
                life,
                size: if self.template.is_auto_sized() { 1.0 } else { size } * frame.scale.x,
                color,
                stretch,
                spin: spin.to_radians(),
                bias: 2.0 * self.random.f32() - 1.0,
            });
        }
    }
}

impl Particle {
    pub fn progress(&self) -> f32 {
        if self.life > 0.0 { self.age / self.life } else { 0.0 }
    }
}

/// Turns up into `direction`. Straight down is a half turn in the plane of the screen.
pub(super) fn heading(direction: Vec3) -> Quat {
    match direction.try_normalize() {
        Some(unit) if unit.y < -0.9999 => Quat::from_rotation_z(TAU / 2.0),
        unit => Quat::from_rotation_arc(Vec3::Y, unit.unwrap_or(Vec3::Y)),
    }
}

/// A random point in a shape of this size, and the way in which a particle leaves it. A cone's tip is the origin.
fn point_in(shape: EmitterShape, extent: Vec3, random: &mut Rng) -> (Vec3, Vec3) {
    let [a, b, c] = [(); 3].map(|()| random.f32());
    let around = Vec2::from_angle(b * TAU);
    match shape {
        EmitterShape::Circle => (around.extend(0.0) * a.sqrt() * extent.x / 2.0, around.extend(0.0)),
        EmitterShape::Sphere => {
            let z = 2.0 * c - 1.0;
            let direction = (around * (1.0 - z * z).sqrt()).extend(z);
            (direction * a.sqrt() * extent.x / 2.0, direction)
        }
        EmitterShape::Box => ((Vec3::new(a, b, c) - 0.5) * extent, Vec3::Y),
        EmitterShape::FlatCone => {
            let at_mouth = Vec3::new((b - 0.5) * extent.x, extent.y, 0.0);
            (at_mouth * a.sqrt(), at_mouth.normalize_or(Vec3::Y))
        }
        EmitterShape::Cone => {
            let across = around * c.sqrt() * extent.x / 2.0;
            let at_mouth = Vec3::new(across.x, extent.y, across.y);
            (at_mouth * a.cbrt(), at_mouth.normalize_or(Vec3::Y))
        }
    }
}
