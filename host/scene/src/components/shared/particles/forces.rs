//! What modifiers do to the velocities of particles.

use footlight_formats::collection::Pose;
use footlight_formats::particles::{ModifierDesc, ModifierKind};
use glam::Vec3;

use super::emitter::Particle;

/// `emitter` is where the emitter is in the particles' space, and `progress` how far it is through its duration.
pub(super) fn apply(modifier: &ModifierDesc, emitter: &Pose, progress: f32, dt: f32, particles: &mut [Particle]) {
    let center = emitter.matrix().transform_point3(modifier.position);
    let turn = emitter.rotation * modifier.rotation;
    let scale = emitter.scale.x;
    let magnitude = modifier.magnitude.at(progress);
    let reach = modifier.reach * scale;
    let within_reach = |offset: Vec3, push: Vec3| if offset.length() <= reach { push } else { Vec3::ZERO };
    for particle in particles {
        let strength = (magnitude + modifier.magnitude.spread * particle.bias) * dt;
        let offset = particle.position - center;
        particle.velocity += match modifier.kind {
            ModifierKind::Acceleration => turn * Vec3::Y * strength * scale,
            // More than 1 would turn it round.
            ModifierKind::Drag if modifier.is_directed => {
                -particle.velocity.project_onto(turn * Vec3::X) * strength.min(1.0)
            }
            ModifierKind::Drag => -particle.velocity * strength.min(1.0),
            ModifierKind::Radial => {
                within_reach(offset, offset.normalize_or(particle.rotation * Vec3::Y)) * strength * scale
            }
            ModifierKind::Vortex => {
                let axis = turn * Vec3::Z;
                let from_axis = offset.reject_from(turn * Vec3::Z);
                within_reach(from_axis, axis.cross(from_axis).normalize_or(turn * Vec3::NEG_X)) * strength * scale
            }
        };
    }
}
