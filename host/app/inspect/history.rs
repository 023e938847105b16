//! A pixel's history: each clear and draw that touched it in the last frame.

use std::fmt;

use footlight_base::{Code, Diagnostic, Location};
use footlight_gpu::{Attachment, Command, GpuError, Probe, Rect, Verdict};
use footlight_pipeline::trace::numbers;

use super::lab::Lab;
use super::why::Cause;
use crate::error::Result;
use crate::host::Host;
use crate::picture::Picture;

/// One clear or draw, at one pixel. Colours are in the units of [`Picture::pixel`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Touch {
    /// The user's line that made the call.
    pub line: Option<Location>,
    /// `screen`, or a render target's name.
    pub target: String,
    /// The component that was drawn. A clear has none.
    pub object: Option<String>,
    /// The pixel had this colour before.
    pub before: [f32; 4],
    /// The pixel had this colour afterwards.
    pub after: [f32; 4],
    /// The test that kept the fragment out, if one did.
    pub rejected_by: Option<Cause>,
}

impl fmt::Display for Touch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let line = self.line.map(|line| format!("{line}: ")).unwrap_or_default();
        write!(f, "{line}{} in {}: ", self.object.as_deref().unwrap_or("clear"), self.target)?;
        match self.rejected_by {
            Some(test) => write!(f, "rejected ({})", test.name()),
            None => write!(f, "{} -> {}", numbers(&self.before), numbers(&self.after)),
        }
    }
}

fn color_at(probe: &mut Probe, pixel: Rect) -> Result<[f32; 4], GpuError> {
    let target = probe.target()?;
    Ok(Picture::new(probe.read(&target, Attachment::Color(0), pixel)?).pixel(0, 0).unwrap_or_default())
}

impl Host {
    /// Lists what touched a pixel in the last frame, counted from the top left. It covers the screen, and each colour
    /// target of the screen's size.
    pub fn pixel_history(&mut self, x: u32, y: u32) -> Result<Vec<Touch>> {
        let size @ [width, height] = self.size();
        if x >= width || y >= height {
            return Err(Diagnostic::new(
                Code::InvalidArgument,
                format!("({x}, {y}) is outside the frame of {width}x{height}"),
            )
            .into());
        }
        let pixel = Rect { x: x as i32, y: (height - 1 - y) as i32, width: 1, height: 1 };
        let mut lab = Lab::new(self)?;
        let (recording, screen) = (lab.models.clone(), lab.screen.clone());
        let found = lab.run(&recording, |probe| {
            let mut found = Vec::new();
            for (index, command) in recording.commands.commands().iter().enumerate() {
                let is_watched = probe.target().is_ok_and(|target| {
                    std::rc::Rc::ptr_eq(&target, &screen)
                        || (target.size() == size && target.texture(Attachment::Color(0)).is_some())
                });
                let is_in_reach = || probe.reach().and_then(|reach| reach.within(pixel)).is_some();
                let verdict = match command {
                    Command::Clear(clear) if is_watched && clear.color.is_some() && probe.lets_clear(pixel) => {
                        Verdict::Passed
                    }
                    Command::Draw { range, .. }
                        if is_watched && !range.is_empty() && recording.draw_at(index).is_some() && is_in_reach() =>
                    {
                        probe.verdicts(command, pixel)?.first().copied().unwrap_or(Verdict::Missed)
                    }
                    _ => Verdict::Missed,
                };
                let before = (verdict != Verdict::Missed).then(|| color_at(probe, pixel)).transpose()?;
                probe.run(command)?;
                if let Some(before) = before {
                    found.push((index, verdict, before, color_at(probe, pixel)?));
                }
            }
            Ok(found)
        })?;
        let touch = |(command, verdict, before, after)| Touch {
            line: lab.line(recording.op_of(command)),
            target: lab.target_name(recording.op_of(command)).to_owned(),
            object: recording.draw_at(command).map(|draw| lab.name_of(draw.item)),
            before,
            after,
            rejected_by: match verdict {
                Verdict::FaceCulled => Some(Cause::FaceCulled),
                Verdict::Discarded => Some(Cause::Discarded),
                Verdict::FailedStencil => Some(Cause::StencilTest),
                Verdict::FailedDepth => Some(Cause::DepthTest),
                Verdict::Missed | Verdict::Passed => None,
            },
        };
        Ok(found.into_iter().map(touch).collect())
    }
}
