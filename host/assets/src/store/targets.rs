//! Render targets from files, and the numbers by which scripts know targets and textures.

use std::rc::Rc;

use footlight_base::{Code, Diagnostic, FileRef, Result};
use footlight_formats::render::{ColorFormat, RenderTargetDesc};
use footlight_gpu::{DepthStencil, Format, Target, Texture, TextureDesc};
use hashbrown::HashMap;

use super::Assets;

#[derive(Clone, Debug)]
pub enum Handle {
    Texture(Rc<Texture>),
    Target(Rc<Target>),
}

impl Handle {
    fn address(&self) -> *const () {
        match self {
            Self::Texture(texture) => Rc::as_ptr(texture).cast(),
            Self::Target(target) => Rc::as_ptr(target).cast(),
        }
    }
}

/// No number is given out twice, so a stale one finds nothing.
#[derive(Debug, Default)]
pub struct Handles {
    by_number: HashMap<u64, Handle>,
    by_address: HashMap<*const (), u64>,
    given: u64,
}

impl Handles {
    /// Handles start far from the small numbers that a script might pass by mistake.
    const FIRST: u64 = 1 << 32;

    pub fn number_of(&mut self, handle: Handle) -> u64 {
        *self.by_address.entry(handle.address()).or_insert_with(|| {
            self.given += 1;
            self.by_number.insert(Self::FIRST + self.given, handle);
            Self::FIRST + self.given
        })
    }

    pub fn get(&self, number: u64) -> Result<&Handle> {
        self.by_number.get(&number).ok_or_else(|| match number.checked_sub(Self::FIRST + 1) {
            Some(index) if index < self.given => {
                Diagnostic::new(Code::DeletedResource, "that texture or render target was deleted")
            }
            _ => Diagnostic::new(
                Code::UnknownName,
                format!("{number} is not the handle of a texture or a render target"),
            ),
        })
    }

    pub fn release(&mut self, handle: &Handle) {
        if let Some(number) = self.by_address.remove(&handle.address()) {
            self.by_number.remove(&number);
        }
    }
}

impl Assets {
    pub fn render_target(&mut self, file: FileRef) -> Result<Rc<Target>> {
        let load = |assets: &mut Self| -> Result<_> {
            let desc = RenderTargetDesc::read(&assets.files.message(file)?)?;
            if !(1..=Target::MAX_COLORS).contains(&desc.colors.len())
                && (desc.depth_stencil.is_none() || !desc.colors.is_empty())
            {
                return Err(file.invalid(format!(
                    "a render target has 1 to {} color_attachments, or depth alone",
                    Target::MAX_COLORS
                )));
            }
            let color = |&([width, height], format): &([u32; 2], _)| {
                Texture::new(TextureDesc::flat(color_format(format), width, height))
            };
            let depth_stencil = desc
                .depth_stencil
                .map(|([width, height], sampled)| DepthStencil { sampled, ..DepthStencil::new(width, height) });
            let target: Rc<Target> = Target::new(desc.colors.iter().map(color).collect(), depth_stencil, desc.samples);
            assets.check_target(&target, None).map(|()| target).map_err(|error| file.blame(error))
        };
        self.cached(|assets| &mut assets.targets, file, load)
    }

    /// Frees a target's handles. It lasts as long as something still uses it.
    pub fn release_target(&mut self, target: &Rc<Target>) {
        for texture in target.attachments().filter_map(|attachment| target.texture(attachment)) {
            self.handles.release(&Handle::Texture(texture.clone()));
        }
        self.handles.release(&Handle::Target(target.clone()));
    }

    /// Whether the driver can make a target, as it is or at another size, and there is room for it.
    pub fn check_target(&self, target: &Target, new_size: Option<[u32; 2]>) -> Result<()> {
        self.review_target(target);
        // Each sample is stored beside the texture that it is resolved to.
        let copies = match target.samples().min(self.capabilities.max_samples) {
            0 | 1 => 1,
            samples => 1 + samples as usize,
        };
        let mut added = 0;
        let mut freed = 0;
        for old in target.textures().map(|texture| texture.desc()) {
            let new =
                TextureDesc { size: new_size.map_or(old.size, |[width, height]| [width, height, old.size[2]]), ..old };
            self.check_shape(&new)?;
            added += new.bytes() * copies;
            freed += old.bytes();
        }
        self.check_room(added, freed)
    }

    pub fn is_from_file(&self, target: &Rc<Target>) -> bool {
        self.targets.values().any(|known| Rc::ptr_eq(known, target))
    }
}

fn color_format(format: ColorFormat) -> Format {
    match format {
        ColorFormat::Luminance => Format::Luminance,
        ColorFormat::LuminanceAlpha => Format::LuminanceAlpha,
        ColorFormat::Rgb => Format::Rgb,
        ColorFormat::Rgba => Format::Rgba,
        ColorFormat::R16F => Format::R16F,
        ColorFormat::Rg16F => Format::Rg16F,
        ColorFormat::Rgb16F => Format::Rgb16F,
        ColorFormat::Rgba16F => Format::Rgba16F,
        ColorFormat::R32F => Format::R32F,
        ColorFormat::Rg32F => Format::Rg32F,
        ColorFormat::Rgb32F => Format::Rgb32F,
        ColorFormat::Rgba32F => Format::Rgba32F,
    }
}
