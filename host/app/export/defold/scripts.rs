//! Sends the calls that Defold lacks to `baked.lua`, and writes that module's index.

use std::borrow::Cow;

use footlight_base::{Location, Result};
use footlight_formats::proto::quoted;

use super::Draft;
use super::materials::Index;
use super::survey::{Survey, code_of, is_lua, pattern};

const MODULE: &str = "/footlight/baked.lua";
const INDEX: &str = "/footlight/baked_index.lua";
/// A script that is not rewritten must itself call `baked` on each line that has one of these.
const NEEDS_BAKED: &str = r#"draw_quad|set_screen|set_render_target|\bparts\s*=|["']u_|draw\(\s*\{"#;

pub fn rewrite_all(survey: &Survey, index: &Index, draft: &mut Draft) -> Result<()> {
    let mut scripts = Vec::new();
    for path in survey.reached.iter().filter(|path| is_lua(path) && !path.starts_with("/builtins/")) {
        if *path != MODULE && *path != INDEX {
            scripts.push((path, draft.text(path)?));
        }
    }
    let mentions = |word: &str| scripts.iter().any(|(path, text)| !path.ends_with("/post.lua") && text.contains(word));
    let has_post = survey.reached.contains("/footlight/post.lua");
    let changes_draws = has_post || mentions("draw_quad") || !index.constants.is_empty() || !index.unions.is_empty();
    let functions = [
        ("constant_buffer|dispatch_compute|draw|draw_debug3d|draw_quad", changes_draws),
        ("set_screen", true),
        ("set_render_target", mentions("post.around") || mentions("set_screen")),
        ("predicate", !index.unions.is_empty()),
        ("set_viewport", index.fed.contains("u_viewport")),
        ("enable_texture", index.fed.iter().any(|name| name.starts_with("res"))),
    ];
    let functions =
        functions.iter().filter(|(_, is_needed)| *is_needed).map(|(names, _)| *names).collect::<Vec<_>>().join("|");
    let of_render = pattern(&format!(r"\brender\.({functions})\b"));
    let of_both = pattern(&format!(r"\b(?:render\.({functions})|go\.(animate|get|set))\b"));
    let needs_baked = pattern(NEEDS_BAKED);

    let mut is_used = survey.reached.contains(MODULE);
    for (path, text) in &scripts {
        let calls = if text.contains("\"u_") || text.contains("'u_") { &of_both } else { &of_render };
        if !draft.may_change(path) {
            for (number, code) in (1..).zip(text.lines().map(code_of)) {
                if let Some(call) = calls.find(code).filter(|_| needs_baked.is_match(code)) {
                    let (old, name) = (call.as_str(), call.as_str().rsplit('.').next().unwrap_or_default());
                    draft.ask(
                        format!("call `baked.{name}` of `require(\"footlight.baked\")` in place of `{old}`"),
                        Location::new(*path, number),
                    );
                }
            }
        } else if let Some(rewritten) = rewrite(text, calls) {
            draft.add(*path, rewritten);
            is_used = true;
        }
    }
    if is_used {
        draft.add(MODULE, draft.files.bytes(MODULE.into())?);
        draft.add(INDEX, index_text(index, draft.is_in_place));
    }
    Ok(())
}

/// Returns `None` for a script that makes none of the calls.
fn rewrite(text: &str, calls: &regex_lite::Regex) -> Option<String> {
    let has_word = pattern(r"\bbaked\b").is_match(text);
    let local = if has_word { "footlight_baked" } else { "baked" };
    let rewrite_line = |line| {
        let code = code_of(line);
        match calls.replace_all(code, format!("{local}.$1$2")) {
            Cow::Borrowed(_) => Cow::Borrowed(line),
            Cow::Owned(new) => Cow::Owned(new + &line[code.len()..]),
        }
    };
    let mut lines: Vec<Cow<str>> = text.lines().map(rewrite_line).collect();
    lines.iter().find(|line| matches!(line, Cow::Owned(_)))?;
    // It follows the comment at the top, unless that belongs to the first function or is a long one.
    let after_comment = lines.iter().position(|line| !line.starts_with("--") || line.starts_with("--["));
    let at = after_comment.filter(|&at| at > 0 && lines[at].is_empty()).map_or(0, |at| at + 1);
    let gap = if lines.get(at).is_some_and(|line| line.starts_with("local ") && line.contains("require")) {
        ""
    } else {
        "\n"
    };
    lines.insert(at, format!("local {local} = require(\"footlight.baked\"){gap}").into());
    Some(lines.join("\n") + "\n")
}

fn index_text(index: &Index, is_in_place: bool) -> String {
    fn table<'a>(name: &str, entries: impl Iterator<Item = (&'a String, String)>) -> String {
        let lines: String = entries.map(|(key, value)| format!("    [{}] = {value},\n", quoted(key))).collect();
        if lines.is_empty() { format!("  {name} = {{}},\n") } else { format!("  {name} = {{\n{lines}  }},\n") }
    }
    let present = |name| (name, "true".to_owned());
    let tables = [
        table("quads", index.quads.keys().map(present)),
        table("selectors", index.selectors.iter().map(|(key, number)| (key, number.to_string()))),
        table("unions", index.unions.iter().map(present)),
        table("constants", index.constants.iter().map(|name| (name, index.widths.get(name).unwrap_or(&4).to_string()))),
        table("fed", index.fed.iter().map(present)),
        table("identities", index.identities.iter().map(present)),
    ];
    let header = "-- `footlight export` wrote this, for baked.lua.";
    format!("{header}\n\nreturn {{\n  prefers_footlight = {is_in_place},\n{}}}\n", tables.concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn calls_and_aliases_are_rewritten_and_comments_are_not() {
        let calls = pattern(r"\brender\.(draw)\b");
        let text = "-- About render.draw.\n\nlocal draw = render.draw -- render.draw\nrender.draw_text()";
        let expected = "-- About render.draw.\n\nlocal baked = require(\"footlight.baked\")\n\n\
                        local draw = baked.draw -- render.draw\nrender.draw_text()\n";
        assert_eq!(rewrite(text, &calls).as_deref(), Some(expected));
        assert_eq!(rewrite("render.clear()", &calls), None);
    }
}
