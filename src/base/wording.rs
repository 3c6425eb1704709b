//! The small pieces of English that messages are made of.

/// The candidate that `typed` is most likely a slip for, if any is close.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    let tolerance = if length > 5 { 2 } else { 1 };
    let lower = typed.to_lowercase();
    candidates
        .into_iter()
        .filter(|&name| name != typed && name.len() <= 64 && typed.len() <= 64)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name))
        .filter(|&(distance, name)| {
            distance <= tolerance && distance < length.max(name.chars().count())
        })
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// `a`, `a or b`, `a, b or c`.
pub fn one_of<S: AsRef<str>>(choices: impl IntoIterator<Item = S>) -> String {
    let mut choices: Vec<String> = choices.into_iter().map(|s| s.as_ref().to_owned()).collect();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}

/// `1 state`, `2 states`.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    let ending = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
