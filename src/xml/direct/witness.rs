//! From the word that a search has found to a real document, which both validators confirm.
//!
//! A word knows nothing of unique IDs, of the targets of references, or of the declarations that a
//! DTD wants for its prefixes. Each such repair is tried out, and is kept only if the left schema
//! still accepts the document and the right one still refuses it.

use super::grammar::Grammar;
use super::letters::{Kind, Letter, Letters};
use super::naming::value_text;
use super::search::Search;
use super::strings::Example;
use super::validate::Validator;
use super::words::{Item, Word};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::base::{Refusal, one_of};
use crate::xml::classes::Facts;
use crate::xml::datatypes::{Identity, XML_NAMESPACE, words};
use crate::xml::documents::identity_fault;
use crate::xml::name::OwnedName;
use crate::xml::schema::{Pattern, PatternId, Schema};
use crate::xml::tree::{self, Document, DocumentBuilder};
use std::sync::Arc;

/// The elements on which one repair is tried.
const MOST_TRIED: usize = 50;

#[derive(Clone, Debug)]
pub struct Witness {
    pub document: Arc<Document>,
    /// The document as a file, or else why no validator would confirm it.
    pub xml: Result<String, String>,
    /// What the right schema says of it.
    pub reason: Option<String>,
}

struct Element {
    name: OwnedName,
    attributes: Vec<(OwnedName, String)>,
    children: Vec<Child>,
}

enum Child {
    Text(String),
    Element(usize),
}

/// A document that can still be changed. The first element is the root.
struct Outline(Vec<Element>);

/// Makes documents that a left schema accepts, and that a right one refuses if there is one.
pub struct Witnesses<'a> {
    schema: &'a Schema,
    facts: Facts,
    left: Validator<'a>,
    right: Option<Validator<'a>>,
}

impl<'a> Witnesses<'a> {
    pub fn new(
        left: &'a Schema,
        right: Option<&'a Schema>,
        budget: &'a Budget,
    ) -> Result<Witnesses<'a>, Stop> {
        Ok(Witnesses {
            schema: left,
            facts: Facts::of(left),
            left: Validator::new(left, budget)?,
            right: right.map(|right| Validator::new(right, budget)).transpose()?,
        })
    }

    /// The document for a word of the left schema's start.
    pub fn make(&mut self, search: &mut Search, word: Word) -> Result<Witness, Refusal> {
        let mut outline = Outline::new(search, word, self.facts.is_dtd)?;
        if !self.fits(&outline)? {
            return Err(Refusal::Said(
                "the search found a document that the validator does not confirm".into(),
                "this is a fault in eqta; `trim(A) <= trim(B)` compares the automata instead",
            ));
        }
        self.make_ids_unique(&mut outline)?;
        self.give_targets(&mut outline)?;
        if self.facts.is_dtd {
            self.declare_prefixes(&mut outline)?;
        }
        let document = outline.document();
        let fault = identity_fault(&self.facts, &document, document.entities());
        let xml = match fault.filter(|_| self.facts.is_dtd) {
            Some((_, fault)) => Err(format!("{fault}, and no way was found to mend that")),
            None => document.to_xml(),
        };
        let complaints =
            self.right.as_mut().map(|right| right.judge(&document, false, 1)).transpose()?;
        let reason = complaints.and_then(|complaints| Some(complaints.first()?.reason()));
        Ok(Witness { document: Arc::new(document), xml, reason })
    }

    fn fits(&mut self, outline: &Outline) -> Result<bool, Refusal> {
        let document = outline.document();
        let is_refused = match &mut self.right {
            Some(right) => !right.judge(&document, false, 1)?.is_empty(),
            None => true,
        };
        Ok(is_refused && self.left.judge(&document, false, 1)?.is_empty())
    }

    /// Each attribute of one of these types, by its element and its number.
    fn places(&self, outline: &Outline, types: &[Identity]) -> Vec<(usize, usize)> {
        let mut places = Vec::new();
        for (index, element) in outline.0.iter().enumerate() {
            for (number, (name, _)) in element.attributes.iter().enumerate() {
                let identity = self.facts.identity(element.name.name(), name.name());
                let identity = identity.or((&*name.written == "xml:id").then_some(Identity::Id));
                places.extend(identity.filter(|own| types.contains(own)).map(|_| (index, number)));
            }
        }
        places
    }

    /// Gives an attribute the first of some values with which the document still fits.
    fn change(
        &mut self,
        outline: &mut Outline,
        (element, number): (usize, usize),
        values: impl Iterator<Item = String>,
    ) -> Result<bool, Refusal> {
        for value in values.take(MOST_TRIED) {
            let old = std::mem::replace(&mut outline.0[element].attributes[number].1, value);
            if self.fits(outline)? {
                return Ok(true);
            }
            outline.0[element].attributes[number].1 = old;
        }
        Ok(false)
    }

    /// Adds an attribute to the first element on which the document still fits.
    fn add(
        &mut self,
        outline: &mut Outline,
        attributes: Vec<(usize, OwnedName, String)>,
    ) -> Result<(), Refusal> {
        for (element, name, value) in attributes.into_iter().take(MOST_TRIED) {
            if outline.0[element].attributes.iter().any(|(own, _)| own.written == name.written) {
                continue;
            }
            outline.0[element].attributes.push((name, value));
            if self.fits(outline)? {
                break;
            }
            outline.0[element].attributes.pop();
        }
        Ok(())
    }

    fn ids(&self, outline: &Outline) -> Vec<String> {
        let places = self.places(outline, &[Identity::Id]).into_iter();
        places
            .map(|(element, number)| outline.0[element].attributes[number].1.trim().into())
            .collect()
    }

    fn make_ids_unique(&mut self, outline: &mut Outline) -> Result<(), Refusal> {
        let ids = self.ids(outline);
        for (index, place) in self.places(outline, &[Identity::Id]).into_iter().enumerate() {
            if ids[..index].contains(&ids[index]) {
                let others = [format!("id{index}"), format!("{}{index}", ids[index])];
                self.change(outline, place, others.into_iter())?;
            }
        }
        Ok(())
    }

    fn give_targets(&mut self, outline: &mut Outline) -> Result<(), Refusal> {
        for place in self.places(outline, &[Identity::Reference, Identity::References]) {
            let ids = self.ids(outline);
            let wanted =
                Vec::from_iter(words(&outline.0[place.0].attributes[place.1].1).map(String::from));
            let repeated = ids.iter().map(|id| vec![&**id; wanted.len()].join(" "));
            if wanted.iter().all(|word| ids.contains(word))
                || self.change(outline, place, repeated)?
            {
                continue;
            }
            for word in wanted {
                let mut attempts: Vec<(usize, OwnedName, String)> = Vec::new();
                for (index, element) in outline.0.iter().enumerate() {
                    for (_, (uri, local), _) in &self.schema.identities {
                        let name = attribute_name(uri, local);
                        let identity = self.facts.identity(element.name.name(), name.name());
                        let is_new = attempts.last().is_none_or(|(last, ..)| *last != index);
                        if identity == Some(Identity::Id) && is_new {
                            attempts.push((index, name, word.clone()));
                        }
                    }
                }
                self.add(outline, attempts)?;
            }
        }
        let mut entities = Vec::from_iter(self.facts.entities.keys().cloned());
        entities.retain(|name| self.facts.is_unparsed(name));
        entities.sort();
        for place in self.places(outline, &[Identity::Entity, Identity::Entities]) {
            self.change(outline, place, entities.iter().cloned())?;
        }
        Ok(())
    }

    /// To a DTD, a declaration is an attribute that must be allowed.
    fn declare_prefixes(&mut self, outline: &mut Outline) -> Result<(), Refusal> {
        for index in 0..outline.0.len() {
            let element = &outline.0[index];
            let names = element.attributes.iter().map(|(name, _)| name).chain([&element.name]);
            let prefixes = names.map(|name| name.name().prefix());
            let prefixes = prefixes.filter(|prefix| !["", "xml", "xmlns"].contains(prefix));
            for prefix in Vec::from_iter(prefixes.map(String::from)) {
                let written = format!("xmlns:{prefix}");
                if outline.0[0].attributes.iter().any(|(own, _)| *own.written == written) {
                    continue;
                }
                let mut uris = Vec::new();
                for id in PatternId::range(self.schema.patterns.len()) {
                    if let Pattern::Attribute(names, values) = &self.schema.patterns[id]
                        && names.contains("", &written)
                    {
                        uris.extend(values.literals().into_iter().map(|(uri, _)| uri));
                    }
                }
                uris.push(format!("urn:{prefix}"));
                let name = OwnedName::new(None, &written);
                let at = |holder| uris.iter().map(move |uri| (holder, uri.clone()));
                let attempts =
                    at(0).chain(at(index)).map(|(holder, uri)| (holder, name.clone(), uri));
                self.add(outline, attempts.collect())?;
            }
        }
        Ok(())
    }
}

fn attribute_name(uri: &str, local: &str) -> OwnedName {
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
    fn new(search: &mut Search, word: Word, is_dtd: bool) -> Result<Outline, Refusal> {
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

    fn document(&self) -> Document {
        let (mut builder, mut pending) = (DocumentBuilder::default(), vec![&Child::Element(0)]);
        while let Some(child) = pending.pop() {
            let Element { name, attributes, children } = match child {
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
