//! Changes of order: pairs of children that may still occur together, but only the other way round.
//!
//! When an interleave of 60 elements becomes a sequence, 1,770 pairs are lost. That is one change,
//! so the pairs that share an element are one cause.

use super::local::{Difference, Local};
use super::precedence::Precedence;
use crate::base::Refusal;
use crate::base::limits::Stop;
use crate::xml::datatypes::Values;
use crate::xml::direct::grammar::Grammar;
use crate::xml::direct::letters::{Kind, Letter, Subject};
use crate::xml::direct::models::ModelId;
use crate::xml::direct::naming::{abridged, all_of};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

impl Grammar<'_> {
    /// All words in which no `first` comes before a `second`.
    pub(super) fn never_before(&mut self, [first, second]: [Subject; 2]) -> Result<ModelId, Stop> {
        let both = self.models.sets.union([first.letters, second.letters]);
        let others = self.models.sets.difference(self.models.all, both);
        let ordered = [self.anything(second.letters)?, self.anything(first.letters)?];
        let parts = [self.models.sequence(ordered), self.anything(others)?];
        Ok(self.models.interleave(parts))
    }

    /// The words of just these two in which some `first` comes before some `second`.
    pub(super) fn some_before(&mut self, [first, second]: [Subject; 2]) -> Result<ModelId, Stop> {
        let both = self.models.sets.union([first.letters, second.letters]);
        let parts = [
            self.anything(second.letters)?,
            self.any_of(first.letters, &Values::any())?,
            self.anything(first.letters)?,
            self.any_of(second.letters, &Values::any())?,
            self.anything(both)?,
        ];
        Ok(self.models.sequence(parts))
    }
}

impl Local<'_, '_> {
    pub(super) fn orders(&mut self, subjects: &[Subject]) -> Result<(), Refusal> {
        let (left, _) = self.remaining(&[])?;
        let is_child = |own: &&Subject| matches!(self.kind(**own), Kind::Element | Kind::Text);
        let children: Vec<Subject> = subjects.iter().filter(is_child).copied().collect();
        let models = &mut self.search.grammar.models;
        let old = Precedence::of(models, left).without(models, &self.allowance.orders);
        let new = Precedence::of(models, self.right);
        let mut pairs = Vec::new();
        for &first in &children {
            self.search.grammar.budget.spend(children.len())?;
            let is_lost = |&pair: &[Subject; 2]| {
                old.allows(models, pair)
                    && !new.allows(models, pair)
                    && new.allows(models, [pair[1], first])
            };
            pairs.extend(children.iter().map(|&second| [first, second]).filter(is_lost));
        }
        self.allowance.orders.extend(&pairs);
        for group in connected(pairs) {
            let ordered = self.search.grammar.never_before(group[0])?;
            if let Some(word) = self.search.refused_word(left, [ordered])? {
                let (change, sentence) = self.describe_order(&group);
                self.found.push(Difference { change, sentence, subject: None, word });
            }
        }
        Ok(())
    }

    /// The id says what must now come first: `a<b,c` is `a` before `b` and before `c`.
    fn describe_order(&self, lost: &[[Subject; 2]]) -> (String, String) {
        let mut followers: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for &[first, second] in lost {
            followers.entry(self.name(second)).or_default().push(self.name(first));
        }
        followers.values_mut().for_each(|names| names.sort_unstable());
        let rules = followers.iter().map(|(first, others)| format!("{first}<{}", others.join(",")));
        let change = format!("changed-order:{}", abridged(&Vec::from_iter(rules).join(";")));
        let [later, earlier] = lost[0].map(|subject| self.phrase(subject));
        let mut sentence = format!("{earlier} must now come before {later}");
        if lost.len() > 1 {
            let mut names = Vec::from_iter(lost.iter().flatten().map(|&own| self.name(own)));
            names.sort_unstable();
            names.dedup();
            sentence +=
                &format!(", and {} pairs in all are ordered among {}", lost.len(), all_of(&names));
        }
        (change, sentence)
    }
}

/// Groups the pairs that are linked by the subjects they share.
fn connected(pairs: Vec<[Subject; 2]>) -> Vec<Vec<[Subject; 2]>> {
    let mut groups: Vec<(FxHashSet<Letter>, Vec<[Subject; 2]>)> = Vec::new();
    for pair in pairs {
        let is_linked = |group: &mut (FxHashSet<Letter>, _)| {
            pair.iter().any(|own| group.0.contains(&own.letter))
        };
        let mut linked: Vec<_> = groups.extract_if(.., is_linked).collect();
        let mut whole = if linked.is_empty() { Default::default() } else { linked.remove(0) };
        for (letters, pairs) in linked {
            whole.0.extend(letters);
            whole.1.extend(pairs);
        }
        whole.0.extend(pair.map(|own| own.letter));
        whole.1.push(pair);
        groups.push(whole);
    }
    groups.into_iter().map(|(_, pairs)| pairs).collect()
}
