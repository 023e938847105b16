//! The `[footlight]` section of the settings.

use crate::codes::Code;
use crate::device::Device;
use crate::diagnostic::{Diagnostic, Result};
use crate::file_ref::FileRef;
use crate::policy::{Level, Policy};
use crate::settings::Settings;

/// footlight's own settings. No other code reads a `footlight.*` key.
#[derive(Clone, Debug)]
pub struct Options {
    /// Whether GL calls that would change nothing are left out.
    pub cache_state: bool,
    /// The project is drawn and checked as on this device.
    pub device: Device,
    /// Whether a frame is drawn even if nothing reads it.
    pub draw_every_frame: bool,
    /// Whether LuaJIT's compiler is on.
    pub jit: bool,
    /// Whether the GLSL of each new program is logged.
    pub log_shaders: bool,
    /// Whether neighbouring models share draw calls.
    pub merge: bool,
    /// Whether a run compiles, at its start, the programs that the last run used.
    pub remember_shaders: bool,
    /// Whether glTF scenes are moved to their centre. `None` is off, and means that the project has not said.
    pub recenter_gltf: Option<bool>,
    /// These Lua files run before any script, to stand in for native extensions.
    pub stand_ins: Vec<FileRef>,
    /// Whether what Defold refuses is refused here too.
    pub strict: bool,
    /// Whether each use of a feature that Defold lacks gets a warning.
    pub warn_of_extensions: bool,
    /// The policy holds `allow` and `deny`.
    pub policy: Policy,
}

impl Options {
    pub fn read(settings: &Settings) -> Result<Self> {
        let mut policy = Policy::default();
        for (key, level) in [("footlight.allow", Level::Allow), ("footlight.deny", Level::Deny)] {
            let added = policy.add(level, settings.get(key).unwrap_or_default());
            added.map_err(|why| {
                Diagnostic::new(Code::InvalidSetting, format!("{key}: {why}")).or_at(settings.location(key))
            })?;
        }
        let stand_in = |path: &String| {
            FileRef::new(&format!("/{}", path.trim_start_matches('/')), settings.location("footlight.stand_ins"))
        };
        let device = settings
            .get("footlight.device")
            .map_or(Ok(Device::Desktop), str::parse)
            .map_err(|why| Diagnostic::new(Code::InvalidSetting, why).or_at(settings.location("footlight.device")))?;
        let is_on_unless_0 = |key| settings.get(key) != Some("0");
        Ok(Self {
            cache_state: is_on_unless_0("footlight.cache_state"),
            device,
            draw_every_frame: settings.flag("footlight.draw_every_frame"),
            jit: is_on_unless_0("footlight.jit"),
            log_shaders: settings.flag("footlight.log_shaders"),
            merge: is_on_unless_0("footlight.merge"),
            remember_shaders: is_on_unless_0("footlight.remember_shaders"),
            recenter_gltf: settings.get("footlight.recenter_gltf").map(|_| settings.flag("footlight.recenter_gltf")),
            stand_ins: settings.list("footlight.stand_ins").iter().map(stand_in).collect(),
            strict: settings.flag("footlight.strict"),
            warn_of_extensions: settings.flag("footlight.warn_of_extensions"),
            policy,
        })
    }
}
