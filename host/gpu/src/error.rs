/// What the driver, or the lack of one, can refuse.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    #[error(
        "no OpenGL 3.3 driver was found ({0}). Mesa's software driver needs no GPU or display: \
         `apt install libegl1 libgl1-mesa-dri` on Debian and Ubuntu, \
         `dnf install mesa-libEGL mesa-dri-drivers` on Fedora, `pacman -S mesa` on Arch"
    )]
    NoDriver(String),
    #[error("the OpenGL context failed: {0}")]
    Context(String),
    #[error("the OpenGL context was lost")]
    Lost,
    #[error("compute programs need OpenGL 4.3, and this driver has {0}.{1}")]
    NoCompute(u32, u32),
    #[error("the driver cannot draw to a render target with these attachments: {0}")]
    IncompleteTarget(String),
    #[error("OpenGL reported {0}")]
    Gl(&'static str),
}
