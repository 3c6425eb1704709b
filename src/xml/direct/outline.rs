//! Spells out a word as a document, with a name for each letter and a value for each attribute.

use super::grammar::Grammar;
use super::letters::{Kind, Letter, Letters};
use super::models::TypeId;
use super::naming::value_text;
use super::search::Search;
use super::strings::Example;
use super::words::{Item, Word};
use crate::base::limits::Limit;
use crate::base::{Refusal, one_of};
use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::name::OwnedName;
use crate::xml::tree::{self, Document, DocumentBuilder};

#[derive(Clone)]
pub struct Element {
    pub name: OwnedName,
    pub of: TypeId,
    pub attributes: Vec<(OwnedName, String)>,
    pub children: Vec<Child>,
}

#[derive(Clone)]
pub enum Child {
    Text(String),
    Element(usize),
}

/// A document that can still be changed. The first element is the root.
#[derive(Clone)]
pub struct Outline(pub Vec<Element>);

pub fn attribute_name(uri: &str, local: &str) -> OwnedName {
    match uri {
        "" => OwnedName::new(None, local),
        XML_NAMESPACE => OwnedName::new(None, &format!("xml:{local}")),
        _ => OwnedName::new(Some(uri), local),
    }
}

/// A namespace and a local name for a letter. An open letter has many, and this is the `n`-th.
fn spell(letters: &Letters, letter: Letter, n: usize) -> (String, String) {
    let label = letters.label(letter);
    let names = (1..).map(|number| {
        let other = if number == 1 { "other".into() } else { format!("other{number}") };
        (label.uri.clone().unwrap_or(format!("urn:{other}")), label.local.clone().unwrap_or(other))
    });
    let mut fitting = names.filter(|(uri, local)| letters.find(label.kind, uri, local) == letter);
    fitting.nth(n).unwrap_or_default()
}

fn known(example: &Example, grammar: &Grammar) -> Result<String, Refusal> {
    let sets = match example {
        Example::Known(value) => return Ok(value.to_string()),
        Example::Unknown(sets) => {
            sets.iter().map(|&set| format!("`{}`", value_text(&grammar.strings[set])))
        }
    };
    Err(Refusal::Said(
        format!("the answer depends on a value of {}, and none was found", one_of(sets)),
        "eqta can neither prove an inclusion between these datatypes, nor find a value between them",
    ))
}

impl Outline {
    pub fn new(search: &mut Search, word: Word, is_dtd: bool) -> Result<Outline, Refusal> {
        let (grammar, mut elements) = (&mut search.grammar, Vec::<Element>::new());
        // Each content still to be spelled, with its element and whether a namespace is in scope.
        let mut pending = vec![(word, None::<usize>, false)];
        while let Some((word, parent, has_default)) = pending.pop() {
            grammar.budget.allow(
                Limit::Nodes,
                16 * elements.len() as u64,
                "the size of a witness",
            )?;
            let (mut attributes, mut children, mut used) = (Vec::new(), Vec::new(), Vec::new());
            for item in search.words.items(word, grammar)? {
                match item {
                    Item::Text if matches!(children.last(), Some(Child::Text(_))) => {}
                    Item::Text => children.push(Child::Text("text".into())),
                    Item::Value(letter, example)
                        if grammar.letters.kind(letter) == Kind::String =>
                    {
                        let text = known(&example, grammar)?;
                        children.extend((!text.is_empty()).then_some(Child::Text(text)));
                    }
                    Item::Value(letter, example) => {
                        let earlier = used.iter().filter(|&&own| own == letter).count();
                        let (uri, local) = spell(&grammar.letters, letter, earlier);
                        attributes.push((attribute_name(&uri, &local), known(&example, grammar)?));
                        used.push(letter);
                    }
                    Item::Element(child) => {
                        let (uri, local) = spell(&grammar.letters, child.letter, 0);
                        let has_default = !is_dtd && (has_default || !uri.is_empty());
                        let name = OwnedName::new(has_default.then_some(&uri), &local);
                        children.push(Child::Element(elements.len()));
                        pending.push((child.content, Some(elements.len()), has_default));
                        elements.push(Element {
                            name,
                            of: child.of,
                            attributes: Vec::new(),
                            children: Vec::new(),
                        });
                    }
                }
            }
            if let Some(parent) = parent {
                (elements[parent].attributes, elements[parent].children) = (attributes, children);
            }
        }
        Ok(Outline(elements))
    }

    /// A copy in which another outline is a child of an element, at this place.
    pub fn grafted(&self, parent: usize, place: usize, mut graft: Outline) -> Outline {
        let mut outline = self.clone();
        for child in graft.0.iter_mut().flat_map(|element| &mut element.children) {
            if let Child::Element(index) = child {
                *index += self.0.len();
            }
        }
        outline.0[parent].children.insert(place, Child::Element(self.0.len()));
        outline.0.append(&mut graft.0);
        outline
    }

    pub fn document(&self) -> Document {
        let (mut builder, mut pending) = (DocumentBuilder::default(), vec![&Child::Element(0)]);
        while let Some(child) = pending.pop() {
            let Element { name, attributes, children, .. } = match child {
                Child::Element(index) => &self.0[*index],
                Child::Text(text) => {
                    builder.push(tree::Item::Text(text), 0);
                    continue;
                }
            };
            builder.push(tree::Item::Element(name.name()), attributes.len() + children.len());
            let mut attributes = Vec::from_iter(attributes);
            attributes.sort_by_key(|(name, _)| name.name().sorted_as());
            for (name, value) in attributes {
                builder.push(tree::Item::Attribute(name.name(), value), 0);
            }
            pending.extend(children.iter().rev());
        }
        builder.finish()
    }
}
