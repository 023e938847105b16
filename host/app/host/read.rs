//! Reading pixels back.

use footlight_assets::Handle;
use footlight_base::{Code, Diagnostic, one_of};
use footlight_gpu::Attachment;
use footlight_lua::bind::LuaConstant;

use super::Host;
use crate::error::Result;
use crate::picture::Picture;

/// Something that holds pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source<'a> {
    /// The screen is what a window would show.
    Screen,
    /// A render target by its name in the `.render` file, by the name that `render.render_target` was given, or
    /// by its field in the render script's `self`; or a texture by its path, such as `/noise.texturec`.
    Named(&'a str),
    /// A render target or a texture, by the number that scripts know it by.
    Handle(u64),
}

impl Host {
    /// The screen's colours, as the last frame left them.
    pub fn frame(&mut self) -> Result<Picture> {
        self.read(Source::Screen, Attachment::Color(0))
    }

    /// Reads one buffer of the screen or of a render target, or a texture.
    ///
    /// ```
    /// use footlight::{Attachment, Host, Project, Source};
    ///
    /// let mut host = Host::new(&Project::empty().size(8, 8))?;
    /// host.step()?;
    /// let depth = host.read(Source::Screen, Attachment::Depth)?;
    /// assert_eq!(depth.pixel(0, 0).map(|pixel| pixel[0]), Some(1.0));
    /// # Ok::<(), footlight::Error>(())
    /// ```
    pub fn read(&mut self, source: Source, buffer: Attachment) -> Result<Picture> {
        let readback = match self.find(source)? {
            Handle::Texture(texture) => self.watched(|host| host.gpu.read_texture(&texture))?,
            Handle::Target(target) if source != Source::Screen && target.texture(buffer).is_none() => {
                let known = one_of(target.attachments().map(LuaConstant::name));
                let message = format!("the render target has no {}; it could be {known}", buffer.name());
                return Err(Diagnostic::new(Code::UnknownName, message).into());
            }
            Handle::Target(target) => self.watched(|host| host.gpu.read_target(&target, buffer))?,
        };
        Ok(Picture::new(readback))
    }

    fn find(&self, source: Source) -> Result<Handle, Diagnostic> {
        match source {
            Source::Screen => Ok(Handle::Target(self.runtime.world().pipeline.screen.clone())),
            Source::Handle(number) => self.runtime.world().scene.assets.handles.get(number).cloned(),
            Source::Named(path) if path.starts_with('/') => {
                self.runtime.world().scene.assets.texture_resource(path.into()).map(Handle::Texture)
            }
            Source::Named(name) => {
                self.runtime.name_targets();
                self.runtime.world().pipeline.resources.any_target(name.into()).map(Handle::Target)
            }
        }
    }
}
