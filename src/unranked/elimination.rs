//! A content model for a production: its word automaton is minimised, and its states are eliminated.

use super::content::{Content, Contents};
use super::hedges::{Hedges, Production, sources};
use super::labels::EXTEND;
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, is_sorted_subset};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// A nonterminal, and the state that it leads to. The pair of two `END`s is the end of the content.
type Edge = (u32, u32);

const END: u32 = u32::MAX;

impl Hedges<'_> {
    /// Its items are the numbers of nonterminals.
    pub fn content(
        &self,
        production: &Production,
        contents: &mut Contents,
        budget: &Budget,
    ) -> Result<Content, Stop> {
        let (words, letters) = self.word_automaton(production, budget)?;
        let words = words.minimize(budget)?;
        let mut edges: Vec<Vec<Edge>> = vec![Vec::new(); words.state_count()];
        let mut first = 0;
        for &(side, target) in words.rules() {
            match *words.children(side) {
                [from] => edges[from].push((letters[words.symbol(side).index()], target.0)),
                _ => first = target.0,
            }
        }
        words.finals().for_each(|state| edges[state].push((END, END)));
        edges.iter_mut().for_each(|edges| edges.sort_unstable());
        Graph::new(&edges, first, contents, budget)?.eliminate(contents, budget)
    }

    /// Words are trees of unary symbols, so the engine can minimise it. Also each symbol's nonterminal.
    fn word_automaton(
        &self,
        production: &Production,
        budget: &Budget,
    ) -> Result<(Automaton, Vec<u32>), Stop> {
        let (automaton, ends) = (&*self.automaton, &self.members[production.nonterminal]);
        let states = sources(automaton, ends, budget)?;
        let local = |state: State| State::new(states.partition_point(|&other| other < state));
        let mut draft = Draft::default();
        let (nil, mut letters, mut symbols) =
            (draft.alphabet.add("", 0), vec![END], FxHashMap::default());
        for &state in &states {
            let to = draft.fresh_state();
            for &side in
                automaton.sides_into(state).iter().filter(|&&side| automaton.symbol(side) == EXTEND)
            {
                let letter = self.nonterminal[automaton.children(side)[1]].unwrap_or_default();
                let symbol = *symbols.entry(letter).or_insert_with(|| {
                    letters.push(letter as u32);
                    draft.alphabet.add(&letter.to_string(), 1)
                });
                draft.rule(symbol, &[local(automaton.children(side)[0])], to);
            }
        }
        production.starts.iter().for_each(|&start| draft.rule(nil, &[], local(start)));
        ends.iter().for_each(|&end| draft.set_final(local(end)));
        Ok((draft.finish(budget)?, letters))
    }
}

/// A word automaton whose edges are content models, with a new first and last state after its own.
struct Graph {
    out: Vec<BTreeMap<usize, Content>>,
    into: Vec<BTreeSet<usize>>,
}

impl Graph {
    /// A state that has all the edges of a successor gets one empty edge there in their place. That
    /// turns the square of edges of `a?, b?, c?` into the chain that was written.
    fn new(
        edges: &[Vec<Edge>],
        first: u32,
        contents: &mut Contents,
        budget: &Budget,
    ) -> Result<Graph, Stop> {
        let count = edges.len();
        let mut graph =
            Graph { out: vec![BTreeMap::new(); count + 2], into: vec![BTreeSet::new(); count + 2] };
        graph.add(count, first as usize, Content::EMPTY, contents);
        let key = |&(letter, to): &Edge| (letter as usize) << 32 | to as usize;
        let keys: Vec<Vec<usize>> =
            edges.iter().map(|edges| edges.iter().map(key).collect()).collect();
        for (from, own) in edges.iter().enumerate() {
            let mut successors: Vec<usize> = own
                .iter()
                .map(|&(_, to)| to as usize)
                .filter(|&to| to < count && edges[to].len() < own.len())
                .collect();
            successors.sort_unstable_by_key(|&to| (Reverse(edges[to].len()), to));
            successors.dedup();
            budget.spend(own.len() * (1 + successors.len() / 8))?;
            let heir = successors.into_iter().find(|&to| is_sorted_subset(&keys[to], &keys[from]));
            for &(letter, to) in own
                .iter()
                .filter(|edge| heir.is_none_or(|heir| edges[heir].binary_search(edge).is_err()))
            {
                let (content, to) = match letter {
                    END => (Content::EMPTY, count + 1),
                    _ => (contents.item(State(letter)), to as usize),
                };
                graph.add(from, to, content, contents);
            }
            heir.into_iter().for_each(|heir| graph.add(from, heir, Content::EMPTY, contents));
        }
        Ok(graph)
    }

    fn add(&mut self, from: usize, to: usize, content: Content, contents: &mut Contents) {
        let edge = self.out[from].entry(to).or_insert(Content::NOTHING);
        *edge = contents.choice(*edge, content);
        self.into[to].insert(from);
    }

    /// The paths that going without a state adds.
    fn cost(&self, state: usize) -> usize {
        let loops = usize::from(self.into[state].contains(&state));
        (self.into[state].len() - loops) * (self.out[state].len() - loops)
    }

    fn eliminate(mut self, contents: &mut Contents, budget: &Budget) -> Result<Content, Stop> {
        let count = self.out.len() - 2;
        let mut queue: BinaryHeap<_> =
            (0..count).map(|state| (Reverse(self.cost(state)), state)).collect();
        while let Some((Reverse(cost), state)) = queue.pop() {
            if cost != self.cost(state) || cost == 0 {
                continue;
            }
            budget.spend(16 * cost)?;
            budget.allow_words(
                Limit::Nodes,
                12 * (contents.len() + cost) as u64,
                "the size of the content models",
            )?;
            let (mut out, mut into) =
                (std::mem::take(&mut self.out[state]), std::mem::take(&mut self.into[state]));
            let repeated = contents.star(out.remove(&state).unwrap_or(Content::NOTHING));
            into.remove(&state);
            for &from in &into {
                let before = self.out[from].remove(&state).unwrap_or(Content::NOTHING);
                for (&to, &after) in &out {
                    let path = contents.sequence([before, repeated, after].into_iter());
                    self.add(from, to, path, contents);
                }
            }
            out.keys().for_each(|&to| _ = self.into[to].remove(&state));
            let neighbours = into.iter().chain(out.keys()).filter(|&&other| other < count);
            queue.extend(neighbours.map(|&other| (Reverse(self.cost(other)), other)));
        }
        Ok(self.out[count].get(&(count + 1)).copied().unwrap_or(Content::NOTHING))
    }
}
