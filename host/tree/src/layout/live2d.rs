//! `live2d`: a Cubism model, posed by the `mocari` crate and drawn as layers.

use std::fmt::Display;

use footlight_base::{Code, Diagnostic, FileRef, Result, one_of, paths};
use footlight_compositor::{Layout, Mesh};
use footlight_formats::Files;
use footlight_gpu::Primitive;
use glam::Vec2;
use mocari::expression::ExpressionManager;
use mocari::json::{Expression3, Model3, Motion3, Physics3, Pose3};
use mocari::moc3;
use mocari::moc3::{Moc3DrawableBlendMode, Moc3DrawableMesh};
use mocari::motion::MotionPlayer;
use mocari::runtime::ModelRuntime;
use ustr::Ustr;

use super::LayoutContext;
use super::layers::compose;
use crate::node::{Displayable, Layer, LayerBlend, LayoutResult};

pub(super) struct Puppet {
    file: FileRef,
    runtime: ModelRuntime,
    /// The motion comes with the name that it was asked for by.
    motion: Option<(String, MotionPlayer)>,
    expression: Option<String>,
    expressions: ExpressionManager,
    /// The model was last posed at this time.
    time: f64,
}

pub(super) fn lay_out(node: &Displayable, context: &mut LayoutContext) -> Result<LayoutResult> {
    let file = FileRef::from(node.text("filename").unwrap_or_default().as_str());
    let files = context.assets.files.clone();
    let mut slot = node.0.cache.puppet.borrow_mut();
    let known = slot.take().and_then(|known| known.downcast::<Puppet>().ok()).filter(|puppet| puppet.file == file);
    let puppet = known.map_or_else(|| Puppet::load(file, &files, context.time).map(Box::new), Ok)?;
    let Some(puppet) = slot.insert(puppet).downcast_mut::<Puppet>() else { unreachable!("it was just stored") };
    puppet.follow(node, &files)?;
    puppet.pose(node, context.time)?;
    context.animated.push(node.clone());

    let canvas = puppet.runtime.canvas();
    let zoom =
        node.number("zoom").unwrap_or(1.0) * node.number("height").map_or(1.0, |height| height / canvas.height());
    let mut order: Vec<usize> = (0..puppet.runtime.meshes().len()).collect();
    order.sort_by_key(|&index| puppet.runtime.meshes()[index].render_order());
    let layers = order
        .iter()
        .map(|&index| puppet.layer(&puppet.runtime.meshes()[index], &order, zoom))
        .collect::<Result<Vec<_>>>()?;
    compose(&layers, Vec2::new(canvas.width(), canvas.height()) * zoom, context)
}

/// A file that the model names, from its own folder.
fn beside(model: FileRef, name: &str) -> Result<FileRef> {
    let path =
        paths::resolve(&model.path, name).ok_or_else(|| model.invalid(format!("{name} is outside the project")))?;
    Ok(path.as_str().into())
}

fn read_json<T, E: Display>(files: &Files, file: FileRef, parse: fn(&str) -> Result<T, E>) -> Result<T> {
    parse(&files.text(file)?).map_err(|error| file.invalid(error.to_string()))
}

impl Puppet {
    fn load(file: FileRef, files: &Files, time: f64) -> Result<Self> {
        let model = read_json(files, file, Model3::from_json_str)?;
        let pose = model.pose().map(|name| read_json(files, beside(file, name)?, Pose3::from_json_str)).transpose()?;
        let physics =
            model.physics().map(|name| read_json(files, beside(file, name)?, Physics3::from_json_str)).transpose()?;
        let moc_file = beside(file, model.moc())?;
        let moc = files.bytes(moc_file)?;
        let parse = || -> mocari::Result<_> {
            Ok(ModelRuntime::new(
                model,
                moc3::Moc3CanvasInfo::parse(&moc)?,
                moc3::Moc3ArtMeshes::parse(&moc)?,
                moc3::Moc3ArtMeshKeyforms::parse(&moc)?,
                moc3::Moc3Deformers::parse(&moc)?,
                moc3::Moc3KeyformBindings::parse(&moc)?,
                moc3::Moc3Ids::parse(&moc)?,
                moc3::Moc3OffscreenInfo::parse(&moc)?,
                moc3::Moc3Glues::parse(&moc)?,
                moc3::Moc3Parts::parse(&moc)?,
                moc3::Moc3DrawOrderGroups::parse(&moc)?,
                pose,
            ))
        };
        let runtime = parse().map_err(|error| moc_file.invalid(error.to_string()))?;
        let mut runtime = runtime.ok_or_else(|| moc_file.invalid("its meshes cannot be built"))?;
        if let Some(physics) = physics {
            runtime.set_physics(physics);
        }
        Ok(Self { file, runtime, motion: None, expression: None, expressions: ExpressionManager::new(), time })
    }

    /// Starts the motion and the expression that the node names, where they are not the ones that play.
    fn follow(&mut self, node: &Displayable, files: &Files) -> Result<()> {
        let model = self.runtime.model();
        let motion = node.text("motion");
        let expression = node.text("expression");
        let find = |kind: &str, name: &str, known: Vec<(&str, &str)>| {
            let missing = || {
                Diagnostic::new(
                    Code::UnknownName,
                    format!("there is no {kind} \"{name}\"; it could be {}", one_of(known.iter().map(|entry| entry.0))),
                )
            };
            beside(self.file, known.iter().find(|entry| entry.0 == name).ok_or_else(missing)?.1)
        };
        if motion.as_ref() != self.motion.as_ref().map(|(name, _)| name) {
            // A motion goes by its file's name, and the first of a group by the group's too.
            let by_file =
                model.motions().values().flatten().map(|entry| (paths::stem(paths::stem(entry.file())), entry.file()));
            let by_group =
                model.motions().iter().filter_map(|(group, entries)| Some((group.as_str(), entries.first()?.file())));
            let known = by_group.chain(by_file).collect();
            let start = |name: String| -> Result<_> {
                let motion = read_json(files, find("motion", &name, known)?, Motion3::from_json_str)?;
                Ok((name, MotionPlayer::with_looping(motion, node.flag("loop", true))))
            };
            self.motion = motion.map(start).transpose()?;
        }
        if expression != self.expression {
            let known = model.expressions().iter().map(|entry| (entry.name(), entry.file())).collect();
            match &expression {
                Some(name) => self.expressions.play(read_json(
                    files,
                    find("expression", name, known)?,
                    Expression3::from_json_str,
                )?),
                None => self.expressions.stop_all(),
            }
            self.expression = expression;
        }
        Ok(())
    }

    /// The node's own parameters win over its motion's.
    fn pose(&mut self, node: &Displayable, time: f64) -> Result<()> {
        let dt = (time - std::mem::replace(&mut self.time, time)) as f32;
        let runtime = &mut self.runtime;
        runtime.reset_parameters();
        runtime.reset_part_opacities();
        if let Some((_, player)) = &mut self.motion {
            player.tick(dt);
            player.apply(runtime);
        }
        self.expressions.tick(dt);
        self.expressions.apply(runtime);
        for (name, prop) in node.props().iter().filter(|(name, _)| name.starts_with(char::is_uppercase)) {
            if !runtime.set_parameter(name, prop.number().unwrap_or(0.0)) {
                return Err(Diagnostic::new(
                    Code::UnknownName,
                    format!("the model has no parameter `{name}`; it could be {}", one_of(runtime.parameter_ids())),
                ));
            }
        }
        runtime.apply_physics(dt);
        runtime.apply_pose(dt);
        runtime.update_meshes().ok_or_else(|| self.file.invalid("its meshes cannot be built"))
    }

    /// `order` lists the meshes from back to front.
    fn layer(&self, mesh: &Moc3DrawableMesh, order: &[usize], zoom: f32) -> Result<Layer> {
        let canvas = self.runtime.canvas();
        let damaged = || self.file.invalid("a mesh names a vertex or a texture that is missing");
        let origin = Vec2::new(canvas.origin_x(), canvas.origin_y());
        let unit = Vec2::new(1.0, -1.0) * canvas.pixels_per_unit();
        let vertices = mesh.vertices().iter().flat_map(|vertex| {
            let position = (origin + Vec2::from(vertex.position()) * unit) * zoom;
            [position.x, position.y, 0.0, vertex.uv()[0], vertex.uv()[1]]
        });
        let indices =
            mesh.indices().iter().map(|&index| (usize::from(index) < mesh.vertices().len()).then_some(index.into()));
        let layout = Layout::new([("position", 3), ("texcoord0", 2)]).into();
        let texture = self.runtime.model().textures().get(mesh.texture_index() as usize).ok_or_else(damaged)?;
        Ok(Layer {
            mesh: Mesh::new(
                layout,
                vertices.collect(),
                indices.collect::<Option<_>>().ok_or_else(damaged)?,
                Primitive::Triangles,
            ),
            texture: Ustr::from(&beside(self.file, texture)?.path),
            opacity: mesh.opacity(),
            blend: match mesh.blend_mode() {
                Moc3DrawableBlendMode::Normal => LayerBlend::Normal,
                Moc3DrawableBlendMode::Additive => LayerBlend::Add,
                Moc3DrawableBlendMode::Multiplicative => LayerBlend::Multiply,
            },
            masks: mesh
                .masks()
                .iter()
                .filter_map(|&mask| order.iter().position(|&index| index as i32 == mask))
                .collect(),
            inverted: mesh.is_inverted_mask(),
            multiply: mesh.multiply_color().into(),
            screen: mesh.screen_color().into(),
        })
    }
}
