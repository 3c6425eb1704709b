//! A document that is still being written: a name and a value for each class of a binary tree.

use crate::base::limits::{Budget, Limit};
use crate::base::{Refusal, one_of};
use crate::term::{Dag, Expression, Node, Ranking, Symbol};
use crate::unranked::encoding::spine;
use crate::xml::classes::{Atom, Class, Classes, Label, Name, Reading, Value};
use crate::xml::datatypes::{Cell, Namespaces};

#[derive(Clone)]
pub struct OwnedName {
    pub uri: String,
    pub written: String,
}

impl OwnedName {
    pub fn name(&self) -> Name<'_> {
        Name::new(Some(&self.uri), &self.written)
    }
}

pub struct Element {
    pub name: OwnedName,
    pub attributes: Vec<(OwnedName, String)>,
    pub children: Vec<Child>,
    pub father: Option<usize>,
}

impl Element {
    fn namespace(&self, prefix: &str) -> Option<&str> {
        let declares = |own: &&(OwnedName, String)| own.0.name().declared_prefix() == Some(prefix);
        self.attributes.iter().find(declares).map(|(_, uri)| uri.as_str())
    }

    /// A value of a class. If that is a qualified name, its prefix is declared here.
    fn value(
        &mut self,
        cell: &Cell,
        class: Symbol,
        classes: &Classes,
        fits: impl Fn(&str, &Namespaces) -> bool,
    ) -> Result<String, Refusal> {
        let question = match example(cell, class, classes) {
            Ok(value) => return Ok(value.to_owned()),
            Err(question) => question,
        };
        let (prefix, [inside, _]) =
            (format!("q{}", self.attributes.len()), classes.open_question(class));
        let named = inside.iter().flat_map(|set| set.qualified_names());
        for (uri, local) in named.chain([("urn:other", "other")]) {
            let value = format!("{prefix}:{local}");
            if !uri.is_empty() && fits(&value, &|own| (own == prefix).then_some(uri)) {
                self.attributes.push((
                    OwnedName { uri: String::new(), written: format!("xmlns:{prefix}") },
                    uri.into(),
                ));
                return Ok(value);
            }
        }
        Err(question)
    }
}

pub enum Child {
    Element(usize),
    Text(String),
}

pub struct Outline<'a> {
    pub classes: &'a Classes,
    /// The root is the first, and fathers come before their children.
    pub elements: Vec<Element>,
    /// The unparsed entities that it declares.
    pub entities: Vec<String>,
}

impl<'a> Outline<'a> {
    pub fn new(
        binary: &Dag,
        root: Node,
        classes: &'a Classes,
        budget: &Budget,
    ) -> Result<Outline<'a>, Refusal> {
        budget.allow(
            Limit::Nodes,
            binary.size(root).saturating_mul(4),
            "the size of the document",
        )?;
        let mut outline = Outline { classes, elements: Vec::new(), entities: Vec::new() };
        let mut pending = vec![(root, None)];
        while let Some((node, father)) = pending.pop() {
            budget.spend(32)?;
            let (class, children) = spine(binary, node);
            let next = outline.elements.len();
            match (classes.class(class), father.map(|father: usize| &mut outline.elements[father]))
            {
                (Class::Element(atom), above) => {
                    above.into_iter().for_each(|above| above.children.push(Child::Element(next)));
                    let name = fresh(atom, classes, |name| classes.element(name) == class);
                    outline.elements.push(Element {
                        name,
                        attributes: Vec::new(),
                        children: Vec::new(),
                        father,
                    });
                    pending.extend(children.into_iter().rev().map(|child| (child, Some(next))));
                }
                (Class::Attribute(_, atom, cell), Some(element)) => {
                    let name = atom.name(true);
                    let fits = |value: &str, bound: &Namespaces| {
                        classes.attribute(name, value, bound) == class
                    };
                    let value = &element.value(cell, class, classes, fits)?;
                    let is_free = |name: Name| {
                        element.attributes.iter().all(|(other, _)| other.name() != name)
                    };
                    let name = fresh(atom, classes, |name| {
                        is_free(name)
                            && classes.attribute(name, value, &|prefix| element.namespace(prefix))
                                == class
                    });
                    element.attributes.push((name, value.to_owned()));
                }
                (Class::Text { cell, .. }, Some(element)) => {
                    let text = &*element.value(cell, class, classes, |text, bound| {
                        classes.text(text, bound) == class
                    })?;
                    let text = if text.is_empty() && classes.text(" ", &|_| None) == class {
                        " "
                    } else {
                        text
                    };
                    element.children.push(Child::Text(text.to_owned()));
                }
                _ => {}
            }
        }
        Ok(outline)
    }

    pub fn tree(&self) -> Expression {
        let (mut nodes, mut pending) = (Vec::new(), vec![&Child::Element(0)]);
        while let Some(child) = pending.pop() {
            let element = match child {
                Child::Element(index) => &self.elements[*index],
                Child::Text(text) => {
                    nodes.push((Label::Text(Value::Is(text.into())).to_string(), 0));
                    continue;
                }
            };
            let entities = if element.father.is_none() { &self.entities[..] } else { &[] };
            let count = entities.len() + element.attributes.len() + element.children.len();
            nodes.push((Label::Element(element.name.name().plain()).to_string(), count));
            nodes.extend(entities.iter().map(|name| (Label::Entity(name).to_string(), 0)));
            let mut attributes = Vec::from_iter(&element.attributes);
            attributes.sort_by_key(|(name, _)| self.classes.attribute_key(name.name()));
            let label = |(name, value): &(OwnedName, String)| {
                Label::Attribute(name.name().plain(), Value::Is(value.into())).to_string()
            };
            nodes.extend(attributes.into_iter().map(|attribute| (label(attribute), 0)));
            pending.extend(element.children.iter().rev());
        }
        Expression::from_labels(Ranking::Document, nodes.into_iter())
    }
}

/// The plainest name that passes a test and `fits`.
fn fresh(atom: &Atom, classes: &Classes, fits: impl Fn(Name) -> bool) -> OwnedName {
    let needs_uri = classes.reading != Reading::Dtd
        && atom.local.as_ref().is_some_and(|local| local.contains(':'));
    let candidate = |attempt: usize| {
        let number = if attempt < 2 { String::new() } else { (1 + attempt / 2).to_string() };
        let uri = match &atom.uri {
            Some(uri) => uri.to_string(),
            None if needs_uri || (attempt % 2 == 1 && classes.reading != Reading::Dtd) => {
                format!("urn:other{number}")
            }
            None => String::new(),
        };
        OwnedName {
            uri,
            written: atom.local.as_deref().map_or_else(|| format!("other{number}"), String::from),
        }
    };
    (0..10_000).map(candidate).find(|name| fits(name.name())).unwrap_or_else(|| candidate(0))
}

fn example<'c>(cell: &'c Cell, class: Symbol, classes: &Classes) -> Result<&'c str, Refusal> {
    cell.example.as_deref().ok_or_else(|| {
        let [inside, outside] = classes.open_question(class).map(|sets| Vec::from_iter(sets.iter().map(|set| format!("`{set}`"))));
        let subject = match classes.class(class) {
            Class::Attribute(_, atom, _) => format!("value of the attribute `{}`", atom.name(true).plain()),
            _ => "text".into(),
        };
        let mut claims = Vec::from_iter((!inside.is_empty()).then(|| format!("in {}", inside.join(" and "))));
        claims.extend((!outside.is_empty()).then(|| format!("not in {}", one_of(outside))));
        Refusal::Said(
            format!("the answer depends on whether some {subject} is {}", claims.join(", and ")),
            match classes.class(class) {
                Class::Attribute(..) => "no such value was found, and no proof that there is none; `without-attribute` leaves it out",
                _ => "no such text was found, and no proof that there is none",
            },
        )
    })
}
