//! Every element at which an inclusion fails, each in a small document.
//!
//! The search goes on past a subtree that the right side refuses, as if that were accepted, so that
//! no element is blamed for its children. Each refused subtree then gets its cheapest context on
//! the left.

use super::outline::Outline;
use super::search::{Refused, Search};
use super::witness::{Realised, Sides, costs, optional};
use crate::automaton::{Automaton, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::{Node, Op, Symbol};
use crate::unranked::{Aligned, EXTEND, Validator};
use crate::xml::classes::Class;
use crate::xml::documents::language::Documents;
use crate::xml::documents::order::Role;
use crate::xml::documents::validate::Run;
use crate::xml::tree::Document;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

pub struct Break {
    /// As a pattern names it.
    pub element: String,
    /// What the right side says of it.
    pub sentence: String,
    /// A document of the left side, unless the break depends on an open question.
    pub document: Option<Document>,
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

impl Documents {
    /// Each element at which a document of this language is refused by the other.
    pub fn breaks(&self, other: &Documents, budget: &Budget) -> Result<Vec<Break>, Refusal> {
        let Aligned { automata: [left, right], classes } =
            self.trees.aligned(&other.trees, budget)?;
        let (left, right) = (&*left.trim(budget)?, &*right.trim(budget)?);
        let checked = self.checked.as_deref();
        let sides = Sides { left, right: Some(right), classes: &classes, checked, budget };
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
        Ok(breaks.into_values().collect())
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
                |parent: Node, child: Node| search.dag.add(Op::Symbol(EXTEND), &[parent, child]);
            (root, hole) = match step {
                Step::Root => break,
                Step::End => (root, (hole.0, true)),
                Step::After(parent, state) => (extended(parent, root), (state, false)),
                Step::Takes(child, state) => (extended(root, child), (state, false)),
            };
        }
        let is_unknown = right.sides_of(label).is_empty();
        let element = atom.name().map_or_else(|| atom.spelled(false, false), String::from);
        let (sentence, document) = match sides.document(&search.dag, root) {
            Err(Refusal::Said(question, _)) => (question, None),
            Err(stopped) => return Err(stopped),
            // No real document has these classes.
            Ok(Realised::Unfit(_)) => continue,
            Ok(Realised::Fit(document)) if is_unknown => {
                let name = if classes.is_other_prefix(label) {
                    format!("`{element}` with another prefix")
                } else {
                    format!("`{element}`")
                };
                (format!("there is no element {name}"), Some(document))
            }
            Ok(Realised::Fit(document)) => {
                let subtree = Outline::new(&search.dag, tree.node, classes, budget)?.document();
                let arranged = classes.arrange(&subtree, budget)?;
                let subtree = arranged.to_document(&subtree, classes);
                let run = &mut runs[usize::from(is_root)];
                let sentence = match run.first_fault(&subtree, &arranged, true)? {
                    Some((_, sentence)) => sentence,
                    None => {
                        let (_, inner) =
                            run.first_fault(&subtree, &arranged, false)?.unwrap_or_default();
                        format!("in `{element}`, {inner}")
                    }
                };
                (sentence, Some(document))
            }
        };
        breaks.insert(label, Break { element, sentence, document, is_unknown });
    }
    Ok(breaks)
}

/// The cheapest way from each hole to the root, by Dijkstra's algorithm. Only elements follow a
/// hole.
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
            let &[parent, child] = left.children(side) else { continue };
            let Some(element) =
                search.children[child].iter().find(|kept| kept.place == Role::Element)
            else {
                continue;
            };
            let before = search.parents[parent].iter().find(|kept| kept.place.takes_elements());
            let steps = before.map(|before| {
                (before.tree.cost, (child, true), Step::After(before.tree.node, state))
            });
            for (more, hole, step) in steps.into_iter().chain([(
                element.tree.cost,
                (parent, false),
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
