//! Keeping answers, where searches walk far and find little.

use super::graph::{End, Fork, Lead};
use super::search::{Numberer, Searcher};
use rustc_hash::FxHashMap;

pub struct Shortcuts {
    component: Vec<u32>,
    /// How often an answer was kept for an entry of each cycle.
    entered: FxHashMap<u32, u32>,
}

/// A search is worth learning from if it takes more steps than this, for what it finds.
pub fn fair_steps(found: usize) -> usize {
    8 * found + 32
}

impl Shortcuts {
    pub fn new(searcher: &mut Searcher) -> Shortcuts {
        searcher.forget_answers();
        Shortcuts { component: searcher.graph.find_entries(), entered: FxHashMap::default() }
    }

    /// Keeps answers along the search that has just been made from `start`, within about four times
    /// its `steps`. Returns the steps that this took.
    pub fn learn(
        &mut self,
        searcher: &mut Searcher,
        start: Lead,
        steps: usize,
        number: &mut impl Numberer,
    ) -> usize {
        if searcher.answers.total() > 2 * searcher.graph.forks.len() {
            searcher.forget_answers();
        }
        let mut spent = steps;
        for fork in costly_entries(searcher, start, number) {
            if spent > 4 * steps {
                break;
            }
            spent += keep(searcher, fork, number);
            if searcher.graph.forks[fork].iter().any(|lead| lead.as_inner().is_some()) {
                let count = self.entered.entry(self.component[fork]).or_default();
                *count += 1;
                // Ever more rarely, for a cycle whose entries do not agree.
                if *count > 1 && count.is_power_of_two() {
                    spent += share_within_cycle(searcher, fork, number);
                }
            }
        }
        spent
    }
}

fn keep(searcher: &mut Searcher, fork: Fork, number: &mut impl Numberer) -> usize {
    searcher.begin();
    let steps = searcher.follow(Lead::entry(fork), number);
    searcher.answer_of[fork] = searcher.answers.push(searcher.found.iter().copied()) as u32;
    steps
}

/// Repeats the last search, and lists from the bottom up the entries below which it takes many more
/// steps than it finds heads, once those listed before have their answers.
fn costly_entries(searcher: &mut Searcher, start: Lead, number: &mut impl Numberer) -> Vec<Fork> {
    let found = searcher.found.len();
    let (mut costly, mut steps) = (Vec::new(), 0);
    // An entry comes a second time when it is finished, with the steps before it.
    let mut pending: Vec<(Lead, Option<usize>)> = vec![(start, None)];
    searcher.begin();
    while let Some((lead, before)) = pending.pop() {
        match (lead.end(), before) {
            (End::Entry(fork), Some(before)) if steps - before > fair_steps(found) / 2 => {
                costly.push(fork);
                steps = before + found;
            }
            (_, Some(_)) => {}
            (End::Entry(fork), None) if searcher.answer_of[fork] != 0 => {
                steps += searcher.follow(lead, number)
            }
            (End::Entry(fork) | End::Inner(fork), None) if searcher.visit(fork) => {
                pending.extend(lead.as_inner().is_none().then_some((lead, Some(steps))));
                pending
                    .extend(searcher.graph.forks[fork].into_iter().rev().map(|next| (next, None)));
                steps += 1;
            }
            _ => steps += 1,
        }
    }
    costly
}

/// All forks of a cycle reach the same heads, but in an order that depends on the entry.
///
/// A search first runs down the first edges. Where it passes a fork `low` on that way, and the search
/// from `low` settles its order before it meets any of the forks above, both have the same answer.
/// In a tower of closures that holds for nearly every entry.
fn share_within_cycle(searcher: &mut Searcher, entry: Fork, number: &mut impl Numberer) -> usize {
    let down = |searcher: &Searcher, fork: Fork| {
        searcher.graph.forks[fork][0].as_inner().filter(|&below| below > fork)
    };
    let way: Vec<Fork> = std::iter::successors(Some(entry), |&fork| down(searcher, fork)).collect();
    let (mut low, mut steps) = (way[way.len() - 1], way.len());
    for _ in 0..4 {
        let tour = Tour::new(searcher, low, Lead::NOWHERE, number);
        let settled = tour.settled(searcher, low, number);
        steps += 2 * tour.steps;
        let (mut early, mut late) =
            (tour.forks[..settled].to_vec(), tour.forks[settled..].to_vec());
        early.sort_unstable();
        let highest =
            way.iter().copied().find(|fork| early.binary_search(fork).is_ok()).unwrap_or(low);
        if highest != low {
            low = highest;
            continue;
        }
        steps += keep(searcher, low, number);
        late.sort_unstable_by(|x, y| y.cmp(x));
        let mut sharers = rustc_hash::FxHashSet::from_iter([low]);
        for fork in late {
            if down(searcher, fork).is_some_and(|below| sharers.contains(&below)) {
                searcher.answer_of[fork] = searcher.answer_of[low];
                sharers.insert(fork);
            }
        }
        break;
    }
    steps
}

/// A search of one component, with what it met when.
struct Tour {
    forks: Vec<Fork>,
    /// Each edge out of the component that brought news, with the forks met and the heads found so far.
    exits: Vec<(Lead, usize, usize)>,
    steps: usize,
}

impl Tour {
    fn new(
        searcher: &mut Searcher,
        start: Fork,
        avoided: Lead,
        number: &mut impl Numberer,
    ) -> Tour {
        let mut tour = Tour { forks: Vec::new(), exits: Vec::new(), steps: 0 };
        let mut pending = vec![Lead::inner(start)];
        searcher.begin();
        while let Some(lead) = pending.pop() {
            let known = searcher.found.len();
            match lead.as_inner() {
                Some(fork) if searcher.visit(fork) => {
                    tour.forks.push(fork);
                    pending.extend(searcher.graph.forks[fork].into_iter().rev());
                }
                None if lead != avoided => tour.steps += searcher.follow(lead, number),
                _ => {}
            }
            tour.steps += 1;
            tour.exits.extend((searcher.found.len() > known).then_some((
                lead,
                tour.forks.len(),
                searcher.found.len(),
            )));
        }
        tour
    }

    /// How many forks are met before the order is settled. The last exit does not count if it brings
    /// one head, or only heads that no other exit has.
    fn settled(&self, searcher: &mut Searcher, start: Fork, number: &mut impl Numberer) -> usize {
        let Some((&(last, at_last, all), earlier)) = self.exits.split_last() else { return 1 };
        let (at_previous, before) =
            earlier.last().map_or((1, 0), |&(_, forks, found)| (forks, found));
        let mut is_alone = || {
            Tour::new(searcher, start, last, number);
            searcher.found.len() == before
        };
        if all == before + 1 || is_alone() { at_previous } else { at_last }
    }
}
