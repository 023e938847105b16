//! An emitter's particles as vertices.

use std::rc::Rc;

use footlight_base::Playback;
use footlight_compositor::Pieces;
use footlight_compositor::{Layout, Mesh};
use footlight_formats::atlas::Flipbook;
use footlight_formats::particles::Orientation;
use glam::{Affine3A, Mat4, Quat, Vec2, Vec3, Vec4};

use super::emitter::{Emitter, Particle, heading};

/// A speed of 1 adds this much to a stretch with velocity.
const STRETCH_BY_SPEED: f32 = 1.0 / 120.0;

impl Emitter {
    /// Returns where the emitter is in the world, which is what it is sorted by.
    pub fn position(&self) -> Vec3 {
        self.place.matrix().transform_point3(self.template.desc.position)
    }

    /// Returns the particles' quads in the world, less `origin`. The oldest particle is in front.
    pub fn mesh(&self, origin: Vec3, tint: Vec4) -> Rc<Mesh> {
        let desc = &self.template.desc;
        let atlas = &self.template.atlas;
        let material = &self.template.style.material;
        // For billboards, which place each particle themselves.
        let has_matrix = material.as_ref().is_some_and(|material| material.reads("mtx_world"));
        let standard = [("position", 3), ("texcoord0", 2), ("color", 4), ("page_index", 1)];
        let layout = Layout::new(
            standard
                .into_iter()
                .chain(has_matrix.then_some([("local_position", 3), ("mtx_world", 16)]).into_iter().flatten()),
        );
        let space = if desc.in_world { Affine3A::IDENTITY } else { self.uniform_place().matrix() };
        let flipbook = self.template.flipbook();
        let is_auto_sized = self.template.is_auto_sized();
        let mut vertices = Vec::with_capacity(self.particles.len() * 4 * layout.stride());
        for particle in self.particles.iter().rev() {
            let frame = flipbook.and_then(|flipbook| flipbook.frames.get(frame_of(flipbook, particle, self.last_dt)));
            let Some((frame, flipbook)) = frame.map(|&frame| &atlas.frames[frame]).zip(flipbook) else { continue };
            // A manual size keeps the shape of the first frame throughout.
            let shape = atlas.frames[flipbook.frames[0]].size;
            let size = if is_auto_sized { frame.size } else { shape / shape.max_element() };
            let world = space * self.matrix_of(particle);
            let over_life = Vec4::from(desc.life.color.each_ref().map(|curve| curve.at(particle.progress())));
            let color = (particle.color * over_life).clamp(Vec4::ZERO, Vec4::ONE) * tint;
            for corner in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
                let local = ((corner - 0.5).extend(0.0) + desc.pivot) * size.extend(1.0);
                vertices.extend((world.transform_point3(local) - origin).to_array());
                vertices.extend(atlas.uv(frame, Vec2::select(flipbook.flip.into(), 1.0 - corner, corner)).to_array());
                vertices.extend(color.to_array().into_iter().chain([frame.page as f32]));
                if has_matrix {
                    vertices.extend(local.to_array().into_iter().chain(Mat4::from(world).to_cols_array()));
                }
            }
        }
        Mesh::quads(layout.into(), vertices).showing(Pieces::Quads)
    }

    fn matrix_of(&self, particle: &Particle) -> Affine3A {
        let desc = &self.template.desc;
        let progress = particle.progress();
        let mut stretch = particle.stretch + Vec2::from(desc.life.stretch.each_ref().map(|curve| curve.at(progress)));
        if desc.stretches_with_velocity {
            stretch.y *= particle.velocity.length() * STRETCH_BY_SPEED;
        }
        let turn = Quat::from_rotation_z(desc.life.rotation.at(progress).to_radians());
        let rotation = match desc.orientation {
            Orientation::MovementDirection => particle.rotation * turn * heading(particle.velocity),
            Orientation::AngularVelocity => particle.rotation,
            Orientation::Default | Orientation::InitialDirection => particle.rotation * turn,
        };
        let scale = (1.0 + stretch).extend(1.0) * particle.size * desc.life.size.at(progress);
        Affine3A::from_scale_rotation_translation(scale, rotation, particle.position)
    }
}

/// An animation that plays once takes the particle's whole life. Defold shows it as it was in the middle of the step.
fn frame_of(flipbook: &Flipbook, particle: &Particle, dt: f32) -> usize {
    let age = particle.age - dt / 2.0;
    flipbook.frame_at(match flipbook.playback {
        Playback::None => 0.0,
        playback if playback.loops() => (age * flipbook.fps / flipbook.step_count() as f32).fract(),
        _ => age / particle.life,
    })
}
