//! Holds a whole document in memory, with the place of each element. Schemas and catalogs are read
//! in this form.
//!
//! The elements lie in one vector in document order, so the descendants of an element follow it
//! directly. Each records where they end, which is also where its next sibling starts.
//!
//! ```text
//! <a><b><c/></b><d/></a>    index  0 1 2 3
//!                           name   a b c d
//!                           end    4 3 3 4
//! ```

use super::reader::{Event, Reader};
use crate::base::limits::{Budget, Limit};
use crate::base::{Diagnostic, Source, Span};
use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::read::markup::decode;
use std::path::Path;
use std::sync::Arc;

/// The memory charged for an element or an attribute, in 32-bit words. It includes what later
/// stages build.
const WORDS_EACH: u64 = 150;

pub struct Tree {
    pub source: Arc<Source>,
    elements: Vec<Element>,
    /// An estimate, in 32-bit words, of the memory for the tree and what is built from it.
    pub words: u64,
}

struct Element {
    uri: String,
    local: String,
    /// The namespace, local name and value of each attribute.
    attributes: Vec<[String; 3]>,
    /// The prefixes that it declares, sorted, with their namespaces.
    bindings: Vec<(String, String)>,
    /// All the text directly within it.
    text: String,
    /// The `<` and the name.
    span: Span,
    parent: Option<usize>,
    /// The index of the first element after its descendants.
    end: usize,
}

impl Tree {
    pub fn read(path: &Path, bytes: &[u8], budget: &Budget) -> Result<Tree, Diagnostic> {
        let source = decode(path, bytes, budget)?;
        let mut reader = Reader::new(bytes, &source.name, None, budget)?;
        let (mut elements, mut open, mut words) = (Vec::<Element>::new(), None, 0);
        while let Some(event) = reader.next()? {
            match (event, open) {
                (Event::Start, _) => {
                    reader.check_namespaces()?;
                    let element = Element::new(&reader, &source.text, open);
                    words += element.words();
                    open = Some(elements.len());
                    elements.push(element);
                }
                (Event::Text { .. }, Some(index)) => {
                    words += reader.text().len() as u64;
                    elements[index].text.push_str(reader.text());
                }
                (Event::End { .. }, Some(index)) => {
                    elements[index].end = elements.len();
                    open = elements[index].parent;
                }
                (_, None) => {}
            }
            budget.allow_words(Limit::Nodes, words, "the size of the schema")?;
        }
        Ok(Tree { source, elements, words })
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }
}

impl Element {
    fn new(reader: &Reader, text: &str, parent: Option<usize>) -> Element {
        let (mut attributes, mut bindings) = (Vec::new(), Vec::new());
        for attribute in reader.attributes() {
            let (name, value) = (attribute.name, attribute.value);
            match name.declared_prefix() {
                Some(prefix) => bindings.push((prefix.to_owned(), value.to_owned())),
                None => {
                    attributes.push([name.uri.unwrap_or(""), name.local, value].map(str::to_owned))
                }
            }
        }
        bindings.sort_unstable();
        let (name, start) = (reader.name(), reader.offset());
        // An element that comes from an entity is placed at the `&` of the reference.
        let length = if text[start..].starts_with('<') { 1 + name.written.len() } else { 1 };
        let (uri, local) = (name.uri.unwrap_or("").to_owned(), name.local.to_owned());
        let span = Span::from(start..start + length);
        Element { uri, local, attributes, bindings, text: String::new(), span, parent, end: 0 }
    }

    fn words(&self) -> u64 {
        let bytes =
            self.uri.len() + self.attributes.iter().flatten().map(String::len).sum::<usize>();
        WORDS_EACH * (1 + self.attributes.len() + self.bindings.len()) as u64 + bytes as u64
    }
}

/// The place of an element in its file. It can be kept for errors after the tree is dropped.
#[derive(Clone)]
pub struct Place {
    source: Arc<Source>,
    span: Span,
}

impl Place {
    pub fn label(&self, diagnostic: Diagnostic, text: &str) -> Diagnostic {
        diagnostic.at_source(&self.source, self.span, text)
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        self.label(Diagnostic::error(message), "here")
    }
}

/// An element of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    index: usize,
}

impl<'a> Node<'a> {
    fn element(self) -> &'a Element {
        &self.tree.elements[self.index]
    }

    pub fn uri(self) -> &'a str {
        &self.element().uri
    }

    pub fn local(self) -> &'a str {
        &self.element().local
    }

    pub fn text(self) -> &'a str {
        &self.element().text
    }

    pub fn place(self) -> Place {
        Place { source: Arc::clone(&self.tree.source), span: self.element().span }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        self.place().error(message)
    }

    /// The namespace, local name and value of each attribute. Namespace declarations are left out.
    pub fn attributes(self) -> impl Iterator<Item = [&'a str; 3]> {
        self.element().attributes.iter().map(|parts| parts.each_ref().map(String::as_str))
    }

    /// The value of an attribute in no namespace.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.attributes()
            .find(|&[uri, local, _]| uri.is_empty() && local == name)
            .map(|[.., value]| value)
    }

    /// The value of `xml:base`.
    pub fn base(self) -> Option<&'a str> {
        self.attributes()
            .find(|&[uri, local, _]| local == "base" && uri == XML_NAMESPACE)
            .map(|[.., base]| base)
    }

    /// The children in the element's own namespace. Schemas and catalogs ignore the others, as
    /// annotations.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.all_children().filter(move |child| child.uri() == self.uri())
    }

    pub fn all_children(self) -> impl Iterator<Item = Node<'a>> {
        let child = move |index| (index < self.element().end).then_some(Node { index, ..self });
        std::iter::successors(child(self.index + 1), move |previous| child(previous.element().end))
    }

    /// Looks up a prefix in scope at this element. The prefix must not be empty.
    pub fn namespace(self, prefix: &str) -> Option<&'a str> {
        let mut ancestors = std::iter::successors(Some(self.element()), |element| {
            Some(&self.tree.elements[element.parent?])
        });
        let declared = ancestors.find_map(|Element { bindings, .. }| {
            let index = bindings.binary_search_by_key(&prefix, |(prefix, _)| prefix).ok()?;
            Some(bindings[index].1.as_str())
        });
        declared.or((prefix == "xml").then_some(XML_NAMESPACE))
    }
}
