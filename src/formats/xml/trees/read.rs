//! A whole document as a tree.

use crate::datatypes::is_blank;
use crate::formats::xml::document::{Event, Reader};
use crate::limits::{Budget, Limit};
use crate::schema::pattern::Entities;
use crate::schema::{Label, Value};
use crate::store::Names;
use crate::syntax::Diagnostic;
use crate::term::{Expression, Ranking};
use std::fmt::Write;
use std::io::Read;

#[derive(Default)]
struct Nodes {
    labels: Names,
    /// In preorder, each label with its number of children.
    preorder: Vec<(u32, u32)>,
    open: Vec<usize>,
    scratch: String,
    bytes: usize,
}

impl Nodes {
    fn add(&mut self, label: Label) {
        self.scratch.clear();
        _ = write!(self.scratch, "{label}");
        self.open.last().into_iter().for_each(|&father| self.preorder[father].1 += 1);
        self.preorder.push((self.labels.intern(&self.scratch) as u32, 0));
        self.bytes += self.scratch.len();
    }
}

/// `entities` are those of a DTD that stands in for the external subset.
pub fn read_tree(
    bytes: impl Read,
    name: &str,
    entities: Option<&Entities>,
    budget: &Budget,
) -> Result<Expression, Diagnostic> {
    let (mut reader, mut nodes) = (Reader::new(bytes, name, entities, budget)?, Nodes::default());
    // While the open element has no child, its white space, which stays only if none comes.
    let mut spacing = None;
    while let Some(event) = reader.next()? {
        match event {
            Event::Start => {
                nodes.add(Label::Element(reader.name().plain()));
                nodes.open.push(nodes.preorder.len() - 1);
                if nodes.open.len() == 1 {
                    let mut declared = Vec::from_iter(reader.unparsed_entities());
                    declared.sort_unstable();
                    declared.into_iter().for_each(|entity| nodes.add(Label::Entity(entity)));
                }
                let mut attributes = Vec::from_iter(reader.attributes());
                attributes.sort_by_key(|own| {
                    (if own.name.prefix() == "xml" { own.name.written } else { own.name.local }, own.name.uri)
                });
                attributes.iter().for_each(|own| {
                    nodes.add(Label::Attribute(own.name.plain(), Value::Is(own.value.into())))
                });
                spacing = Some(String::new());
            }
            Event::Text { is_escaped: false } if is_blank(reader.text()) => {
                spacing.iter_mut().for_each(|spacing| spacing.push_str(reader.text()))
            }
            Event::Text { .. } => {
                let text = reader.text().into();
                nodes.add(if is_blank(reader.text()) {
                    Label::Escaped(text)
                } else {
                    Label::Text(Value::Is(text))
                });
                spacing = None;
            }
            Event::End { is_void } => {
                spacing
                    .take()
                    .filter(|_| !is_void)
                    .into_iter()
                    .for_each(|text| nodes.add(Label::Text(Value::Is(text.into()))));
                nodes.open.pop();
            }
        }
        budget.allow(Limit::Nodes, nodes.preorder.len() as u64, "the size of the tree")?;
        budget.allow_bytes(nodes.bytes, "the text of the document")?;
    }
    let labelled =
        nodes.preorder.iter().map(|&(label, count)| (nodes.labels.get(label as usize), count as usize));
    Ok(Expression::from_labels(Ranking::Document, labelled))
}
