//! One depth-first search, which takes a kept answer wherever it enters a component that has one.

use super::graph::{End, Fork, Forks, Head, Lead};
use crate::base::store::Lists;

/// What a search collects for a head. Heads that mean the same to the caller get the same number,
/// and the numbers are small.
pub trait Numberer: FnMut(Head) -> u32 {}

impl<F: FnMut(Head) -> u32> Numberer for F {}

pub struct Searcher {
    pub graph: Forks,
    /// For each fork and each number, the last search that met it, so that nothing needs clearing.
    fork_marks: Vec<u32>,
    number_marks: Vec<u32>,
    search: u32,
    pending: Vec<Lead>,
    /// What the search has collected, in order and each once.
    pub found: Vec<u32>,
    /// What a search finds from some forks. The first list stands for no answer.
    pub answers: Lists<usize, u32>,
    /// The answer of each fork, once entries are known.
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

    /// Whether the search meets this fork for the first time.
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

    /// Nothing that is still being searched can be reached from an entry. So the search would go on
    /// from there as a new one does, except for what it has already found.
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
