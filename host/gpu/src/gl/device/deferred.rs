//! A frame that waits, until the next one shows how much of it is needed.
//!
//! When a frame is put off, all that it draws with is uploaded. The CPU may then change any buffer or texture, but GL
//! hears of that only at the next upload. So the frame is replayed frozen: with the objects as they were, and no upload.

use std::ops::Range;

use hashbrown::HashMap;

use super::Device;
use crate::command::{AttributeSource, Command, CommandList};
use crate::error::GpuError;
use crate::target::Target;
use crate::texture::{Texture, TextureDesc};

/// The textures of the frame that waits, as they were. A script may have reshaped any since.
#[derive(Default)]
pub(super) struct Snapshot {
    pub is_in_force: bool,
    textures: HashMap<*const Texture, (glow::Texture, TextureDesc)>,
}

impl Snapshot {
    #[inline]
    pub fn of(&self, texture: &Texture) -> Option<(glow::Texture, TextureDesc)> {
        if self.is_in_force { self.textures.get(&std::ptr::from_ref(texture)).copied() } else { None }
    }
}

impl Device {
    /// Uploads what the commands use, and draws nothing. What is wrong with a target shows here.
    pub fn prepare(&mut self, list: &CommandList) -> Result<(), GpuError> {
        self.snapshot.textures.clear();
        for command in list.commands() {
            match command {
                Command::BindTarget(target) => {
                    self.framebuffer_object(target)?;
                    target.textures().try_for_each(|texture| self.add_to_snapshot(texture))?;
                }
                Command::BindTexture { texture: Some(texture), .. }
                | Command::BindImage { texture: Some(texture), .. } => {
                    self.add_to_snapshot(texture)?;
                }
                Command::Attribute { source: AttributeSource::Buffer { buffer, .. }, .. } => {
                    _ = self.buffer_object(buffer)?
                }
                Command::Draw { indices: Some(indices), .. } => _ = self.buffer_object(indices)?,
                _ => {}
            }
        }
        Ok(())
    }

    fn add_to_snapshot(&mut self, texture: &Texture) -> Result<(), GpuError> {
        let name = self.texture_object(texture)?;
        self.snapshot.textures.insert(texture, (name, texture.desc()));
        Ok(())
    }

    /// Replays the list that was prepared last. `dead` runs from its last range to its first.
    pub fn replay_prepared(&mut self, list: &CommandList, dead: &[Range<usize>]) -> Result<(), GpuError> {
        self.snapshot.is_in_force = true;
        let replayed = self.replay_with(|device| {
            let mut dead = dead.iter().rev().peekable();
            for (index, command) in list.commands().iter().enumerate() {
                while dead.next_if(|range| range.end <= index).is_some() {}
                let is_dead = dead.peek().is_some_and(|range| range.contains(&index));
                match command {
                    // A pass that is left out still ends the one before it, and its viewport outlasts it.
                    Command::BindTarget(target) if is_dead => device.end_pass_before(target),
                    _ if is_dead && !matches!(command, Command::Viewport(_)) => {}
                    _ => device.run(command, list)?,
                }
            }
            Ok(())
        });
        self.snapshot.is_in_force = false;
        replayed
    }

    #[inline]
    pub(super) fn desc_of(&self, texture: &Texture) -> TextureDesc {
        self.snapshot.of(texture).map_or(texture.desc(), |(_, desc)| desc)
    }

    pub(super) fn size_of(&self, target: &Target) -> [u32; 2] {
        let length = |axis: usize| target.textures().map(|texture| self.desc_of(texture).size[axis]).min();
        [0, 1].map(|axis| length(axis).unwrap_or(0))
    }
}
