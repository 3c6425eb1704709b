//! From the word that a search has found to a real document, which both validators confirm.
//!
//! A word knows nothing of unique IDs, of the targets of references, or of the declarations that a
//! DTD wants for its prefixes. Each such repair is tried out, and is kept only if the left schema
//! still accepts the document and the right one still refuses it.

use super::derive::Reach;
use super::outline::{Outline, attribute_name};
use super::search::Search;
use super::validate::Validator;
use super::words::Word;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::xml::classes::Facts;
use crate::xml::datatypes::{Identity, words};
use crate::xml::documents::identity_fault;
use crate::xml::name::OwnedName;
use crate::xml::schema::{Pattern, PatternId, Schema};
use crate::xml::tree::Document;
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
        self.mend_identities(&mut outline)?;
        if !self.has_targets(&outline)
            && let Some(larger) = self.with_holder(&outline, search)?
        {
            outline = larger;
        }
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

    fn mend_identities(&mut self, outline: &mut Outline) -> Result<(), Refusal> {
        self.make_ids_unique(outline)?;
        self.give_targets(outline)
    }

    fn has_targets(&self, outline: &Outline) -> bool {
        let ids = self.ids(outline);
        self.places(outline, &[Identity::Reference, Identity::References]).into_iter().all(
            |place| {
                words(&outline.0[place.0].attributes[place.1].1)
                    .all(|word| ids.iter().any(|id| id == word))
            },
        )
    }

    /// The document with one more child somewhere, which can be the target of its references.
    fn with_holder(
        &mut self,
        outline: &Outline,
        search: &mut Search,
    ) -> Result<Option<Outline>, Refusal> {
        let mut attempts = Vec::new();
        for (parent, element) in outline.0.iter().enumerate() {
            let (models, content) = (&search.grammar.models, search.grammar.contents[element.of]);
            for leaf in models.leaves(&[content], models.elements, Reach::Anywhere) {
                attempts
                    .extend((0..=element.children.len()).rev().map(|place| (parent, place, leaf)));
            }
        }
        attempts.sort_by_key(|&(.., leaf)| search.grammar.models.summary(leaf).cost);
        for (parent, place, leaf) in attempts.into_iter().take(10 * MOST_TRIED) {
            let word = search.words.smallest(leaf, &search.grammar);
            let Ok(graft) = Outline::new(search, word, self.facts.is_dtd) else { continue };
            let mut larger = outline.grafted(parent, place, graft);
            if self.fits(&larger)? {
                self.mend_identities(&mut larger)?;
                if self.has_targets(&larger) {
                    return Ok(Some(larger));
                }
            }
        }
        Ok(None)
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
