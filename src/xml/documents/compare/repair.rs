//! What a document needs beyond its tree: unique IDs, targets for its references, and declarations
//! of its entities and prefixes.
//!
//! A value may be changed within its class, since no automaton can tell. Any other edit is tried
//! out, and is kept only if the document is still what was looked for.

use super::outline::Outline;
use crate::base::Refusal;
use crate::xml::classes::{Class, Facts};
use crate::xml::datatypes::{Identity, XML_NAMESPACE, words};
use crate::xml::name::OwnedName;
use crate::xml::tree::Document;
use rustc_hash::FxHashSet;

/// Whether a document is still what was looked for.
pub type Fits<'a> = dyn Fn(&Document) -> Result<bool, Refusal> + 'a;

/// The elements that one attribute is tried on.
const MOST_TRIED: usize = 200;

impl Outline<'_> {
    /// `checked` are the facts of the DTD that must accept it.
    pub fn repair(&mut self, checked: Option<&Facts>, fits: &Fits) -> Result<(), Refusal> {
        let (mut ids, mut count) = (Vec::<String>::new(), 0);
        let mut taken = FxHashSet::default();
        for place in self.places(&[Identity::Id]) {
            let old = self.value(place).trim().to_owned();
            if taken.contains(&old) {
                count += 1;
                let numbered = (count..count + 30)
                    .flat_map(|number| [format!("id{number}"), format!("{old}{number}")]);
                let lettered = ('a'..='z')
                    .map(|letter| format!("{letter}{}", old.chars().skip(1).collect::<String>()));
                self.change(place, numbered.chain(lettered).filter(|id| !taken.contains(id)));
            }
            ids.push(self.value(place).trim().to_owned());
            taken.extend(ids.last().cloned());
        }
        for place in self.places(&[Identity::Reference, Identity::References]) {
            let wanted: Vec<String> = words(self.value(place)).map(String::from).collect();
            let repeated =
                ids.iter().take(MOST_TRIED).map(|id| vec![&**id; wanted.len()].join(" "));
            if wanted.iter().all(|word| taken.contains(word)) || self.change(place, repeated) {
                continue;
            }
            for word in wanted {
                if !taken.contains(&word) && self.add_id(&word, fits)? {
                    taken.insert(word.clone());
                    ids.push(word);
                }
            }
        }
        for place in self.places(&[Identity::Entity, Identity::Entities]) {
            let element = &self.elements[place.0];
            if checked.is_some_and(|facts| {
                facts.identity(element.name.name(), element.attributes[place.1].0.name()).is_none()
            }) {
                continue;
            }
            let declared = self
                .classes
                .facts
                .iter()
                .flat_map(|facts| facts.entities.keys().filter(|name| facts.is_unparsed(name)));
            let mut declared: Vec<String> = declared.cloned().collect();
            declared.sort();
            if !self.change(place, declared.into_iter()) {
                let names: Vec<String> = words(self.value(place)).map(String::from).collect();
                self.entities.extend(names);
            }
        }
        self.entities.sort();
        self.entities.dedup();
        if self.classes.reading.is_dtd() { self.declare_prefixes(fits) } else { Ok(()) }
    }

    /// The attributes that some schema gives one of these types, each by its element and its
    /// number.
    fn places(&self, types: &[Identity]) -> Vec<(usize, usize)> {
        let mut places = Vec::new();
        for (index, element) in self.elements.iter().enumerate() {
            for (number, (name, _)) in element.attributes.iter().enumerate() {
                let identity = self
                    .classes
                    .facts
                    .iter()
                    .find_map(|facts| facts.identity(element.name.name(), name.name()));
                let identity = identity.or((&*name.written == "xml:id").then_some(Identity::Id));
                places.extend(
                    identity
                        .is_some_and(|identity| types.contains(&identity))
                        .then_some((index, number)),
                );
            }
        }
        places
    }

    fn value(&self, (element, number): (usize, usize)) -> &str {
        &self.elements[element].attributes[number].1
    }

    /// Gives an attribute the first of these values that is in the class of its own.
    fn change(
        &mut self,
        (element, number): (usize, usize),
        mut values: impl Iterator<Item = String>,
    ) -> bool {
        let (name, value) = &mut self.elements[element].attributes[number];
        let class = |value: &str| self.classes.attribute(name.name(), value, &|_| None);
        values.find(|other| class(other) == class(value)).map(|other| *value = other).is_some()
    }

    fn add_id(&mut self, id: &str, fits: &Fits) -> Result<bool, Refusal> {
        let classes = self.classes;
        let mut names: Vec<&String> =
            classes.facts.iter().flat_map(|facts| facts.identities.keys()).collect();
        names.sort();
        for element in 0..self.elements.len().min(MOST_TRIED) {
            for written in &names {
                let uri = if written.starts_with("xml:") { XML_NAMESPACE } else { "" };
                let name = OwnedName::new(Some(uri), written);
                let own = self.elements[element].name.name();
                let is_id = classes
                    .facts
                    .iter()
                    .any(|facts| facts.identity(own, name.name()) == Some(Identity::Id));
                if is_id && self.try_adding(element, name, id, fits)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// To a DTD, a declaration is an attribute that must be allowed. The highest place is tried
    /// first.
    fn declare_prefixes(&mut self, fits: &Fits) -> Result<(), Refusal> {
        let classes = self.classes;
        for index in 0..self.elements.len() {
            let element = &self.elements[index];
            let names = element.attributes.iter().map(|(name, _)| name).chain([&element.name]);
            let prefixes = names
                .map(|name| name.name().prefix())
                .filter(|prefix| !["", "xml", "xmlns"].contains(prefix));
            for prefix in Vec::from_iter(prefixes.map(String::from)) {
                let name = OwnedName::new(None, &format!("xmlns:{prefix}"));
                let mut path: Vec<usize> =
                    std::iter::successors(Some(index), |&at| self.elements[at].parent).collect();
                if path.iter().any(|&at| self.has(at, &name)) {
                    continue;
                }
                let made_up = format!("urn:{prefix}");
                let examples = classes
                    .siblings(classes.attribute(name.name(), "", &|_| None))
                    .filter_map(|class| {
                        let Class::Attribute(.., cell) = classes.class(class) else { return None };
                        cell.example.as_deref().filter(|uri| uri.contains(':'))
                    });
                let uris: Vec<&str> = examples.chain([&*made_up]).collect();
                path.reverse();
                for (&holder, uri) in path
                    .iter()
                    .take(MOST_TRIED)
                    .flat_map(|holder| uris.iter().map(move |uri| (holder, uri)))
                {
                    if self.try_adding(holder, name.clone(), uri, fits)? {
                        break;
                    }
                }
            }
        }
        Ok(())
    }

    fn has(&self, element: usize, name: &OwnedName) -> bool {
        self.elements[element].attributes.iter().any(|(own, _)| own.written == name.written)
    }

    /// Adds an attribute if the document still fits with it, and says whether it did.
    pub fn try_adding(
        &mut self,
        element: usize,
        name: OwnedName,
        value: &str,
        fits: &Fits,
    ) -> Result<bool, Refusal> {
        if self.has(element, &name) {
            return Ok(false);
        }
        self.elements[element].attributes.push((name, value.to_owned()));
        let is_kept = fits(&self.document())?;
        self.elements[element].attributes.pop_if(|_| !is_kept);
        Ok(is_kept)
    }
}
