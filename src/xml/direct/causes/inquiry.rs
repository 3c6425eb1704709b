//! Collects causes until the documents that show none of them are proved to be accepted.

use super::allowance::Allowance;
use super::local::{Difference, Local};
use super::sites::{Site, Sites, Within};
use crate::base::Refusal;
use crate::base::limits::Limit;
use crate::xml::direct::derive::{Reach, Replaced};
use crate::xml::direct::grammar::Grammar;
use crate::xml::direct::letters::{Letter, Letters};
use crate::xml::direct::models::{ModelId, Models, TypeId};
use crate::xml::direct::search::{Rival, Search};
use crate::xml::direct::strings::Example;
use crate::xml::direct::words::{Item, Word};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Inquiry<'a> {
    pub search: Search<'a>,
    /// What a report calls each letter.
    pub names: Vec<String>,
    pub sites: Sites,
    /// Each with the number of its site.
    pub differences: Vec<(usize, Difference)>,
    allowances: FxHashMap<TypeId, Allowance>,
    by_names: Replaced,
    fingerprints: FxHashMap<ModelId, String>,
    /// The sites whose children have been entered.
    walked: usize,
}

impl<'a> Inquiry<'a> {
    pub fn new(grammar: Grammar<'a>, names: Vec<String>) -> Inquiry<'a> {
        let (mut sites, differences, allowances, by_names): (Sites, _, _, _) = Default::default();
        let (own, rivals) = (grammar.starts[0], grammar.starts[1..].to_vec());
        if grammar.contents[own] != Models::NOTHING {
            sites.enter(Site { own, letter: Letter::default(), rivals }, None);
        }
        Inquiry {
            search: Search::new(grammar),
            names,
            sites,
            differences,
            allowances,
            by_names,
            fingerprints: FxHashMap::default(),
            walked: 0,
        }
    }

    pub fn run(&mut self) -> Result<(), Refusal> {
        self.walk(true)?;
        for round in 1.. {
            let mut refused = self.still_refused()?;
            if refused.is_empty() {
                break;
            }
            self.search.grammar.budget.allow(Limit::Rounds, round, "the search for causes")?;
            // The smallest content has the least around its fault.
            refused.sort_by_key(|&(_, word)| word.cost);
            let mut changed = FxHashSet::default();
            for (site, word) in refused {
                self.blame(site, word, &mut changed)?;
            }
            self.walk(false)?;
        }
        Ok(())
    }

    /// Examines the new sites and enters their children. `is_afresh` makes it list a cause at each
    /// site that has it, since the sites of one type may have different names.
    fn walk(&mut self, is_afresh: bool) -> Result<(), Refusal> {
        while let Some((Site { own, rivals, .. }, _)) = self.sites.all.get(self.walked).cloned() {
            let earlier = self.allowances.remove(&own).unwrap_or_default();
            let (mut allowance, earlier) = if is_afresh {
                (Allowance::default(), earlier)
            } else {
                (earlier, Allowance::default())
            };
            self.examine(self.walked, &mut allowance, None)?;
            allowance.merge(earlier);
            let (left, rights) = self.search.grammar.comparable(own, &rivals)?;
            let (narrowed, _) = allowance.narrow(&mut self.search.grammar, left)?;
            let left = allowance.tamed(&mut self.search.grammar.models, left);
            self.allowances.insert(own, allowance);
            self.sites.enter_children(self.walked, [narrowed, left], &rights, &mut self.search);
            self.walked += 1;
        }
        Ok(())
    }

    /// Names what a site's rivals refuse beyond the allowance, and says whether there was any. A
    /// word that is `unexplained` by its children gets a cause in any case.
    fn examine(
        &mut self,
        number: usize,
        allowance: &mut Allowance,
        unexplained: Option<Word>,
    ) -> Result<bool, Refusal> {
        let (site, grammar) = (&self.sites.all[number].0, &mut self.search.grammar);
        let (left, rights) = grammar.comparable(site.own, &site.rivals)?;
        let typed = grammar.models.choice(rights);
        let right = grammar.by_names(typed, &mut self.by_names);
        let (search, names, found) = (&mut self.search, &self.names[..], Vec::new());
        let fingerprints = &mut self.fingerprints;
        let mut local = Local { search, names, fingerprints, allowance, left, right, typed, found };
        let examined = match unexplained {
            Some(word) => local.changed_content(word).map(|()| true),
            None => local.wildcards(&mut self.by_names).and_then(|()| local.examine()),
        };
        // What was found before a limit struck is still worth reporting.
        let has_found = !local.found.is_empty();
        self.differences.extend(local.found.into_iter().map(|own| (number, own)));
        Ok(examined? || has_found)
    }

    /// The sites with a content that shows no known cause and is refused all the same.
    fn still_refused(&mut self) -> Result<Vec<(usize, Word)>, Refusal> {
        let mut known = FxHashMap::default();
        let mut adjust = |grammar: &mut Grammar, own, left, rivals: Vec<Rival>| {
            let Some(allowance) = self.allowances.get(&own) else { return Ok((left, rivals)) };
            let key = (own, left, rivals.clone());
            if !known.contains_key(&key) {
                known.insert(key.clone(), allowance.apply(grammar, left, rivals)?);
            }
            Ok(known[&key].clone())
        };
        let questions: Vec<_> =
            self.sites.all.iter().map(|(site, _)| (site.own, &site.rivals[..])).collect();
        let refused = self.search.refused_contents(&questions, &mut adjust)?;
        Ok(refused.into_iter().enumerate().filter_map(|(site, word)| Some((site, word?))).collect())
    }

    /// Follows a refused content down to the element whose own content is at fault. The types that
    /// have `changed` since the word was found may explain it already.
    fn blame(
        &mut self,
        mut site: usize,
        mut word: Word,
        changed: &mut FxHashSet<TypeId>,
    ) -> Result<(), Refusal> {
        while !changed.contains(&self.sites.all[site].0.own) {
            let own = self.sites.all[site].0.own;
            let mut allowance = self.allowances.get(&own).cloned().unwrap_or_default();
            if !self.examine(site, &mut allowance, None)? {
                if let Some(child) = self.guilty_child(site, word, &allowance)? {
                    (site, word) = child;
                    continue;
                }
                self.examine(site, &mut allowance, Some(word))?;
            }
            self.allowances.insert(own, allowance);
            changed.insert(own);
        }
        Ok(())
    }

    /// The site and the content of the first child that has none of the types left for it by its
    /// parent's attributes and its siblings.
    fn guilty_child(
        &mut self,
        parent: usize,
        word: Word,
        allowance: &Allowance,
    ) -> Result<Option<(usize, Word)>, Refusal> {
        let (site, Search { grammar, words, .. }) = (&self.sites.all[parent].0, &mut self.search);
        let (left, rights) = grammar.comparable(site.own, &site.rivals)?;
        let right = grammar.models.choice(rights);
        let mut state = allowance.apply(grammar, left, vec![(right, 1)])?.1[0].0;
        let mut items = words.items(word, grammar)?;
        items.sort_by_key(|item| !matches!(item, Item::Value(..)));
        for (index, item) in items.iter().enumerate() {
            let Item::Element(child) = item else {
                state = grammar.after(state, item, None);
                continue;
            };
            let mut possible = grammar.models.takers(&[state], child.letter, Reach::Next);
            possible.retain(|&leaf| {
                let next = grammar.after(state, item, Some(&[leaf]));
                let last = items[index + 1..]
                    .iter()
                    .fold(next, |state, item| grammar.after(state, item, None));
                grammar.models.is_nullable(last)
            });
            let rivals = grammar.types(&possible);
            possible.retain(|&leaf| {
                grammar.type_of(leaf).is_none_or(|of| !child.refused_by.contains(&of))
            });
            if possible.is_empty() && !rivals.is_empty() {
                let [before, after] = [&items[..index], &items[index + 1..]]
                    .map(|items| words.of_items(items, grammar));
                let site = Site { own: child.of, letter: child.letter, rivals };
                return Ok(Some((
                    self.sites.enter(site, Some(Within { parent, before, after })),
                    child.content,
                )));
            }
            state = grammar.after(state, item, Some(&possible));
        }
        Ok(None)
    }
}

impl Grammar<'_> {
    /// The derivative by an item, which these leaves take or else all that fit its name and value.
    fn after(&mut self, model: ModelId, item: &Item, leaves: Option<&[ModelId]>) -> ModelId {
        let (letter, reach) = match item {
            Item::Text => (Letters::TEXT, Reach::Next),
            Item::Value(letter, _) => (*letter, Reach::Anywhere),
            Item::Element(child) => (child.letter, Reach::Next),
        };
        let mut leaves =
            leaves.map_or_else(|| self.models.takers(&[model], letter, reach), <[_]>::to_vec);
        if let Item::Value(_, Example::Known(value)) = item {
            leaves.retain(|&leaf| {
                self.takes_value(leaf, |set| self.strings[set].contains(value, &|_| None))
            });
        }
        let token = self.models.token(letter, reach, &leaves);
        self.models.derive(model, token)
    }
}
