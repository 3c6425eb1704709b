//! One depth-first search of the graph, which collects the heads that it reaches.
//!
//! There is a search for every state, so a search must cost no more than what it visits. It
//! therefore clears nothing, but marks what it meets with its own serial number. Where it enters a
//! component at a fork for which `shortcuts` has kept an answer, it copies that answer instead of
//! walking on.

use super::graph::{End, Fork, Forks, Head, Lead};
use crate::base::store::Lists;

/// Turns a head into the number that a search collects for it. Heads that mean the same to the
/// caller should get the same number. The numbers index an array, so they must be small.
pub trait Numberer: FnMut(Head) -> u32 {}

impl<F: FnMut(Head) -> u32> Numberer for F {}

pub struct Searcher {
    pub graph: Forks,
    /// For each fork and for each number, the last search that met it.
    fork_marks: Vec<u32>,
    number_marks: Vec<u32>,
    /// The serial number of the current search.
    search: u32,
    pending: Vec<Lead>,
    /// What the search has collected, in order and each once.
    pub found: Vec<u32>,
    /// The kept answers, each being what a search finds from some fork. List 0 is a dummy.
    pub answers: Lists<usize, u32>,
    /// For each fork, the index of its answer, or 0 for none. This is empty until `forget_answers`
    /// is first called, which happens before any edge is marked as an entry.
    pub answer_of: Vec<u32>,
}

impl Searcher {
    pub fn new(graph: Forks) -> Searcher {
        Searcher {
            fork_marks: vec![0; graph.forks.len()],
            graph,
            number_marks: Vec::new(),
            search: 0,
            pending: Vec::new(),
            found: Vec::new(),
            answers: Lists::default(),
            answer_of: Vec::new(),
        }
    }

    pub fn forget_answers(&mut self) {
        (self.answers, self.answer_of) = (Lists::default(), vec![0; self.graph.forks.len()]);
        self.answers.push([]);
    }

    /// Starts a new search.
    #[inline]
    pub fn begin(&mut self) {
        if self.search == u32::MAX {
            (self.fork_marks, self.number_marks, self.search) =
                (vec![0; self.graph.forks.len()], Vec::new(), 0);
        }
        self.search += 1;
        self.found.clear();
    }

    /// Marks a fork, and returns whether this search meets it for the first time.
    #[inline]
    pub fn visit(&mut self, fork: Fork) -> bool {
        std::mem::replace(&mut self.fork_marks[fork], self.search) != self.search
    }

    /// Goes on with the search from `lead`, and returns the number of its steps.
    #[inline]
    pub fn follow(&mut self, mut lead: Lead, number: &mut impl Numberer) -> usize {
        let mut steps = 0;
        loop {
            steps += 1;
            match lead.end() {
                End::Yield(head) => self.collect(number(head)),
                End::Entry(fork) if self.answer_of[fork] != 0 => steps += self.replay(fork),
                End::Inner(fork) | End::Entry(fork) if self.visit(fork) => {
                    self.pending.push(self.graph.forks[fork][1]);
                    lead = self.graph.forks[fork][0];
                    continue;
                }
                _ => {}
            }
            let Some(next) = self.pending.pop() else { return steps };
            lead = next;
        }
    }

    /// Collects the kept answer of an entry, and returns the steps that this took.
    ///
    /// This gives the same order as searching would. No fork that is still being searched can be
    /// reached from an entry, so the search would go on from there just as a new one does, except
    /// that it would skip what it has already found.
    fn replay(&mut self, fork: Fork) -> usize {
        let answer = self.answer_of[fork] as usize;
        let length = if self.visit(fork) { self.answers[answer].len() } else { 0 };
        (0..length).for_each(|index| self.collect(self.answers[answer][index]));
        length
    }

    #[inline]
    fn collect(&mut self, number: u32) {
        if number as usize >= self.number_marks.len() {
            self.number_marks.resize(number as usize + 1024, 0);
        }
        if std::mem::replace(&mut self.number_marks[number as usize], self.search) != self.search {
            self.found.push(number);
        }
    }
}
