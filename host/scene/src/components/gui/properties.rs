//! What scripts get, set and animate on a node, and the pictures that they give it.

use std::rc::Rc;

use footlight_assets::TextureSet;
use footlight_base::{Code, Diagnostic, Result, one_of};
use footlight_compositor::{Constant, Material};
use footlight_formats::gui::{NodeDesc, NodeKind};
use footlight_gpu::Texture;
use ustr::Ustr;

use super::Gui;
use super::nodes::GuiNode;
use crate::core::{NodeKey, Value, euler_to_quat, quat_to_euler};

impl Gui {
    pub(super) fn material_of(&self, node: &GuiNode) -> Result<&Rc<Material>> {
        match node.desc.kind {
            NodeKind::Text if node.desc.material.is_empty() => Ok(&self.font(node.desc.font)?.material),
            _ => self.resources.material(node.desc.material),
        }
    }

    /// Any other name is one of its material's constants.
    pub(super) fn node_property(&self, key: NodeKey, name: &str) -> Result<Option<Value>> {
        let node = self.nodes.get(key)?;
        let desc = &node.desc;
        Ok(Some(match name {
            "position" => desc.position.into(),
            "rotation" => euler_to_quat(desc.euler).into(),
            "euler" => desc.euler.into(),
            "scale" => desc.scale.into(),
            "size" => desc.size.into(),
            "color" => desc.color.into(),
            "outline" => desc.text.outline.into(),
            "shadow" => desc.text.shadow.into(),
            "slice9" => desc.slice9.into(),
            "fill_angle" => desc.pie.fill_angle.into(),
            "inner_radius" => desc.pie.inner_radius.into(),
            "leading" => desc.text.leading.into(),
            "tracking" => desc.text.tracking.into(),
            _ => match (node.constants.get(name.into()), self.material_of(node)?.constant(name.into())) {
                (Some(value), _) | (None, Some(Constant::Value(value))) => value.numbers().into(),
                _ => return Ok(None),
            },
        }))
    }

    pub(super) fn set_node_property(&mut self, key: NodeKey, name: &str, value: &Value) -> Result<bool> {
        let is_constant =
            name.starts_with("u_") || self.material_of(self.nodes.get(key)?)?.constant(name.into()).is_some();
        let GuiNode { desc, constants, .. } = self.nodes.get_mut(key)?;
        // A vector3 leaves the alpha as it is.
        let color = |old: glam::Vec4| value.vector4(name).or_else(|_| value.point(name).map(|rgb| rgb.extend(old.w)));
        match (name, value) {
            ("position", _) => desc.position = value.point(name)?,
            ("rotation", Value::Quat(rotation)) => desc.euler = quat_to_euler(*rotation),
            ("rotation" | "euler", _) => desc.euler = value.point(name)?,
            ("scale", _) => desc.scale = value.point(name)?,
            ("size", _) => desc.size = value.point(name)?,
            ("color", _) => desc.color = color(desc.color)?,
            ("outline", _) => desc.text.outline = color(desc.text.outline)?,
            ("shadow", _) => desc.text.shadow = color(desc.text.shadow)?,
            ("slice9", _) => desc.slice9 = value.vector4(name)?,
            ("fill_angle", _) => desc.pie.fill_angle = value.number(name)?,
            ("inner_radius", _) => desc.pie.inner_radius = value.number(name)?,
            ("leading", _) => desc.text.leading = value.number(name)?,
            ("tracking", _) => desc.text.tracking = value.number(name)?,
            _ if is_constant => constants.set(name.into(), value.uniform(name)?),
            _ => return Ok(false),
        }
        // As in Defold, a node that has the size of its picture cannot be given another.
        self.fit_to_picture(key);
        Ok(true)
    }

    /// Changes a node, unless that would leave it naming a resource or a layer that the GUI lacks.
    pub fn edit(&mut self, key: NodeKey, edit: impl FnOnce(&mut NodeDesc)) -> Result<()> {
        let old = &self.nodes.get(key)?.desc;
        let mut desc = old.clone();
        edit(&mut desc);
        if (desc.texture, desc.animation, desc.font, desc.material)
            != (old.texture, old.animation, old.font, old.material)
        {
            self.resources.check(&desc)?;
        }
        let layers = &self.prototype.desc.layers;
        if desc.layer != old.layer && !desc.layer.is_empty() && !layers.contains(&desc.layer) {
            return Err(Diagnostic::new(
                Code::UnknownName,
                format!("the GUI has no layer \"{}\"; it could be {}", desc.layer, one_of(layers)),
            ));
        }
        if desc != *old {
            self.nodes_mut().get_mut(key)?.desc = desc;
            self.fit_to_picture(key);
        }
        Ok(())
    }

    pub(super) fn fit_to_picture(&mut self, key: NodeKey) {
        let Ok(GuiNode { desc, .. }) = self.nodes.get_mut(key) else { return };
        if desc.is_auto_sized
            && matches!(desc.kind, NodeKind::Box | NodeKind::Pie)
            && self.resources.texture(desc.texture).is_ok()
        {
            desc.size = self.resources.picture(desc, 0.0).frame.size.extend(desc.size.z);
        }
    }

    pub fn has_texture(&self, name: Ustr) -> bool {
        self.resources.texture(name).is_ok()
    }

    /// Adds a texture that a script has made, replaces it, or with `None` takes it away.
    pub fn set_texture(&mut self, name: Ustr, texture: Option<Rc<Texture>>) {
        self.resources.set_texture(name, texture.map(|texture| TextureSet::of_texture(name, texture)));
        self.is_staged = false;
    }
}
