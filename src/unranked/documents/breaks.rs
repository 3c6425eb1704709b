//! Every element at which an inclusion fails, each in a small document.
//!
//! The search goes on past a subtree that the right side refuses, as if that were accepted, so that no
//! element is blamed for its children. Each refused subtree then gets its cheapest context on the left.

use super::order::{Kind, Phase};
use super::outline::Outline;
use super::run::Run;
use super::search::{Refused, Search};
use super::witness::{Sides, costs, optional};
use crate::automaton::{Automaton, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::{Expression, Node, Op, Symbol};
use crate::unranked::labels::EXTEND;
use crate::unranked::language::Language;
use crate::unranked::validator::Validator;
use crate::xml::classes::Class;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

pub struct Break {
    /// As a pattern names it.
    pub element: String,
    /// What the right side says of it.
    pub sentence: String,
    /// A document of the left side, unless the break depends on an open question.
    pub document: Option<Expression>,
    /// The left side has an element that the right one does not know.
    pub is_unknown: bool,
}

/// A tree in a state: whole, or with more children to come.
type Hole = (State, bool);

/// The first step from a hole towards the root.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    Root,
    End,
    /// It becomes the next child of this tree, which is then in that state.
    After(Node, State),
    /// It gets this child.
    Takes(Node, State),
}

impl Language {
    /// `None` unless the trees are documents.
    pub fn breaks(&self, other: &Language, budget: &Budget) -> Result<Option<Vec<Break>>, Refusal> {
        let ([left, right], labels) = self.aligned(other, budget)?;
        let Some(classes) = &labels.documents else { return Ok(None) };
        let (left, right) = (&*left.trim(budget)?, &*right.trim(budget)?);
        let sides = Sides {
            left,
            right: Some(right),
            labels: &labels,
            classes,
            checked: self.checked.as_deref(),
            budget,
        };
        let mut breaks = find(sides, left, right)?;
        for has_ids in [true, false] {
            let lacks_ids =
                |found: &Break| found.document.as_ref().is_some_and(|tree| sides.lacks_ids(tree));
            if breaks.values().any(lacks_ids) {
                let others =
                    sides.narrowed(has_ids).and_then(|narrowed| find(sides, &narrowed, right));
                for (label, other) in
                    optional(others)?.into_iter().flatten().filter(|(_, other)| !lacks_ids(other))
                {
                    if let Some(old) = breaks.get_mut(&label).filter(|old| lacks_ids(old)) {
                        *old = other;
                    }
                }
            }
        }
        Ok(Some(breaks.into_values().collect()))
    }
}

fn find(
    sides: Sides,
    left: &Automaton,
    right: &Automaton,
) -> Result<BTreeMap<Symbol, Break>, Refusal> {
    let (classes, budget) = (sides.classes, sides.budget);
    let mut search = Search::run([left, right], costs(classes), true, budget)?;
    let contexts = contexts(left, &search, budget)?;
    let cost = |refused: &Refused| {
        let around = if refused.is_root { 0 } else { contexts.get(&(refused.state, true))?.0 };
        Some(refused.tree.cost.saturating_add(around))
    };
    let mut refused = std::mem::take(&mut search.refused);
    refused.retain(|refused| cost(refused).is_some());
    refused.sort_by_key(|refused| (refused.label, cost(refused)));
    refused.dedup_by_key(|refused| refused.label);
    let mut runs = [Validator::of_subtrees(right, budget)?, Validator::new(right, budget)?]
        .map(|own| Run::new(own, classes));
    let mut breaks = BTreeMap::new();
    for Refused { tree, state, label, is_root } in refused {
        let Class::Element(atom) = classes.class(label) else { continue };
        let (mut root, mut hole) = (tree.node, (state, true));
        while let Some(&(_, step)) = contexts.get(&hole).filter(|_| !is_root) {
            let mut extended =
                |father: Node, child: Node| search.dag.add(Op::Symbol(EXTEND), &[father, child]);
            (root, hole) = match step {
                Step::Root => break,
                Step::End => (root, (hole.0, true)),
                Step::After(father, state) => (extended(father, root), (state, false)),
                Step::Takes(child, state) => (extended(root, child), (state, false)),
            };
        }
        let is_unknown = right.sides_of(label).is_empty();
        let element =
            atom.local.as_deref().map_or_else(|| atom.name(false).to_string(), String::from);
        let (sentence, document) = match sides.document(&search.dag, root) {
            Err(Refusal::Said(question, _)) => (question, None),
            Ok(document) if is_unknown => {
                (format!("there is no element `{element}`"), Some(document))
            }
            document => {
                let subtree = classes.arrange(
                    &Outline::new(&search.dag, tree.node, classes, budget)?.tree(),
                    budget,
                )?;
                let run = &mut runs[usize::from(is_root)];
                let sentence = match run.tree(&subtree.tree, &subtree.classes, true)? {
                    Some((_, sentence)) => sentence,
                    None => format!(
                        "in `{element}`, {}",
                        run.tree(&subtree.tree, &subtree.classes, false)?.unwrap_or_default().1
                    ),
                };
                (sentence, Some(document?))
            }
        };
        breaks.insert(label, Break { element, sentence, document, is_unknown });
    }
    Ok(breaks)
}

/// The cheapest way from each hole to the root, by Dijkstra's algorithm. Only elements follow a hole.
fn contexts(
    left: &Automaton,
    search: &Search,
    budget: &Budget,
) -> Result<FxHashMap<Hole, (u64, Step)>, Stop> {
    let mut queue: BinaryHeap<_> =
        left.finals().map(|state| Reverse((0u64, (state, true), Step::Root))).collect();
    let mut contexts = FxHashMap::default();
    while let Some(Reverse((cost, hole @ (state, is_whole), step))) = queue.pop() {
        if contexts.contains_key(&hole) {
            continue;
        }
        contexts.insert(hole, (cost, step));
        if is_whole {
            queue.push(Reverse((cost, (state, false), Step::End)));
            continue;
        }
        budget.spend(8 * left.sides_into(state).len())?;
        for &side in left.sides_into(state) {
            let &[father, child] = left.children(side) else { continue };
            let Some(element) =
                search.children[child].iter().find(|kept| kept.place == Kind::Element)
            else {
                continue;
            };
            let before = search.fathers[father].iter().find(|kept| kept.place != Phase::Closed);
            let steps = before.map(|before| {
                (before.tree.cost, (child, true), Step::After(before.tree.node, state))
            });
            for (more, hole, step) in steps.into_iter().chain([(
                element.tree.cost,
                (father, false),
                Step::Takes(element.tree.node, state),
            )]) {
                queue.extend((!contexts.contains_key(&hole)).then_some(Reverse((
                    cost.saturating_add(more),
                    hole,
                    step,
                ))));
            }
        }
    }
    Ok(contexts)
}
