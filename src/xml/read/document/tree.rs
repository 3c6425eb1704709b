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
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::{Diagnostic, Source, Span};
use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::read::markup::decode;
use crate::xml::schema::Line;
use std::path::Path;
use std::sync::Arc;

/// The memory charged for an element or an attribute, in 32-bit words. It includes what later
/// stages build.
const WORDS_EACH: u64 = 150;

pub struct Tree {
    pub source: Arc<Source>,
    elements: Vec<Stored>,
    /// The innermost open element, while the tree is being built.
    open: Option<usize>,
    /// An estimate, in 32-bit words, of the memory for the tree and what is built from it.
    pub words: u64,
}

pub struct Element {
    pub uri: String,
    pub local: String,
    /// The namespace, local name and value of each attribute.
    pub attributes: Vec<[String; 3]>,
    /// The prefixes that it declares, sorted, with their namespaces.
    pub bindings: Vec<(String, String)>,
    /// All the text directly within it.
    pub text: String,
    /// The `<` and the name, or whatever stands for the element in another syntax.
    pub span: Span,
}

struct Stored {
    element: Element,
    parent: Option<usize>,
    /// The index of the first element after its descendants.
    end: usize,
}

impl Tree {
    pub fn read(path: &Path, bytes: &[u8], budget: &Budget) -> Result<Tree, Diagnostic> {
        let source = decode(path, bytes, budget)?;
        let mut reader = Reader::new(bytes, &source.name, None, budget)?;
        let mut tree = Tree::empty(Arc::clone(&source));
        while let Some(event) = reader.next()? {
            match (event, tree.open) {
                (Event::Start, _) => {
                    reader.check_namespaces()?;
                    tree.open(Element::new(&reader, &source.text), budget)?;
                }
                (Event::Text { .. }, Some(index)) => {
                    tree.charge(reader.text().len() as u64, budget)?;
                    tree.elements[index].element.text.push_str(reader.text());
                }
                (Event::Text { .. }, None) => {}
                (Event::End { .. }, _) => tree.close(),
            }
        }
        Ok(tree)
    }

    /// Starts a tree, which must then get a root by `open` and `close`.
    pub fn empty(source: Arc<Source>) -> Tree {
        Tree { source, elements: Vec::new(), open: None, words: 0 }
    }

    /// Adds an element within the innermost open one.
    pub fn open(&mut self, element: Element, budget: &Budget) -> Result<(), Stop> {
        self.charge(element.words(), budget)?;
        let parent = self.open.replace(self.elements.len());
        self.elements.push(Stored { element, parent, end: 0 });
        Ok(())
    }

    pub fn close(&mut self) {
        if let Some(index) = self.open {
            self.elements[index].end = self.elements.len();
            self.open = self.elements[index].parent;
        }
    }

    fn charge(&mut self, words: u64, budget: &Budget) -> Result<(), Stop> {
        self.words += words;
        budget.allow_words(Limit::Nodes, self.words, "the size of the schema")
    }

    pub fn root(&self) -> Node<'_> {
        Node { tree: self, index: 0 }
    }
}

impl Element {
    fn new(reader: &Reader, text: &str) -> Element {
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
        Element { uri, local, attributes, bindings, text: String::new(), span }
    }

    fn words(&self) -> u64 {
        let bytes = self.uri.len()
            + self.text.len()
            + self.attributes.iter().flatten().map(String::len).sum::<usize>();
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

    pub fn line(&self) -> Line {
        Line::of(&self.source, self.span.start)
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
        &self.stored().element
    }

    fn stored(self) -> &'a Stored {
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
        let child = move |index| (index < self.stored().end).then_some(Node { index, ..self });
        std::iter::successors(child(self.index + 1), move |previous| child(previous.stored().end))
    }

    /// Looks up a prefix in scope at this element. The prefix must not be empty.
    pub fn namespace(self, prefix: &str) -> Option<&'a str> {
        let mut ancestors = std::iter::successors(Some(self.stored()), |stored| {
            Some(&self.tree.elements[stored.parent?])
        });
        let declared = ancestors.find_map(|stored| {
            let bindings = &stored.element.bindings;
            let index = bindings.binary_search_by_key(&prefix, |(prefix, _)| prefix).ok()?;
            Some(bindings[index].1.as_str())
        });
        declared.or((prefix == "xml").then_some(XML_NAMESPACE))
    }
}
