//! What a frame did, as plain data, for tests and for people.

use std::fmt;
use std::rc::Rc;

use footlight_base::Location;
use footlight_compositor::BatchInfo;
use footlight_compositor::Pass;
pub use footlight_gpu::{
    Blend, BlendEquation, BlendFactor, BlendRule, Compare, Face, Rect, State, Stencil, StencilOp, Winding,
};
use footlight_gpu::{Command, CommandList, Program, Sampler, Texture, Uniform, UniformType};
use footlight_stage::{DrawSource, ItemKey, Stage};

use crate::draw::RetainedDraw;
use crate::quad::QUAD_TAG;

/// A frame's clears, draws and dispatches, in order. As text, it is the same on every driver.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    pub steps: Vec<Step>,
}

/// A texture that a call can read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TextureTrace {
    pub sampler: String,
    /// The description has the texture's name, size, format and sampling.
    pub description: String,
    /// Whether it is a buffer of the target that the call draws to.
    pub is_drawn_to: bool,
    /// An image has no sampling.
    #[doc(hidden)]
    pub sampling: Option<Sampler>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The line of Lua that asked for it.
    pub line: Option<Location>,
    /// The call went through these lines of footlight's library, from the outermost in.
    pub through: Vec<Location>,
    /// `screen`, or a render target's name.
    pub target: String,
    pub viewport: Rect,
    pub action: Action,
    /// The names in the constant buffer that it was given.
    pub given_constants: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    Clear {
        color: Option<[f32; 4]>,
        depth: Option<f32>,
        stencil: Option<u8>,
    },
    Draw(DrawTrace),
    Dispatch {
        groups: [u32; 3],
        call: CallTrace,
    },
    /// A command that draws nothing, by the name of its function.
    #[doc(hidden)]
    Set(&'static str),
}

impl Action {
    /// Returns what the driver was asked to draw or to dispatch.
    pub fn calls(&self) -> &[CallTrace] {
        match self {
            Self::Draw(draw) => &draw.calls,
            Self::Dispatch { call, .. } => std::slice::from_ref(call),
            Self::Clear { .. } | Self::Set(_) => &[],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawTrace {
    /// The predicate's.
    pub tags: Vec<String>,
    /// A draw of several predicates has the tags of the second and later ones here.
    pub other_tags: Vec<Vec<String>>,
    /// The draw adds these parts.
    pub parts: Vec<String>,
    /// The path of the material that is enabled.
    pub material: Option<String>,
    /// The addresses of the components that were drawn, in order.
    pub drawn: Vec<String>,
    /// The predicate matched these components, and the frustum left them out.
    pub culled: Vec<String>,
    pub calls: Vec<CallTrace>,
    /// It took this many more calls to fill the textures of compositor trees.
    pub offscreen_calls: usize,
}

/// One draw call or dispatch, as the driver got it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CallTrace {
    /// The path of the material or the compute program.
    pub material: Option<String>,
    pub parts: Vec<String>,
    pub objects: Vec<String>,
    /// The uniforms that the program reads, in order of name.
    pub constants: Vec<(String, Vec<f32>)>,
    /// The material's shaders read these uniforms, and nothing sets them.
    pub unset: Vec<String>,
    pub textures: Vec<TextureTrace>,
    pub state: State,
    /// The split says why the call was not merged with the one before.
    pub split: String,
    /// The source of each stage, with the names that the parts' authors wrote.
    pub glsl: Vec<String>,
}

impl DrawTrace {
    /// Lists the tags of each of its predicates.
    pub fn predicates(&self) -> impl Iterator<Item = &[String]> {
        std::iter::once(&self.tags).chain(&self.other_tags).map(Vec::as_slice)
    }

    /// Whether it would draw a material that has these tags.
    pub fn selects(&self, tags: &[String]) -> bool {
        self.predicates().any(|predicate| !predicate.is_empty() && predicate.iter().all(|tag| tags.contains(tag)))
    }

    pub(crate) fn new(
        retained: &RetainedDraw,
        scene: &dyn DrawSource,
        stage: &Stage,
        pass: &Pass,
        calls: Vec<CallTrace>,
    ) -> Self {
        let name = |key: ItemKey| {
            if std::ptr::eq(stage, scene.stage()) { scene.name_of_item(key) } else { QUAD_TAG.to_owned() }
        };
        let drawn: Vec<String> = retained.drawn(stage).map(name).collect();
        let describe = |(batch, call): (BatchInfo, CallTrace)| CallTrace {
            material: batch.linked.material.as_ref().map(|material| material.name().to_string()),
            parts: batch.linked.parts.iter().map(ToString::to_string).collect(),
            unset: batch.unset_uniforms(pass).iter().map(ToString::to_string).collect(),
            objects: drawn[batch.nodes].to_vec(),
            split: batch.split.to_string(),
            glsl: batch.linked.readable_glsl(),
            ..call
        };
        let mut batches = Vec::new();
        retained.plan().for_each_batch(|batch| batches.push(batch));
        let calls = batches.into_iter().zip(calls).map(describe).collect();
        let mut culled: Vec<String> = retained.culled(stage).map(name).collect();
        culled.sort();
        Self {
            tags: retained.predicate().tags().iter().map(ToString::to_string).collect(),
            other_tags: retained
                .predicate()
                .lists()
                .skip(1)
                .map(|tags| tags.iter().map(ToString::to_string).collect())
                .collect(),
            parts: retained.overrides().parts.iter().map(ToString::to_string).collect(),
            material: retained.overrides().material.as_ref().map(|material| material.name().to_string()),
            drawn,
            culled,
            calls,
            offscreen_calls: 0,
        }
    }
}

/// The state, textures and uniforms of each draw or dispatch from `first` on. `identify` gives a texture's name, and
/// whether it is being drawn to.
pub(crate) fn calls_in(
    list: &CommandList,
    first: usize,
    identify: impl Fn(&Rc<Texture>) -> (String, bool),
) -> Vec<CallTrace> {
    let describe = |sampler: Option<&Uniform>, texture: &Option<Rc<Texture>>, read_by: Option<&Sampler>| {
        let (mut description, is_drawn_to) = texture.as_ref().map_or(("none".to_owned(), false), &identify);
        if let Some(desc) = texture.as_ref().map(|texture| texture.desc()) {
            description += &format!(" {}x{} {:?}", desc.size[0], desc.size[1], desc.format);
            if let Some(by) = read_by {
                description += &format!(", {:?} / {:?}, {:?}", by.min, by.mag, by.wrap[0]);
            }
        }
        let sampler = sampler.map(|uniform| uniform.name.to_string()).unwrap_or_default();
        TextureTrace {
            sampler,
            description: description.trim().to_owned(),
            sampling: read_by.copied(),
            is_drawn_to: is_drawn_to && read_by.is_some(),
        }
    };
    let mut calls = Vec::new();
    let mut next = CallTrace::default();
    let mut program = None::<&Rc<Program>>;
    for command in &list.commands()[first..] {
        match command {
            Command::SetState(state) => next.state = *state,
            Command::UseProgram(used) => {
                program = Some(used);
                next.constants = Vec::new();
                next.textures = Vec::new();
            }
            Command::Uniform { index, numbers } => {
                let name = program.map(|program| program.uniforms[*index].name.to_string()).unwrap_or_default();
                next.constants.retain(|(known, _)| *known != name);
                next.constants.push((name, list.numbers(numbers).to_vec()));
            }
            Command::BindTexture { unit, texture, sampler, .. } => {
                let mut samplers = program.iter().flat_map(|program| &program.uniforms);
                let uniform =
                    samplers.find(|uniform| matches!(uniform.kind, UniformType::Sampler(_)) && uniform.unit == *unit);
                next.textures.push(describe(uniform, texture, Some(sampler)));
            }
            Command::BindImage { unit, texture } => {
                let mut images = program.iter().flat_map(|program| &program.uniforms);
                let uniform =
                    images.find(|uniform| matches!(uniform.kind, UniformType::Image(_)) && uniform.unit == *unit);
                next.textures.push(describe(uniform, texture, None));
            }
            Command::Draw { .. } | Command::Dispatch(_) => {
                next.constants.sort_by(|a, b| a.0.cmp(&b.0));
                // A call that follows may set only what differs.
                calls.push(next.clone());
            }
            _ => {}
        }
    }
    calls
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut place = None;
        for step in &self.steps {
            let Rect { x, y, width, height } = step.viewport;
            if place.replace((&step.target, step.viewport)) != Some((&step.target, step.viewport)) {
                writeln!(f, "target {}, viewport {x} {y} {width} {height}", step.target)?;
            }
            write!(f, "{}", step.action)?;
        }
        Ok(())
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Clear { color, depth, stencil } => {
                let color = color.map(|color| format!("color {}", numbers(&color)));
                let buffers = [
                    color,
                    depth.map(|depth| format!("depth {depth}")),
                    stencil.map(|value| format!("stencil {value}")),
                ];
                writeln!(f, "  clear {}", buffers.into_iter().flatten().collect::<Vec<_>>().join(", "))
            }
            Self::Draw(draw) => {
                let predicates: Vec<_> = draw.predicates().map(|tags| tags.join(", ")).collect();
                writeln!(f, "  draw [{}]", predicates.join("] or ["))?;
                for call in &draw.calls {
                    write!(f, "{call}")?;
                    writeln!(f, "      state: {}", describe_state(&call.state))?;
                    writeln!(f, "      objects: {}", call.objects.join(" "))?;
                }
                if draw.culled.is_empty() { Ok(()) } else { writeln!(f, "    culled: {}", draw.culled.join(" ")) }
            }
            Self::Dispatch { groups: [x, y, z], call } => write!(f, "  dispatch {x} {y} {z}\n{call}"),
            Self::Set(name) => writeln!(f, "  {name}"),
        }
    }
}

impl fmt::Display for CallTrace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "    {}", self.material.iter().chain(&self.parts).cloned().collect::<Vec<_>>().join(" + "))?;
        for (name, values) in &self.constants {
            writeln!(f, "      {name} = {}", numbers(values))?;
        }
        Ok(())
    }
}

/// To four decimals, which hides the last bits in which processors differ.
pub fn numbers(values: &[f32]) -> String {
    let rounded = values.iter().map(|&value| ((f64::from(value) * 1e4).round() / 1e4 + 0.0).to_string());
    rounded.collect::<Vec<_>>().join(" ")
}

/// Describes what is switched on, with its settings.
pub fn describe_state(state: &State) -> String {
    let rule = |rule: BlendRule| format!("{:?}({:?}, {:?})", rule.equation, rule.source, rule.destination);
    // The pattern has no `..`, so a new piece of state does not compile until it is described.
    let State {
        blending,
        blend: Blend { color, alpha },
        color_mask,
        depth_test,
        depth_compare,
        depth_write,
        stencil_test,
        stencil,
        culling,
        cull_face,
        front_face: _,
        polygon_offset,
        offset_factor,
        offset_units,
    } = *state;
    let blend = if color == alpha { rule(color) } else { format!("{} alpha {}", rule(color), rule(alpha)) };
    let Stencil { compare, reference, read_mask, write_mask, on_stencil_fail, on_depth_fail, on_pass } = stencil;
    let stencil = format!(
        "{compare:?} {reference} & {read_mask}, {on_stencil_fail:?} {on_depth_fail:?} {on_pass:?} & {write_mask}"
    );
    let written: String = "rgba".chars().zip(color_mask).map(|(name, on)| if on { name } else { '-' }).collect();
    let parts = [
        blending.then(|| format!("blend {blend}")),
        depth_test.then(|| format!("depth {:?}{}", depth_compare, if depth_write { " write" } else { "" })),
        stencil_test.then(|| format!("stencil {stencil}")),
        culling.then(|| format!("cull {:?}", cull_face)),
        polygon_offset.then(|| format!("offset {} {}", offset_factor, offset_units)),
        Some(format!("color {written}")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}
