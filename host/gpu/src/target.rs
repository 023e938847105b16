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
#[derive(Clone, Debug)]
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
#[derive(Debug, Default)]
pub struct Target {
    pub(crate) colors: Vec<Rc<Texture>>,
    pub(crate) depth_stencil: Option<DepthStencil>,
    pub(crate) samples: u32,
    pub(crate) external: Option<External>,
    /// Draws reach this one surface of each colour buffer.
    pub(crate) surface: Surface,
    /// Each of these draws into another surface of the same textures.
    views: RefCell<Vec<Rc<Target>>>,
    pub(crate) objects: TargetObjects,
}

/// One image of a texture. The layer of a cube map is its face.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Surface {
    pub level: u32,
    pub layer: u32,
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
    /// A texture that has been made again since then has another generation.
    pub generations: RefCell<Vec<u64>>,
    pub cleared: Cell<Cleared>,
    /// This framebuffer holds the renderbuffers, and takes the draws when there is more than one sample.
    pub multisampled: Slot<kinds::Framebuffer>,
    pub renderbuffers: RefCell<Vec<Slot<kinds::Renderbuffer>>>,
}

impl Target {
    pub const MAX_COLORS: usize = 4;

    pub fn new(colors: Vec<Rc<Texture>>, depth_stencil: Option<DepthStencil>, samples: u32) -> Rc<Self> {
        Rc::new(Self { colors, depth_stencil, samples, ..Self::default() })
    }

    /// Returns the target that draws into one surface of this one's colour buffers, with the same depth and stencil.
    pub fn view(self: &Rc<Self>, surface: Surface) -> Rc<Self> {
        if surface == self.surface {
            return self.clone();
        }
        let mut views = self.views.borrow_mut();
        if let Some(known) = views.iter().find(|view| view.surface == surface) {
            return known.clone();
        }
        let view = Self {
            colors: self.colors.clone(),
            depth_stencil: self.depth_stencil.clone(),
            samples: 1,
            surface,
            ..Self::default()
        };
        for texture in self.colors.iter().filter(|_| surface.level > 0) {
            texture.has_drawn_mipmaps.set(true);
        }
        let view = Rc::new(view);
        views.push(view.clone());
        view
    }

    pub fn is_view(&self) -> bool {
        self.surface != Surface::default()
    }

    /// Returns a target with blank buffers like this one's, to hold a copy of them.
    pub fn blank_twin(&self) -> Rc<Self> {
        let twin = |texture: &Rc<Texture>| Texture::new(texture.desc());
        let depth_stencil =
            self.depth_stencil.as_ref().map(|buffer| DepthStencil { texture: twin(&buffer.texture), ..*buffer });
        let colors = self.colors.iter().map(twin).collect();
        Rc::new(Self { colors, depth_stencil, samples: self.samples, surface: self.surface, ..Self::default() })
    }

    /// Whether another target draws into the same depth and stencil buffers.
    pub(crate) fn shares_depth(&self) -> bool {
        self.is_view() || !self.views.borrow().is_empty()
    }

    /// Whether the script draws its mipmaps, so that none may be generated over them.
    pub(crate) fn has_drawn_mipmaps(&self) -> bool {
        self.colors.iter().any(|texture| texture.has_drawn_mipmaps.get())
    }

    /// A framebuffer that someone else owns, by its GL name. 0 is the window's.
    pub fn external(framebuffer: u32, size: [u32; 2]) -> Rc<Self> {
        let external = Some(External { framebuffer: NonZeroU32::new(framebuffer), size: Cell::new(size) });
        Rc::new(Self { samples: 1, external, ..Self::default() })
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
        let length = |axis: usize| self.textures().map(|texture| texture.desc().size[axis]).min();
        [0, 1].map(|axis| length(axis).map_or(0, |length| (length >> self.surface.level).max(1)))
    }

    pub fn resize(&self, [width, height]: [u32; 2]) {
        if let Some(external) = &self.external {
            external.size.set([width, height]);
        }
        for texture in self.textures() {
            texture.reshape(TextureDesc { size: [width, height, texture.desc().size[2]], ..texture.desc() });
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
