//! `.script_api`, the YAML in which an extension describes itself to the editor.

use yaml_rust2::{Yaml, YamlLoader};

use super::Functions;

pub fn read(text: &str) -> Vec<(String, Functions)> {
    // An alias can stand for a tree of any size, and no description needs one.
    let has_anchor = text
        .split_whitespace()
        .any(|word| word.strip_prefix('&').is_some_and(|name| name.starts_with(char::is_alphanumeric)));
    let Some(documents) = (!has_anchor).then(|| YamlLoader::load_from_str(text).ok()).flatten() else {
        let names = text.lines().filter_map(|line| line.strip_prefix("- name:"));
        return names.map(|name| (name.trim().to_owned(), Functions::new())).collect();
    };
    let namespace =
        |table: &Yaml| Some((name_of(table)?, items(&table["members"]).iter().filter_map(function).collect()));
    documents.iter().flat_map(items).filter_map(namespace).collect()
}

fn function(member: &Yaml) -> Option<(String, Vec<String>)> {
    // A result that may have several types counts as having the first.
    let type_of = |result: &Yaml| {
        let kind = items(&result["type"]).first().unwrap_or(result).as_str().unwrap_or_default();
        kind.split(['|', ',', ' ']).next().unwrap_or_default().to_lowercase()
    };
    let results = items(&member["returns"]).iter().chain(items(&member["return"]));
    (member["type"].as_str()? == "function").then_some((name_of(member)?, results.map(type_of).collect()))
}

fn name_of(entry: &Yaml) -> Option<String> {
    entry["name"].as_str().map(str::to_owned)
}

/// Authors write a list of one without its dash.
fn items(list: &Yaml) -> &[Yaml] {
    match list {
        Yaml::Array(items) => items,
        Yaml::BadValue | Yaml::Null => &[],
        one => std::slice::from_ref(one),
    }
}
