//! A whole document in normal form, with the class of each node.

use super::normal::{Ending, Normaliser};
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::base::store::Id;
use crate::term::{Node, Symbol};
use crate::unranked::{Encoded, LabelClasses};
use crate::xml::classes::{Class, Classes};
use crate::xml::name::Name;

use crate::xml::tree::{Bindings, Document, DocumentBuilder, Item, no_document};

#[derive(Default)]
pub struct Arranged {
    /// In preorder.
    pub nodes: Vec<Placed>,
    /// The name and the value of each declaration that the document only implies.
    implied: Vec<(String, String)>,
}

#[derive(Clone, Copy)]
pub struct Placed {
    pub class: Symbol,
    pub children: u32,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub enum Origin {
    Node(Node),
    /// The implied declaration of this number.
    Implied(u32),
}

/// An element whose end has not come yet.
struct Open {
    /// Its place among the arranged nodes.
    placed: usize,
    /// The first node after it in the document.
    end: usize,
    /// Its latest white space.
    blank: Option<Node>,
}

struct Arranger<'a> {
    classes: &'a Classes,
    document: &'a Document,
    arranged: Arranged,
    bindings: Bindings,
    normaliser: Normaliser<'a, Node>,
    open: Vec<Open>,
}

impl Classes {
    pub fn arrange(&self, document: &Document, budget: &Budget) -> Result<Arranged, Refusal> {
        let mut arranger = Arranger {
            classes: self,
            document,
            arranged: Arranged::default(),
            bindings: Bindings::default(),
            normaliser: Normaliser::new(self),
            open: Vec::new(),
        };
        if !document.is_element() {
            arranger.lone_leaf()?;
            return Ok(arranger.arranged);
        }
        for (node, item) in document.items() {
            budget.spend(32)?;
            arranger.close_before(node.index());
            match item {
                Item::Element(name) => arranger.element(node, name).map_err(no_document)?,
                Item::Text(text) => arranger.text(node, text, false),
                Item::Escaped(spaces) => arranger.text(node, spaces, true),
                // An attribute was taken with its element.
                Item::Attribute(..) | Item::Entity(_) => {}
            }
        }
        arranger.close_before(usize::MAX);
        Ok(arranger.arranged)
    }
}

impl Arranger<'_> {
    fn place(&mut self, class: Symbol, origin: Origin) {
        if let Some(parent) = self.open.last() {
            self.arranged.nodes[parent.placed].children += 1;
        }
        self.arranged.nodes.push(Placed { class, children: 0, origin });
    }

    fn lone_leaf(&mut self) -> Result<(), Refusal> {
        let class = match self.document.item(Document::ROOT) {
            Item::Attribute(name, _) if name.declared_prefix().is_some() => None,
            Item::Attribute(name, value) => {
                let holder = Name::new(None, "element");
                let tag = self.bindings.enter(holder, &[(name, value)]).map_err(no_document)?;
                let name = self.bindings.attribute(tag.written(0, name));
                Some(self.classes.attribute(name, value, &|prefix| self.bindings.uri(prefix)))
            }
            Item::Text(text) | Item::Escaped(text) => Some(self.classes.text(text, &|_| None)),
            Item::Element(_) | Item::Entity(_) => None,
        };
        let class = class.ok_or_else(|| no_document("it is only a declaration".into()))?;
        self.place(class, Origin::Node(Document::ROOT));
        Ok(())
    }

    fn element(&mut self, node: Node, name: Name) -> Result<(), String> {
        let (mut origins, mut given) = (Vec::new(), Vec::new());
        for (child, item) in self.document.children(node) {
            if let Item::Attribute(name, value) = item {
                origins.push(Origin::Node(child));
                given.push((name, value));
            }
        }
        let tag = self.bindings.enter(name, &given)?;

        let bindings = &self.bindings;
        let mut attributes = Vec::with_capacity(given.len() + tag.implied.len());
        for (number, &(name, value)) in given.iter().enumerate() {
            attributes.push((bindings.attribute(tag.written(number, name)), value));
        }
        for (number, (name, uri)) in (self.arranged.implied.len()..).zip(&tag.implied) {
            origins.push(Origin::Implied(number as u32));
            attributes.push((Name::new(None, name), uri));
        }
        let name = bindings.element(name.written);
        if self.classes.reading.needs_namespaces() {
            require_namespaces(name, &attributes)?;
        }
        let namespaces = |prefix: &str| bindings.uri(prefix);
        let class = self.normaliser.start(name, attributes.iter().copied(), &namespaces);

        self.arranged.implied.extend(tag.implied);
        self.place(class, Origin::Node(node));
        let end = node.index() + self.document.tree().subtree_size(node);
        self.open.push(Open { placed: self.arranged.nodes.len() - 1, end, blank: None });
        for index in 0..self.normaliser.attributes.len() {
            let (class, number) = self.normaliser.attributes[index];
            self.place(class, origins[number]);
        }
        Ok(())
    }

    fn text(&mut self, node: Node, text: &str, is_escaped: bool) {
        let namespaces = |prefix: &str| self.bindings.uri(prefix);
        match self.normaliser.text(text, is_escaped.then_some(node), &namespaces) {
            Some(class) => self.place(class, Origin::Node(node)),
            None => {
                if let Some(parent) = self.open.last_mut() {
                    parent.blank = Some(node);
                }
            }
        }
    }

    /// Ends the elements that do not reach as far as this node.
    fn close_before(&mut self, node: usize) {
        while let Some(&Open { end, blank: blank_node, .. }) = self.open.last()
            && end <= node
        {
            let Ending { blank, escape } = self.normaliser.end(false);
            for (class, node) in blank.zip(blank_node).into_iter().chain(escape) {
                self.place(class, Origin::Node(node));
            }
            self.open.pop();
            self.bindings.leave();
        }
    }
}

/// RELAX NG matches namespaces, so each name must have one, and must be unique with it.
fn require_namespaces(element: Name, attributes: &[(Name, &str)]) -> Result<(), String> {
    let names = attributes.iter().map(|&(name, _)| name);
    let mut names: Vec<Name> = names.filter(|name| name.declared_prefix().is_none()).collect();
    if let Some(name) = [element].iter().chain(&names).find(|name| name.uri.is_none()) {
        return Err(format!("the prefix of `{}` is not declared", name.written));
    }
    names.sort_unstable_by_key(|name| (name.local, name.uri));
    let is_same = |[left, right]: &&[Name; 2]| (left.local, left.uri) == (right.local, right.uri);
    match names.array_windows().find(is_same) {
        Some([twice, _]) => {
            Err(format!("`{}` has `{}` and another of that name", element.written, twice.written))
        }
        None => Ok(()),
    }
}

impl Arranged {
    pub fn encoded(&self, classes: &Classes) -> Encoded {
        let nodes = self.nodes.iter().map(|node| (node.class, node.children as usize));
        Encoded::new(classes.alphabet(), nodes)
    }

    /// What a node is, given the `document` that was arranged.
    pub fn item<'a>(&'a self, node: Placed, document: &'a Document) -> Item<'a> {
        match node.origin {
            Origin::Node(node) => document.item(node),
            Origin::Implied(number) => {
                let (name, uri) = &self.implied[number as usize];
                Item::Attribute(Name::new(None, name), uri)
            }
        }
    }

    /// The normal form of `document` as a document, with a node for each of these.
    pub fn to_document(&self, document: &Document, classes: &Classes) -> Document {
        let mut builder = DocumentBuilder::default();
        for &node in &self.nodes {
            let item = match (self.item(node, document), classes.class(node.class)) {
                (Item::Escaped(spaces), Class::Text { .. }) => Item::Text(spaces),
                (item, _) => item,
            };
            builder.push(item, node.children as usize);
        }
        builder.finish()
    }
}
