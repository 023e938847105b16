//! Adds the steps of a frame to its trace.

use std::rc::Rc;
use std::time::Instant;

use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, Result};
use footlight_compositor::Uniforms;
use footlight_gpu::{Command, Gpu, GpuError, Rect, Target, Texture};

use super::{Execution, Pipeline};
use crate::resources::RenderResources;
use crate::trace::{Action, Capture, Step};

/// Once a frame's captures hold this many pixels, its later steps get no pictures.
const MAX_CAPTURED_PIXELS: usize = 1 << 28;

impl Pipeline {
    /// `owners` has, for each of the last draw commands, the index of its object among those that were drawn.
    pub(super) fn note(
        &mut self,
        frame: &mut Execution,
        action: Action,
        constants: Option<&Uniforms>,
        owners: &[usize],
    ) -> Result<()> {
        let Some(trace) = &self.trace else { return Ok(()) };
        let is_captured = trace.has_captures && !matches!(action, Action::Set(_));
        let capture = is_captured.then(|| self.capture(frame.gpu, &action, owners)).transpose();
        let step = Step {
            line: frame.line,
            target: self.target_name().to_string(),
            viewport: self.current.viewport.unwrap_or(Rect::covering(self.screen.size())),
            action,
            given_constants: constants
                .iter()
                .flat_map(|constants| constants.iter())
                .map(|(name, _)| name.to_string())
                .collect(),
            capture: capture.map_err(|error| Diagnostic::new(Code::DriverError, error.to_string()))?,
        };
        self.trace.get_or_insert_default().steps.push(step);
        Ok(())
    }

    /// Runs the commands so far, and reads the target back.
    fn capture(&mut self, gpu: &mut Gpu, action: &Action, owners: &[usize]) -> Result<Capture, GpuError> {
        let started = Instant::now();
        let target = self.current.target.as_ref().unwrap_or(&self.screen).clone();
        let counts = gpu.submit_counting(&self.commands).and_then(|counts| gpu.finish().map(|()| counts));
        let time = started.elapsed();
        self.commands.clear();
        self.commands.push(Command::BindTarget(target.clone()));

        let mut pixels = vec![0; if let Action::Draw(draw) = action { draw.drawn.len() } else { 0 }];
        for (&owner, count) in owners.iter().rev().zip(counts?.into_iter().rev()) {
            pixels[owner] += count.div_ceil(target.samples().clamp(1, gpu.capabilities().max_samples.max(1)));
        }
        let captures = self.trace.iter().flat_map(|trace| &trace.steps).flat_map(|step| &step.capture);
        let held: usize = captures
            .flat_map(|capture| &capture.buffers)
            .map(|(_, read)| read.size[0] as usize * read.size[1] as usize)
            .sum();
        let wanted = target.attachments().filter(|_| held < MAX_CAPTURED_PIXELS);
        let buffers = wanted
            .map(|attachment| Ok((attachment, gpu.read_target(&target, attachment)?)))
            .collect::<Result<_, GpuError>>()?;
        Ok(Capture { time, buffers, pixels })
    }
}

/// A texture's name, and whether it is a buffer of `target`.
pub(super) fn identify(
    texture: &Rc<Texture>,
    target: &Target,
    resources: &RenderResources,
    assets: &Assets,
) -> (String, bool) {
    let of_target = resources.owner_of(texture).map(|(name, attachment)| format!("{name} {attachment:?}"));
    let name = of_target.or_else(|| assets.name_of(texture).map(|name| name.to_string()));
    (name.unwrap_or_default(), target.attachment_of(texture).is_some())
}
