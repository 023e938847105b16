//! game.project.

use std::str::FromStr;

use hashbrown::HashMap;

use crate::codes::Code;
use crate::diagnostic::{Diagnostic, Location, Result};
use crate::file_ref::FileRef;

/// Defold's build writes these into every project, so scripts may count on them.
const DEFAULTS: [(&str, &str); 21] = [
    ("project.title", "Unnamed"),
    ("project.version", "1.0"),
    ("bootstrap.render", "/builtins/render/default.renderc"),
    ("display.display_profiles", "/builtins/render/default.display_profilesc"),
    ("input.game_binding", "/input/game.input_bindingc"),
    ("input.repeat_delay", "0.5"),
    ("input.repeat_interval", "0.2"),
    ("display.width", "960"),
    ("display.height", "640"),
    ("display.high_dpi", "0"),
    ("display.samples", "0"),
    ("display.fullscreen", "0"),
    ("display.update_frequency", "0"),
    ("engine.fixed_update_frequency", "60"),
    ("graphics.default_texture_min_filter", "linear"),
    ("graphics.default_texture_mag_filter", "linear"),
    ("render.clear_color_red", "0"),
    ("render.clear_color_green", "0"),
    ("render.clear_color_blue", "0"),
    ("render.clear_color_alpha", "0"),
    ("sprite.subpixels", "1"),
];

/// Settings by `section.key`.
#[derive(Clone, Debug)]
pub struct Settings(HashMap<String, (String, Option<Location>)>);

impl Settings {
    pub const PATH: &str = "/game.project";

    /// Lines that are neither a section nor a setting are passed over, as Defold does.
    pub fn parse(text: &str) -> Self {
        let mut settings = Self(HashMap::new());
        for (key, value) in DEFAULTS {
            settings.set(key, value);
        }
        let mut section = "";
        for (number, line) in (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.starts_with(['#', ';'])) {
            if let Some(name) = line.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
                section = name.trim();
            } else if let Some((key, value)) = line.split_once('=') {
                let location = Some(Location::new(Self::PATH, number));
                let key = format!("{section}.{}", key.trim());
                // A blank leaves a default as it is.
                if !(value.trim().is_empty() && settings.0.contains_key(&key)) {
                    settings.0.insert(key, (value.trim().to_owned(), location));
                }
            }
        }
        settings
    }

    pub fn set(&mut self, key: &str, value: &str) {
        self.0.insert(key.to_owned(), (value.to_owned(), None));
    }

    /// Returns a setting, unless it is missing or `game.project` leaves it blank.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.as_written(key).filter(|value| !value.is_empty() || self.location(key).is_none())
    }

    /// Returns a setting as scripts see it, blank or not.
    pub fn as_written(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|(value, _)| value.as_str())
    }

    /// Returns the line of `game.project` that gave the setting its value, if one did.
    pub fn location(&self, key: &str) -> Option<Location> {
        self.0.get(key).and_then(|&(_, location)| location)
    }

    /// Returns the items of a list, which is written with commas or as `key#0`, `key#1` and on.
    pub fn list(&self, key: &str) -> Vec<String> {
        let numbered = (0..).map_while(|index| self.get(&format!("{key}#{index}")));
        let items = self.get(key).into_iter().chain(numbered).flat_map(|text| text.split(','));
        items.map(str::trim).filter(|item| !item.is_empty()).map(str::to_owned).collect()
    }

    pub fn flag(&self, key: &str) -> bool {
        matches!(self.get(key), Some("1" | "true"))
    }

    pub fn file(&self, key: &str) -> Option<FileRef> {
        self.0.get(key).filter(|(path, _)| !path.is_empty()).map(|(path, location)| FileRef::new(path, *location))
    }

    /// The setting as a number, or `fallback` where it is not set.
    pub fn number<T: FromStr>(&self, key: &str, fallback: T) -> Result<T> {
        self.get(key)
            .map_or(Ok(fallback), |value| value.parse().map_err(|_| self.invalid(key, "a whole number, 0 or more")))
    }

    pub fn invalid(&self, key: &str, expected: &str) -> Diagnostic {
        let (value, location) = self.0.get(key).cloned().unwrap_or_default();
        Diagnostic::new(Code::InvalidSetting, format!("{key} is \"{value}\", and must be {expected}")).or_at(location)
    }
}
