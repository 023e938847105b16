//! One step of a frame, as its row in the list and as its own section.

use footlight_base::Location;
use footlight_compositor::PART_MARK;
use footlight_lua::bind::LuaConstant;
use footlight_pipeline::trace::{Action, CallTrace, Step, describe_state, numbers};

use super::pictures::Pictures;
use super::{MAX_ROWS, left_out};
use crate::markup::escape;

/// The most draw calls of one step that are shown in full.
const MAX_CALLS: usize = 200;

/// A line of Lua, and its text.
type Excerpt = (Location, String);

fn title(step: &Step) -> String {
    escape(&match &step.action {
        Action::Draw(draw) => format!("draw [{}]", draw.tags.join(", ")),
        Action::Dispatch { groups: [x, y, z], .. } => format!("dispatch {x}×{y}×{z}"),
        Action::Set(name) => (*name).to_owned(),
        _ => "clear".to_owned(),
    })
}

fn milliseconds(step: &Step) -> String {
    step.capture.as_ref().map(|capture| format!("{:.2} ms", capture.time.as_secs_f64() * 1e3)).unwrap_or_default()
}

pub(super) fn row(index: usize, step: &Step, excerpt: Option<&Excerpt>) -> String {
    let class = match &step.action {
        Action::Set(_) => "step setting",
        Action::Draw(draw) if draw.calls.is_empty() => "step empty",
        _ => "step",
    };
    let line = excerpt
        .map(|(at, _)| format!("{}:{}", at.file.rsplit('/').next().unwrap_or_default(), at.line))
        .unwrap_or_default();
    let name = title(step);
    let time = milliseconds(step);
    format!(
        "<a href=\"#step{index}\" class=\"{class}\"><i>{}</i><b>{name}</b><span>{}</span><time>{time}</time></a>\n",
        index + 1,
        escape(&line)
    )
}

pub(super) fn details(index: usize, step: &Step, excerpt: Option<&Excerpt>, pictures: &mut Pictures) -> String {
    let view = step.viewport;
    let mut html = format!("<section id=\"step{index}\"><h2>{}. {}</h2>\n", index + 1, title(step));
    if let Some((line, code)) = excerpt {
        html += &format!("<pre><span>{}</span>  {}</pre>\n", escape(&line.to_string()), escape(code));
    }
    html += &format!(
        "<p>Target <b>{}</b>, viewport {} {} {}×{}. {}</p>\n",
        escape(&step.target),
        view.x,
        view.y,
        view.width,
        view.height,
        milliseconds(step)
    );
    html += "<div class=\"pictures\">";
    for (name, readback) in step.capture.iter().flat_map(|capture| &capture.buffers) {
        let (picture, remark) = pictures.add(readback);
        let name = name.name().trim_end_matches("_BIT").to_lowercase();
        html += &format!(
            "<figure><img data-picture=\"{picture}\" alt=\"{name}\"><figcaption>{name} {remark}</figcaption></figure>"
        );
    }
    html += "</div>\n";
    match &step.action {
        Action::Clear { .. } => html += &format!("<p>{}</p>", escape(step.action.to_string().trim())),
        Action::Draw(draw) => html += &(names("Drawn", &draw.drawn) + &names("Culled", &draw.culled)),
        _ => {}
    }
    let calls = step.action.calls();
    html.extend(calls.iter().take(MAX_CALLS).enumerate().map(|(index, call)| describe_call(index, call, pictures)));
    if calls.len() > MAX_CALLS {
        html += &format!("<p>{} more calls are not listed.</p>", calls.len() - MAX_CALLS);
    }
    html + "</section>\n"
}

fn names(heading: &str, names: &[String]) -> String {
    let listed = escape(&names[..names.len().min(MAX_ROWS)].join("  "));
    format!(
        "<details><summary>{heading}: {}</summary><p class=\"names\">{listed}</p>{}</details>\n",
        names.len(),
        left_out(names.len())
    )
}

fn describe_call(index: usize, call: &CallTrace, pictures: &mut Pictures) -> String {
    let program = call.material.iter().chain(&call.parts).cloned().collect::<Vec<_>>().join(" + ");
    let mut rows = vec![("state".to_owned(), describe_state(&call.state))];
    if !call.split.is_empty() {
        rows.push(("a new call because".to_owned(), call.split.clone()));
    }
    if !call.objects.is_empty() {
        rows.push(("objects".to_owned(), call.objects[..call.objects.len().min(50)].join("  ")));
    }
    rows.extend(call.textures.iter().map(|texture| (texture.sampler.clone(), texture.description.clone())));
    rows.extend(call.constants.iter().map(|(name, values)| (name.clone(), numbers(values))));
    let rows: String =
        rows.iter().map(|(name, value)| format!("<tr><th>{}<td>{}\n", escape(name), escape(value))).collect();
    let shaders: String =
        call.glsl.iter().map(|glsl| format!("<pre data-text=\"{}\"></pre>", pictures.add_html(marked(glsl)))).collect();
    let open = if index == 0 { " open" } else { "" };
    format!(
        "<details class=\"call\"{open}><summary>Call {}: {}</summary><table>{rows}</table>\n<details><summary>GLSL</summary>{shaders}</details></details>\n",
        index + 1,
        escape(&program)
    )
}

/// Wraps each part's lines in a block of their own.
fn marked(glsl: &str) -> String {
    let mut html = "<div>".to_owned();
    for line in glsl.lines().filter(|line| !line.trim().is_empty()) {
        html += &match line.strip_prefix(PART_MARK) {
            Some(part) => format!("</div><div class=\"part\"><b>{}</b>\n", escape(part)),
            None if line == "void main() {" => format!("</div><div>{line}\n"),
            None => escape(line) + "\n",
        };
    }
    html + "</div>"
}
