//! `footlight inspect`: one frame as a page of HTML, which needs no other file.

mod pictures;
mod step;

use footlight_pipeline::trace::{Action, Trace};
use footlight_stage::DrawSource;
use hashbrown::HashMap;
use pictures::Pictures;

use crate::error::{Problem, Result};
use crate::host::Host;
use crate::markup::escape;

/// A list longer than this is cut, or the page would not open.
const MAX_ROWS: usize = 5000;

/// Draws one more frame, and returns its page with the frame's own result.
pub fn inspect(host: &mut Host) -> (String, Result<()>) {
    host.runtime.world().pipeline.trace = Some(Trace::with_captures());
    let result = host.step();
    let trace = host.runtime.world().pipeline.trace.take().unwrap_or_default();
    let mut pictures = Pictures::default();
    let mut list = String::new();
    let mut details = String::new();
    let mut pass = None;
    for (index, step) in trace.steps.iter().enumerate().take(MAX_ROWS) {
        if pass.replace(&step.target) != Some(&step.target) {
            list += &format!("<h3>{}</h3>\n", escape(&step.target));
        }
        let excerpt = step.line.and_then(|line| {
            Problem::new(line.error("").into(), Some(&host.files)).excerpt.map(|code| (line, code.trim().to_owned()))
        });
        list += &step::row(index, step, excerpt.as_ref());
        details += &step::details(index, step, excerpt.as_ref(), &mut pictures);
    }
    let stats = host.stats();
    let [width, height] = host.size();
    let number = host.runtime.world().clock.number;
    let total: f64 =
        trace.steps.iter().filter_map(|step| step.capture.as_ref()).map(|capture| capture.time.as_secs_f64()).sum();
    let summary = format!(
        "frame {number} · {width}×{height} · {} draw calls · {} models · {:.1} ms",
        stats.draw_calls + stats.offscreen_calls,
        stats.models,
        total * 1e3
    );
    let errors =
        result.as_ref().err().map(|error| format!("<pre class=\"error\">{}</pre>", escape(&error.to_string())));
    let objects = objects(host, &trace);
    let body = format!(
        "<header><h1>{}</h1><p>{summary}</p></header>\n<nav><a href=\"#objects\" class=\"step\">Why is my object not on screen?</a>\n{list}</nav>\n\
         <main>{}{details}{objects}</main>\n{}",
        escape(host.runtime.world().scene.assets.settings.get("project.title").unwrap_or_default()),
        errors.unwrap_or_default(),
        pictures.script(),
    );
    (include_str!("page.html").replacen("<!-- frame -->", &body, 1), result)
}

/// Returns what became of each thing that could be drawn. Those that left no pixel come first.
fn objects(host: &Host, trace: &Trace) -> String {
    #[derive(Default)]
    struct Fate {
        /// The steps that drew it, each with the pixels that it left, and the steps that culled it.
        drawn: Vec<(usize, u32)>,
        culled: Vec<usize>,
    }
    let mut fates = HashMap::<&str, Fate>::new();
    for (index, step) in trace.steps.iter().enumerate() {
        let (Action::Draw(draw), Some(capture)) = (&step.action, &step.capture) else { continue };
        for (name, &pixels) in draw.drawn.iter().zip(&capture.pixels) {
            let drawn = &mut fates.entry(name).or_default().drawn;
            let before = drawn.pop_if(|(step, _)| *step == index).map_or(0, |(_, pixels)| pixels);
            drawn.push((index, before.saturating_add(pixels)));
        }
        for name in &draw.culled {
            fates.entry(name).or_default().culled.push(index);
        }
    }
    let scene = &host.runtime.world().scene;
    let link = |index: &usize| format!("<a href=\"#step{index}\">step {}</a>", index + 1);
    let mut rows = Vec::new();
    for (group, &key) in scene.stage.groups().iter().flat_map(|group| group.members.iter().map(move |key| (group, key)))
    {
        let name = scene.name_of_item(key);
        let is_visible = scene.stage.item(key).is_some_and(|item| item.is_visible());
        let tags = group.tags.iter().map(|tag| tag.as_str()).collect::<Vec<_>>().join(", ");
        let (is_seen, fate) = match fates.get(name.as_str()) {
            None if !is_visible => (false, "It is disabled.".to_owned()),
            None => (false, "No predicate matched its tags.".to_owned()),
            Some(Fate { drawn, culled }) if drawn.is_empty() => {
                (false, format!("It was culled by the frustum of {}.", link(&culled[0])))
            }
            Some(Fate { drawn, .. }) if drawn.iter().all(|&(_, pixels)| pixels == 0) => {
                let reasons = "it is outside the view, faces away, was discarded, or failed the depth or stencil test";
                (false, format!("It was drawn in {} and left no pixel: {reasons}.", link(&drawn[0].0)))
            }
            Some(Fate { drawn, .. }) => (
                true,
                drawn
                    .iter()
                    .map(|(index, pixels)| format!("{pixels} pixels in {}", link(index)))
                    .collect::<Vec<_>>()
                    .join(", "),
            ),
        };
        rows.push((is_seen, name, tags, fate));
    }
    rows.sort();
    rows.dedup();
    let row = |(is_seen, name, tags, fate): &(bool, String, String, String)| {
        format!(
            "<tr class=\"{}\"><td>{}<td>{}<td>{fate}\n",
            if *is_seen { "seen" } else { "unseen" },
            escape(name),
            escape(tags)
        )
    };
    format!(
        "<section id=\"objects\"><h2>Objects</h2><input type=\"search\" placeholder=\"Filter by name or tag\">\n\
         <table><thead><tr><th>Object<th>Tags<th>What became of it<tbody>\n{}</table>{}</section>\n",
        rows.iter().take(MAX_ROWS).map(row).collect::<String>(),
        left_out(rows.len()),
    )
}

fn left_out(rows: usize) -> String {
    if rows > MAX_ROWS { format!("<p>{} more are not listed.</p>", rows - MAX_ROWS) } else { String::new() }
}
