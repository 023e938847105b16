use std::cell::{Cell, RefCell};
use std::num::NonZeroU32;
use std::rc::Rc;

use crate::format::Format;
use crate::slot::{Slot, kinds};
use crate::texture::{Texture, TextureDesc};

/// One of a target's buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Attachment {
    Color(u8),
    Depth,
    Stencil,
}

/// Depth and stencil share one texture, as they do in most hardware.
#[derive(Debug)]
pub struct DepthStencil {
    pub texture: Rc<Texture>,
    pub has_depth: bool,
    pub has_stencil: bool,
    /// Whether shaders may read the depth, which makes a multisampled target resolve it.
    pub sampled: bool,
}

impl DepthStencil {
    /// Makes both buffers, for testing against and not for sampling.
    pub fn new(width: u32, height: u32) -> Self {
        let texture = Texture::new(TextureDesc::flat(Format::DepthStencil, width, height));
        Self { texture, has_depth: true, has_stencil: true, sampled: false }
    }
}

/// Something to draw into.
#[derive(Debug)]
pub struct Target {
    pub(crate) colors: Vec<Rc<Texture>>,
    pub(crate) depth_stencil: Option<DepthStencil>,
    pub(crate) samples: u32,
    pub(crate) external: Option<External>,
    pub(crate) objects: TargetObjects,
}

#[derive(Debug)]
pub(crate) struct External {
    pub framebuffer: Option<NonZeroU32>,
    size: Cell<[u32; 2]>,
}

#[derive(Debug, Default)]
pub(crate) struct TargetObjects {
    /// This framebuffer holds the textures.
    pub framebuffer: Slot<kinds::Framebuffer>,
    /// The attachments had these shapes when the framebuffers were made.
    pub shapes: RefCell<Vec<TextureDesc>>,
    pub cleared: Cell<Cleared>,
    /// This framebuffer holds the renderbuffers, and takes the draws when there is more than one sample.
    pub multisampled: Slot<kinds::Framebuffer>,
    pub renderbuffers: RefCell<Vec<Slot<kinds::Renderbuffer>>>,
}

impl Target {
    pub const MAX_COLORS: usize = 4;

    pub fn new(colors: Vec<Rc<Texture>>, depth_stencil: Option<DepthStencil>, samples: u32) -> Rc<Self> {
        Rc::new(Self { colors, depth_stencil, samples, external: None, objects: TargetObjects::default() })
    }

    /// A framebuffer that someone else owns, by its GL name. 0 is the window's.
    pub fn external(framebuffer: u32, size: [u32; 2]) -> Rc<Self> {
        let external = Some(External { framebuffer: NonZeroU32::new(framebuffer), size: Cell::new(size) });
        Rc::new(Self { colors: Vec::new(), depth_stencil: None, samples: 1, external, objects: Default::default() })
    }

    pub fn samples(&self) -> u32 {
        self.samples
    }

    pub fn depth_stencil(&self) -> Option<&DepthStencil> {
        self.depth_stencil.as_ref()
    }

    /// The texture that stores `attachment`, if the target has it.
    pub fn texture(&self, attachment: Attachment) -> Option<&Rc<Texture>> {
        match attachment {
            Attachment::Color(index) => self.colors.get(index as usize),
            Attachment::Depth => self.depth_stencil().filter(|buffer| buffer.has_depth).map(|buffer| &buffer.texture),
            Attachment::Stencil => {
                self.depth_stencil().filter(|buffer| buffer.has_stencil).map(|buffer| &buffer.texture)
            }
        }
    }

    pub fn attachments(&self) -> impl Iterator<Item = Attachment> {
        let colors = (0..self.colors.len() as u8).map(Attachment::Color);
        colors.chain([Attachment::Depth, Attachment::Stencil]).filter(|&attachment| self.texture(attachment).is_some())
    }

    pub fn attachment_of(&self, texture: &Rc<Texture>) -> Option<Attachment> {
        self.attachments().find(|&attachment| self.texture(attachment).is_some_and(|own| Rc::ptr_eq(own, texture)))
    }

    /// The area that every attachment covers.
    pub fn size(&self) -> [u32; 2] {
        if let Some(external) = &self.external {
            return external.size.get();
        }
        [0, 1].map(|axis| self.textures().map(|texture| texture.desc().size[axis]).min().unwrap_or(0))
    }

    pub fn resize(&self, [width, height]: [u32; 2]) {
        if let Some(external) = &self.external {
            external.size.set([width, height]);
        }
        for texture in self.textures() {
            texture.reshape(TextureDesc { size: [width, height, 1], ..texture.desc() });
        }
    }

    /// Lists each texture once, though depth and stencil share theirs.
    pub fn textures(&self) -> impl Iterator<Item = &Rc<Texture>> {
        self.colors.iter().chain(self.depth_stencil().map(|buffer| &buffer.texture))
    }
}

/// The value that a whole buffer holds, where that is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cleared {
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}
