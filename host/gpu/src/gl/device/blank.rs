//! Gives a new flat texture its first contents, which GL would leave undefined.

use std::ffi::{CStr, c_void};

use glow::{HasContext, PixelUnpackData};

use super::Device;
use crate::capabilities::Capabilities;
use crate::gl::enums::GlFormat;
use crate::texture::{Region, TextureDesc};

/// glow lacks this function. It takes a texture, a level, a texel's layout and scalar type, and the texel.
pub(super) type ClearTexImage = unsafe extern "system" fn(u32, i32, u32, u32, *const c_void);

/// # Safety
/// `proc_address` must give the functions of the context that has these capabilities.
pub(super) unsafe fn load_clear_tex_image(
    capabilities: &Capabilities,
    mut proc_address: impl FnMut(&CStr) -> *const c_void,
) -> Option<ClearTexImage> {
    let address = (capabilities.version >= (4, 4)).then(|| proc_address(c"glClearTexImage"))?;
    // SAFETY: the address is null or that function's.
    unsafe { std::mem::transmute::<*const c_void, Option<ClearTexImage>>(address) }
}

impl Device {
    /// Allocates a level of the selected texture, whose name this is.
    ///
    /// A clear is the quicker way, because drivers convert an upload of depth texel by texel. Without one, a few rows are
    /// sent at a time, so that a large target takes no copy of its own size.
    pub(super) fn allocate_blank(&self, name: glow::Texture, desc: &TextureDesc, region: &Region) {
        const ROWS: i32 = 16;
        let GlFormat { internal, layout, scalar } = desc.format.gl();
        let (kind, level) = (desc.kind as u32, region.level as i32);
        let [width, height, _] = region.size.map(|n| n as i32);
        self.describe_rows(region);
        // SAFETY: the context is current, and no call reads more than the texels that it is given.
        unsafe {
            let nothing = PixelUnpackData::Slice(None);
            self.gl.tex_image_2d(kind, level, internal as i32, width, height, 0, layout, scalar, nothing);
            if let Some(clear_tex_image) = self.clear_tex_image {
                return clear_tex_image(name.0.get(), level, layout, scalar, desc.format.blank(1).as_ptr().cast());
            }
            let rows = desc.format.blank((width * ROWS) as usize);
            for y in (0..height).step_by(ROWS as usize) {
                let data = PixelUnpackData::Slice(Some(&rows));
                self.gl.tex_sub_image_2d(kind, level, 0, y, width, ROWS.min(height - y), layout, scalar, data);
            }
        }
    }
}
