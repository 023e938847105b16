//! `.texture_profiles`: what Defold's build does to each picture.

use footlight_base::Result;

use crate::proto::ProtoMessage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextureProfile {
    pub mipmaps: bool,
    pub premultiply: bool,
    /// A picture is halved until it is no wider and no higher.
    pub largest: u32,
}

impl Default for TextureProfile {
    fn default() -> Self {
        Self { mipmaps: false, premultiply: true, largest: u32::MAX }
    }
}

/// A list of profiles, each with a pattern of paths. The first that matches wins.
#[derive(Clone, Debug, Default)]
pub struct TextureProfiles(Vec<(String, TextureProfile)>);

impl TextureProfiles {
    pub fn read(message: &ProtoMessage) -> Result<Self> {
        let platform = |platform: &ProtoMessage| {
            let profile = TextureProfile {
                mipmaps: platform.flag("mipmaps", false)?,
                premultiply: platform.flag("premultiply_alpha", true)?,
                largest: Some(platform.count("max_texture_size", 0)?).filter(|&size| size > 0).unwrap_or(u32::MAX),
            };
            Ok(["OS_ID_GENERIC", "OS_ID_LINUX"].contains(&platform.word("os").as_str()).then_some(profile))
        };
        let profiles = message.blocks("profiles", |profile| {
            Ok((profile.name("name")?, profile.blocks("platforms", platform)?.into_iter().flatten().next()))
        })?;
        let rule = |rule: &ProtoMessage| {
            let name = rule.name("profile")?;
            let profile = profiles.iter().find(|(known, _)| *known == name).and_then(|(_, profile)| *profile);
            Ok((rule.text("path")?, profile.unwrap_or_default()))
        };
        message.blocks("path_settings", rule).map(Self)
    }

    pub fn of(&self, path: &str) -> TextureProfile {
        let matches =
            |pattern: &str| fast_glob::glob_match(pattern.trim_start_matches('/'), path.trim_start_matches('/'));
        self.0.iter().find(|(pattern, _)| matches(pattern)).map(|&(_, profile)| profile).unwrap_or_default()
    }
}
