//! Where the parts of a schema are declared, so that a report can point at a line to change.

use super::patterns::{ElementId, PatternId};
use crate::base::Source;
use rustc_hash::FxHashMap;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub file: Arc<str>,
    pub number: u64,
}

impl Line {
    pub fn of(source: &Source, offset: u32) -> Line {
        Line { file: source.name.as_str().into(), number: source.line(offset) }
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.file, self.number)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Places {
    /// The file that was imported.
    pub file: String,
    pub start: Option<Line>,
    /// The first declaration of each attribute.
    pub attributes: FxHashMap<PatternId, Line>,
    /// Equal attributes are one pattern. These elements have theirs from another declaration.
    pub others: FxHashMap<(ElementId, PatternId), Line>,
}

impl Places {
    pub fn declare(&mut self, element: ElementId, attribute: PatternId, line: Line) {
        if *self.attributes.entry(attribute).or_insert_with(|| line.clone()) != line {
            self.others.entry((element, attribute)).or_insert(line);
        }
    }
}
