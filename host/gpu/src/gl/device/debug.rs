//! What tools ask of the driver: names for passes, and counts of pixels.

use std::fmt::Write;

use glow::HasContext;

use super::Device;
use crate::command::{Command, CommandList, PassLabel};
use crate::error::GpuError;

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

    /// Replays the list, and returns how many samples each of its draws left.
    pub fn replay_counting(&mut self, list: &CommandList) -> Result<Vec<u32>, GpuError> {
        let mut queries = Vec::new();
        let replayed = self.replay_with(list, |device, command| {
            if !matches!(command, Command::Draw { .. }) {
                return device.run(command, list);
            }
            // SAFETY: the context is current.
            unsafe {
                let query = device.gl.create_query().map_err(GpuError::Context)?;
                queries.push(query);
                device.gl.begin_query(glow::SAMPLES_PASSED, query);
                let drawn = device.run(command, list);
                device.gl.end_query(glow::SAMPLES_PASSED);
                drawn
            }
        });
        // SAFETY: the context is current, and it made these queries.
        let count = |query| unsafe {
            let samples = self.gl.get_query_parameter_u32(query, glow::QUERY_RESULT);
            self.gl.delete_query(query);
            samples
        };
        let counts = queries.into_iter().map(count).collect();
        replayed.map(|()| counts)
    }
}
