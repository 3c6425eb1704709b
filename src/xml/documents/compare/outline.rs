//! A document that is still being written: a name and a value for each class of a binary tree.

use crate::base::limits::{Budget, Limit};
use crate::base::{Refusal, one_of};
use crate::term::{Dag, Node, Symbol};
use crate::unranked::spine;
use crate::xml::classes::{Atom, Class, Classes};
use crate::xml::datatypes::{Cell, Namespaces};
use crate::xml::name::{Name, OwnedName};
use crate::xml::tree::{Document, DocumentBuilder, Item};

/// The namespace for a name that needs one, but no particular one.
pub const OTHER_URI: &str = "urn:other";

/// The names that are tried for one class.
const MOST_TRIED: usize = 10_000;

pub struct Outline<'a> {
    pub classes: &'a Classes,
    /// The root is the first, and parents come before their children.
    pub elements: Vec<Element>,
    /// The unparsed entities that it declares.
    pub entities: Vec<String>,
    /// Set if the tree is a lone attribute or text. That stands in an element which is left out.
    is_leaf: bool,
}

pub struct Element {
    pub name: OwnedName,
    pub attributes: Vec<(OwnedName, String)>,
    children: Vec<Child>,
    pub parent: Option<usize>,
}

enum Child {
    Element(usize),
    Text(String),
    Escaped(String),
}

impl<'a> Outline<'a> {
    pub fn new(
        binary: &Dag,
        root: Node,
        classes: &'a Classes,
        budget: &Budget,
    ) -> Result<Outline<'a>, Refusal> {
        let size = binary.size(root).saturating_mul(4);
        budget.allow(Limit::Nodes, size, "the size of the document")?;
        let is_leaf = !matches!(classes.class(spine(binary, root).0), Class::Element(_));
        let mut outline = Outline { classes, elements: Vec::new(), entities: Vec::new(), is_leaf };
        if is_leaf {
            outline.add_element(OwnedName::new(None, "element"), None);
        }
        let mut pending = vec![(root, is_leaf.then_some(0))];
        while let Some((node, parent)) = pending.pop() {
            budget.spend(32)?;
            let (class, children) = spine(binary, node);
            let holder = parent.unwrap_or_default();
            match classes.class(class) {
                Class::Element(atom) => {
                    let name = fresh(atom, false, classes, &|name| classes.element(name) == class);
                    let element = outline.add_element(name, parent);
                    pending.extend(children.into_iter().rev().map(|child| (child, Some(element))));
                }
                Class::Attribute(_, atom, cell) => {
                    outline.elements[holder].add_attribute(class, atom, cell, classes)?
                }
                Class::Text { cell, .. } => {
                    outline.elements[holder].add_text(class, cell, classes)?
                }
                Class::Escape => outline.elements[holder].add_escape(),
            }
        }
        Ok(outline)
    }

    fn add_element(&mut self, name: OwnedName, parent: Option<usize>) -> usize {
        let index = self.elements.len();
        if let Some(parent) = parent {
            self.elements[parent].children.push(Child::Element(index));
        }
        self.elements.push(Element { name, attributes: Vec::new(), children: Vec::new(), parent });
        index
    }

    pub fn document(&self) -> Document {
        let mut builder = DocumentBuilder::default();
        let mut pending = vec![&Child::Element(0)];
        if self.is_leaf {
            // A qualified name as the value may have put a declaration before the attribute.
            if let Some((name, value)) = self.elements[0].attributes.last() {
                builder.push(Item::Attribute(name.name().plain(), value), 0);
            }
            pending = Vec::from_iter(&self.elements[0].children);
            if !pending.is_empty() {
                builder = DocumentBuilder::default();
            }
        }
        while let Some(child) = pending.pop() {
            match child {
                Child::Text(text) => builder.push(Item::Text(text), 0),
                Child::Escaped(spaces) => builder.push(Item::Escaped(spaces), 0),
                Child::Element(index) => {
                    let element = &self.elements[*index];
                    let entities = if *index == 0 { &self.entities[..] } else { &[] };
                    element.write_start(entities, &mut builder);
                    pending.extend(element.children.iter().rev());
                }
            }
        }
        builder.finish()
    }
}

impl Element {
    fn write_start(&self, entities: &[String], builder: &mut DocumentBuilder) {
        let count = entities.len() + self.attributes.len() + self.children.len();
        builder.push(Item::Element(self.name.name().plain()), count);
        for entity in entities {
            builder.push(Item::Entity(entity), 0);
        }
        let mut attributes: Vec<(Name, &str)> =
            self.attributes.iter().map(|(name, value)| (name.name().plain(), &**value)).collect();
        attributes.sort_by_key(|(name, _)| (name.sorted_as(), name.written, name.uri));
        for (name, value) in attributes {
            builder.push(Item::Attribute(name, value), 0);
        }
    }

    fn namespace(&self, prefix: &str) -> Option<&str> {
        let declares = |own: &&(OwnedName, String)| own.0.name().declared_prefix() == Some(prefix);
        self.attributes.iter().find(declares).map(|(_, uri)| uri.as_str())
    }

    fn add_attribute(
        &mut self,
        class: Symbol,
        atom: &Atom,
        cell: &Cell,
        classes: &Classes,
    ) -> Result<(), Refusal> {
        let is_free = |name: Name| {
            let is_same = |other: Name| other.plain() == name.plain();
            !self.attributes.iter().any(|(other, _)| is_same(other.name()))
        };
        let has_its_name = |name: Name| {
            classes.siblings(classes.attribute(name, "", &|_| None)).any(|own| own == class)
        };
        let name = fresh(atom, true, classes, &|name| is_free(name) && has_its_name(name));
        // The namespace may have been left out of the name, but the class needs it.
        let full = Name { uri: atom.uri.as_deref().or(name.uri.as_deref()), ..name.name() };
        let fits = |value: &str, bound: &Namespaces| classes.attribute(full, value, bound) == class;
        let mut value = self.value(cell, class, classes, &fits)?;
        let declares_prefix = full.declared_prefix().is_some_and(|prefix| !prefix.is_empty());
        if declares_prefix && value.is_empty() && fits(OTHER_URI, &|_| None) {
            value = OTHER_URI.into();
        }
        self.attributes.push((name, value));
        Ok(())
    }

    fn add_text(&mut self, class: Symbol, cell: &Cell, classes: &Classes) -> Result<(), Refusal> {
        let fits = |text: &str, bound: &Namespaces| classes.text(text, bound) == class;
        let text = self.value(cell, class, classes, &fits)?;
        // A space is easier to read than the comment that the empty text would be.
        let text = if text.is_empty() && fits(" ", &|_| None) { " ".into() } else { text };
        self.children.push(Child::Text(text));
        Ok(())
    }

    /// The mark follows white space, which is then the escaped one, or else an element.
    fn add_escape(&mut self) {
        let spaces = match self.children.pop_if(|child| matches!(child, Child::Text(_))) {
            Some(Child::Text(spaces)) => spaces,
            _ => " ".into(),
        };
        self.children.push(Child::Escaped(spaces));
    }

    /// A value of a class. If that is a qualified name, its prefix is declared here.
    fn value(
        &mut self,
        cell: &Cell,
        class: Symbol,
        classes: &Classes,
        fits: &dyn Fn(&str, &Namespaces) -> bool,
    ) -> Result<String, Refusal> {
        if let Some(example) = &cell.example {
            return Ok(example.clone());
        }
        let (prefix, [inside, _]) =
            (format!("q{}", self.attributes.len()), classes.open_question(class));
        let named = inside.iter().flat_map(|set| set.qualified_names());
        for (uri, local) in named.chain([(OTHER_URI, "other")]) {
            let value = format!("{prefix}:{local}");
            let bound = |own: &str| (own == prefix).then_some(uri);
            if !uri.is_empty() && self.namespace(&prefix).is_none() && fits(&value, &bound) {
                self.attributes
                    .push((OwnedName::new(None, &format!("xmlns:{prefix}")), uri.into()));
                return Ok(value);
            }
        }
        Err(open_question(class, classes))
    }
}

/// The plainest name that passes a test and `fits`.
///
/// Under a DTD the name gets no namespace of its own, since the declarations there are attributes
/// that the automata have chosen.
fn fresh(
    atom: &Atom,
    is_attribute: bool,
    classes: &Classes,
    fits: &dyn Fn(Name) -> bool,
) -> OwnedName {
    let is_dtd = classes.reading.is_dtd();
    let candidate = |attempt: usize| {
        // The attempts are a plain name, one in another namespace, and one with a prefix too.
        let (variant, round) = (attempt % 3, attempt / 3);
        let other = if round == 0 { "other".into() } else { format!("other{}", round + 1) };
        let local = match &atom.local {
            Some(local) => local.to_string(),
            None if atom.is_declaration => format!("xmlns:{other}"),
            None => other.clone(),
        };
        let prefix = match atom.prefix.as_deref() {
            Some("xml") => "",
            Some(prefix) => prefix,
            None if variant == 2 && !atom.is_declaration => &other,
            None => "",
        };
        let uri = match &atom.uri {
            Some(uri) => Some(uri.to_string()),
            None if is_dtd || atom.is_declaration => {
                (is_attribute && prefix.is_empty()).then(String::new)
            }
            None if variant > 0 || !prefix.is_empty() => Some(format!("urn:{other}")),
            None => Some(String::new()),
        };
        let written = if prefix.is_empty() { local } else { format!("{prefix}:{local}") };
        OwnedName::new(uri.as_deref(), &written)
    };
    let name = (0..MOST_TRIED).map(candidate).find(|name| fits(name.name()));
    let name = name.unwrap_or_else(|| candidate(0));
    if is_dtd { OwnedName { uri: None, ..name } } else { name }
}

/// The refusal for a class in which no value is known, though it is not known to be empty.
fn open_question(class: Symbol, classes: &Classes) -> Refusal {
    let [inside, outside] = classes
        .open_question(class)
        .map(|sets| Vec::from_iter(sets.iter().map(|set| format!("`{set}`"))));
    let mut claims = Vec::new();
    if !inside.is_empty() {
        claims.push(format!("in {}", inside.join(" and ")));
    }
    if !outside.is_empty() {
        claims.push(format!("not in {}", one_of(outside)));
    }
    let (subject, help) = match classes.class(class) {
        Class::Attribute(_, atom, _) => (
            format!("value of the attribute `{}`", atom.spelled(true, atom.prefix.is_some())),
            "no such value was found, and no proof that there is none; `without-attribute` leaves \
             it out",
        ),
        _ => ("text".into(), "no such text was found, and no proof that there is none"),
    };
    let claims = claims.join(", and ");
    Refusal::Said(format!("the answer depends on whether some {subject} is {claims}"), help)
}
