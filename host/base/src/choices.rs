use std::fmt;

/// Lists valid choices for a message: "a, b or c".
pub fn one_of<T: fmt::Display>(choices: impl IntoIterator<Item = T>) -> String {
    const MAX_LISTED: usize = 24;
    let mut choices: Vec<String> = choices.into_iter().map(|choice| choice.to_string()).collect();
    if choices.len() > MAX_LISTED {
        let left_out = choices.split_off(MAX_LISTED - 1).len();
        choices.push(format!("{left_out} more"));
    }
    match choices.pop() {
        None => "none".to_owned(),
        Some(only) if choices.is_empty() => only,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}
