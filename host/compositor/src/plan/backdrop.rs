//! The copy of the target that `u_backdrop` reads, since a texture cannot be read while it is drawn to.

use std::cell::RefCell;
use std::rc::Rc;

use footlight_gpu::{
    Attachment, Command, CommandList, Filter, Format, Rect, Sampler, Target, Texture, TextureDesc, Wrap,
};

use super::emit::Pass;

#[derive(Debug, Default)]
pub(super) struct Backdrop(RefCell<Option<Rc<Target>>>);

impl Backdrop {
    /// Copies the pass's target as it stands, and binds that again.
    pub fn emit(&self, pass: &Pass, commands: &mut CommandList) -> Option<Rc<Texture>> {
        let size = pass.target.size();
        let format = pass.target.texture(Attachment::Color(0)).map_or(Format::Rgba, |texture| texture.desc().format);
        let sampler = Sampler { min: Filter::Linear, mag: Filter::Linear, wrap: [Wrap::ClampToEdge; 3], anisotropy: 1 };
        let desc = TextureDesc { sampler, ..TextureDesc::flat(format, size[0], size[1]) };
        let mut kept = self.0.borrow_mut();
        kept.take_if(|copy| copy.texture(Attachment::Color(0)).is_none_or(|texture| texture.desc() != desc));
        let copy = kept.get_or_insert_with(|| Target::new(vec![Texture::new(desc)], None, 1));
        commands.push(Command::BindTarget(copy.clone()));
        commands.push(Command::Copy { from: pass.target.clone(), to: Rect::covering(size) });
        commands.push(Command::BindTarget(pass.target.clone()));
        commands.push(Command::Viewport(pass.viewport));
        copy.texture(Attachment::Color(0)).cloned()
    }
}
