use std::rc::Rc;

use footlight_assets::{Assets, Font, Text};
use footlight_base::{Result, paths};
use footlight_compositor::{Mesh, Model, Style};
use footlight_formats::collection::{Definition, Pose};
use footlight_formats::font::LabelDesc;
use footlight_formats::proto::ProtoMessage;
use footlight_stage::{Drawable, ItemKey, Volume};
use glam::{Affine3A, Vec2};

use super::shared::{component_scale, flat_style};
use crate::core::{Component, Context, DrawRank, HasKind, Kind, Message, Prototype, Value};

const NO_TEXT_PROPERTY: &str = "a label's text is no property; see `label.get_text` and `label.set_text`";

struct LabelPrototype {
    desc: LabelDesc,
    font: Rc<Font>,
    style: Rc<Style>,
}

pub static KIND: Kind =
    Kind { draw_rank: DrawRank::Label, ..Kind::new("label", load).with_max_count("label.max_count", 64) };

impl HasKind for Label {
    const KIND: &'static Kind = &KIND;
}

fn load(assets: &mut Assets, definition: &Definition<ProtoMessage>) -> Result<Rc<dyn Prototype>> {
    let message = &*definition.message(&assets.files)?;
    let desc = LabelDesc::read(message)?;
    let font = assets.font(desc.font)?;
    let style = flat_style(assets.material(desc.material)?, vec![font.texture().into()], desc.blend_mode);
    Ok(Rc::new(LabelPrototype { desc, font, style: style.into() }))
}

impl Prototype for LabelPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        let mut label =
            Label { desc: self.desc.clone(), font: self.font.clone(), item: ItemKey::default(), set_at: None };
        let model = Model { mesh: label.mesh(1.0), style: self.style.clone() };
        let local = Affine3A::from_scale(self.desc.scale);
        label.item = context.show(Drawable { local, ..Drawable::in_world(model, Volume::Sphere) });
        context.wake();
        Ok(Box::new(label))
    }
}

pub struct Label {
    desc: LabelDesc,
    font: Rc<Font>,
    item: ItemKey,
    /// The scale that its mesh was made for. `None` once anything else has changed.
    set_at: Option<f32>,
}

impl Label {
    pub fn text(&self) -> Text<'_> {
        Text { font: &self.font, desc: &self.desc.text, size: self.desc.size.truncate() }
    }

    pub fn set_text(&mut self, context: &mut Context, text: String) {
        if self.desc.text.text != text {
            self.desc.text.text = text;
            self.set_at = None;
            context.wake();
        }
    }

    fn mesh(&self, scale: f32) -> Rc<Mesh> {
        self.text().mesh(
            self.desc.pivot.fraction(),
            [self.desc.color, self.desc.text.outline, self.desc.text.shadow],
            scale,
        )
    }
}

impl Component for Label {
    /// A distance field's edge is as soft as a pixel is wide, so such a label follows its scale.
    fn update(&mut self, _context: &mut Context, _dt: f32) -> bool {
        self.set_at.is_none() || self.font.desc.is_distance_field
    }

    fn before_draw(&mut self, context: &mut Context) {
        let world = context.stage.item(self.item).map(|item| item.world()).filter(|_| self.font.desc.is_distance_field);
        let scale = world.map_or(1.0, |world| Vec2::new(world.x_axis.x, world.y_axis.x).length());
        if self.set_at.is_none_or(|known| (known - scale).abs() > 0.01 * scale) {
            self.set_at = Some(scale);
            context.stage.set_mesh(self.item, self.mesh(scale));
            context.stage.restyle(self.item, |style| style.textures[0] = self.font.texture().into());
        }
    }

    fn on_message(&mut self, context: &mut Context, message: &Message) -> Result<()> {
        if message.id == "set_text" {
            self.set_text(context, message.body.field("text").text("text")?);
        }
        Ok(())
    }

    fn get(&self, context: &Context, name: &str) -> Option<Value> {
        let LabelDesc { text, size, color, .. } = &self.desc;
        Some(match name {
            "color" => (*color).into(),
            "font" => Value::Hash(paths::compiled(&self.font.path).into()),
            "leading" => text.leading.into(),
            "line_break" => text.line_break.into(),
            "outline" => text.outline.into(),
            "scale" => (context.pose().scale * self.desc.scale).into(),
            "shadow" => text.shadow.into(),
            "size" => (*size).into(),
            "text" if context.refuse(NO_TEXT_PROPERTY).is_ok() => text.text.as_str().into(),
            "tracking" => text.tracking.into(),
            _ => return None,
        })
    }

    fn set(&mut self, context: &mut Context, name: &str, value: &Value) -> Result<bool> {
        let LabelDesc { text, size, color, scale, .. } = &mut self.desc;
        match name {
            "color" => *color = value.vector4(name)?,
            "font" => self.font = context.assets.font(context.assets.resource(value.name(name)?)?)?,
            "leading" => text.leading = value.number(name)?,
            "line_break" => text.line_break = value.flag(name)?,
            "outline" => text.outline = value.vector4(name)?,
            "scale" => {
                *scale = glam::Vec3::ONE;
                context.move_to(Pose { scale: component_scale(context, value)?, ..context.pose() }, self.item);
            }
            "shadow" => text.shadow = value.vector4(name)?,
            "size" => *size = value.vector3(name)?,
            "text" => text.text = context.refuse(NO_TEXT_PROPERTY).and_then(|()| Ok(value.text(name)?))?,
            "tracking" => text.tracking = value.number(name)?,
            _ => return Ok(false),
        }
        self.set_at = None;
        context.wake();
        Ok(true)
    }
}
