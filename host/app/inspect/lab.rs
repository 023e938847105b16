//! The last frame, ready to be drawn again any number of times.
//!
//! A lab copies every buffer that the frame writes. Each run starts from those copies, and they are put back when the lab
//! drops, so an experiment never shows. The copies are from the frame's end, so a frame that draws over its own last
//! picture is tried as if it were drawn once more.

use std::rc::Rc;

use footlight_base::Location;
use footlight_gpu::{Command, Gpu, GpuError, Probe, Target, TextureKind};
use footlight_pipeline::trace::Step;
use footlight_pipeline::{Grain, Recording};
use footlight_stage::{DrawSource, ItemKey};

use crate::host::Host;

pub struct Lab<'a> {
    pub host: &'a mut Host,
    pub screen: Rc<Target>,
    pub batches: Rc<Recording>,
    pub models: Rc<Recording>,
    /// Each run starts with this target blank.
    pub blanked: Option<Rc<Target>>,
    /// Each target that the frame writes has a twin.
    saved: Vec<(Rc<Target>, Rc<Target>)>,
}

impl<'a> Lab<'a> {
    pub fn new(host: &'a mut Host) -> Result<Self, GpuError> {
        let [batches, models] = [Grain::Batches, Grain::Models].map(|grain| {
            let footlight_lua::World { scene, pipeline, clock, .. } = &mut *host.runtime.world();
            Rc::new(pipeline.record_last_frame(grain, scene, &scene.assets, &mut host.gpu, clock))
        });
        let mut written: Vec<Rc<Target>> = Vec::new();
        for command in batches.commands.commands() {
            match command {
                Command::BindTarget(target) if !written.iter().any(|known| Rc::ptr_eq(known, target)) => {
                    written.push(target.clone())
                }
                Command::BindImage { texture: Some(texture), .. } if texture.desc().kind == TextureKind::Flat => {
                    written.push(Target::new(vec![texture.clone()], None, 1));
                }
                _ => {}
            }
        }
        // The caller's own framebuffer has no buffers that we know of.
        written.retain(|target| target.attachments().next().is_some());
        let saved: Vec<_> = written.into_iter().map(|target| (target.blank_twin(), target)).collect();
        host.gpu
            .probe(&batches.commands, |probe| saved.iter().try_for_each(|(twin, target)| probe.copy(target, twin)))?;
        let screen = host.runtime.world().pipeline.screen.clone();
        Ok(Self { host, screen, batches, models, blanked: None, saved })
    }

    /// Starts an experiment on the commands of a recording, from the saved buffers.
    pub fn run<T>(
        &mut self,
        recording: &Recording,
        experiment: impl FnOnce(&mut Probe) -> Result<T, GpuError>,
    ) -> Result<T, GpuError> {
        let gpu: &mut Gpu = &mut self.host.gpu;
        gpu.probe(&recording.commands, |probe| {
            self.saved.iter().try_for_each(|(twin, target)| probe.copy(twin, target))?;
            self.blanked.iter().try_for_each(|target| probe.blank(target))?;
            experiment(probe)
        })
    }

    pub fn step(&self, op: usize) -> Option<&Step> {
        self.batches.ops.get(op)?.step.as_ref()
    }

    pub fn line(&self, op: usize) -> Option<Location> {
        self.step(op)?.line
    }

    /// Returns words such as "the draw at /main.render_script:12".
    pub fn call(&self, noun: &str, op: usize) -> String {
        self.line(op).map_or(format!("a {noun}"), |line| format!("the {noun} at {line}"))
    }

    pub fn target_name(&self, op: usize) -> &str {
        self.step(op).map_or("screen", |step| &step.target)
    }

    pub fn name_of(&self, item: Option<ItemKey>) -> String {
        item.map_or("a quad".to_owned(), |item| self.host.runtime.world().scene.name_of_item(item))
    }
}

impl Drop for Lab<'_> {
    fn drop(&mut self) {
        self.blanked = None;
        // A driver that fails here has failed the experiment too, and that was reported.
        let _ = self.run(&Recording::default(), |_| Ok(()));
    }
}
