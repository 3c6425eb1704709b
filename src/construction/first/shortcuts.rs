//! Keeps answers where searches walk far and find little. This changes the time and never the
//! result, so a first reading can skip the file.
//!
//! Suppose that a thousand slots all lead into `a + a + … + a`. Each search walks the whole sum to
//! find one head. Once the answer for the top of the sum is kept, each takes two steps. Keeping an
//! answer for every fork could take quadratic memory, so one is kept only where a search has shown
//! that it pays.
//!
//! An answer is a list in the order of the search, because that order is the order of the rules.
//! Within a cycle the order depends on the way in. So answers are used only at *entries*, the edges
//! that come into a strongly connected component from outside.

use super::graph::{End, Fork, Lead};
use super::search::{Numberer, Searcher};
use rustc_hash::FxHashMap;

pub struct Shortcuts {
    /// For each fork, the number of its strongly connected component.
    component: Vec<u32>,
    /// For each component that is a cycle, how many answers have been kept for its entries.
    entered: FxHashMap<u32, u32>,
}

/// The most steps that a search may take to find `found` heads without counting as wasteful.
pub fn fair_steps(found: usize) -> usize {
    8 * found + 32
}

impl Shortcuts {
    pub fn new(searcher: &mut Searcher) -> Shortcuts {
        searcher.forget_answers();
        Shortcuts { component: searcher.graph.find_entries(), entered: FxHashMap::default() }
    }

    /// Keeps answers along the search that has just been made from `start`. It stops after about
    /// four times the `steps` of that search, and returns the steps that it took.
    pub fn learn(
        &mut self,
        searcher: &mut Searcher,
        start: Lead,
        steps: usize,
        number: &mut impl Numberer,
    ) -> usize {
        // This keeps the memory linear in the size of the graph.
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
                // Sharing may fail, so it is tried only at the 2nd, 4th, 8th, … entry.
                if *count > 1 && count.is_power_of_two() {
                    spent += share_within_cycle(searcher, fork, number);
                }
            }
        }
        spent
    }
}

/// Searches from `fork` and keeps the result as its answer. Returns the steps that this took.
fn keep(searcher: &mut Searcher, fork: Fork, number: &mut impl Numberer) -> usize {
    searcher.begin();
    let steps = searcher.follow(Lead::entry(fork), number);
    searcher.answer_of[fork] = searcher.answers.push(searcher.found.iter().copied()) as u32;
    steps
}

/// Repeats the last search to find the entries that deserve an answer, and lists them from the
/// bottom up.
///
/// An entry is costly if the search spends many more steps below it than it finds heads. A costly
/// entry is then counted as if it had its answer, so that the entries above it are judged by what
/// would remain.
fn costly_entries(searcher: &mut Searcher, start: Lead, number: &mut impl Numberer) -> Vec<Fork> {
    let found = searcher.found.len();
    let (mut costly, mut steps) = (Vec::new(), 0);
    // An entry is pushed a second time, with the count of steps on arrival, to be judged when all
    // below it is done.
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
                if lead.as_inner().is_none() {
                    pending.push((lead, Some(steps)));
                }
                pending
                    .extend(searcher.graph.forks[fork].into_iter().rev().map(|next| (next, None)));
                steps += 1;
            }
            _ => steps += 1,
        }
    }
    costly
}

/// Lets many forks of one cycle share an answer. Returns the steps that this took.
///
/// All forks of a cycle reach the same heads, but in an order that depends on the entry. A search
/// begins by running down first edges, and finds nothing on that way. Suppose that it passes the
/// fork `low`, and that a search from `low` has settled its order before it meets any of the forks
/// above. Then both searches have the same answer. In a tower of closures that holds for nearly
/// every entry.
fn share_within_cycle(searcher: &mut Searcher, entry: Fork, number: &mut impl Numberer) -> usize {
    let down = |searcher: &Searcher, fork: Fork| {
        searcher.graph.forks[fork][0].as_inner().filter(|&below| below > fork)
    };
    let way: Vec<Fork> = std::iter::successors(Some(entry), |&fork| down(searcher, fork)).collect();
    let (mut low, mut steps) = (way[way.len() - 1], way.len());
    // `low` starts at the bottom of the way. If its search meets a higher fork of the way too
    // early, that fork is tried instead.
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
        // Lower forks come first, so that sharing spreads upwards along first edges.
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

/// The record of a search through one component.
struct Tour {
    /// The forks of the component, in the order in which they were met.
    forks: Vec<Fork>,
    /// Each edge out of the component that found a new head, with the numbers of forks met and of
    /// heads found by then.
    exits: Vec<(Lead, usize, usize)>,
    steps: usize,
}

impl Tour {
    /// Searches from `start`, without taking any exit that equals `avoided`.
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
            if searcher.found.len() > known {
                tour.exits.push((lead, tour.forks.len(), searcher.found.len()));
            }
        }
        tour
    }

    /// Returns how many forks the tour met before the order of its heads was settled.
    ///
    /// The last exit need not be waited for if it brings one head, or only heads that no other exit
    /// has: whenever those are found, they come last and in the same order.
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
