//! Breaks the text in a picture into lines, and measures it.

use super::geometry::{Point, point};
use crate::render::{Role, Text};

pub const FONT_SIZE: f64 = 14.0;
/// The size of subscripts, and of the numbers at a junction.
pub const SMALL_FONT_SIZE: f64 = 10.5;
pub const LINE_HEIGHT: f64 = 19.0;

/// The most characters of one text that a picture shows.
const LONGEST_TEXT: usize = 400;
/// A name of more characters may be broken across lines.
const LONGEST_PIECE: usize = 32;

/// Gives an upper bound on a line's width in pixels. Each format supplies one for its own fonts.
pub type Measure = fn(&Text) -> f64;

#[derive(Clone, Default)]
pub struct Label {
    pub lines: Vec<Text<'static>>,
    pub size: Point,
    pub is_small: bool,
}

impl Label {
    /// Puts each text on a line of its own, or on several if it is long.
    pub fn stacked(texts: &[Text], width: Measure) -> Label {
        Label::of(
            texts
                .iter()
                .flat_map(|text| wrapped(&text.clipped(LONGEST_TEXT), 260.0, width))
                .collect(),
            width,
        )
    }

    /// Joins the texts with commas, and wraps them into a block about three times as wide as high.
    pub fn listing(texts: &[Text], width: Measure) -> Label {
        let clipped = texts.iter().map(|text| text.clipped(LONGEST_TEXT));
        let list = clipped.reduce(|list, next| list.sign(", ").then(next)).unwrap_or_default();
        Label::of(
            wrapped(&list, (3.0 * LINE_HEIGHT * width(&list)).sqrt().max(110.0), width),
            width,
        )
    }

    pub fn small_number(number: usize, width: Measure) -> Label {
        let text = Text::number(number);
        let size = point(width(&text) * SMALL_FONT_SIZE / FONT_SIZE, SMALL_FONT_SIZE - 1.0);
        Label { lines: vec![text], size, is_small: true }
    }

    fn of(lines: Vec<Text<'static>>, width: Measure) -> Label {
        let has_script = |line: &Text| {
            let mut found = false;
            let _ = line.emit(&mut |role, _| {
                found |= role.is_script();
                Ok(())
            });
            found
        };
        let leading = if lines.iter().any(has_script) { 0.0 } else { 4.5 };
        let height = (LINE_HEIGHT * lines.len() as f64 - leading).max(0.0);
        Label {
            size: point(lines.iter().map(width).fold(0.0, f64::max), height),
            lines,
            is_small: false,
        }
    }

    /// Yields each line, with how far its middle lies below the middle of the label.
    pub fn rows(&self) -> impl Iterator<Item = (f64, &Text<'static>)> {
        let top = -LINE_HEIGHT * (self.lines.len() as f64 - 1.0) / 2.0;
        self.lines
            .iter()
            .enumerate()
            .map(move |(index, line)| (top + LINE_HEIGHT * index as f64, line))
    }
}

/// Breaks a text after spaces and inside long names, into lines of about `room` pixels.
fn wrapped(text: &Text, room: f64, width: Measure) -> Vec<Text<'static>> {
    let mut words = vec![Text::default()];
    let mut length = 0;
    let _ = text.emit(&mut |role, piece| {
        for part in piece.chars().collect::<Vec<char>>().chunks(LONGEST_PIECE) {
            if length >= LONGEST_PIECE && (part.len() > 3 || !role.is_script()) {
                words.push(Text::default());
                length = 0;
            }
            let word = words.pop().unwrap_or_default();
            words.push(word.and(role, part.iter().collect::<String>()));
            length = if part.ends_with(&[' ']) { LONGEST_PIECE } else { length + part.len() };
        }
        Ok(())
    });
    let mut lines: Vec<Text> = Vec::new();
    for word in words.into_iter().filter(|word| !word.is_empty()) {
        let line = lines.pop_if(|line| width(line) + width(&word) <= room).unwrap_or_default();
        lines.push(line.then(word));
    }
    lines
}

impl Role {
    /// Whether it is set small, above or below the line.
    pub(in crate::render) fn is_script(self) -> bool {
        matches!(self, Role::Sub | Role::Sup | Role::Index | Role::Mark)
    }
}
