//! From a tree of classes to a real document, and one that other validators confirm if that can be.

use super::outline::{OTHER_URI, Outline};
use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Names;
use crate::term::{Dag, Node, Symbol};
use crate::unranked::{Content, Grammar, Head, LabelClasses};
use crate::xml::classes::{Atom, Class, Classes, Facts, Test};
use crate::xml::datatypes::{Identity, Size, Values, is_tidy};
use crate::xml::documents::language::Documents;
use crate::xml::documents::order::Role;
use crate::xml::documents::validate::identities::identity_fault;
use crate::xml::name::{Name, OwnedName};
use crate::xml::tree::{Document, Item};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Two automata over the same classes, of which the left is to accept and the right to refuse.
#[derive(Clone, Copy)]
pub struct Sides<'a> {
    pub left: &'a Automaton,
    pub right: Option<&'a Automaton>,
    pub classes: &'a Arc<Classes>,
    /// The facts of the DTD that must accept the document.
    pub checked: Option<&'a Facts>,
    pub budget: &'a Budget,
}

/// The document for a tree of classes.
pub enum Realised {
    Fit(Document),
    /// The automata take this document otherwise than they took the tree. That happens when the
    /// tree has a name in another namespace than its declarations give it.
    Unfit(Document),
}

/// A second attempt may fail, since there is an answer already.
pub fn optional<T>(attempt: Result<T, Refusal>) -> Result<Option<T>, Refusal> {
    match attempt {
        Err(Refusal::Said(..) | Refusal::Stopped(Stop::Exceeded { .. })) => Ok(None),
        other => other.map(Some),
    }
}

/// From this cost on, a class makes a poor witness: it is about mere spelling, or other validators
/// may not confirm it.
pub const AWKWARD: u64 = 200;

/// The classes that a search needs, each with its role and its cost. A node costs about 4, and more
/// the more can go wrong with it.
pub fn costs(classes: &Classes) -> impl Iterator<Item = (Symbol, Role, u64)> {
    let is_needed =
        |class: &Symbol| classes.reading.minds_escapes() || classes.escape() != Some(*class);
    classes
        .all()
        .filter(is_needed)
        .map(|class| (class, Role::of(classes, class), cost(classes, class)))
}

fn cost(classes: &Classes, class: Symbol) -> u64 {
    let is_open = |atom: &Atom| !classes.reading.is_single(atom);
    let respelling = if classes.is_other_prefix(class) { AWKWARD + 1 } else { 0 };
    match classes.class(class) {
        Class::Attribute(.., cell) | Class::Text { cell, .. } if cell.example.is_none() => 1 << 44,
        Class::Element(atom) => 4 + u64::from(is_open(atom)) + respelling,
        Class::Text { is_blank, .. } => 3 + 3 * u64::from(is_blank),
        Class::Escape => 2 * AWKWARD,
        Class::Attribute(_, atom, cell) => {
            let name = atom.name().unwrap_or_default();
            let types = classes.facts.iter().filter_map(|facts| facts.identities.get(&*name));
            let identity = match types.flat_map(|elements| elements.values()).max() {
                Some(Identity::Entity | Identity::Entities) => 2000,
                Some(Identity::Reference | Identity::References) => 40,
                Some(Identity::Id) | None => 0,
            };
            let spelling = match atom.is_declaration {
                // A declaration of a known prefix might move the names into another namespace.
                true => AWKWARD + u64::from(atom.local.is_some() && !classes.reading.is_dtd()),
                false => u64::from(is_open(atom) || name.contains(':')),
            };
            let value = cell.example.as_deref().unwrap_or_default();
            let disputed = if !is_tidy(value) || has_markup(value) { 8000 } else { 0 };
            4 + identity + spelling + respelling + disputed
        }
    }
}

fn has_markup(value: &str) -> bool {
    value.contains(['&', '<'])
}

impl Sides<'_> {
    fn fits(&self, document: &Document) -> Result<bool, Refusal> {
        let arranged = match self.classes.arrange(document, self.budget) {
            Err(Refusal::Said(..)) => return Ok(false),
            arranged => arranged?,
        };
        let encoded = arranged.encoded(self.classes);
        let is_refused = |right| encoded.is_accepted_by(right, self.budget).map(|yes| !yes);
        Ok(encoded.is_accepted_by(self.left, self.budget)?
            && self.right.map_or(Ok(true), is_refused)?)
    }

    /// The document for a binary tree in normal form.
    pub fn document(&self, binary: &Dag, root: Node) -> Result<Realised, Refusal> {
        let fits = |document: &Document| self.fits(document);
        let mut outline = Outline::new(binary, root, self.classes, self.budget)?;
        let document = outline.document();
        if !fits(&document)? {
            // The tree may differ from a given document only by lacking a declaration that it
            // needs. One more declaration makes it a different document again.
            let declaration = OwnedName::new(None, "xmlns:other");
            let may_differ = self.classes.reading.has_documents && !self.classes.reading.is_dtd();
            if !(may_differ && outline.try_adding(0, declaration, OTHER_URI, &fits)?) {
                return Ok(Realised::Unfit(document));
            }
        }
        outline.repair(self.checked, &fits)?;
        Ok(Realised::Fit(outline.document()))
    }

    fn facts(&self) -> Option<&Facts> {
        self.checked.or(self.classes.facts.first().map(|facts| &**facts))
    }

    /// Whether the IDs and references of a document could not be made right.
    pub fn lacks_ids(&self, document: &Document) -> bool {
        self.facts()
            .and_then(|facts| identity_fault(facts, document, document.entities()))
            .is_some()
    }

    /// The left language, kept to the documents with an ID somewhere, or else to those with no
    /// reference anywhere. In either, the references can be made right.
    pub fn narrowed(&self, has_ids: bool) -> Result<Automaton, Refusal> {
        let atom = |name: &str, is_attribute: bool| match name {
            "*" => Atom::default(),
            _ if self.classes.reading.is_dtd() || name.contains(':') => {
                Atom::written(name, is_attribute)
            }
            _ => Atom::expanded(None, Some(name)),
        };
        let mut holders: BTreeMap<&str, Vec<Test>> = BTreeMap::new();
        for (attribute, element, identity) in self.facts().into_iter().flat_map(Facts::listed) {
            if (identity == Identity::Id) == has_ids {
                holders.entry(attribute).or_default().push(Test::Element(atom(element, false)));
            }
        }
        let mut grammar = Grammar::new(Names::default());
        let (any, holder) = (grammar.any(), grammar.nonterminal());
        let others = grammar.contents.star(any);
        for (attribute, elements) in holders {
            let test = Test::Attribute(atom(attribute, true), Values::any());
            let leaf = grammar.node(Head::of(test), Content::EMPTY);
            let content = grammar.contents.sequence([others, leaf, others].into_iter());
            grammar.produce(holder, Head { among: Some(elements), except: Vec::new() }, content);
        }
        // The classes were not made for these tests, but each class lies within one test or none.
        let marked = grammar.finish(&[holder], &[], Arc::clone(self.classes), &[], self.budget)?;
        let marked = marked.trimmed(self.budget)?.has_subtree(self.budget)?.automaton;
        Ok(if has_ids {
            self.left.intersect(&marked, self.budget)?
        } else {
            self.left.difference(&marked, self.budget)?
        })
    }
}

impl Documents {
    /// Why another validator would not confirm a witness that this language holds and `other`
    /// lacks.
    pub fn doubt(&self, other: Option<&Documents>, document: &Document) -> Option<String> {
        let checked = self.checked.as_ref();
        if let Some((_, fault)) =
            checked.and_then(|own| identity_fault(own, document, document.entities()))
        {
            return Some(format!("{fault}, and no way was found to mend that"));
        }
        [self].into_iter().chain(other).find(|language| language.classes().reading.is_dtd())?;

        let attributes = || {
            document.items().filter_map(|(_, item)| match item {
                Item::Attribute(name, value) => Some((name, value)),
                _ => None,
            })
        };
        const DEPARTS: &str = "where xmllint departs from the standard";
        if attributes().any(|(_, value)| has_markup(value)) {
            return Some(format!("it rests on a `&` or `<` in a fixed value, {DEPARTS}"));
        }
        if let Some((name, _)) =
            attributes().find(|&(name, value)| !is_tidy(value) && !self.is_fixed(name, value))
        {
            return Some(format!("it rests on white space in `{name}`, {DEPARTS}"));
        }
        let entity = document.entities().next()?;
        Some(format!("it needs the unparsed entity `{entity}`, which the DTD does not declare"))
    }

    /// Whether the language itself asks for just this value, spaces and all.
    fn is_fixed(&self, name: Name, value: &str) -> bool {
        let name = Name { uri: name.uri.or(name.prefix().is_empty().then_some("")), ..name };
        self.classes().size(self.classes().attribute(name, value, &|_| None)) == Size::One
    }
}
