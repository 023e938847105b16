//! Factories, collection factories and collection proxies: each names a file that scripts can bring to life.

use std::rc::Rc;

use footlight_formats::{FileRef, Result, proto};

use crate::assets::Assets;
use crate::{Component, Prototype};

/// Its file loads when it is first used, because a prototype may hold a factory of itself.
#[derive(Clone, Debug)]
pub struct Factory {
    pub own: FileRef,
    /// What a script has put in its place.
    pub chosen: Option<FileRef>,
    /// As scripts see it. Files are read as they are needed, whatever this says.
    pub is_loaded: bool,
}

pub fn load(assets: &mut Assets, message: &proto::Message) -> Result<Rc<dyn Prototype>> {
    let own = message.file("collection")?.map_or_else(|| message.required_file("prototype"), Ok)?;
    assets.files.require(own)?;
    Ok(Rc::new(Factory { own, chosen: None, is_loaded: !message.flag("load_dynamically", false)? }))
}

impl Factory {
    pub fn file(&self) -> FileRef {
        self.chosen.unwrap_or(self.own)
    }
}

impl Component for Factory {}
