//! Trees that are drawn into textures.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

use footlight_base::Diagnostic;
use footlight_gpu::{
    Attachment, Clear, Command, CommandList, DepthStencil, Format, Rect, State, Target, Texture, TextureDesc, Winding,
};
use glam::camera::rh::proj::opengl;
use glam::{Mat4, Vec2};

use super::emit::Pass;
use super::textures::TextureBindings;
use super::{Linker, Overrides, Plan};
use crate::model::{ModelTexture, Node};
use crate::value::Uniforms;

/// This many targets wait for another use before the oldest is freed.
const MAX_SPARE_TARGETS: usize = 16;

/// The targets of offscreens that are gone.
#[derive(Debug, Default)]
pub struct TargetPool(RefCell<Vec<Rc<Target>>>);

impl TargetPool {
    fn take(&self, desc: TextureDesc, with_depth: bool) -> Rc<Target> {
        let fits = |target: &Rc<Target>| {
            target.texture(Attachment::Color(0)).is_some_and(|texture| texture.desc() == desc)
                && target.depth_stencil().is_some() == with_depth
        };
        let mut spare = self.0.borrow_mut();
        let [width, height, _] = desc.size;
        match spare.iter().rposition(fits) {
            Some(index) => spare.remove(index),
            None => Target::new(vec![Texture::new(desc)], with_depth.then(|| DepthStencil::new(width, height)), 1),
        }
    }

    fn give_back(&self, target: Rc<Target>) {
        let mut spare = self.0.borrow_mut();
        spare.push(target);
        if spare.len() > MAX_SPARE_TARGETS {
            spare.remove(0);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OffscreenDesc {
    /// The rectangle of the tree's space that the texture covers.
    pub corner: Vec2,
    pub size: Vec2,
    pub pixels: [u32; 2],
    pub mipmaps: bool,
}

/// A tree that is drawn alone into a transparent texture, with v = 0 at the top, when a model first needs it.
#[derive(Debug)]
pub struct Offscreen {
    node: Node,
    desc: OffscreenDesc,
    target: Rc<Target>,
    pool: Weak<TargetPool>,
    plan: RefCell<Plan>,
    /// The revision of the programs that `plan` has.
    planned: Cell<Option<u64>>,
    /// The context that has its picture, and the frame in which it was drawn.
    drawn: Cell<Option<(u64, u64)>>,
}

impl Offscreen {
    pub fn new(node: Node, desc: OffscreenDesc, pool: &Rc<TargetPool>) -> Rc<Self> {
        let OffscreenDesc { pixels: [width, height], mipmaps, .. } = desc;
        let texture =
            TextureDesc { mipmaps, sampler: ModelTexture::SAMPLER, ..TextureDesc::flat(Format::Rgba, width, height) };
        let target = pool.take(texture, node.uses_depth());
        let pool = Rc::downgrade(pool);
        Rc::new(Self {
            node,
            desc,
            target,
            pool,
            plan: RefCell::default(),
            planned: Cell::new(None),
            drawn: Cell::new(None),
        })
    }

    /// Whether a new one of these would be the same.
    pub fn shows(&self, node: &Node, desc: &OffscreenDesc) -> bool {
        self.desc == *desc && self.node.is(node)
    }

    pub fn texture(self: &Rc<Self>) -> ModelTexture {
        ModelTexture {
            sampler: None,
            texture: self.target.texture(Attachment::Color(0)).cloned(),
            drawn_by: Some(self.clone()),
        }
    }

    /// Returns the offscreen that fills a texture, if one does.
    pub(crate) fn behind(texture: &ModelTexture) -> Option<Rc<Self>> {
        texture.drawn_by.clone()?.downcast().ok()
    }

    pub(crate) fn prepare(&self, linker: &mut Linker) {
        let revision = Some(linker.programs.revision());
        if self.planned.replace(revision) != revision {
            let mut plan = self.plan.borrow_mut();
            plan.restart(&Overrides::default());
            plan.fill(&self.node, Mat4::IDENTITY, linker);
            self.drawn.set(None);
        }
    }

    /// Draws it, unless its texture stands. Returns whether it was drawn in this frame. It leaves its target bound.
    pub(crate) fn emit(&self, outer: &Pass, commands: &mut CommandList, report: &mut dyn FnMut(Diagnostic)) -> bool {
        let plan = self.plan.borrow();
        let now = (outer.frame.context, outer.frame.number);
        if self.drawn.get() == Some(now) {
            return true;
        }
        let inputs_changed = plan.emit_offscreens(outer, commands, report);
        if !inputs_changed && !plan.is_animated() && self.drawn.get().is_some_and(|(context, _)| context == now.0) {
            return false;
        }
        let from = self.desc.corner;
        let to = self.desc.corner + self.desc.size;
        let pass = Pass {
            view: Mat4::IDENTITY,
            projection: opengl::orthographic(from.x, to.x, from.y, to.y, -1.0, 1.0),
            // The top row comes first, which mirrors every face.
            state: State { blending: true, front_face: Winding::Clockwise, ..State::default() },
            constants: Uniforms::NONE,
            globals: Uniforms::NONE,
            textures: &TextureBindings::default(),
            target: &self.target,
            viewport: Rect::covering(self.target.size()),
            frame: outer.frame,
        };
        commands.push(Command::BindTarget(self.target.clone()));
        commands.push(Command::Viewport(pass.viewport));
        commands.push(Command::SetState(pass.state));
        commands.push(Command::Clear(Clear { color: Some([0.0; 4]), ..Clear::default() }));
        let mut is_whole = true;
        plan.emit_batches(&pass, commands, &mut |error| {
            is_whole = false;
            report(error);
        });
        self.drawn.set(is_whole.then_some(now));
        true
    }
}

impl Drop for Offscreen {
    fn drop(&mut self) {
        if let Some(pool) = self.pool.upgrade() {
            pool.give_back(self.target.clone());
        }
    }
}
