//! The names of passes, for RenderDoc and apitrace.

use std::fmt::Write;

use glow::HasContext;

use super::Device;
use crate::command::PassLabel;

impl Device {
    /// Ends the group of calls that is open, and starts the next.
    pub(super) fn set_label(&mut self, label: Option<&PassLabel>) {
        if !self.capabilities.has_debug_groups {
            return;
        }
        // SAFETY: the context is current, has these functions, and glow takes the length from the text.
        unsafe {
            if !self.label.is_empty() {
                self.gl.pop_debug_group();
                self.label.clear();
            }
            if let Some(PassLabel { name, file, line }) = label {
                // The limit on a label is 256 bytes at least.
                let _ = write!(self.label, "{name:.24} ({file:.32}:{line})");
                self.gl.push_debug_group(glow::DEBUG_SOURCE_APPLICATION, 0, &self.label);
            }
        }
    }
}
