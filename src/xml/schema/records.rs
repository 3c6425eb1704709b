//! A schema as the rules of a `schema { … }` block, which is how it is shown and saved.
//!
//! ```text
//! about -> dialect("relaxng", "list.rng")
//! p7 -> optional(attribute("id", "ID"))
//! start -> root(list)
//! list -> element("list", group(p7, more(item)))
//! item -> element("item", group(p7, text()))
//! ```
//!
//! Each element has a rule, and so has each pattern that is used more than once. So the text is as
//! small as the schema, however large its automaton would be. `restore` reads it back.

use super::model::{Dialect, Entity, Schema};
use super::patterns::{ElementId, NameClass, Pattern, PatternId, Patterns};
use super::places::Line;
use crate::base::store::{Id, Names};
use crate::term::name::{is_invisible, quoted, spelled};
use percent_encoding::percent_decode_str;
use std::fmt;

/// A term of the block.
#[derive(Clone, Debug)]
pub enum Record {
    /// The name of a rule, or a number.
    Word(String),
    Text(String),
    Call(String, Vec<Record>),
}

impl Record {
    /// Undoes the escapes of a word or a text as it was written.
    pub fn leaf(written: &str) -> Record {
        Record::Text(match written {
            "%" => String::new(),
            _ => percent_decode_str(written).decode_utf8_lossy().into(),
        })
    }
}

/// A script has no name that is empty, or that holds a line end.
fn escaped(text: &str) -> String {
    let mut escaped = String::from(if text.is_empty() { "%" } else { "" });
    for character in text.chars() {
        let is_odd_space = character.is_whitespace() && character != ' ';
        if character == '%' || character.is_control() || is_odd_space || is_invisible(character) {
            escaped
                .extend(character.to_string().bytes().map(percent_encoding::percent_encode_byte));
        } else {
            escaped.push(character);
        }
    }
    escaped
}

impl fmt::Display for Record {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Record::Word(word) => out.write_str(&spelled(&escaped(word))),
            Record::Text(text) => out.write_str(&quoted(&escaped(text))),
            Record::Call(head, parts) => {
                write!(out, "{head}(")?;
                for (index, part) in parts.iter().enumerate() {
                    write!(out, "{}{part}", if index > 0 { ", " } else { "" })?;
                }
                out.write_str(")")
            }
        }
    }
}

fn call(head: &str, parts: impl IntoIterator<Item = Record>) -> Record {
    Record::Call(head.into(), Vec::from_iter(parts))
}

fn text(text: impl ToString) -> Record {
    Record::Text(text.to_string())
}

fn name(uri: &str, local: &str) -> Record {
    if uri.is_empty() { text(local) } else { text(format!("{{{uri}}}{local}")) }
}

fn names(class: &NameClass) -> Record {
    match class {
        NameClass::Name { uri, local } => name(uri, local),
        NameClass::Namespace { uri, except } => {
            call("namespace", [text(uri)].into_iter().chain(except.as_deref().map(names)))
        }
        NameClass::Any { except } => call("any", except.as_deref().map(names)),
        NameClass::Choice(classes) => call("choice", classes.iter().map(names)),
    }
}

struct Writer<'s> {
    schema: &'s Schema,
    has_lines: bool,
    /// The name of the rule of each element, and of each pattern that has one.
    elements: Vec<String>,
    patterns: Vec<Option<String>>,
}

impl Schema {
    /// Its rules, each with its left side. With `has_lines` they say where things were declared.
    pub fn records(&self, has_lines: bool) -> Vec<(Record, Record)> {
        let writer = Writer::new(self, has_lines);
        let dialect = if self.dialect == Dialect::Dtd { "dtd" } else { "relaxng" };
        let mut rules = vec![("about", call("dialect", [text(dialect), text(&self.places.file)]))];
        for id in PatternId::range(self.patterns.len()) {
            rules.extend(writer.patterns[id].as_deref().map(|name| (name, writer.definition(id))));
        }
        let start = [writer.pattern(self.start)].into_iter().chain(writer.at(&self.places.start));
        rules.push(("start", call("root", start)));
        for (element, name) in self.elements.iter().zip(&writer.elements) {
            let parts = [names(&element.name), writer.pattern(element.content)];
            let head = if element.is_void { "void" } else { "element" };
            rules.push((name, call(head, parts.into_iter().chain(writer.at(&element.line)))));
        }
        rules.extend(writer.facts().into_iter().map(|fact| ("about", fact)));
        rules.into_iter().map(|(name, record)| (Record::Word(name.into()), record)).collect()
    }
}

impl<'s> Writer<'s> {
    fn new(schema: &'s Schema, has_lines: bool) -> Writer<'s> {
        let mut uses = vec![0u32; schema.patterns.len()];
        for content in schema.elements.iter().map(|own| own.content).chain([schema.start]) {
            uses[content] += 1;
        }
        for id in PatternId::range(uses.len()).rev() {
            for &part in schema.patterns[id].parts() {
                uses[part] += u32::from(uses[id] > 0);
            }
        }
        for &(_, attribute) in schema.places.others.keys().filter(|_| has_lines) {
            uses[attribute] += 2;
        }

        let mut taken = Names::default();
        let mut fresh = |stem: &str, number: usize| {
            let is_taken = taken.find(stem).is_some() || ["about", "start"].contains(&stem);
            let name = if is_taken { format!("{stem}_{number}") } else { stem.into() };
            let id = taken.intern_fresh(&name);
            taken.get(id).to_owned()
        };
        let mut writer = Writer { schema, has_lines, elements: Vec::new(), patterns: Vec::new() };
        for (number, element) in schema.elements.iter().enumerate() {
            let stem = element.name.as_name().map_or("any", |(_, local)| local);
            writer.elements.push(fresh(stem, number));
        }
        for (number, &uses) in uses.iter().enumerate() {
            let is_short = number <= Patterns::TEXT.index()
                || matches!(schema.patterns[PatternId::new(number)], Pattern::Element(_));
            writer
                .patterns
                .push((uses > 1 && !is_short).then(|| fresh(&format!("p{number}"), number)));
        }
        writer
    }

    fn at<'l>(&self, line: impl Into<Option<&'l Line>>) -> Option<Record> {
        let line = line.into().filter(|_| self.has_lines)?;
        Some(call("at", [text(&line.file), Record::Word(line.number.to_string())]))
    }

    fn element(&self, element: ElementId) -> Record {
        Record::Word(self.elements[element].clone())
    }

    fn pattern(&self, id: PatternId) -> Record {
        self.patterns[id].clone().map_or_else(|| self.definition(id), Record::Word)
    }

    fn definition(&self, id: PatternId) -> Record {
        let each =
            |head, parts: &[PatternId]| call(head, parts.iter().map(|&own| self.pattern(own)));
        match &self.schema.patterns[id] {
            Pattern::Empty => each("empty", &[]),
            Pattern::NotAllowed => each("choice", &[]),
            Pattern::Text => each("text", &[]),
            Pattern::Data(values) => call("data", [text(values)]),
            Pattern::Attribute(class, values) => {
                let line = self.at(self.schema.places.attributes.get(&id));
                call("attribute", [names(class), text(values)].into_iter().chain(line))
            }
            Pattern::Element(element) => self.element(*element),
            Pattern::Choice(branches) if branches[0] == Patterns::EMPTY => {
                each("optional", &branches[1..])
            }
            Pattern::Choice(branches) => each("choice", branches),
            Pattern::Group(parts) => each("group", parts),
            Pattern::Interleave(parts) => each("interleave", parts),
            Pattern::OneOrMore(inner) => each("more", &[*inner]),
        }
    }

    /// All that a schema says beside its patterns.
    fn facts(&self) -> Vec<Record> {
        let (schema, mut facts) = (self.schema, Vec::new());
        for erased in &schema.erased {
            facts.push(call(
                "erased",
                [text(&erased.local)].into_iter().chain(erased.uri.as_ref().map(text)),
            ));
        }
        for (element, attribute, identity) in &schema.identities {
            let parts = [text(identity.name()), name(&attribute.0, &attribute.1)];
            let element = element.as_ref().map(|(uri, local)| name(uri, local));
            facts.push(call("identity", parts.into_iter().chain(element)));
        }
        let mut entities = Vec::from_iter(&schema.entities);
        entities.sort_unstable_by_key(|&(name, _)| name);
        for (name, entity) in entities {
            facts.push(match entity {
                Entity::Internal(value) => call("entity", [text(name), text(value)]),
                Entity::External => call("entity", [text(name)]),
                Entity::Unparsed => call("unparsed", [text(name)]),
            });
        }
        let mut others = Vec::from_iter(schema.places.others.iter().filter(|_| self.has_lines));
        others.sort_unstable_by_key(|&(key, _)| key);
        for (&(element, attribute), line) in others {
            let parts = [self.element(element), self.pattern(attribute)];
            facts.push(call("declares", parts.into_iter().chain(self.at(line))));
        }
        facts
    }
}
