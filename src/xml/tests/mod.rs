//! Schemas, read from files in memory.

mod dtd;
mod kinds;
mod relax_ng;

use super::import::read_schema;
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use crate::xml::schema::{NameClass, Pattern, PatternId, Schema};
use std::path::Path;

/// The first of the `files` is the schema.
fn read(files: &[(&str, &str)], root: Option<&str>) -> Result<Schema, Diagnostic> {
    let open = |path: &Path| {
        let file = files.iter().find(|(name, _)| path == Path::new(name));
        file.map(|(_, text)| text.as_bytes().to_vec())
            .ok_or_else(|| Diagnostic::error("no such file"))
    };
    let (name, text) = files[0];
    read_schema(
        Path::new(name),
        text.as_bytes(),
        root,
        &open,
        &mut Vec::new(),
        &Budget::new(&Limits::default()),
    )
}

/// `file:line message`, for a schema that must be refused.
#[track_caller]
fn refusal(files: &[(&str, &str)]) -> String {
    let error = read(files, None).expect_err(files[0].1);
    let place = error.place().map(|(source, place)| format!("{}:{} ", source.name, place.line));
    place.unwrap_or_default() + &error.message
}

fn name(class: &NameClass) -> String {
    match class {
        NameClass::Name { uri, local } if uri.is_empty() => local.clone(),
        NameClass::Name { uri, local } => format!("{{{uri}}}{local}"),
        _ => "*".into(),
    }
}

/// A pattern in short, with the operands of `|` and `&` sorted.
fn shown(schema: &Schema, id: PatternId) -> String {
    let joined = |operands: &[PatternId], sign: &str| {
        let mut operands: Vec<_> = operands.iter().map(|&operand| shown(schema, operand)).collect();
        if sign != "," {
            operands.sort();
        }
        format!("({})", operands.join(sign))
    };
    match &schema.patterns[id] {
        Pattern::Empty => "#empty".into(),
        Pattern::NotAllowed => "#none".into(),
        Pattern::Text => "#text".into(),
        Pattern::Data(_) => "#data".into(),
        Pattern::Attribute(class, _) => format!("@{}", name(class)),
        Pattern::Element(element) => name(&schema.elements[*element].name),
        Pattern::Choice(branches) => joined(branches, "|"),
        Pattern::Group(parts) => joined(parts, ","),
        Pattern::Interleave(parts) => joined(parts, "&"),
        Pattern::OneOrMore(repeated) => shown(schema, *repeated) + "+",
    }
}

/// The content of the first element.
#[track_caller]
fn content(files: &[(&str, &str)]) -> String {
    let schema = read(files, None).unwrap();
    shown(&schema, schema.elements[0].content)
}

/// Checks the values of the first element's one attribute.
#[track_caller]
fn assert_values(file: (&str, &str), accepted: &[&str], refused: &[&str]) {
    let schema = read(&[file], None).unwrap();
    let content = match &schema.patterns[schema.elements[0].content] {
        Pattern::Choice(optional) => &schema.patterns[optional[1]],
        required => required,
    };
    let Pattern::Attribute(_, values) = content else { panic!("{content:?}") };
    for text in accepted.iter().chain(refused) {
        assert_eq!(
            values.contains(text, &|_| None),
            accepted.contains(text),
            "{text:?} in {}",
            file.1
        );
    }
}
