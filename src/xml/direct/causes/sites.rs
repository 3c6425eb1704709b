//! The places at which two schemas are compared, each with a small document around it.

use crate::base::store::is_sorted_subset;
use crate::xml::direct::derive::Reach;
use crate::xml::direct::letters::Letter;
use crate::xml::direct::models::{Model, ModelId, TypeId};
use crate::xml::direct::search::Search;
use crate::xml::direct::words::{Child, Item, Word, Words};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A left type under one name, with all the right types that such an element may have there.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Site {
    pub own: TypeId,
    pub letter: Letter,
    pub rivals: Vec<TypeId>,
}

/// Where an element stands in the content of its parent.
#[derive(Clone, Copy)]
pub struct Within {
    pub parent: usize,
    pub before: Word,
    pub after: Word,
}

/// The first site is that of the schemas' starts.
#[derive(Default)]
pub struct Sites {
    pub all: Vec<(Site, Option<Within>)>,
    numbers: FxHashMap<Site, usize>,
}

impl Sites {
    /// The number of a site, which is added if it is new.
    pub fn enter(&mut self, site: Site, within: Option<Within>) -> usize {
        *self.numbers.entry(site).or_insert_with_key(|site| {
            self.all.push((site.clone(), within));
            self.all.len() - 1
        })
    }

    /// The word of a whole document in which the element at a site has this content.
    pub fn document(&self, mut number: usize, mut content: Word, search: &mut Search) -> Word {
        while let (site, Some(within)) = &self.all[number] {
            content = surrounded(site, content, [within.before, within.after], search);
            number = within.parent;
        }
        content
    }

    /// Adds the sites of the children of a site. `lefts` are its left content with the words that
    /// show no cause, which make the better surroundings, and then with all.
    pub fn enter_children(
        &mut self,
        parent: usize,
        lefts: [ModelId; 2],
        rights: &[ModelId],
        search: &mut Search,
    ) {
        let models = &search.grammar.models;
        let own = models.leaves(&lefts[1..], models.elements, Reach::Anywhere);
        let others = models.leaves(rights, models.elements, Reach::Anywhere);
        let mut classes = models.classes(&[&own[..], &others].concat(), models.letters(lefts[1]));
        // What a wildcard may hold under any other name, it may under one that has more rivals too.
        classes.sort_by_key(|(class, _)| {
            !class.iter().any(|&own| search.grammar.letters.is_open(own))
        });
        let mut wildcards: Vec<(TypeId, Vec<TypeId>)> = Vec::new();
        for (class, leaves) in classes {
            let grammar = &search.grammar;
            let [mut types, rivals] = [&own, &others].map(|side| {
                let is_there = |leaf: &&ModelId| side.binary_search(leaf).is_ok();
                grammar.types(&Vec::from_iter(leaves.iter().filter(is_there).copied()))
            });
            // An element that has its twin among its rivals is accepted, whatever is in it.
            types.retain(|own| !rivals.contains(own));
            types.retain(|&own| {
                !wildcards.iter().any(|(of, fewer)| *of == own && is_sorted_subset(fewer, &rivals))
            });
            let open = class.iter().copied().filter(|&letter| grammar.letters.is_open(letter));
            let letters = match open.clone().next() {
                _ if rivals.is_empty() => continue,
                Some(_) => {
                    wildcards.extend(types.iter().map(|&own| (own, rivals.clone())));
                    vec![grammar.letters.plainest(open)]
                }
                None => class,
            };
            for (&letter, &own) in
                letters.iter().flat_map(|letter| types.iter().map(move |own| (letter, own)))
            {
                let site = Site { own, letter, rivals: rivals.clone() };
                if self.numbers.contains_key(&site) {
                    continue;
                }
                let mut finder = Finder { search, site: &site, known: FxHashMap::default() };
                if let Some((before, after)) = lefts.iter().find_map(|&left| finder.around(left)) {
                    self.enter(site, Some(Within { parent, before, after }));
                }
            }
        }
    }
}

/// The cheapest word of a parent's model in which the element of a site has this content.
pub fn content_with(
    site: &Site,
    content: Word,
    model: ModelId,
    search: &mut Search,
) -> Option<Word> {
    let (before, after) = Finder { search, site, known: FxHashMap::default() }.around(model)?;
    Some(surrounded(site, content, [before, after], search))
}

fn surrounded(site: &Site, content: Word, [before, after]: [Word; 2], search: &mut Search) -> Word {
    let child = Child { letter: site.letter, of: site.own, content, refused_by: Rc::default() };
    let element = search.words.item(Item::Element(child), &search.grammar);
    let start = search.words.join(before, element);
    search.words.join(start, after)
}

/// Looks for the cheapest word that has the element of a site.
struct Finder<'f, 'a> {
    search: &'f mut Search<'a>,
    site: &'f Site,
    known: FxHashMap<ModelId, Option<(Word, Word)>>,
}

impl Finder<'_, '_> {
    /// What stands before the element in that word, and what after it.
    fn around(&mut self, model: ModelId) -> Option<(Word, Word)> {
        let grammar = &self.search.grammar;
        if !grammar.models.has(model, self.site.letter) {
            return None;
        } else if let Some(&known) = self.known.get(&model) {
            return known;
        } else if grammar.models.as_leaf(model).is_some() {
            return (grammar.type_of(model) == Some(self.site.own))
                .then_some((Words::EMPTY, Words::EMPTY));
        }
        let (shape, mut cheapest) = (grammar.models[model].clone(), None::<(Word, Word)>);
        let is_product = matches!(shape, Model::Sequence(_) | Model::Interleave(_));
        for (index, &part) in shape.parts().iter().enumerate() {
            let Some((mut before, mut after)) = self.around(part) else { continue };
            if is_product {
                let ends = [&shape.parts()[..index], &shape.parts()[index + 1..]];
                let [start, end] = ends.map(|parts| self.smallest(parts));
                (before, after) =
                    (self.search.words.join(start, before), self.search.words.join(after, end));
            }
            let cost = |(before, after): (Word, Word)| before.cost.saturating_add(after.cost);
            if cheapest.is_none_or(|known| cost((before, after)) < cost(known)) {
                cheapest = Some((before, after));
            }
        }
        self.known.insert(model, cheapest);
        cheapest
    }

    fn smallest(&mut self, parts: &[ModelId]) -> Word {
        let Search { words, grammar, .. } = self.search;
        parts.iter().fold(Words::EMPTY, |word, &part| {
            let next = words.smallest(part, grammar);
            words.join(word, next)
        })
    }
}
