//! Breaks the long sentences of a diagnostic between words, and continues its frame beside them.
//!
//! ```text
//!   │ Help: a sentence that is too long for one line
//!   │       goes on under its own start
//! ```
//!
//! ariadne never breaks a line, and a line of source must stay whole for its arrows to fit. So
//! `report` marks where each sentence starts, and only the text after such a mark is broken.

use anstream::adapter::strip_str;
use unicode_width::UnicodeWidthStr;

/// What follows this mark in a line may be broken.
pub const START_OF_SENTENCE: char = '\u{2}';
const COLUMNS: usize = 80;
/// If a sentence starts with less room than this, its next lines start further to the left.
const NARROWEST: usize = 16;

/// The line, broken into several if it is too long. Each ends with a line end.
pub fn folded(line: &str) -> String {
    let Some((frame, sentence)) = line.split_once(START_OF_SENTENCE) else {
        return format!("{line}\n");
    };
    let plain = strip_str(frame).to_string();
    let below = plain.chars().map(|c| if c == '│' { c } else { ' ' });
    let margin: String = below
        .take(if plain.width() + NARROWEST > COLUMNS { COLUMNS / 2 } else { COLUMNS })
        .collect();
    let (mut text, mut used, mut is_fresh) = (frame.to_owned(), plain.width(), true);
    for word in words(sentence, COLUMNS - margin.width()) {
        let has_more_room_below = used > margin.width();
        if used + usize::from(!is_fresh) + word.width() > COLUMNS && has_more_room_below {
            text = format!("{}\n{margin}", text.trim_end());
            (used, is_fresh) = (margin.width(), true);
        }
        let space = if std::mem::take(&mut is_fresh) { "" } else { " " };
        text.extend([space, word]);
        used += space.len() + word.width();
    }
    text + "\n"
}

/// The words of a sentence. Code in backquotes counts as one word, unless it is wider than `room`.
fn words(sentence: &str, room: usize) -> Vec<&str> {
    let mut is_quoted = false;
    let groups = sentence.split(|c: char| {
        is_quoted ^= c == '`';
        c == ' ' && !is_quoted
    });
    groups.flat_map(|group| group.split(move |c: char| c == ' ' && group.width() > room)).collect()
}
