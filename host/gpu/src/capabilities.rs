/// What the driver can do.
#[derive(Clone, Debug)]
pub struct Capabilities {
    pub renderer: String,
    pub version: (u32, u32),
    pub max_texture_size: u32,
    pub max_volume_size: u32,
    pub max_layers: u32,
    pub max_samples: u32,
    pub max_anisotropy: u8,
    pub has_debug_groups: bool,
    pub is_software: bool,
    /// Whether it takes GLSL ES, and computes `mediump` there in 16 bits.
    pub has_half_floats: bool,
    /// This is `None` on a driver without compute programs.
    pub max_work_groups: Option<[u32; 3]>,
}
