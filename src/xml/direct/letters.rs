//! The letters that content is made of: a text, or the name of an attribute or an element.
//!
//! Each name that some schema mentions is a letter. Wildcards add *open* letters, each of which
//! stands for infinitely many names: the rest of a namespace, and all that is left after that.

use crate::base::store::{Id, Interner, id};
use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::name::is_same;
use crate::xml::schema::{Erased, NameClass, Pattern, PatternId, Schema};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

id!(Letter);
id!(SetId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Text that may stand among elements.
    Text,
    /// The whole content of an element that has no child element. It occurs at most once and has a
    /// value, so it is treated as one more attribute.
    String,
    Attribute,
    Element,
}

/// A part that is `None` is any that no other letter has.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub kind: Kind,
    pub uri: Option<String>,
    pub local: Option<String>,
}

/// What a cause is about: one name, or all those that only a wildcard matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subject {
    pub letters: SetId,
    /// One of them.
    pub letter: Letter,
}

pub struct Letters {
    labels: Vec<Label>,
    by_local: FxHashMap<String, Vec<Letter>>,
    /// The letters that have no local name.
    nameless: Vec<Letter>,
}

/// No name holds this character, so it can stand for the open part of one.
const UNMENTIONED: &str = "\0";

impl Letters {
    pub const TEXT: Letter = Letter(0);
    pub const STRING: Letter = Letter(1);

    pub fn new(schemas: &[&Schema]) -> Letters {
        let label =
            |kind, uri: Option<&str>| Label { kind, uri: uri.map(String::from), local: None };
        let mut labels = BTreeSet::from([label(Kind::Text, None), label(Kind::String, None)]);
        for kind in [Kind::Attribute, Kind::Element] {
            labels.extend([label(kind, None), label(kind, Some(""))]);
        }
        for schema in schemas {
            for element in &schema.elements {
                mention(&element.name, Kind::Element, &mut labels);
            }
            for pattern in PatternId::range(schema.patterns.len()) {
                if let Pattern::Attribute(names, _) = &schema.patterns[pattern] {
                    mention(names, Kind::Attribute, &mut labels);
                }
            }
        }
        // An erased name must be told apart from the rest of each wildcard.
        let is_wildcard = |own: &&Label| own.kind == Kind::Attribute && own.local.is_none();
        let mut wildcards: Vec<Label> = labels.iter().filter(is_wildcard).cloned().collect();
        wildcards.push(label(Kind::Attribute, Some(XML_NAMESPACE)));
        for Erased { uri, local } in schemas.iter().flat_map(|schema| &schema.erased) {
            for wildcard in &wildcards {
                let uri = uri.clone().or(wildcard.uri.clone());
                labels.insert(Label { kind: Kind::Attribute, uri, local: Some(local.clone()) });
            }
        }

        let (by_local, nameless) = Default::default();
        let mut letters = Letters { labels: Vec::from_iter(labels), by_local, nameless };
        for letter in Letter::range(letters.len()) {
            match &letters.labels[letter].local {
                Some(local) => letters.by_local.entry(local.clone()).or_default().push(letter),
                None => letters.nameless.push(letter),
            }
        }
        letters
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn label(&self, letter: Letter) -> &Label {
        &self.labels[letter]
    }

    pub fn kind(&self, letter: Letter) -> Kind {
        self.labels[letter].kind
    }

    /// Whether it stands for infinitely many names.
    pub fn is_open(&self, letter: Letter) -> bool {
        let Label { kind, uri, local } = &self.labels[letter];
        matches!(kind, Kind::Attribute | Kind::Element) && (uri.is_none() || local.is_none())
    }

    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Letter> {
        Letter::range(self.len()).filter(move |&letter| self.kind(letter) == kind)
    }

    /// The letter of an attribute's or an element's name.
    #[inline]
    pub fn find(&self, kind: Kind, uri: &str, local: &str) -> Letter {
        let named = self.by_local.get(local).map_or(&[][..], Vec::as_slice);
        let among = |letters: &[Letter], uri: Option<&str>| {
            let fits = |label: &Label| match (label.uri.as_deref(), uri) {
                (Some(own), Some(uri)) => label.kind == kind && is_same(own, uri),
                (own, uri) => label.kind == kind && own.is_none() && uri.is_none(),
            };
            letters.iter().copied().find(|&letter| fits(&self.labels[letter]))
        };
        among(named, Some(uri))
            .or_else(|| among(&self.nameless, Some(uri)))
            .or_else(|| among(named, None))
            .or_else(|| among(&self.nameless, None))
            .unwrap_or_default()
    }

    pub fn matching(&self, kind: Kind, names: &NameClass) -> Vec<Letter> {
        if let NameClass::Name { uri, local } = names {
            return vec![self.find(kind, uri, local)];
        }
        let is_in = |&letter: &Letter| {
            let Label { uri, local, .. } = &self.labels[letter];
            let [uri, local] = [uri, local].map(|part| part.as_deref().unwrap_or(UNMENTIONED));
            names.contains(uri, local)
        };
        self.of_kind(kind).filter(is_in).collect()
    }

    /// Of several letters that would do, the one that reads best in a document.
    pub fn plainest(&self, letters: impl Iterator<Item = Letter>) -> Letter {
        let oddness = |&letter: &Letter| {
            let label = &self.labels[letter];
            (label.local.is_some(), label.uri.as_deref() != Some(""))
        };
        letters.min_by_key(oddness).unwrap_or_default()
    }
}

fn mention(names: &NameClass, kind: Kind, labels: &mut BTreeSet<Label>) {
    let (uri, local, except) = match names {
        NameClass::Name { uri, local } => (Some(uri), Some(local), &None),
        NameClass::Namespace { uri, except } => (Some(uri), None, except),
        NameClass::Any { except } => (None, None, except),
        NameClass::Choice(classes) => {
            return classes.iter().for_each(|names| mention(names, kind, labels));
        }
    };
    labels.insert(Label { kind, uri: uri.cloned(), local: local.cloned() });
    if let Some(except) = except {
        mention(except, kind, labels);
    }
}

/// Sets of letters, as rows of bits. Each distinct set is stored once.
pub struct Sets {
    rows: Interner<SetId, u64>,
    width: usize,
}

impl Sets {
    pub const NONE: SetId = SetId(0);

    pub fn new(letters: usize) -> Sets {
        let mut sets = Sets { rows: Interner::default(), width: letters.div_ceil(64) };
        sets.of([]);
        sets
    }

    pub fn words(&self) -> usize {
        self.rows.words()
    }

    pub fn of(&mut self, letters: impl IntoIterator<Item = Letter>) -> SetId {
        let mut row = vec![0u64; self.width];
        for letter in letters {
            row[letter.index() / 64] |= 1 << (letter.index() % 64);
        }
        self.rows.intern(&row)
    }

    pub fn union(&mut self, sets: impl IntoIterator<Item = SetId>) -> SetId {
        let mut row = vec![0u64; self.width];
        for set in sets {
            for (word, more) in row.iter_mut().zip(&self.rows[set]) {
                *word |= more;
            }
        }
        self.rows.intern(&row)
    }

    pub fn intersection(&mut self, left: SetId, right: SetId) -> SetId {
        let row: Vec<u64> = self.pairs(left, right).map(|(left, right)| left & right).collect();
        self.rows.intern(&row)
    }

    pub fn difference(&mut self, left: SetId, right: SetId) -> SetId {
        let row: Vec<u64> = self.pairs(left, right).map(|(left, right)| left & !right).collect();
        self.rows.intern(&row)
    }

    #[inline]
    pub fn contains(&self, set: SetId, letter: Letter) -> bool {
        self.rows[set][letter.index() / 64] >> (letter.index() % 64) & 1 == 1
    }

    pub fn is_subset(&self, small: SetId, large: SetId) -> bool {
        small == large || self.pairs(small, large).all(|(small, large)| small & !large == 0)
    }

    pub fn overlap(&self, left: SetId, right: SetId) -> bool {
        self.pairs(left, right).any(|(left, right)| left & right != 0)
    }

    pub fn members(&self, set: SetId) -> impl Iterator<Item = Letter> {
        self.rows[set].iter().enumerate().flat_map(|(index, &word)| {
            // Each step clears the lowest bit.
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| Letter::new(64 * index + rest.trailing_zeros() as usize))
        })
    }

    fn pairs(&self, left: SetId, right: SetId) -> impl Iterator<Item = (u64, u64)> {
        self.rows[left].iter().copied().zip(self.rows[right].iter().copied())
    }
}
