use footlight_compositor::Uniforms;

use crate::keys::{ComponentKey, ItemKey};
use crate::stage::Stage;
use crate::view::CameraView;

/// All that the pipeline knows of the scene that it draws.
pub trait DrawSource {
    fn stage(&self) -> &Stage;

    /// Returns the camera that was enabled last.
    fn main_camera(&self) -> Option<ComponentKey>;

    /// Returns `None` once the camera is deleted.
    fn camera_view(&self, camera: ComponentKey) -> Option<CameraView>;

    /// Returns the uniforms that every draw gets, which are the lights'.
    fn global_uniforms(&self) -> &Uniforms;

    /// Returns what traces and warnings call an item.
    fn name_of_item(&self, item: ItemKey) -> String;
}
