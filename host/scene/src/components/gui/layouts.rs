//! A GUI's layouts: one set of node values for each display profile.

use footlight_formats::gui::NodeDesc;
use glam::Vec2;
use ustr::Ustr;

use super::Gui;
use crate::core::{Context, Message, Value};

impl Gui {
    /// The size that positions are given in.
    pub fn size(&self) -> Vec2 {
        self.layout.map_or(self.display.project_size(), |index| self.prototype.layout_sizes[index].1)
    }

    /// Returns the layout's name, which is empty for the default layout.
    pub fn layout_name(&self) -> Ustr {
        self.prototype.desc.layouts[self.layout_index()].0
    }

    /// Gives the nodes from the file the values of the current layout.
    pub fn reset_nodes(&mut self) {
        let prototype = self.prototype.clone();
        self.is_staged = false;
        for (key, desc) in self.nodes.authored().into_iter().zip(&prototype.desc.layouts[self.layout_index()].1) {
            let Ok(node) = self.nodes_mut().get_mut(key) else { continue };
            node.desc = NodeDesc { id: node.desc.id, ..desc.clone() };
            self.start_flipbook(key, 0.0, 1.0);
        }
    }

    fn layout_index(&self) -> usize {
        self.layout.map_or(0, |index| self.prototype.layout_sizes[index].0)
    }

    /// Lists the layouts with their sizes. The default comes first, and as in Defold has the current size.
    pub fn layouts(&self) -> impl Iterator<Item = (Ustr, Vec2)> {
        self.prototype.desc.layouts.iter().enumerate().map(|(index, (name, _))| {
            let profile = self.prototype.layout_sizes.iter().find(|(layout, _)| *layout == index);
            (*name, profile.map_or(self.size(), |(_, size)| *size))
        })
    }

    /// Switches to the layout of this name. Returns the message for the GUI's script, or `None` if there is no such layout.
    pub fn set_layout(&mut self, context: &Context, name: Ustr) -> Option<Message> {
        let mut sizes = self.prototype.layout_sizes.iter();
        let layout = sizes.position(|&(index, _)| self.prototype.desc.layouts[index].0 == name);
        (layout.is_some() || name.is_empty()).then(|| self.switch_to(context, layout))
    }

    /// Returns the layout whose size is most like the window's in area and in shape.
    pub(super) fn fitting_layout(&self) -> Option<usize> {
        let distance = |index: &usize| {
            let ratio = self.display.window_size() / self.prototype.layout_sizes[*index].1;
            (1.0 - ratio.x * ratio.y).abs() + (1.0 - ratio.x / ratio.y).abs()
        };
        let candidates = (0..self.prototype.layout_sizes.len()).filter(|_| self.prototype.follows_window);
        candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Takes the layout that fits a window of a new size.
    pub(super) fn follow_window(&mut self, context: &mut Context) {
        let Some(fitting) = self.fitting_layout() else { return };
        if self.prototype.layout_sizes[fitting].0 == self.layout_index() {
            self.layout = Some(fitting);
        } else {
            let message = self.switch_to(context, Some(fitting));
            context.post(message);
        }
    }

    fn switch_to(&mut self, context: &Context, layout: Option<usize>) -> Message {
        let previous = self.layout_name();
        self.layout = layout;
        self.reset_nodes();
        let body = Value::table([("id", self.layout_name().into()), ("previous_id", previous.into())]);
        Message::new(context.url(), context.url(), "layout_changed", body)
    }
}
