//! Plays a model's animations, and blends from one to the next.

use std::rc::Rc;

use footlight_assets::MeshAsset;
use footlight_base::Playback;
use footlight_formats::collection::Pose;
use footlight_formats::geometry::Clip;
use glam::Affine3A;
use ustr::Ustr;

/// How an animation is played.
#[derive(Clone, Copy, Debug)]
pub struct Play {
    pub playback: Playback,
    /// The seconds over which it takes over from the one before.
    pub blend: f32,
    /// The cursor runs from 0 to 1. A ping-pong turns at 0.5.
    pub cursor: f32,
    pub rate: f32,
}

impl Play {
    pub fn new(playback: Playback) -> Self {
        Self { playback, blend: 0.0, cursor: 0.0, rate: 1.0 }
    }
}

#[derive(Clone, Copy)]
struct PlayingClip {
    clip: usize,
    span: [f32; 2],
    play: Play,
    is_over: bool,
}

pub(super) struct Player {
    file: Rc<MeshAsset>,
    clips: Rc<[Clip]>,
    current: Option<PlayingClip>,
    /// The one that fades out, and the seconds since it began to.
    previous: Option<(PlayingClip, f32)>,
    /// These give each node's place in the model, and the weights of its morph targets if an animation gives them.
    pub placed: Vec<Affine3A>,
    pub weights: Vec<Vec<f32>>,
    /// The poses of the current animation and the previous one are kept for their memory.
    poses: [Vec<Pose>; 2],
}

impl Player {
    pub fn new(file: Rc<MeshAsset>, clips: Rc<[Clip]>) -> Self {
        let weights = vec![Vec::new(); file.rig.nodes.len()];
        Self { file, clips, current: None, previous: None, placed: Vec::new(), weights, poses: Default::default() }
    }

    pub fn start(&mut self, clip: usize, play: Play) {
        let running = PlayingClip { clip, span: self.clips[clip].span(), play, is_over: false };
        self.previous = self.current.replace(running).filter(|_| play.blend > 0.0).map(|previous| (previous, 0.0));
        for weights in &mut self.weights {
            weights.clear();
        }
    }

    pub fn stop(&mut self) {
        if let Some(current) = &mut self.current {
            current.is_over = true;
        }
        self.previous = None;
    }

    pub fn is_playing(&self) -> bool {
        self.current.is_some_and(|current| !current.is_over)
    }

    pub fn current(&self) -> Option<(Ustr, Play)> {
        self.current.map(|current| (self.clips[current.clip].name, current.play))
    }

    pub fn current_mut(&mut self) -> Option<&mut Play> {
        self.current.as_mut().map(|current| &mut current.play)
    }

    /// Returns the animation that has just ended, if one has.
    pub fn advance(&mut self, dt: f32) -> Option<(Ustr, Playback)> {
        let current = self.current.as_mut().filter(|current| !current.is_over)?;
        current.advance(dt);
        if let Some((previous, seconds)) = &mut self.previous {
            previous.advance(dt);
            *seconds += dt;
        }
        self.previous.take_if(|(_, seconds)| *seconds >= current.play.blend || current.is_over);
        current.is_over.then(|| (self.clips[current.clip].name, current.play.playback))
    }

    /// Works out `placed` and `weights`.
    pub fn pose(&mut self) {
        let [poses, old_poses] = &mut self.poses;
        for (running, poses) in [(self.previous.map(|(previous, _)| previous), &mut *old_poses), (self.current, poses)]
        {
            poses.clear();
            poses.extend(self.file.rig.nodes.iter().map(|node| node.rest));
            for (track, time) in running
                .iter()
                .flat_map(|running| self.clips[running.clip].tracks.iter().map(|track| (track, running.time())))
            {
                track.apply(time, &mut poses[track.node], &mut self.weights[track.node]);
            }
        }
        let fraction = self.previous.zip(self.current).map(|((_, seconds), current)| seconds / current.play.blend);
        let blended = poses.iter().zip(&*old_poses).map(|(new, old)| match fraction {
            Some(fraction) => Pose {
                position: old.position.lerp(new.position, fraction),
                rotation: old.rotation.lerp(new.rotation, fraction),
                scale: old.scale.lerp(new.scale, fraction),
            },
            None => *new,
        });
        self.file.rig.place(blended, &mut self.placed);
    }
}

impl PlayingClip {
    fn advance(&mut self, dt: f32) {
        let Play { playback, cursor, rate, .. } = &mut self.play;
        let duration = (self.span[1] - self.span[0]) * if playback.is_pingpong() { 2.0 } else { 1.0 };
        if *playback != Playback::None {
            *cursor += dt * *rate / duration.max(f32::EPSILON);
            self.is_over |= *cursor >= 1.0 && !playback.loops();
            *cursor = if playback.loops() { cursor.fract() } else { cursor.min(1.0) };
        }
    }

    fn time(&self) -> f32 {
        let fraction = self.play.playback.position_at(self.play.cursor);
        self.span[0] + (self.span[1] - self.span[0]) * fraction
    }
}
