//! A whole document as a tree.

use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limit};
use crate::base::store::Names;
use crate::term::{Expression, Ranking};
use crate::xml::classes::{Label, Value};
use crate::xml::datatypes::is_blank;
use crate::xml::read::document::{Event, Reader};
use crate::xml::schema::Entities;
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
    /// The white space beside elements that holds a line end, each with its father.
    indentation: Vec<(usize, usize)>,
    /// The elements with other text, each with the end of its subtree.
    mixed: Vec<(usize, usize)>,
}

impl Nodes {
    fn add(&mut self, label: Label) {
        self.scratch.clear();
        _ = write!(self.scratch, "{label}");
        self.open.last().into_iter().for_each(|&father| self.preorder[father].1 += 1);
        self.preorder.push((self.labels.intern(&self.scratch) as u32, 0));
        self.bytes += self.scratch.len();
    }

    /// White space between elements may part two words. It is only layout where no text is around it.
    fn drop_indentation(&mut self) {
        self.mixed.sort_unstable();
        let (mut mixed, mut reach) = (self.mixed.iter().peekable(), 0);
        let mut is_dropped = vec![false; self.preorder.len()];
        for &(node, father) in &self.indentation {
            while let Some(&(_, end)) = mixed.next_if(|&&(start, _)| start < node) {
                reach = end.max(reach);
            }
            is_dropped[node] = node >= reach;
            self.preorder[father].1 -= u32::from(is_dropped[node]);
        }
        let mut is_dropped = is_dropped.into_iter();
        self.preorder.retain(|_| is_dropped.next() == Some(false));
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
    // For each open element, whether it has words.
    let mut has_words = Vec::new();
    // The last event, and whether the open element has had no element yet.
    let (mut previous, mut is_childless) = (None, false);
    while let Some(event) = reader.next()? {
        let is_first = previous.replace(event) == Some(Event::Start);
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
                attributes.sort_by_key(|own| (own.name.sorted_as(), own.name.uri));
                attributes.iter().for_each(|own| {
                    nodes.add(Label::Attribute(own.name.plain(), Value::Is(own.value.into())))
                });
                has_words.push(false);
                is_childless = true;
            }
            Event::Text { is_escaped } => {
                let (text, is_blank) = (reader.text(), is_blank(reader.text()));
                if is_blank && !is_escaped && text.contains('\n') {
                    nodes
                        .indentation
                        .extend(nodes.open.last().map(|&father| (nodes.preorder.len(), father)));
                }
                has_words.last_mut().into_iter().for_each(|own| *own |= !is_blank);
                nodes.add(if is_blank && is_escaped {
                    Label::Escaped(text.into())
                } else {
                    Label::Text(Value::Is(text.into()))
                });
            }
            Event::End { is_void } => {
                if is_first && !is_void {
                    nodes.add(Label::Text(Value::Is("".into())));
                }
                if std::mem::take(&mut is_childless) {
                    nodes.indentation.pop_if(|(_, father)| nodes.open.last() == Some(father));
                }
                let start = nodes.open.pop().filter(|_| has_words.pop() == Some(true));
                nodes.mixed.extend(start.map(|start| (start, nodes.preorder.len())));
            }
        }
        budget.allow(
            Limit::Nodes,
            (nodes.preorder.len() - nodes.indentation.len()) as u64,
            "the size of the tree",
        )?;
        budget.allow_bytes(nodes.bytes, "the text of the document")?;
    }
    nodes.drop_indentation();
    let labelled = nodes
        .preorder
        .iter()
        .map(|&(label, count)| (nodes.labels.get(label as usize), count as usize));
    Ok(Expression::from_labels(Ranking::Document, labelled))
}
