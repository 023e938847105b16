use std::rc::Rc;

use footlight_formats::{FileRef, Result, proto};

use crate::assets::Assets;
use crate::{Component, Prototype};

/// Its prototype loads at the first `factory.create`, because a prototype may hold a factory of itself.
#[derive(Clone, Debug)]
pub struct Factory {
    pub prototype: FileRef,
}

pub fn load(assets: &mut Assets, message: &proto::Message) -> Result<Rc<dyn Prototype>> {
    let prototype = message.required_file("prototype")?;
    assets.files.bytes(prototype)?;
    Ok(Rc::new(Factory { prototype }))
}

impl Component for Factory {}
