//! Where the parts of a schema are declared, so that a report can point at a line to change.

use super::{ElementId, NameClass, Pattern, PatternId, Schema};
use crate::base::Source;
use rustc_hash::{FxHashMap, FxHashSet};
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

impl Schema {
    /// The line that declares an element, or else the start.
    pub fn line(&self, element: Option<ElementId>) -> Line {
        let line = element.map_or(&self.places.start, |element| &self.elements[element].line);
        line.clone().unwrap_or_else(|| Line { file: self.places.file.as_str().into(), number: 1 })
    }

    /// The line that gives an element an attribute with one of the wanted names.
    pub fn attribute_line(
        &self,
        element: ElementId,
        is_wanted: &dyn Fn(&NameClass) -> bool,
    ) -> Option<Line> {
        let (mut pending, mut seen) = (vec![self.elements[element].content], FxHashSet::default());
        while let Some(id) = pending.pop() {
            match &self.patterns[id] {
                Pattern::Attribute(names, _) if is_wanted(names) => {
                    let own = self.places.others.get(&(element, id));
                    return own.or(self.places.attributes.get(&id)).cloned();
                }
                other => pending.extend(other.parts().iter().filter(|&&part| seen.insert(part))),
            }
        }
        None
    }
}
