//! Transient buffers, and the rules for sampling that a desktop's driver does not hold a draw to.

use std::rc::{Rc, Weak};

use footlight_base::{Code, Device, Diagnostic};
use footlight_gpu::{Attachment, Clear, Command, CommandList, State, Target, Texture, Wrap};

/// A tiled GPU leaves anything in a transient buffer. These values are chosen to be noticed.
const RUBBISH: Clear = Clear { color: Some([1.0, 0.0, 1.0, 0.75]), depth: Some(0.37), stencil: Some(0xa5) };

pub(super) struct Portability {
    device: Device,
    /// These buffers were transient, and their targets have not been set since.
    discarded: Vec<Weak<Texture>>,
}

impl Portability {
    pub fn new(device: Device) -> Self {
        Self { device, discarded: Vec::new() }
    }

    /// Throws away some buffers of the bound target.
    pub fn discard(&mut self, target: &Target, transient: &[Attachment], commands: &mut CommandList) {
        // Depth and stencil that share a texture go together or not at all.
        let is_kept = |attachment| target.texture(attachment).is_some() && !transient.contains(&attachment);
        let keeps_depth_stencil = is_kept(Attachment::Depth) || is_kept(Attachment::Stencil);
        // Colours come last, because filling one binds another target.
        let (colors, others): (Vec<&Attachment>, Vec<_>) =
            transient.iter().partition(|attachment| matches!(attachment, Attachment::Color(_)));
        for &attachment in others.into_iter().chain(colors) {
            let is_color = matches!(attachment, Attachment::Color(_));
            let Some(texture) = target.texture(attachment) else { continue };
            if attachment != Attachment::Stencil {
                self.discarded.push(Rc::downgrade(texture));
            }
            if self.device != Device::Desktop {
                fill_with_rubbish(target, attachment, commands);
            } else if is_color || !keeps_depth_stencil {
                commands.push(Command::Discard(attachment));
            }
        }
    }

    pub fn begin(&mut self, target: &Target) {
        self.discarded
            .retain(|texture| texture.upgrade().is_some_and(|texture| target.attachment_of(&texture).is_none()));
    }

    /// Reports each texture that these commands could not sample everywhere.
    pub fn review(&self, commands: &[Command], report: &mut impl FnMut(Diagnostic)) {
        if self.discarded.is_empty() && !self.device.is_es2() {
            return;
        }
        for command in commands {
            let Command::BindTexture { texture: Some(texture), sampler, .. } = command else { continue };
            if self.discarded.iter().any(|discarded| discarded.as_ptr() == Rc::as_ptr(texture)) {
                let message = "this draw samples a buffer that was transient, and so holds rubbish on a tiled GPU";
                report(Diagnostic::new(Code::TransientRead, message));
            }
            let [width, height, _] = texture.desc().size;
            let repeats = sampler.wrap[..2].iter().any(|wrap| matches!(wrap, Wrap::Repeat | Wrap::MirroredRepeat));
            if self.device.is_es2() && repeats && !(width.is_power_of_two() && height.is_power_of_two()) {
                let message = format!(
                    "{} draws a repeating texture black if its size is no power of two, and this one is {width}x{height}",
                    self.device
                );
                report(Diagnostic::new(Code::DeviceLimit, message));
            }
        }
    }
}

fn fill_with_rubbish(target: &Target, attachment: Attachment, commands: &mut CommandList) {
    commands.push(Command::SetState(State { depth_write: true, ..State::default() }));
    match attachment {
        Attachment::Depth => commands.push(Command::Clear(Clear { depth: RUBBISH.depth, ..Clear::default() })),
        Attachment::Stencil => commands.push(Command::Clear(Clear { stencil: RUBBISH.stencil, ..Clear::default() })),
        Attachment::Color(_) => {
            // A clear reaches every colour buffer, so this one gets a target of its own.
            let alone = Target::new(target.texture(attachment).into_iter().cloned().collect(), None, 1);
            commands.push(Command::BindTarget(alone));
            commands.push(Command::Clear(Clear { color: RUBBISH.color, ..Clear::default() }));
        }
    }
}
