//! A tree that was typed, read as a document.
//!
//! `p["@id=n1"]` is one document. `p["@id"]` is written like one, but it leaves a value open, and
//! so it stands for a document with each value.

use super::bindings::Bindings;
use super::document::{Document, DocumentBuilder, Item};
use super::notation::Label;
use crate::base::store::Id;
use crate::base::{Refusal, excerpt};
use crate::term::{Expression, Node, Ranking, Term};
use crate::xml::datatypes::{Values, is_blank};
use std::sync::Arc;

pub struct Literal {
    /// Where a value is open, an attribute is empty here and a text is `text`.
    pub document: Arc<Document>,
    /// The nodes whose value is open, in order.
    open: Vec<Node>,
    /// Whether some name is a wildcard, such as `@*`.
    pub has_wildcard: bool,
    typed: Arc<Expression>,
}

impl Literal {
    /// Fails with the reason if no document has this shape.
    pub fn read(typed: &Arc<Expression>) -> Result<Literal, String> {
        let alphabet = &typed.signature().alphabet;
        let labels: Vec<Label> =
            alphabet.symbols().map(|symbol| Label::parse(alphabet.name(symbol))).collect();
        let (mut builder, mut open, mut has_wildcard) =
            (DocumentBuilder::default(), Vec::new(), false);
        for node in typed.nodes() {
            let symbol = typed.op(node).symbol().unwrap_or_default();
            if let Label::Attribute(_, value) | Label::Text(value) = &labels[symbol]
                && value.exact().is_none()
            {
                open.push(node);
            }
            let item = match &labels[symbol] {
                Label::Element(name) => {
                    has_wildcard |= name.is_wildcard(false) || name.name().uri == Some("*");
                    Item::Element(name.name())
                }
                Label::Attribute(name, value) => {
                    has_wildcard |= name.is_wildcard(true) || name.name().uri == Some("*");
                    Item::Attribute(name.name(), value.exact().unwrap_or(""))
                }
                Label::Text(value) => Item::Text(value.exact().unwrap_or("text")),
                Label::Escaped(Some(text)) if !is_blank(text) => Item::Text(text),
                Label::Escaped(spaces) => Item::Escaped(spaces.as_deref().unwrap_or(" ")),
                Label::Entity(name) => Item::Entity(name),
            };
            let children = alphabet.rank(symbol);
            if children > 0 && !matches!(item, Item::Element(_)) {
                return Err(format!("`{}` has children", excerpt(alphabet.name(symbol))));
            }
            builder.push(item, children);
        }
        let document = Arc::new(builder.finish());
        if !has_wildcard {
            require_well_formed(&document)?;
        }
        Ok(Literal { document, open, has_wildcard, typed: Arc::clone(typed) })
    }

    /// Whether it leaves nothing open.
    pub fn is_one_document(&self) -> bool {
        self.open.is_empty() && !self.has_wildcard
    }

    /// Whether it is a lone declaration, which is no tree of any language of documents.
    pub fn is_declaration(&self) -> bool {
        match self.document.item(Document::ROOT) {
            Item::Attribute(name, _) => name.declared_prefix().is_some(),
            Item::Entity(_) => true,
            Item::Element(_) | Item::Text(_) | Item::Escaped(_) => false,
        }
    }

    /// The nodes whose value is open, each with the values that it may have.
    pub fn open_values(&self) -> Result<Vec<(Node, Values)>, Refusal> {
        let mut found = Vec::new();
        for &node in &self.open {
            let label = self.typed.label(node);
            if let Label::Attribute(_, value) | Label::Text(value) = Label::parse(label) {
                found.push((node, value.values(label)?));
            }
        }
        Ok(found)
    }

    /// The typed tree without the nodes that no pattern sees: the declarations of entities, and
    /// white space beside elements.
    pub fn as_pattern(&self) -> Expression {
        let mut is_seen = vec![true; self.typed.size()];
        for node in self.typed.nodes() {
            let children = || self.document.children(node);
            let has_element = children().any(|(_, item)| matches!(item, Item::Element(_)));
            for (child, item) in children() {
                is_seen[child] = match item {
                    Item::Element(_) | Item::Attribute(..) => true,
                    Item::Text(text) | Item::Escaped(text) => !(has_element && is_blank(text)),
                    Item::Entity(_) => false,
                };
            }
        }
        let seen = self.typed.nodes().filter(|&node| is_seen[node]).map(|node| {
            let children = self.typed.children(node).filter(|&child| is_seen[child]);
            (self.typed.label(node), children.count())
        });
        Expression::from_labels(Ranking::Unranked, seen)
    }
}

/// Checks that no two texts stand side by side, and that each start tag can be written.
fn require_well_formed(document: &Document) -> Result<(), String> {
    let (mut bindings, mut attributes) = (Bindings::default(), Vec::new());
    // For each open element, the first node after it.
    let mut ends: Vec<usize> = Vec::new();
    for (node, item) in document.items() {
        let Item::Element(name) = item else { continue };
        while ends.pop_if(|end| *end <= node.index()).is_some() {
            bindings.leave();
        }
        attributes.clear();
        let mut last_text = None;
        for (_, child) in document.children(node) {
            match child {
                Item::Element(_) => last_text = None,
                Item::Attribute(name, value) => attributes.push((name, value)),
                Item::Text(_) | Item::Escaped(_) => {
                    if let Some(first) = last_text.replace(child) {
                        return Err(format!("more text follows `{}`", excerpt(&first.to_string())));
                    }
                }
                Item::Entity(_) => {}
            }
        }
        bindings.enter(name, &attributes)?;
        ends.push(node.index() + document.tree().subtree_size(node));
    }
    Ok(())
}
