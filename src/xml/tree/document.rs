//! A document, whose nodes know what they are.
//!
//! Its shape is an ordinary unranked tree, with each node's notation as its label, so every view
//! can print it. Beside each distinct label stands the [`Item`] that it was spelled from.

use super::notation::escaped;
use crate::base::Refusal;
use crate::base::store::{Id, Names};
use crate::term::{Alphabet, Expression, Node, Op, Ranking, Signature, Term};
use crate::xml::name::{Name, OwnedName};
use std::fmt::{self, Write};
use std::sync::Arc;

/// A node of a document. A name without a uri is in the namespace that its prefix has there.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Element(Name<'a>),
    Attribute(Name<'a>, &'a str),
    Text(&'a str),
    /// White space in a CDATA section or a character reference, which a DTD takes for text.
    Escaped(&'a str),
    /// An unparsed entity that the document declares.
    Entity(&'a str),
}

#[derive(Debug)]
enum OwnedItem {
    Element(OwnedName),
    Attribute(OwnedName, Box<str>),
    Text(Box<str>),
    Escaped(Box<str>),
    Entity(Box<str>),
}

#[derive(Debug)]
pub struct Document {
    tree: Arc<Expression>,
    items: Vec<OwnedItem>,
    /// For each symbol of the tree, its place among the items.
    item_of: Vec<u32>,
    /// The same document without the attribute lists of its internal subset, if it has any.
    pub(super) as_written: Option<Arc<Document>>,
}

impl Document {
    pub const ROOT: Node = Expression::ROOT;

    /// The document as a DTD judges it. The internal subset does not extend that DTD, so the
    /// defaults that it gives do not count either.
    pub fn under_dtd(self: Arc<Document>) -> Arc<Document> {
        self.as_written.clone().unwrap_or(self)
    }

    /// The tree as it is typed and printed.
    pub fn tree(&self) -> &Arc<Expression> {
        &self.tree
    }

    #[inline]
    pub fn item(&self, node: Node) -> Item<'_> {
        let symbol = self.tree.op(node).symbol().unwrap_or_default();
        match &self.items[self.item_of[symbol] as usize] {
            OwnedItem::Element(name) => Item::Element(name.name()),
            OwnedItem::Attribute(name, value) => Item::Attribute(name.name(), value),
            OwnedItem::Text(text) => Item::Text(text),
            OwnedItem::Escaped(spaces) => Item::Escaped(spaces),
            OwnedItem::Entity(name) => Item::Entity(name),
        }
    }

    /// All nodes, in preorder.
    pub fn items(&self) -> impl Iterator<Item = (Node, Item<'_>)> {
        self.tree.nodes().map(|node| (node, self.item(node)))
    }

    pub fn children(&self, node: Node) -> impl Iterator<Item = (Node, Item<'_>)> {
        self.tree.children(node).map(|child| (child, self.item(child)))
    }

    /// The unparsed entities that it declares.
    pub fn entities(&self) -> impl Iterator<Item = &str> {
        self.items.iter().filter_map(|item| match item {
            OwnedItem::Entity(name) => Some(&**name),
            _ => None,
        })
    }

    /// Whether its root is an element. Otherwise it is a lone attribute or text, as a pattern can
    /// match one.
    pub fn is_element(&self) -> bool {
        matches!(self.item(Document::ROOT), Item::Element(_))
    }

    pub fn subtree(&self, root: Node) -> Document {
        let mut builder = DocumentBuilder::default();
        for index in root.index()..root.index() + self.tree.subtree_size(root) {
            let node = Node::new(index);
            builder.push(self.item(node), self.tree.children(node).count());
        }
        builder.finish()
    }
}

/// Collects the nodes of a document in preorder.
#[derive(Default)]
pub struct DocumentBuilder {
    labels: Names,
    items: Vec<OwnedItem>,
    /// Each node is the number of its item, and the number of its children.
    pub(super) nodes: Vec<(u32, u32)>,
    /// The length of all labels so far, for the limits.
    pub(super) bytes: usize,
    label: String,
}

impl DocumentBuilder {
    pub fn push(&mut self, item: Item, children: usize) {
        self.label.clear();
        // Writing to a string cannot fail.
        let _ = write!(self.label, "{item}");
        self.bytes += self.label.len();
        let number = self.labels.intern(&self.label);
        if number == self.items.len() {
            let owned = |name: Name| OwnedName::new(name.uri, name.written);
            self.items.push(match item {
                Item::Element(name) => OwnedItem::Element(owned(name)),
                Item::Attribute(name, value) => OwnedItem::Attribute(owned(name), value.into()),
                Item::Text(text) => OwnedItem::Text(text.into()),
                Item::Escaped(spaces) => OwnedItem::Escaped(spaces.into()),
                Item::Entity(name) => OwnedItem::Entity(name.into()),
            });
        }
        self.nodes.push((number as u32, children as u32));
    }

    pub fn finish(self) -> Document {
        let (mut alphabet, mut item_of) = (Alphabet::new(Ranking::Unranked), Vec::new());
        let mut ops = Vec::with_capacity(self.nodes.len());
        for (item, children) in self.nodes {
            let symbol = alphabet.add(self.labels.get(item as usize), children as usize);
            if symbol.index() == item_of.len() {
                item_of.push(item);
            }
            ops.push(Op::Symbol(symbol));
        }
        let tree = Expression::from_preorder(Signature::of(&Arc::new(alphabet)), ops);
        Document { tree: Arc::new(tree), items: self.items, item_of, as_written: None }
    }
}

impl fmt::Display for Item<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let spelled = |value| escaped(value, |_| false);
        match *self {
            Item::Element(name) => name.fmt(out),
            Item::Attribute(name, value) => write!(out, "@{name}={}", spelled(value)),
            Item::Text(text) => write!(out, "={}", spelled(text)),
            Item::Escaped(spaces) => write!(out, "#cdata={}", spelled(spaces)),
            Item::Entity(name) => write!(out, "#entity {name}"),
        }
    }
}

/// The refusal of a tree that cannot be a document, for the reason `fault`.
pub fn no_document(fault: String) -> Refusal {
    Refusal::Said(
        format!("this tree is no document: {fault}"),
        "`help xml` says how documents are trees",
    )
}
