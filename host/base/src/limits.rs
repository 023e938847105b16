//! How much a project may ask for.

use crate::codes::Code;
use crate::diagnostic::{Diagnostic, Result};
use crate::settings::Settings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// This limits one call into a script, with all that it calls.
    CallbackSeconds,
    /// Opening a project, one frame, or reading one back.
    StepSeconds,
    LuaMib,
    /// Textures and render targets together.
    TextureMib,
    ProcessMib,
    /// This limits one file once it is unzipped, or one picture once it is decoded.
    FileMib,
    /// This limits the calls of `render` in one frame.
    Commands,
    /// This limits the work groups in one dispatch.
    WorkGroups,
    Objects,
    /// This limits the messages that wait to be delivered.
    Messages,
    /// This limits the depth of blocks in a file, includes, collections and compositor nodes.
    Nesting,
}

/// Each [`Limit`] has a row with its setting, its default and its unit.
const TABLE: [(&str, u32, &str); 11] = [
    ("limits.callback_seconds", 10, " s"),
    ("limits.step_seconds", 60, " s"),
    ("limits.lua_mib", 1024, " MiB"),
    ("limits.texture_mib", 4096, " MiB"),
    ("limits.process_mib", 8192, " MiB"),
    ("limits.file_mib", 1024, " MiB"),
    ("limits.commands", 1_000_000, ""),
    ("limits.work_groups", 1 << 22, ""),
    ("limits.objects", 2_000_000, ""),
    ("limits.messages", 1_000_000, ""),
    ("limits.nesting", Limits::MAX_DEPTH, ""),
];

#[derive(Clone, Copy, Debug)]
pub struct Limits([u32; TABLE.len()]);

impl Default for Limits {
    fn default() -> Self {
        Self(TABLE.map(|(_, default, _)| default))
    }
}

impl Limits {
    /// No setting lets things lie deeper than this, because each level takes stack.
    pub const MAX_DEPTH: u32 = 256;

    /// A project's own `game.project` can only lower a limit. Whoever runs the project can raise one too.
    pub fn read(settings: &Settings) -> Result<Self> {
        let mut limits = Self::default();
        for (value, (key, default, _)) in limits.0.iter_mut().zip(TABLE) {
            let highest = if key == "limits.nesting" || settings.location(key).is_some() { default } else { u32::MAX };
            *value = settings.number(key, default)?;
            if !(1..=highest).contains(value) {
                return Err(settings.invalid(key, &format!("from 1 to {highest} here")));
            }
        }
        Ok(limits)
    }

    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize] as usize
    }

    /// Returns a limit that counts in MiB, in bytes.
    pub fn bytes(&self, limit: Limit) -> usize {
        self.get(limit).saturating_mul(1 << 20)
    }

    /// `what` is a noun: "the number of objects".
    pub fn exceeded(&self, limit: Limit, what: &str) -> Diagnostic {
        let (key, _, unit) = TABLE[limit as usize];
        Diagnostic::new(Code::LimitExceeded, format!("{what} is over the limit of {}{unit} (`{key}`)", self.get(limit)))
    }

    pub fn check(&self, limit: Limit, amount: usize, what: &str) -> Result<()> {
        if amount > self.get(limit) { Err(self.exceeded(limit, what)) } else { Ok(()) }
    }

    /// [`Self::check`], for the limits that count in MiB.
    pub fn check_bytes(&self, limit: Limit, bytes: usize, what: &str) -> Result<()> {
        self.check(limit, bytes.div_ceil(1 << 20), what)
    }
}
