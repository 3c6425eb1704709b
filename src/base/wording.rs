//! The small pieces of English that messages are made of.

/// Finds the candidate that `typed` is most likely a slip for, to suggest it in a message.
///
/// Case is ignored. One edit is tolerated, or two in a word of more than five characters, but never
/// so many that nothing of the word is left.
pub fn nearest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = typed.chars().count();
    let tolerance = if length > 5 { 2 } else { 1 };
    let (lower, own) = (typed.to_lowercase(), letters(typed));
    // An edit changes the length by one at most, and brings in or takes out one letter at most.
    // That rules out nearly all candidates at a fraction of the cost of their distance.
    let may_be_near = |name: &&str| match own.filter(|_| name.is_ascii()) {
        Some(_) if name.len().abs_diff(length) > tolerance => false,
        Some(own) => letters(name).is_none_or(|other| {
            (own & !other).count_ones().max((other & !own).count_ones()) as usize <= tolerance
        }),
        None => true,
    };
    candidates
        .into_iter()
        .filter(may_be_near)
        .filter(|&name| name != typed && name.len() <= 64 && typed.len() <= 64)
        .map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name))
        .filter(|&(distance, name)| {
            distance <= tolerance && distance < length.max(name.chars().count())
        })
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, name)| name)
}

/// The set of the characters of an ASCII word, whatever their case.
fn letters(word: &str) -> Option<u128> {
    word.is_ascii().then(|| word.bytes().fold(0, |set, own| set | 1 << own.to_ascii_lowercase()))
}

/// Lists alternatives in English: `a`, `a or b`, `a, b or c`.
pub fn one_of<S: AsRef<str>>(choices: impl IntoIterator<Item = S>) -> String {
    let mut choices: Vec<String> = choices.into_iter().map(|s| s.as_ref().to_owned()).collect();
    let last = choices.pop().unwrap_or_default();
    if choices.is_empty() { last } else { format!("{} or {last}", choices.join(", ")) }
}

/// Puts a number before a noun with a regular plural: `1 state`, `2 states`.
pub fn counted(count: impl std::fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    let ending = if count == "1" { "" } else { "s" };
    format!("{count} {noun}{ending}")
}
