//! Factories, collection factories and collection proxies: each names a file that scripts can bring to life.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_base::{FileRef, Result};
use footlight_formats::collection::Definition;
use footlight_formats::proto::ProtoMessage;

use crate::core::{Component, Kind, Prototype, Role};

/// A factory loads its file when it is first used, because a prototype may hold a factory of itself.
#[derive(Clone, Debug)]
pub struct Factory {
    pub own: FileRef,
    /// A script has put this file in the place of `own`.
    pub chosen: Option<FileRef>,
    /// Scripts see this status. Files are read as they are needed, whatever it says.
    pub is_loaded: bool,
    /// Whether Defold lets a script choose another file.
    pub can_choose: bool,
}

pub static FACTORY: Kind =
    Kind { role: Role::Factory, ..Kind::new("factory", load).with_max_count("factory.max_count", 128) };
pub static COLLECTION_FACTORY: Kind = Kind {
    role: Role::Factory,
    ..Kind::new("collectionfactory", load).with_max_count("collectionfactory.max_count", 128)
};
pub static PROXY: Kind =
    Kind { role: Role::Proxy, ..Kind::new("collectionproxy", load).with_max_count("collection_proxy.max_count", 8) };

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let own = message.file("collection")?.map_or_else(|| message.required_file("prototype"), Ok)?;
    assets.files.require(own)?;
    let can_choose = message.flag("dynamic_prototype", false)? || message.flag("exclude", false)?;
    Ok(Rc::new(Factory { own, chosen: None, is_loaded: !message.flag("load_dynamically", false)?, can_choose }))
}

impl Factory {
    pub fn file(&self) -> FileRef {
        self.chosen.unwrap_or(self.own)
    }
}

impl Component for Factory {
    fn collection(&self) -> Option<FileRef> {
        Some(self.file())
    }

    fn preloaded(&self) -> Option<FileRef> {
        self.is_loaded.then_some(self.own)
    }
}
