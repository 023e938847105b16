use std::rc::Rc;

use footlight_compositor::{Model, Style, Value};
use footlight_formats::components::{ModelDesc, ModelMaterialDesc};
use footlight_formats::{Result, proto};

use super::Inert;
use crate::assets::{Assets, ModelPart};
use crate::{Component, Context, Drawable, Layer, Prototype, Volume};

struct ModelPrototype(Vec<Drawable>);

pub fn load(assets: &mut Assets, message: &proto::Message) -> Result<Rc<dyn Prototype>> {
    let desc = ModelDesc::read(message)?;
    if !desc.default_animation.is_empty() {
        assets.log.warn("model animations are not supported: models keep their rest pose", None);
    }
    let styles = desc.materials.iter().map(|desc| style(assets, desc)).collect::<Result<Vec<_>>>()?;
    let drawable = |part: &ModelPart| {
        let style = styles[desc.materials.iter().position(|desc| desc.slot == part.material_slot).unwrap_or(0)].clone();
        let is_instanced = style.material.as_ref().is_some_and(|material| material.is_instanced());
        Drawable {
            local: part.transform,
            layer: if is_instanced { Layer::BeforeWorld } else { Layer::World },
            ..Drawable::in_world(Model { mesh: part.mesh.clone(), style }, Volume::Box)
        }
    };
    Ok(Rc::new(ModelPrototype(assets.model(desc.mesh)?.iter().map(drawable).collect())))
}

fn style(assets: &mut Assets, desc: &ModelMaterialDesc) -> Result<Rc<Style>> {
    let attributes =
        desc.attributes.iter().map(|desc| (desc.name, Value::new(desc.values.len(), &desc.values))).collect();
    Ok(Rc::new(Style {
        textures: assets.model_textures(&desc.textures)?,
        attributes,
        ..Style::of(assets.material(desc.material)?)
    }))
}

impl Prototype for ModelPrototype {
    fn spawn(self: Rc<Self>, context: &mut Context) -> Result<Box<dyn Component>> {
        for drawable in &self.0 {
            context.show(drawable.clone());
        }
        Ok(Box::new(Inert))
    }
}
