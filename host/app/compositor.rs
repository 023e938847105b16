//! The compositor from Rust: the same trees and parts that Lua's `compositor` makes, with the same properties.
//!
//! ```
//! use footlight::compositor::{Displayable, Kind, Placing};
//! use footlight::{Host, Project};
//!
//! let mut host = Host::new(&Project::empty().size(96, 64))?;
//! host.register_part("example.swap", "#pragma fragment 300\ngl_FragColor = gl_FragColor.bgra;")?;
//! let red = Displayable::new(Kind::Solid).with("color", "#f00")?;
//! let node = Displayable::new(Kind::Transform).with("child", red)?.with("shader", "example.swap")?;
//! host.show(&node, &Placing::default());
//!
//! node.set("alpha", 0.2)?;
//! host.step()?;
//! assert_eq!(host.frame()?.rgba8(0, 0), Some([0, 0, 51, 51]));
//! # Ok::<(), footlight::Error>(())
//! ```

use footlight_base::Location;
use footlight_compositor::{Glsl, Part};
pub use footlight_compositor::{Layout, Mesh};
pub use footlight_gpu::Primitive;
pub use footlight_tree::{Displayable, Kind, Layer, LayerBlend, Matrix, Placing, Prop};

use crate::error::Result;
use crate::host::Host;

impl Host {
    /// Puts a tree in the world, where a predicate can select it. Showing it again moves it.
    pub fn show(&mut self, root: &Displayable, placing: &Placing) {
        let scene = &mut self.runtime.world().scene;
        scene.trees.show(root, placing, &mut scene.stage, &scene.display);
    }

    /// Takes a tree out of the world.
    pub fn hide(&mut self, root: &Displayable) {
        let scene = &mut self.runtime.world().scene;
        scene.trees.hide(root, &mut scene.stage);
    }

    /// Adds a shader part from the text of a `.part` file, or replaces the one of that name.
    pub fn register_part(&mut self, name: &str, text: &str) -> Result<()> {
        let source = Glsl::starting_at(text, Location { file: format!("{name}.part").into(), line: 1 });
        let parts = self.runtime.world().scene.assets.parts.clone();
        self.with_logged_errors(Part::from_file(name.into(), &source).and_then(|part| parts.register(part)))
    }
}
