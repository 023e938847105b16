//! Warns of textures and targets that would be something else on another driver, or on the project's device.

use footlight_base::{Code, Guarantees, Location, Settings};
use footlight_gpu::{Attachment, Target, TextureDesc, TextureKind};

use super::Assets;

impl Assets {
    pub(super) fn review_target(&self, target: &Target) {
        let device = self.options.device;
        let least = Guarantees::of(device);
        let asked = target.samples();
        let given = self.capabilities.max_samples.max(1);
        if asked > given {
            let message = format!("{asked} samples are asked for, and {} gives {given}", self.capabilities.renderer);
            self.log.warn(Code::LoweredSamples, message, Some(self.blamed("display.samples")));
        }
        let Some(least) = least else { return };
        let colors = target.attachments().filter(|attachment| matches!(attachment, Attachment::Color(_))).count();
        if colors > least.color_buffers as usize {
            self.warn_of_limit(format!(
                "{device} guarantees {} colour buffer, and this target has {colors}",
                least.color_buffers
            ));
        }
        if device.is_es2() && target.depth_stencil().is_some_and(|buffer| buffer.sampled) {
            self.warn_of_limit(format!("{device} does not guarantee that a depth buffer can be sampled"));
        }
        if let Some(format) = target.textures().map(|texture| texture.desc().format).find(|format| format.is_float()) {
            let name = format!("{format:?}").to_uppercase();
            self.warn_of_limit(format!(
                "{device} draws into a float target such as {name} only with an extension, which some lack"
            ));
        }
    }

    pub(super) fn review_texture(&self, desc: &TextureDesc) {
        let device = self.options.device;
        let Some(least) = Guarantees::of(device) else { return };
        let largest = if desc.kind == TextureKind::Volume { least.volume_size } else { least.texture_size };
        let [width, height, _] = desc.size;
        if width.max(height) > largest {
            self.warn_of_limit(format!(
                "{device} guarantees {largest} pixels a side for such a texture, and one is {width}x{height}"
            ));
        }
    }

    fn warn_of_limit(&self, message: String) {
        self.log.warn(Code::DeviceLimit, message, Some(self.blamed("footlight.device")));
    }

    /// Returns the line of Lua that is running, or else that of a setting.
    fn blamed(&self, setting: &str) -> Location {
        self.log.running_line().or(self.settings.location(setting)).unwrap_or(Location::new(Settings::PATH, 0))
    }
}
