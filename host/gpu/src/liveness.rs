//! Finds the passes of a frame whose results nothing can read.
//!
//! A pass is the commands from one `BindTarget` to the next. The analysis walks backwards from the end of the following
//! frame, where everything counts as read, and keeps the set of buffers that will be overwritten in full before anything
//! reads them. A pass that writes only such buffers is dead. Whatever is in doubt is live, so the result is exact.

use std::ops::Range;
use std::rc::Rc;

use crate::command::Command;
use crate::rect::Rect;
use crate::state::State;
use crate::target::{Attachment, Target};
use crate::texture::{Texture, TextureKind};

/// Depth and stencil share a texture, and are overwritten apart.
type BufferId = (*const Texture, bool);

#[derive(Default)]
pub(crate) struct Liveness {
    overwritten: Vec<BufferId>,
    passes: Vec<Pass>,
    /// The dead passes' commands, from the last to the first.
    pub dead: Vec<Range<usize>>,
}

/// What a pass does to its own colours, depth and stencil.
#[derive(Default)]
struct Pass {
    commands: Range<usize>,
    uses: [Use; 3],
    has_other_effects: bool,
}

#[derive(Clone, Copy, Default)]
struct Use {
    is_written: bool,
    /// Whether all of it is set, whatever it held.
    is_replaced: bool,
    /// Whether a test reads what it held before the pass.
    is_tested: bool,
}

impl Liveness {
    pub fn find_dead(&mut self, frame: &[Command], next_frame: &[Command]) {
        self.overwritten.clear();
        for commands in [next_frame, frame] {
            self.dead.clear();
            self.split(commands);
            while let Some(pass) = self.passes.pop() {
                self.step_back(&pass, commands);
            }
        }
    }

    fn split(&mut self, commands: &[Command]) {
        let (mut state, mut viewport, mut is_scissored) = (State::default(), Rect::default(), false);
        let (mut size, mut has_one_color, mut fills_viewport) = ([0; 2], false, false);
        for (index, command) in commands.iter().enumerate() {
            match command {
                Command::BindTarget(target) => {
                    (size, has_one_color) = (target.size(), target.colors.len() == 1);
                    self.passes.push(Pass { commands: index..index, ..Pass::default() });
                }
                Command::SetState(new) => state = *new,
                Command::Viewport(rect) => viewport = *rect,
                Command::Scissor(rect) => is_scissored = rect.is_some(),
                Command::FillsViewport => fills_viewport = has_one_color,
                _ => {}
            }
            let Some(pass) = self.passes.last_mut() else { continue };
            pass.commands.end = index + 1;
            let [color, depth, stencil] = &mut pass.uses;
            let sets_all_channels = state.color_mask == [true; 4] && !is_scissored;
            match command {
                Command::Clear(clear) => {
                    let reach = state.clear_reach();
                    color.write(clear.color.is_some(), sets_all_channels);
                    depth.write(clear.depth.is_some() && reach.depth, !is_scissored);
                    stencil.write(clear.stencil.is_some(), reach.stencil && !is_scissored);
                }
                Command::Draw { range, .. } => {
                    let covers =
                        std::mem::take(&mut fills_viewport) && !range.is_empty() && viewport == Rect::covering(size);
                    let reach = state.draw_reach();
                    depth.is_tested |= state.depth_test && !depth.is_replaced;
                    stencil.is_tested |= state.stencil_test && !stencil.is_replaced;
                    color.write(true, covers && sets_all_channels && state.replaces_every_fragment());
                    depth.write(reach.depth, false);
                    stencil.write(reach.stencil, false);
                }
                Command::Discard(Attachment::Color(_)) => color.is_written = true,
                Command::Discard(_) => (depth.is_written, stencil.is_written) = (true, true),
                Command::Dispatch(_) => pass.has_other_effects = true,
                _ => {}
            }
        }
    }

    fn step_back(&mut self, pass: &Pass, commands: &[Command]) {
        let commands = &commands[pass.commands.clone()];
        let Some(Command::BindTarget(target)) = commands.first() else { return };
        let buffers = || {
            target.attachments().filter_map(|attachment| {
                let used = pass.uses
                    [usize::from(attachment == Attachment::Depth) + 2 * usize::from(attachment == Attachment::Stencil)];
                let texture = target.texture(attachment)?;
                Some(((Rc::as_ptr(texture), attachment == Attachment::Stencil), texture, used))
            })
        };
        // A pass that writes nothing still resolves its target's samples, and makes its mipmaps.
        let is_empty = !buffers().any(|(.., used)| used.is_written);
        let is_needed = buffers().any(|(id, texture, used)| {
            (used.is_written || is_empty && !texture.desc().format.is_depth()) && !self.overwritten.contains(&id)
        });
        if !is_needed && !pass.has_other_effects && target.external.is_none() {
            self.dead.push(pass.commands.clone());
            return;
        }
        for (id, texture, used) in buffers() {
            if used.is_tested {
                self.overwritten.retain(|&known| known != id);
            } else if used.is_replaced && is_all_of(target, texture) && !self.overwritten.contains(&id) {
                self.overwritten.push(id);
            }
        }
        for command in commands {
            if let Command::BindTexture { texture: Some(read), .. } | Command::BindImage { texture: Some(read), .. } =
                command
            {
                self.overwritten.retain(|&(texture, _)| texture != Rc::as_ptr(read));
            }
        }
    }
}

impl Use {
    fn write(&mut self, is_written: bool, is_whole: bool) {
        self.is_written |= is_written;
        self.is_replaced |= is_written && is_whole;
    }
}

/// Whether filling the target leaves nothing of what the texture held.
fn is_all_of(target: &Target, texture: &Texture) -> bool {
    let desc = texture.desc();
    desc.kind == TextureKind::Flat && desc.size[..2] == target.size() && !target.has_drawn_mipmaps()
}
