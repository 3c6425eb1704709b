//! Finds the outcomes of a content model by walking its derivatives beside those of its rivals.
//!
//! States are visited in the order of the cheapest word through them. At each, the walk first tries
//! to split the question into independent ones. Only if that fails does it take a step: it settles
//! one attribute, or when none is left, it reads one child.

use super::goals::{Reader, Search};
use super::outcomes::{MOST_RIVALS, Outcomes, Rival};
use crate::base::Refusal;
use crate::base::limits::Limit;
use crate::base::store::is_sorted_subset;
use crate::xml::direct::derive::Reach;
use crate::xml::direct::letters::{Letter, Letters};
use crate::xml::direct::models::{Model, ModelId, Models, TokenId, TypeId};
use crate::xml::direct::words::{Child, Item, Word, Words};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// From so many derivatives on, a choice is taken apart in the hope that the pieces decompose.
const HEAVY: u32 = 200;
/// The states that are visited in search of a cheaper word, once all rivals refuse one.
const PATIENCE: usize = 8;

/// What is left to read after a word.
#[derive(Clone)]
struct State {
    left: ModelId,
    rivals: Vec<Rival>,
    word: Word,
}

impl Search<'_> {
    pub(super) fn explore(
        &mut self,
        left: ModelId,
        rivals: Vec<Rival>,
        reader: Reader,
    ) -> Result<Outcomes, Refusal> {
        let all = rivals.iter().fold(0, |all, &(_, mask)| all | mask);
        let mut states = vec![State { left, rivals, word: Words::EMPTY }];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let (mut outcomes, mut seen) = (Outcomes::default(), FxHashSet::default());
        // The walk may end early, and a word that does no harm should still be the smallest.
        self.finish(&states[0], all, &mut outcomes);
        let mut patience = PATIENCE;
        while let Some(Reverse((cost, index))) = queue.pop() {
            patience -= usize::from(outcomes.refused().is_some());
            if outcomes.cover(0, cost) || patience == 0 {
                break;
            }
            let State { left, word, .. } = states[index];
            let rivals = self.relevant(left, &std::mem::take(&mut states[index].rivals));
            if !seen.insert((left, rivals.clone())) {
                continue;
            }
            self.grammar.budget.spend(200)?;
            self.grammar.budget.allow(
                Limit::Subsets,
                seen.len() as u64,
                "the states of a comparison",
            )?;
            self.grammar.check_size()?;
            for next in self.visit(State { left, rivals, word }, &mut outcomes, reader)? {
                if next.left == Models::NOTHING {
                    continue;
                }
                let cost =
                    next.word.cost.saturating_add(self.grammar.models.summary(next.left).cost);
                // An interleave has very many states of one cost, so a refusal does not queue up.
                if next.rivals.iter().all(|&(model, _)| model == Models::NOTHING) {
                    self.finish(&next, 0, &mut outcomes);
                } else {
                    queue.push(Reverse((cost, states.len())));
                    states.push(next);
                }
            }
        }
        Ok(outcomes)
    }

    fn finish(&mut self, state: &State, accepting: super::Mask, outcomes: &mut Outcomes) {
        let rest = self.words.smallest(state.left, &self.grammar);
        outcomes.offer(accepting, self.words.join(state.word, rest));
    }

    /// Offers the outcomes that a state settles, and returns the states that follow it.
    fn visit(
        &mut self,
        state: State,
        outcomes: &mut Outcomes,
        reader: Reader,
    ) -> Result<Vec<State>, Refusal> {
        let State { left, ref rivals, word } = state;
        if let Some(accepting) = self.is_settled(left, rivals) {
            self.finish(&state, accepting, outcomes);
            return Ok(Vec::new());
        }
        if let Some(rests) = self.decompose(left, rivals, reader)? {
            for rest in rests.0 {
                outcomes.offer(rest.accepting, self.words.join(word, rest.word));
            }
            return Ok(Vec::new());
        }

        let models = &mut self.grammar.models;
        let is_heavy = models.summary(left).states > HEAVY;
        let cases = match &models[left] {
            Model::Choice(branches) => Some(branches.to_vec()),
            _ if is_heavy => models.cases(left),
            _ => None,
        };
        if let Some(cases) = cases {
            return Ok(cases.into_iter().map(|left| State { left, ..state.clone() }).collect());
        }
        if models.touches(left, models.attributes) {
            return self.settle_attribute(state);
        }
        if is_heavy && let Some(rivals) = self.cases_of_rivals(rivals) {
            return Ok(vec![State { rivals, ..state }]);
        }
        let models = &self.grammar.models;
        if models.is_nullable(left) {
            let ending = rivals.iter().filter(|&&(model, _)| models.is_nullable(model));
            outcomes.offer(ending.fold(0, |all, &(_, mask)| all | mask), word);
        }
        Ok(self.read_child(&state, reader))
    }

    fn cases_of_rivals(&mut self, rivals: &[Rival]) -> Option<Vec<Rival>> {
        let mut all = Vec::new();
        for &(model, mask) in rivals {
            let cases = self.grammar.models.cases(model).unwrap_or(vec![model]);
            all.extend(cases.into_iter().map(|case| (case, mask)));
        }
        (all.len() > rivals.len() && all.len() <= MOST_RIVALS / 2).then_some(all)
    }

    /// The states in which one attribute is absent, or has each value that makes a difference.
    fn settle_attribute(&mut self, state: State) -> Result<Vec<State>, Refusal> {
        let grammar = &mut self.grammar;
        let letters = grammar.models.letters(state.left);
        let attributes = grammar.models.sets.intersection(letters, grammar.models.attributes);
        let all: Vec<ModelId> = state.rivals.iter().map(|own| own.0).chain([state.left]).collect();
        let leaves = grammar.models.leaves(&all, attributes, Reach::Anywhere);
        // A name that no rival has ends the search. Failing that, the one with the most
        // declarations, such as `type`, rules out the most branches.
        let models = &grammar.models;
        let is_known = |letter: Letter| state.rivals.iter().any(|own| models.has(own.0, letter));
        let classes = models.classes(&leaves, attributes).into_iter();
        let Some((class, leaves)) =
            classes.min_by_key(|own| (is_known(own.0[0]), Reverse(own.1.len())))
        else {
            return Ok(Vec::new());
        };
        // An open letter may come any number of times, so it can stand in for its whole class.
        let open = class.iter().copied().filter(|&letter| grammar.letters.is_open(letter));
        let is_open = open.clone().next().is_some();
        let letter = if is_open { grammar.letters.plainest(open) } else { class[0] };
        let settled = grammar.models.sets.of(if is_open { class } else { vec![letter] });

        let own = grammar.models.takers(&[state.left], letter, Reach::Anywhere);
        let (wanted, others) = (grammar.value_sets(&own), grammar.value_sets(&leaves));
        let cells = grammar.strings.cells(&wanted, &others, grammar.budget)?;
        let mut next =
            vec![State { left: grammar.models.without(state.left, settled), ..state.clone() }];
        for cell in cells.iter() {
            let is_inside = |set| cell.inside.contains(&set);
            let mut taking = leaves.clone();
            taking.retain(|&leaf| self.grammar.takes_value(leaf, is_inside));
            let token = self.grammar.models.token(letter, Reach::Anywhere, &taking);
            let mut after =
                self.step(&state, [token; 2], Item::Value(letter, cell.example.clone()));
            if !is_open {
                after.left = self.grammar.models.without(after.left, settled);
            }
            next.push(after);
        }
        Ok(next)
    }

    /// The states after each child that may come first.
    fn read_child(&mut self, state: &State, reader: Reader) -> Vec<State> {
        let models = &mut self.grammar.models;
        let own = models.leaves(&[state.left], models.all, Reach::Next);
        let letters: Vec<_> = own.iter().map(|&leaf| models.letters(leaf)).collect();
        let letters = models.sets.union(letters);
        let rivals: Vec<ModelId> = state.rivals.iter().map(|own| own.0).collect();
        let others = models.leaves(&rivals, letters, Reach::Next);
        let mut classes = models.classes(&[&own[..], &others].concat(), letters);
        // Under a name that fewer rivals take, the same child can only fare worse. So a wildcard
        // need not be tried with a name that has those rivals and more.
        classes.sort_by_cached_key(|(_, leaves)| {
            leaves.iter().filter(|leaf| others.binary_search(leaf).is_ok()).count()
        });
        let (mut next, mut tried) = (Vec::new(), FxHashMap::<_, Vec<Vec<ModelId>>>::default());
        for (class, leaves) in classes {
            let letter = self.grammar.letters.plainest(class.into_iter());
            let among = |all: &[ModelId]| -> Vec<ModelId> {
                leaves.iter().copied().filter(|leaf| all.binary_search(leaf).is_ok()).collect()
            };
            let theirs = among(&others);
            for leaf in among(&own) {
                let tried = tried.entry(leaf).or_default();
                if !tried.iter().any(|fewer| is_sorted_subset(fewer, &theirs)) {
                    self.read_leaf(state, (letter, leaf), &theirs, reader, &mut next);
                    tried.push(theirs.clone());
                }
            }
        }
        next
    }

    /// Adds a state for each outcome of the child that a left leaf takes.
    fn read_leaf(
        &mut self,
        state: &State,
        (letter, leaf): (Letter, ModelId),
        theirs: &[ModelId],
        reader: Reader,
        next: &mut Vec<State>,
    ) {
        let own = self.grammar.models.token(letter, Reach::Next, &[leaf]);
        let Some(of) = self.grammar.type_of(leaf) else {
            debug_assert_eq!(letter, Letters::TEXT);
            let other = self.grammar.models.token(letter, Reach::Next, theirs);
            return next.push(self.step(state, [own, other], Item::Text));
        };
        // The child's own type accepts it. If that leads as far as all do, the others need no asking.
        let (mut sure, mut rivals) = (theirs.to_vec(), self.grammar.types(theirs));
        sure.retain(|&leaf| self.grammar.type_of(leaf).is_none_or(|other| other == of));
        let models = &mut self.grammar.models;
        let [least, most] = [&sure, theirs].map(|leaves| models.token(letter, Reach::Next, leaves));
        let is_moot = !sure.is_empty()
            && state
                .rivals
                .iter()
                .all(|&(model, _)| models.derive(model, least) == models.derive(model, most));
        rivals.retain(|&other| other != of && !is_moot);
        for outcome in self.goal(of, &rivals, reader).0 {
            let refuses = |&number: &usize| {
                outcome.accepting.checked_shr(number as u32).unwrap_or(1) & 1 == 0
            };
            let refused_by: Rc<[TypeId]> =
                (0..rivals.len()).filter(refuses).map(|own| rivals[own]).collect();
            let mut taking = theirs.to_vec();
            taking.retain(|&leaf| {
                self.grammar.type_of(leaf).is_none_or(|of| !refused_by.contains(&of))
            });
            let other = self.grammar.models.token(letter, Reach::Next, &taking);
            let child = Child { letter, of, content: outcome.word, refused_by };
            next.push(self.step(state, [own, other], Item::Element(child)));
        }
    }

    /// The state after an item, which the left model and the rivals read as these tokens.
    fn step(&mut self, state: &State, [own, other]: [TokenId; 2], item: Item) -> State {
        let (item, models) = (self.words.item(item, &self.grammar), &mut self.grammar.models);
        State {
            left: models.derive(state.left, own),
            rivals: state
                .rivals
                .iter()
                .map(|&(model, mask)| (models.derive(model, other), mask))
                .collect(),
            word: self.words.join(state.word, item),
        }
    }
}
