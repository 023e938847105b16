/// What the driver, or the lack of one, can refuse.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GpuError {
    #[error("no OpenGL 3.3 driver was found ({0}). {advice}", advice = driver_advice(std::env::consts::OS))]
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

/// Says what to install on a system, which is named as in `std::env::consts::OS`.
fn driver_advice(system: &str) -> &'static str {
    match system {
        "windows" => {
            "Install the graphics card's driver from its maker. With no GPU, as in CI or a virtual machine, \
             put Mesa's software driver (`opengl32.dll` and the libraries that come with it, from mesa-dist-win or \
             MSYS2's mingw-w64-ucrt-x86_64-mesa) beside footlight.exe"
        }
        "macos" => {
            "macOS comes with OpenGL 4.1, so there is nothing to install. It can be out of reach where no user is \
             logged in, as over ssh: log in on the Mac's own screen"
        }
        _ => {
            "Mesa's software driver needs no GPU or display: `apt install libegl1 libgl1-mesa-dri` on Debian and \
             Ubuntu, `dnf install mesa-libEGL mesa-dri-drivers` on Fedora, `pacman -S mesa` on Arch"
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_is_told_of_its_own_driver() {
        let mentions = |word| ["linux", "windows", "macos"].map(|system| driver_advice(system).contains(word));
        assert_eq!(mentions("apt install"), [true, false, false]);
        assert_eq!(mentions("opengl32.dll"), [false, true, false]);
        assert_eq!(mentions("macOS"), [false, false, true]);
    }
}
