//! One frame as a page of HTML that needs no other file. The frame is data, which `page.js` shows.

mod capture;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use capture::{Capture, Input, Store};
use footlight_base::Location;
use footlight_gpu::{Attachment, GpuError, Target};
use footlight_pipeline::RecordedOp;
use footlight_pipeline::trace::{Action, CallTrace, Trace, describe_state, numbers};
use footlight_stage::{DrawSource, ItemKey};
use hashbrown::{HashMap, HashSet};
use serde_json::{Value, json};

use super::lab::Lab;
use crate::error::{Problem, Result};
use crate::host::Host;
use crate::picture::Picture;

/// A list longer than this is cut, or the page would not open.
const MAX_ROWS: usize = 5000;

/// What a page has beside the frame.
pub struct Inspection {
    pub error: Option<String>,
    pub earlier: Option<EarlierFrame>,
    /// Objects are tried for this long, those that left no pixel first.
    pub patience: Duration,
}

impl Default for Inspection {
    fn default() -> Self {
        Self { error: None, earlier: None, patience: Duration::from_secs(4) }
    }
}

/// A frame to compare with.
pub struct EarlierFrame {
    pub number: u32,
    pub picture: Picture,
    pub trace: Trace,
}

impl Host {
    /// Returns the last frame as a page of HTML: its passes, calls and pixels, and why each object is or is not seen.
    pub fn inspect(&mut self) -> Result<String> {
        inspect(self, &Inspection::default())
    }
}

pub fn inspect(host: &mut Host, inspection: &Inspection) -> Result<String> {
    let mut store = Store::default();
    let picture = store.add_picture(&host.frame()?.to_png(false));
    let stats = host.stats();
    let mut lab = Lab::new(host)?;
    let times = capture::time_ops(&mut lab)?;
    let inputs = capture::inputs_of_ops(&mut lab, &mut store)?;
    let capture = Capture::new(&mut lab, &mut store)?;
    let objects = objects(&mut lab, &capture, inspection.patience)?;

    let mut page = Page { lab: &lab, capture: &capture, store, excerpts: HashMap::new() };
    let ops = lab.batches.ops.iter().zip(times).zip(inputs).take(MAX_ROWS);
    let steps: Vec<_> = ops.map(|((op, time), inputs)| page.step(op, time, &inputs)).collect();
    let earlier = inspection.earlier.as_ref().map(|earlier| page.comparison(earlier));
    let (title, number) = {
        let world = lab.host.runtime.world();
        (world.scene.assets.settings.get("project.title").map(str::to_owned), world.clock.number)
    };
    let frame = json!({
        "title": title,
        "number": number,
        "size": lab.host.size(),
        "drawCalls": stats.draw_calls + stats.offscreen_calls,
        "models": stats.models,
        "error": inspection.error,
        "isCutShort": capture.is_cut_short,
        "picture": picture,
        "targets": capture.targets.iter().enumerate().map(|(index, target)| page.target(index, target)).collect::<Value>(),
        "events": page.events(),
        "steps": steps,
        "objects": objects,
        "earlier": earlier,
    });
    let in_script = |value: Value| value.to_string().replace('<', "\\u003c");
    let head = format!("{}<style>\n{}</style>\n<script>\n", include_str!("page.html"), include_str!("page.css"));
    let mut html = format!("{head}const FRAME = {};\nFRAME.stored = [", in_script(frame));
    // The stored pixels are most of a page, so they are copied one by one.
    for stored in page.store.into_list() {
        html.extend([&in_script(stored.into()), ","]);
    }
    html.extend(["];\n", include_str!("pixels.js"), include_str!("page.js"), "</script>\n"]);
    Ok(html)
}

struct Page<'a, 'h> {
    lab: &'a Lab<'h>,
    capture: &'a Capture,
    store: Store,
    excerpts: HashMap<Location, Option<String>>,
}

impl Page<'_, '_> {
    fn line(&mut self, line: Location) -> Value {
        let read = || Problem::new(line.error("").into(), Some(&self.lab.host.files)).excerpt;
        let code = self.excerpts.entry(line).or_insert_with(read);
        json!({ "at": line.to_string(), "code": code.as_deref().map(str::trim) })
    }

    fn step(&mut self, op: &RecordedOp, time: f64, inputs: &[Vec<Input>]) -> Value {
        let Some(step) = &op.step else { return Value::Null };
        let (name, culled) = match &step.action {
            Action::Set(name) => (*name, &[][..]),
            Action::Draw(draw) => {
                (if draw.tags == [footlight_pipeline::QUAD_TAG] { "draw_quad" } else { "draw" }, &draw.culled[..])
            }
            Action::Dispatch { .. } => ("dispatch_compute", &[][..]),
            _ => ("clear", &[][..]),
        };
        let calls: Vec<_> = step
            .action
            .calls()
            .iter()
            .zip(inputs)
            .take(MAX_ROWS)
            .map(|(call, inputs)| self.call(call, inputs))
            .collect();
        let view = step.viewport;
        json!({
            "name": name,
            "arguments": op.arguments,
            "lines": step.line.iter().chain(&step.through).map(|&line| self.line(line)).collect::<Value>(),
            "target": step.target,
            "viewport": [view.x, view.y, view.width, view.height],
            "time": (!matches!(step.action, Action::Set(_))).then_some(time),
            "culled": culled[..culled.len().min(MAX_ROWS)],
            "calls": calls,
        })
    }

    fn call(&mut self, call: &CallTrace, inputs: &[Input]) -> Value {
        let textures = call.textures.iter().zip(inputs).map(|(texture, input)| {
            let owner = |texture| self.capture.targets.iter().position(|target| target.attachment_of(texture).is_some());
            json!({ "sampler": texture.sampler, "about": texture.description, "picture": input.picture, "target": input.texture.as_ref().and_then(owner) })
        });
        json!({
            "program": call.material.iter().chain(&call.parts).cloned().collect::<Vec<_>>().join(" + "),
            "state": describe_state(&call.state),
            "split": call.split,
            "objects": call.objects[..call.objects.len().min(50)],
            "textures": textures.collect::<Value>(),
            "constants": call.constants.iter().map(|(name, values)| json!([name, numbers(values)])).collect::<Value>(),
            "unset": call.unset,
            "glsl": call.glsl.iter().map(|glsl| self.store.add(glsl.clone())).collect::<Value>(),
        })
    }

    fn target(&self, index: usize, target: &Target) -> Value {
        let first = self.capture.events.iter().find(|event| event.target == index);
        let name = self.lab.target_name(first.map_or(0, |event| self.capture.recording.op_of(event.command)));
        let buffer = |buffer| {
            let format = target.texture(buffer).map(|texture| texture.desc().format);
            let (name, channels, is_float) = match buffer {
                Attachment::Color(index) => {
                    (format!("color{index}"), 4, format.is_some_and(|format| format.is_float()))
                }
                Attachment::Depth => ("depth".to_owned(), 1, true),
                Attachment::Stencil => ("stencil".to_owned(), 1, false),
            };
            json!({ "name": name, "channels": channels, "isFloat": is_float, "format": format.map(|format| format!("{format:?}")) })
        };
        json!({ "name": name, "size": target.size(), "buffers": target.attachments().map(buffer).collect::<Value>() })
    }

    fn events(&self) -> Value {
        let recording = &self.capture.recording;
        let describe = |event: &capture::Event| {
            let mut described = event.pixels.clone();
            described["step"] = recording.op_of(event.command).into();
            described["target"] = event.target.into();
            described["object"] = recording.draw_at(event.command).map(|draw| self.lab.name_of(draw.item)).into();
            described["passed"] = event.passed.into();
            described
        };
        self.capture.events.iter().map(describe).collect()
    }

    fn comparison(&mut self, earlier: &EarlierFrame) -> Value {
        let mut trace = Trace::default();
        trace.steps = self.lab.batches.ops.iter().filter_map(|op| op.step.clone()).collect();
        trace.steps.retain(|step| !matches!(step.action, Action::Set(_)));
        let (before, after) = (earlier.trace.to_string(), trace.to_string());
        let changes = similar::TextDiff::configure()
            .timeout(Duration::from_secs(1))
            .diff_lines(&before, &after)
            .unified_diff()
            .to_string();
        json!({ "number": earlier.number, "picture": self.store.add_picture(&earlier.picture.to_png(false)), "changes": changes })
    }
}

/// Returns each thing that could be drawn, with its cause where there was time to find it.
fn objects(lab: &mut Lab, capture: &Capture, patience: Duration) -> Result<Value, GpuError> {
    #[derive(Default)]
    struct Object {
        items: HashSet<ItemKey>,
        tags: String,
        passed: usize,
    }
    let mut passed = HashMap::<ItemKey, usize>::new();
    for event in &capture.events {
        if let Some(item) = capture.recording.draw_at(event.command).and_then(|draw| draw.item) {
            *passed.entry(item).or_default() += event.passed;
        }
    }
    let mut by_name = BTreeMap::<String, Object>::new();
    {
        let scene = &lab.host.runtime.world().scene;
        for group in scene.stage.groups() {
            for item in group.members() {
                let object = by_name.entry(scene.name_of_item(item)).or_default();
                object.items.insert(item);
                object.tags = group.tags.iter().map(|tag| tag.as_str()).collect::<Vec<_>>().join(", ");
                object.passed += passed.get(&item).unwrap_or(&0);
            }
        }
    }
    let mut objects: Vec<_> = by_name.into_iter().collect();
    objects.sort_by_key(|(_, object)| object.passed > 0);
    let started = Instant::now();
    let mut rows = Vec::new();
    for (name, Object { items, tags, passed }) in objects.iter().take(MAX_ROWS) {
        let why =
            if started.elapsed() < patience { Some(lab.why(name, items)?) } else { lab.why_not_drawn(name, items) };
        let (cause, text) = why.map(|why| (why.cause.name(), why.text)).unzip();
        rows.push(json!({ "name": name, "tags": tags, "pixels": passed, "cause": cause, "text": text }));
    }
    Ok(json!({ "rows": rows, "leftOut": objects.len().saturating_sub(MAX_ROWS) }))
}
