use std::fmt;

/// Lists valid choices for a message: "a, b or c".
///
/// A script may catch one such error for each of its objects, so a long list that knows its length is not walked.
pub fn one_of<T: fmt::Display>(choices: impl IntoIterator<Item = T>) -> String {
    const MAX_LISTED: usize = 24;
    let mut rest = choices.into_iter().fuse();
    let mut choices: Vec<String> = rest.by_ref().take(MAX_LISTED).map(|choice| choice.to_string()).collect();
    let left_out = match rest.size_hint() {
        (least, Some(most)) if least == most => least,
        _ => rest.count(),
    };
    if left_out > 0 {
        choices[MAX_LISTED - 1] = format!("{} more", left_out + 1);
    }
    match choices.pop() {
        None => "none".to_owned(),
        Some(only) if choices.is_empty() => only,
        Some(last) => format!("{} or {last}", choices.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_counted_and_not_walked() {
        assert!(one_of(1..=24).ends_with("22, 23 or 24"));
        assert!(one_of((1..=50).filter(|number| number % 2 == 0)).ends_with("44, 46 or 2 more"));
        assert!(one_of((0..1000).inspect(|&number| assert!(number < 24))).ends_with("21, 22 or 977 more"));
    }
}
