//! Keeps linked programs in the user's cache, where the driver gives them out, so that none is compiled twice.

use footlight_base::CacheEntry;
use glow::{HasContext, ProgramBinary};

use super::Device;
use crate::program::ProgramSource;

/// Returns all that decides whether a driver takes another's binaries, or `None` if it gives none.
///
/// # Safety
/// The context must be current.
pub(super) unsafe fn driver_identity(gl: &glow::Context) -> Option<String> {
    let mut extensions: Vec<_> = gl.supported_extensions().iter().cloned().collect();
    extensions.sort();
    let names = [glow::VENDOR, glow::RENDERER, glow::VERSION, glow::SHADING_LANGUAGE_VERSION];
    // SAFETY: the caller promises a current context.
    unsafe {
        let has_binaries = gl.supported_extensions().contains("GL_ARB_get_program_binary")
            && gl.get_parameter_i32(glow::NUM_PROGRAM_BINARY_FORMATS) > 0;
        has_binaries.then(|| names.map(|name| gl.get_parameter_string(name)).concat() + &extensions.concat())
    }
}

impl Device {
    pub(super) fn binary_entry(&self, source: &ProgramSource) -> Option<CacheEntry> {
        let driver = self.identity.as_deref().filter(|_| self.keeps_binaries)?;
        let stages = source.iter().flat_map(|(stage, text)| [stage.uniform_prefix(), text]);
        CacheEntry::new("programs", [driver].into_iter().chain(stages))
    }

    /// Returns whether `program` is now linked. A driver checks what it is given, and may refuse it after an update.
    pub(super) fn load_binary(&self, program: glow::Program, entry: &CacheEntry) -> bool {
        let bytes = entry.read().unwrap_or_default();
        let Some((format, buffer)) = bytes.split_first_chunk() else { return false };
        // SAFETY: the context is current and has the extension, and glow takes the length from the buffer.
        unsafe {
            self.gl
                .program_binary(program, &ProgramBinary { format: u32::from_le_bytes(*format), buffer: buffer.into() });
            // A damaged format is an error, which is no fault of the frame's.
            self.gl.get_error() == glow::NO_ERROR && self.gl.get_program_link_status(program)
        }
    }

    pub(super) fn store_binary(&self, program: glow::Program, entry: &CacheEntry) {
        // SAFETY: the context is current and has the extension.
        if let Some(ProgramBinary { format, buffer }) = unsafe { self.gl.get_program_binary(program) } {
            entry.write(&[&format.to_le_bytes(), &buffer[..]].concat());
        }
    }
}
