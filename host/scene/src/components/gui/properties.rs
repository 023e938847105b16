//! What scripts get, set and animate on a node, and the pictures that they give it.

use std::rc::Rc;

use footlight_assets::TextureSet;
use footlight_base::{Code, Diagnostic, Result, one_of};
use footlight_compositor::Material;
use footlight_formats::gui::{NodeDesc, NodeKind};
use footlight_gpu::Texture;
use glam::Vec3;
use ustr::Ustr;

use super::Gui;
use super::adjust::rotation_of;
use super::nodes::GuiNode;
use crate::core::{NodeKey, Value};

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
            "position" => desc.position.extend(node.spare[0]).into(),
            "rotation" => rotation_of(desc).into(),
            "euler" => desc.euler.extend(0.0).into(),
            "scale" => desc.scale.extend(node.spare[1]).into(),
            "size" => desc.size.extend(node.spare[2]).into(),
            "color" => desc.color.into(),
            "outline" => desc.text.outline.into(),
            "shadow" => desc.text.shadow.into(),
            "slice9" => desc.slice9.into(),
            "fill_angle" => desc.pie.fill_angle.into(),
            "inner_radius" => desc.pie.inner_radius.into(),
            "leading" => desc.text.leading.into(),
            "tracking" => desc.text.tracking.into(),
            _ => {
                let material = self.material_of(node)?;
                let own = node.constants.get(name.into()).cloned();
                let constant =
                    own.or_else(|| material.value(name.into())).or_else(|| material.blank_value(name.into()));
                return Ok(constant.map(|constant| constant.numbers().into()));
            }
        }))
    }

    pub(super) fn set_node_property(&mut self, key: NodeKey, name: &str, value: &Value) -> Result<bool> {
        let exists = name.starts_with("u_") || self.node_property(key, name)?.is_some();
        let GuiNode { desc, constants, spare, .. } = self.nodes.get_mut(key)?;
        // A vector3 leaves w as it is.
        let merged = |old: glam::Vec4| value.vector4(name).or_else(|_| value.point(name).map(|rgb| rgb.extend(old.w)));
        let split = |xyz: &mut Vec3, w: &mut f32| {
            merged(xyz.extend(*w)).map(|new| {
                *xyz = new.truncate();
                *w = new.w;
            })
        };
        match (name, value) {
            ("position", _) => split(&mut desc.position, &mut spare[0])?,
            ("rotation", Value::Quat(rotation)) => desc.rotation = Some(*rotation),
            ("rotation" | "euler", _) => {
                desc.euler = value.point(name)?;
                desc.rotation = None;
            }
            ("scale", _) => split(&mut desc.scale, &mut spare[1])?,
            ("size", _) => split(&mut desc.size, &mut spare[2])?,
            ("color", _) => desc.color = merged(desc.color)?,
            ("outline", _) => desc.text.outline = merged(desc.text.outline)?,
            ("shadow", _) => desc.text.shadow = merged(desc.text.shadow)?,
            ("slice9", _) => desc.slice9 = value.vector4(name)?,
            ("fill_angle", _) => desc.pie.fill_angle = value.number(name)?,
            ("inner_radius", _) => desc.pie.inner_radius = value.number(name)?,
            ("leading", _) => desc.text.leading = value.number(name)?,
            ("tracking", _) => desc.text.tracking = value.number(name)?,
            _ if exists => constants.set(name.into(), value.uniform(name)?),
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
        let Ok(GuiNode { desc, cursor, .. }) = self.nodes.get_mut(key) else { return };
        if desc.is_auto_sized
            && matches!(desc.kind, NodeKind::Box | NodeKind::Pie)
            && self.resources.texture(desc.texture).is_ok()
        {
            desc.size = self.resources.picture(desc, *cursor).frame.size.extend(0.0);
        }
    }

    pub fn has_texture(&self, name: Ustr) -> bool {
        self.resources.has_texture(name)
    }

    /// Adds a texture that a script has made, replaces it, or with `None` takes it away.
    pub fn set_texture(&mut self, name: Ustr, texture: Option<Rc<Texture>>) {
        self.resources.set_texture(name, texture.map(|texture| TextureSet::of_texture(name, texture)));
        self.is_staged = false;
    }
}
