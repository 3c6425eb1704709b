//! A template, as the reader leaves it.

use super::formula::Formula;
use crate::base::{Source, Span, Splice};
use std::sync::Arc;

/// What a definition takes in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Number,
    Value,
}

/// What a word stands for, if it is more than a symbol.
#[derive(Clone, Debug)]
pub enum Meaning {
    Number,
    Path,
    /// A parameter that is any value.
    Parameter,
    /// A bound name whose value is fixed now.
    Value,
    Definition(Arc<[Takes]>),
}

#[derive(Debug, Default)]
pub struct Template {
    /// The whole text comes first. The others are the arguments of calls.
    pub fragments: Vec<Fragment>,
    pub mentions: Vec<Mention>,
    /// The computed names, each up to its first `{`.
    pub stems: Vec<Span>,
    /// The paths in quotes that files are read from.
    pub paths: Vec<Span>,
    /// A `*` before a bracket, where no number stands.
    pub stray_times: Option<Span>,
}

/// A word that stands where a name could.
#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub span: Span,
    /// `None` if it is a symbol.
    pub slot: Option<u32>,
    /// Whether it has arguments.
    pub is_applied: bool,
    /// Whether it is part of a formula.
    pub is_in_formula: bool,
}

#[derive(Debug)]
pub struct Fragment {
    pub span: Span,
    /// In the order of the text.
    pub holes: Vec<Hole>,
    pub form: Form,
}

/// Whether a fragment means the same wherever its text is put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Symbols, `+`, `.c` and `*c` alone. In brackets, it can stand in another of this form.
    Expression,
    /// `label[…]` with no ranked part. It can stand in another of this form.
    Pattern,
    /// It must be worked out on its own.
    Other,
}

#[derive(Debug)]
pub struct Hole {
    pub span: Span,
    pub filling: Filling,
}

#[derive(Debug)]
pub enum Filling {
    Number(Formula),
    Path(u32),
    Value(u32),
    Call(u32, Vec<Argument>),
}

#[derive(Debug)]
pub enum Argument {
    Number(Formula),
    /// The fragment of this number.
    Value(usize),
}

impl Fragment {
    /// The text before the hole of this number. After the last hole comes one more such piece.
    pub fn piece(&self, index: usize) -> Span {
        let start = index.checked_sub(1).map_or(self.span.start, |last| self.holes[last].span.end);
        Span::new(start, self.holes.get(index).map_or(self.span.end, |hole| hole.span.start))
    }

    /// The text with what `fill` gives in each hole.
    pub fn filled(
        &self,
        source: &Arc<Source>,
        fill: &mut dyn FnMut(&Hole) -> String,
    ) -> Arc<Source> {
        let mut splice = Splice::default();
        for (index, hole) in self.holes.iter().enumerate() {
            splice.copy(source, self.piece(index));
            splice.replace(source, hole.span, &fill(hole));
        }
        splice.copy(source, self.piece(self.holes.len()));
        splice.finish(source)
    }
}
