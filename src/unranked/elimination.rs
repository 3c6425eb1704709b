//! Turns the word automaton of a production back into a content model, so that it can be printed.
//!
//! The automaton is minimised first. Then its edges are labelled with content models, and its
//! states are eliminated one by one. Each path through the state that goes becomes a direct edge:
//!
//! ```text
//! p --a--> q --c--> r, with a loop b at q      becomes      p --(a, b*, c)--> r
//! ```
//!
//! In the end one edge is left, from the start to the end, and its label is the model.

use super::classes::EXTEND;
use super::content::{Content, Contents};
use super::hedges::{Hedges, Production, sources};
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, is_sorted_subset};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

/// A nonterminal, and the state that it leads to. A final state also has the edge `(END, END)`,
/// which says that the content may end there.
type Edge = (u32, u32);

const END: u32 = u32::MAX;

impl Hedges<'_> {
    /// Returns the content model of a production. Its items hold the numbers of nonterminals, in
    /// place of states.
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

    /// Builds the automaton for the sequences of children that a production allows. A word is
    /// written as a tree of unary symbols over one constant, so that the engine for trees can
    /// minimise it. Also returns the nonterminal that each symbol stands for.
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

/// A word automaton whose edges are labelled with content models. Two new states follow its own:
/// the only start, and then the only end. Those two are never eliminated.
struct Graph {
    out: Vec<BTreeMap<usize, Content>>,
    into: Vec<BTreeSet<usize>>,
}

impl Graph {
    /// Builds the graph. If a state has all the edges of one of its successors, and more, the
    /// shared edges are replaced by one empty edge to that successor, its `heir`.
    ///
    /// In the automaton of `a?, b?, c?`, every state has an edge to every later one. This turns
    /// those edges back into the chain that was written.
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

    /// How many paths lead through a state. Each would become an edge if the state were eliminated.
    fn cost(&self, state: usize) -> usize {
        let loops = usize::from(self.into[state].contains(&state));
        (self.into[state].len() - loops) * (self.out[state].len() - loops)
    }

    /// Eliminates all the old states, always the cheapest first, which tends to keep the model
    /// short.
    fn eliminate(mut self, contents: &mut Contents, budget: &Budget) -> Result<Content, Stop> {
        let count = self.out.len() - 2;
        let mut queue: BinaryHeap<_> =
            (0..count).map(|state| (Reverse(self.cost(state)), state)).collect();
        while let Some((Reverse(cost), state)) = queue.pop() {
            // A state is queued again whenever its cost may have changed, so an entry can be out of
            // date. A state that is already gone costs 0.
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
