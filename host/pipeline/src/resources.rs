//! What a render script can name, and the render targets that it makes.

use std::rc::{Rc, Weak};

use footlight_assets::Assets;
use footlight_base::{Code, Diagnostic, FileRef, Result, one_of, paths};
use footlight_compositor::Material;
use footlight_gpu::TextureKind;
use footlight_gpu::{Attachment, DepthStencil, Format, Sampler, Target, Texture, TextureDesc};
use hashbrown::HashMap;
use ustr::Ustr;

/// The resources of a `.render` file.
#[derive(Default)]
pub struct RenderResources {
    materials: Vec<(Ustr, Rc<Material>)>,
    computes: Vec<(Ustr, Rc<Material>)>,
    targets: Vec<(Ustr, Rc<Target>)>,
    /// The labels are what people call the targets that the script made. Scripts cannot use these names.
    labels: Vec<(Ustr, Weak<Target>)>,
    /// The keys are addresses, which `labels` keeps from being reused.
    first_labels: HashMap<*const Target, Ustr>,
}

impl RenderResources {
    pub fn load(assets: &mut Assets, named: &[(Ustr, FileRef)]) -> Result<Self> {
        let mut resources = Self::default();
        for &(name, file) in named {
            match paths::extension(&file.path) {
                "material" => resources.materials.push((name, assets.material(file)?)),
                "compute" => resources.computes.push((name, assets.compute(file)?)),
                "render_target" => resources.targets.push((name, assets.render_target(file)?)),
                _ => {
                    return Err(file.misnamed(
                        Code::WrongFileType,
                        format!("{} is not a .material, .compute or .render_target file", file.path),
                    ));
                }
            }
        }
        Ok(resources)
    }

    pub fn material(&self, name: Ustr) -> Result<Rc<Material>> {
        find(&self.materials, name, "material")
    }

    pub fn compute(&self, name: Ustr) -> Result<Rc<Material>> {
        find(&self.computes, name, "compute program")
    }

    pub fn target(&self, name: Ustr) -> Result<Rc<Target>> {
        find(&self.targets, name, "render target")
    }

    pub fn label(&mut self, name: Ustr, target: &Rc<Target>) {
        let label = (name, Rc::downgrade(target));
        for (_, gone) in self.labels.extract_if(.., |(_, target)| target.strong_count() == 0) {
            self.first_labels.remove(&gone.as_ptr());
        }
        self.labels.retain(|(known, target)| !(*known == name && target.ptr_eq(&label.1)));
        self.first_labels.entry(Rc::as_ptr(target)).or_insert(name);
        self.labels.push(label);
    }

    fn named_targets(&self) -> impl DoubleEndedIterator<Item = (Ustr, Rc<Target>)> {
        let labelled = self.labels.iter().filter_map(|(name, target)| Some((*name, target.upgrade()?)));
        self.targets.iter().cloned().chain(labelled)
    }

    pub fn name_of(&self, target: &Rc<Target>) -> Option<Ustr> {
        let of_file = self.targets.iter().find(|(_, known)| Rc::ptr_eq(known, target)).map(|(name, _)| *name);
        let of_view = || self.owner_of(target.textures().next()?).map(|(name, _)| name);
        of_file
            .or_else(|| self.first_labels.get(&Rc::as_ptr(target)).copied())
            .or_else(|| target.is_view().then(of_view)?)
    }

    /// The name of the target that a texture is a buffer of.
    pub fn owner_of(&self, texture: &Rc<Texture>) -> Option<(Ustr, Attachment)> {
        self.named_targets().find_map(|(name, target)| Some((name, target.attachment_of(texture)?)))
    }

    /// Finds a target by its name in the `.render` file, or by a label.
    pub fn any_target(&self, name: Ustr) -> Result<Rc<Target>> {
        self.named_targets().rfind(|(known, _)| *known == name).map(|(_, target)| target).ok_or_else(|| {
            let known = one_of(self.named_targets().map(|(name, _)| format!("\"{name}\"")));
            Diagnostic::new(Code::UnknownName, format!("no render target is named \"{name}\"; it could be {known}"))
        })
    }
}

fn find<T>(named: &[(Ustr, Rc<T>)], name: Ustr, kind: &str) -> Result<Rc<T>> {
    named.iter().find(|(known, _)| *known == name).map(|(_, resource)| resource.clone()).ok_or_else(|| {
        let known = match named {
            [] => "it lists none".to_owned(),
            _ => format!("it could be {}", one_of(named.iter().map(|(known, _)| format!("\"{known}\"")))),
        };
        Diagnostic::new(Code::UnknownName, format!("the .render file has no {kind} named \"{name}\"; {known}"))
    })
}

/// One buffer of a target that a script asks for.
#[derive(Clone, Copy, Debug)]
pub struct BufferSpec {
    pub attachment: Attachment,
    /// The format matters only for a colour buffer.
    pub format: Format,
    pub size: [u32; 2],
    pub sampler: Sampler,
    pub mipmaps: bool,
    /// Whether a depth buffer can be sampled.
    pub sampled: bool,
}

/// What all the buffers of a target share.
#[derive(Clone, Copy, Debug)]
pub struct TargetShape {
    pub kind: TextureKind,
    pub layers: u32,
    pub samples: u32,
}

/// The layers of a target share one flat depth buffer.
pub fn create_target(assets: &Assets, buffers: &[BufferSpec], shape: TargetShape) -> Result<Rc<Target>> {
    let find = |attachment| buffers.iter().find(|buffer| buffer.attachment == attachment);
    let texture = |buffer: &BufferSpec, format| {
        let mut desc =
            TextureDesc { sampler: buffer.sampler, ..TextureDesc::flat(format, buffer.size[0], buffer.size[1]) };
        if let Attachment::Color(_) = buffer.attachment {
            (desc.kind, desc.size[2], desc.mipmaps) = (shape.kind, shape.layers, buffer.mipmaps);
        }
        assets.check_shape(&desc).map(|()| Texture::new(desc))
    };
    let colors: Vec<_> = (0..).map_while(|index| find(Attachment::Color(index))).collect();
    let depth = find(Attachment::Depth);
    let stencil = find(Attachment::Stencil);
    if buffers.is_empty() {
        return Err(Diagnostic::new(Code::InvalidTexture, "a render target needs at least one buffer"));
    }
    if colors.len() + depth.iter().chain(&stencil).count() < buffers.len() {
        return Err(Diagnostic::new(
            Code::InvalidTexture,
            format!("colour buffers must follow in sequence, and COLOR{} is missing", colors.len()),
        ));
    }
    let depth_stencil = depth.or(stencil).map(|buffer| -> Result<_> {
        let format = if stencil.is_some() { Format::DepthStencil } else { Format::Depth };
        let sampled = depth.iter().chain(&stencil).any(|buffer| buffer.sampled);
        Ok(DepthStencil {
            texture: texture(buffer, format)?,
            has_depth: depth.is_some(),
            has_stencil: stencil.is_some(),
            sampled,
        })
    });
    let colors = colors.into_iter().map(|buffer| texture(buffer, buffer.format)).collect::<Result<_>>()?;
    let target = Target::new(colors, depth_stencil.transpose()?, shape.samples);
    assets.check_target(&target, None).map(|()| target)
}
