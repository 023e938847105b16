//! Particle effects, for components and for GUI nodes. The same seed gives the same particles.

mod emitter;
mod forces;
mod quads;

use std::rc::Rc;

pub(crate) use emitter::Emitter;
use footlight_assets::{Assets, TextureSet};
use footlight_base::{Code, Diagnostic, Playback, Result, one_of};
use footlight_compositor::Style;
use footlight_formats::atlas::Flipbook;
use footlight_formats::particles::EmitterDesc;
use footlight_formats::proto::ProtoMessage;
use ustr::Ustr;

use super::style::{flat_style, own_attributes};
use crate::core::Url;

/// An emitter before it plays.
#[derive(Clone)]
pub(crate) struct Template {
    pub desc: Rc<EmitterDesc>,
    pub atlas: Rc<TextureSet>,
    pub animation: Ustr,
    pub style: Rc<Style>,
}

impl Template {
    fn flipbook(&self) -> Option<&Flipbook> {
        self.atlas.flipbooks.with_id(self.animation)
    }

    /// Defold takes a particle's size from its image only while an animation of several frames plays.
    fn is_auto_sized(&self) -> bool {
        self.desc.is_auto_sized
            && self.flipbook().is_some_and(|flipbook| flipbook.playback != Playback::None && flipbook.frames.len() > 1)
    }
}

/// A `.particlefx`.
#[derive(Clone)]
pub(crate) struct Effect(pub Vec<Template>);

impl Effect {
    pub fn load(assets: &mut Assets, message: &ProtoMessage) -> Result<Self> {
        let template = |desc: EmitterDesc| {
            let atlas = assets.texture_set(desc.atlas)?;
            let material = assets.material(desc.material)?;
            atlas.find(desc.animation).map_err(|error| error.or_at(desc.atlas.named_at))?;
            let attributes = own_attributes(&material, &desc.attributes);
            let style =
                Style { attributes, ..flat_style(material, vec![atlas.texture.clone().into()], desc.blend_mode) };
            Ok(Template { animation: desc.animation, desc: desc.into(), atlas, style: style.into() })
        };
        EmitterDesc::read_all(message)?.into_iter().map(template).collect::<Result<_>>().map(Self)
    }

    pub fn find(&self, id: Ustr) -> Result<usize> {
        self.0.iter().position(|template| template.desc.id == id).ok_or_else(|| {
            let known = one_of(self.0.iter().map(|template| template.desc.id));
            Diagnostic::new(Code::UnknownName, format!("the effect has no emitter \"{id}\"; it could be {known}"))
        })
    }

    /// The particles follow from who plays it and from `play`, which counts the times that they have.
    pub fn start(&self, owner: Url, play: u32) -> impl Iterator<Item = Emitter> {
        let mix = |seed: u64, byte: u8| (seed ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        let mut seeds = fastrand::Rng::with_seed(owner.to_string().bytes().fold(play.into(), mix));
        self.0.iter().map(move |template| Emitter::new(template.clone(), play, seeds.fork()))
    }
}
