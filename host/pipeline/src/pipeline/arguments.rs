//! An op's arguments, as the inspector shows them.

use footlight_assets::Assets;
use footlight_compositor::Binding;
use footlight_gpu::Rect;

use super::{Pipeline, tracing};
use crate::op::{Op, StateChange};
use crate::trace::numbers;

impl Pipeline {
    /// The op has just run.
    pub(super) fn describe_arguments(&self, op: &Op, assets: &Assets) -> String {
        let rect = |Rect { x, y, width, height }| format!("{x}, {y}, {width}, {height}");
        let bound = |binding: &Binding| match binding {
            Binding::Unit(unit) => unit.to_string(),
            Binding::Sampler(name) => name.to_string(),
        };
        let names = |parts: &[ustr::Ustr]| parts.iter().map(|part| format!(" + {part}")).collect::<String>();
        match op {
            Op::SetTarget { .. } => self.target_name().to_string(),
            Op::SetViewport(area) | Op::SetScissor(Some(area)) => rect(*area),
            Op::Download(download) => rect(download.rect),
            Op::SetView(matrix) | Op::SetProjection(matrix) => numbers(matrix.as_ref()),
            Op::SetCamera(Some(choice)) => format!("a camera, use_frustum = {}", choice.use_frustum),
            Op::ChangeState(change) => describe_change(*change),
            Op::SetMaterial(Some(program)) | Op::SetCompute(Some(program)) => program.name().to_string(),
            Op::SetTexture(binding, Some(texture)) => {
                format!("{}, {}", bound(binding), tracing::identify(texture, &self.screen, &self.resources, assets).0)
            }
            Op::SetTexture(binding, None) | Op::SetStencilTexture(binding, _) => bound(binding),
            Op::Clear(clear) => {
                let color = clear.color.map(|color| format!("color {}", numbers(&color)));
                let others = [
                    clear.depth.map(|depth| format!("depth {depth}")),
                    clear.stencil.map(|value| format!("stencil {value}")),
                ];
                [color].into_iter().chain(others).flatten().collect::<Vec<_>>().join(", ")
            }
            Op::Draw(draw) => format!("{}{}", draw.predicate, names(&draw.parts)),
            Op::DrawQuad { parts, .. } => names(parts).trim_start_matches(" + ").to_owned(),
            Op::Dispatch { groups: [x, y, z], .. } => format!("{x}, {y}, {z}"),
            Op::SetScissor(None) | Op::SetCamera(None) | Op::SetMaterial(None) | Op::SetCompute(None) => String::new(),
        }
    }
}

fn describe_change(change: StateChange) -> String {
    let text = match change {
        StateChange::Switch(switch, _) => return format!("{switch:?}"),
        other => format!("{other:?}"),
    };
    let values = text.trim_start_matches(char::is_alphabetic);
    values.trim_matches(['(', ')', '[', ']', '{', '}', ' ']).to_owned()
}
