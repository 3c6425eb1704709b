//! Reads a file into a [`Document`].
//!
//! The tree keeps all that some schema can see, and drops comments and indentation. White space
//! between two elements is kept where it may part two words, as in `<p><b>x</b> <i>y</i></p>`, so
//! that the document can be written again.

use super::document::{Document, DocumentBuilder, Item};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limit, Stop};
use crate::xml::datatypes::is_blank;
use crate::xml::read::document::{Event, Reader};
use crate::xml::read::markup::Outside;
use crate::xml::schema::Entities;
use std::io::Read;
use std::sync::Arc;

#[derive(Default)]
struct Nodes {
    builder: DocumentBuilder,
    /// Whether the attributes are taken as written, without what the internal subset adds.
    is_as_written: bool,
    previous: Option<Event>,
    /// Whether the innermost open element has an element among its children.
    has_elements: bool,
    /// The open elements, each with whether it has words of its own so far.
    open: Vec<(usize, bool)>,
    /// Each white space that holds a line end, with its parent. It may be mere indentation.
    indentation: Vec<(usize, usize)>,
    /// The elements that have words, each with the end of its subtree.
    mixed: Vec<(usize, usize)>,
}

impl Nodes {
    fn len(&self) -> usize {
        self.builder.nodes.len()
    }

    fn add(&mut self, item: Item) {
        if let Some(&(parent, _)) = self.open.last() {
            self.builder.nodes[parent].1 += 1;
        }
        self.builder.push(item, 0);
    }

    fn take(&mut self, event: Event, reader: &Reader, budget: &Budget) -> Result<(), Stop> {
        match event {
            Event::Start => {
                self.start(reader);
                self.has_elements = false;
            }
            Event::Text { is_escaped } => self.text(reader.text(), is_escaped),
            Event::End { is_void } => {
                // A DTD's `EMPTY` refuses even a comment, so that leaves an empty text.
                if self.previous == Some(Event::Start) && !is_void {
                    self.add(Item::Text(""));
                }
                self.end(self.has_elements);
                self.has_elements = true;
            }
        }
        self.previous = Some(event);
        let size = self.len() - self.indentation.len();
        budget.allow(Limit::Nodes, size as u64, "the size of the tree")?;
        budget.allow_bytes(self.builder.bytes, "the text of the document")
    }

    fn finish(mut self) -> Document {
        self.drop_indentation();
        self.builder.finish()
    }

    fn start(&mut self, reader: &Reader) {
        self.add(Item::Element(reader.name().plain()));
        self.open.push((self.len() - 1, false));
        if self.open.len() == 1 {
            let mut entities = Vec::from_iter(reader.unparsed_entities());
            entities.sort_unstable();
            for entity in entities {
                self.add(Item::Entity(entity));
            }
        }
        let mut attributes = Vec::from_iter(reader.attributes());
        attributes.sort_by_key(|attribute| (attribute.name.sorted_as(), attribute.name.uri));
        for attribute in attributes {
            let value = if self.is_as_written { attribute.written } else { Some(attribute.value) };
            if let Some(value) = value {
                self.add(Item::Attribute(attribute.name.plain(), value));
            }
        }
    }

    fn text(&mut self, text: &str, is_escaped: bool) {
        let (is_blank, node) = (is_blank(text), self.len());
        if let Some((parent, has_words)) = self.open.last_mut() {
            *has_words |= !is_blank;
            if is_blank && !is_escaped && text.contains('\n') {
                self.indentation.push((node, *parent));
            }
        }
        self.add(if is_blank && is_escaped { Item::Escaped(text) } else { Item::Text(text) });
    }

    fn end(&mut self, has_elements: bool) {
        let Some((element, has_words)) = self.open.pop() else { return };
        if !has_elements {
            // White space that is all of an element's content is its text.
            self.indentation.pop_if(|(_, parent)| *parent == element);
        }
        if has_words {
            self.mixed.push((element, self.len()));
        }
    }

    /// Drops the white space with a line end, except inside elements that have words.
    fn drop_indentation(&mut self) {
        self.mixed.sort_unstable();
        let (mut mixed, mut reach) = (self.mixed.iter().peekable(), 0);
        let mut is_dropped = vec![false; self.builder.nodes.len()];
        for &(node, parent) in &self.indentation {
            while let Some(&(_, end)) = mixed.next_if(|&&(start, _)| start < node) {
                reach = end.max(reach);
            }
            is_dropped[node] = node >= reach;
            self.builder.nodes[parent].1 -= u32::from(is_dropped[node]);
        }
        let mut is_dropped = is_dropped.into_iter();
        self.builder.nodes.retain(|_| is_dropped.next() == Some(false));
    }
}

impl Document {
    /// The `entities` are those of a DTD that stands in for the document's external subset.
    pub fn read(
        bytes: impl Read,
        name: &str,
        entities: Option<&Entities>,
        budget: &Budget,
    ) -> Result<Document, Diagnostic> {
        Document::read_with_outside(bytes, name, entities, None, budget)
    }

    /// Is like `read`, but takes external entities and XInclude's files from `outside`.
    pub fn read_with_outside(
        bytes: impl Read,
        name: &str,
        entities: Option<&Entities>,
        outside: Option<Outside>,
        budget: &Budget,
    ) -> Result<Document, Diagnostic> {
        let mut reader = Reader::with_outside(bytes, name, entities, outside, budget)?;
        let mut nodes = Nodes::default();
        let mut as_written =
            reader.has_attribute_lists().then(|| Nodes { is_as_written: true, ..Nodes::default() });
        while let Some(event) = reader.next()? {
            nodes.take(event, &reader, budget)?;
            if let Some(as_written) = &mut as_written {
                as_written.take(event, &reader, budget)?;
            }
        }
        let mut document = nodes.finish();
        document.as_written = as_written.map(|nodes| Arc::new(nodes.finish()));
        Ok(document)
    }
}
