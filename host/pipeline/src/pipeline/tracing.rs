//! Adds the steps of a frame to its trace.

use std::rc::Rc;

use footlight_assets::Assets;
use footlight_compositor::Uniforms;
use footlight_gpu::{Rect, Target, Texture};

use super::{Execution, Pipeline};
use crate::resources::RenderResources;
use crate::trace::{Action, Step};

impl Pipeline {
    pub(super) fn note(&mut self, frame: &Execution, action: Action, constants: Option<&Uniforms>) {
        if self.trace.is_none() {
            return;
        }
        let step = Step {
            line: frame.stack.line,
            through: frame.stack.through.to_vec(),
            target: self.target_name().to_string(),
            viewport: self.current.viewport.unwrap_or(Rect::covering(self.screen.size())),
            action,
            given_constants: constants
                .iter()
                .flat_map(|constants| constants.iter())
                .map(|(name, _)| name.to_string())
                .collect(),
        };
        self.trace.get_or_insert_default().steps.push(step);
    }
}

/// A texture's name, and whether it is a buffer of `target`.
pub(super) fn identify(
    texture: &Rc<Texture>,
    target: &Target,
    resources: &RenderResources,
    assets: &Assets,
) -> (String, bool) {
    let of_target = resources.owner_of(texture).map(|(name, attachment)| format!("{name} {attachment:?}"));
    let name = of_target.or_else(|| assets.name_of(texture).map(|name| name.to_string()));
    (name.unwrap_or_default(), target.attachment_of(texture).is_some())
}
