//! One transducer that does the work of two, one after the other.
//!
//! Its states are pairs, and each rule is a rule of the first with the second run over its right
//! side. That moves the second's work into the middle of the first's, which is wrong if one of them
//! chooses where the other copies, or if one fails where the other deletes. Baker's conditions (1979)
//! rule that out:
//!
//! | both are | they compose if |
//! |---|---|
//! | bottom-up | the first is linear, or the second deterministic |
//! | top-down | the first is deterministic or the second linear, and the first is total or the second nondeleting |

use super::properties::{Flaw, Quality};
use super::rules::{Call, Direction, Rule, Transducer};
use super::saturation::{Computation, Item, Items, saturate};
use crate::automaton::{Side, State, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Names};
use crate::term::{Alphabet, Dag, Expression, Node, Op, Signature, Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Why two transducers are not composed.
pub enum Obstacle {
    Directions,
    /// The first lacks one quality and the second another, and either would have done.
    Neither([(Quality, Flaw); 2]),
}

impl Transducer {
    pub fn obstacle(&self, second: &Transducer, budget: &Budget) -> Result<Option<Obstacle>, Stop> {
        use Quality::*;
        let conditions: &[[Quality; 2]] = match self.direction {
            _ if self.direction != second.direction => return Ok(Some(Obstacle::Directions)),
            Direction::BottomUp => &[[Linear, Deterministic]],
            Direction::TopDown => &[[Deterministic, Linear], [Total, Nondeleting]],
        };
        for &[one, other] in conditions {
            if let (Some(first), Some(next)) =
                (self.flaw(one, budget)?, second.flaw(other, budget)?)
            {
                return Ok(Some(Obstacle::Neither([(one, first), (other, next)])));
            }
        }
        Ok(None)
    }

    /// The composition of two transducers that have no [`Transducer::obstacle`].
    pub fn composed(&self, second: &Transducer, budget: &Budget) -> Result<Transducer, Stop> {
        let mut by_left_side: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (number, rule) in second.rules().iter().enumerate() {
            by_left_side.entry((rule.state, rule.symbol)).or_default().push(number);
        }
        let mut composition = Composition {
            by_left_side,
            first: self,
            second,
            symbols: self.outputs.translate(&second.inputs),
            is_deterministic: second.flaw(Quality::Deterministic, budget)?.is_none(),
            pairs: Items::default(),
            rules: Vec::new(),
            total_size: 0,
            budget,
        };
        match self.direction {
            Direction::TopDown => composition.top_down()?,
            Direction::BottomUp => saturate(&self.skeleton(budget)?, &mut composition, budget)?,
        }
        Ok(composition.finish())
    }

    /// The same transducer without the states and rules that no run uses.
    pub fn trimmed(&self, budget: &Budget) -> Result<Transducer, Stop> {
        let (is_useful, is_productive) = self.skeleton(budget)?.useful(budget)?;
        let (mut states, mut renamed) = (Names::default(), vec![State(0); self.states.len()]);
        for state in (0..self.states.len()).filter(|&state| is_useful[state]) {
            renamed[state] = State::new(states.intern(self.states.get(state)));
        }
        let mut rules = Vec::new();
        for (rule, is_productive) in self.rules().iter().zip(is_productive) {
            if is_productive && is_useful[rule.state] {
                let call = |call: &Call| Call { state: renamed[call.state], ..*call };
                let calls = rule.calls.iter().map(call).collect();
                rules.push(Rule { state: renamed[rule.state], calls, ..rule.clone() });
            }
        }
        let roots = self.roots.iter().filter(|&&root| is_useful[root]).map(|&root| renamed[root]);
        let alphabets = [&self.inputs, &self.outputs].map(Arc::clone);
        Ok(Transducer::new(self.direction, alphabets, states, roots.collect(), rules))
    }
}

/// In a bottom-up pair, this stands for the second state where the second has read nothing. Such
/// an output can only be dropped, but the first must still be able to read its input.
const UNREAD: usize = usize::MAX;

/// The outputs of each state of the second transducer for one pattern.
type Outputs = BTreeMap<State, Vec<Node>>;

/// What the second transducer makes of a hole, given the hole's number and a state.
type Hole<'h> = &'h mut dyn FnMut(usize, State) -> Option<Symbol>;

struct Composition<'a> {
    first: &'a Transducer,
    second: &'a Transducer,
    /// What the first's outputs are to the second.
    symbols: Vec<Option<Symbol>>,
    /// The numbers of the second's rules, by their state and their symbol.
    by_left_side: BTreeMap<(State, Symbol), Vec<usize>>,
    is_deterministic: bool,
    /// Each is a state of the first, with the number of one of the second.
    pairs: Items,
    rules: Vec<Rule>,
    total_size: u64,
    budget: &'a Budget,
}

impl Composition<'_> {
    /// Finds the pairs from the root down.
    fn top_down(&mut self) -> Result<(), Stop> {
        let (first, second) = (self.first, self.second);
        for &root in &first.roots {
            for other in &second.roots {
                self.pairs.number(root, other.index());
            }
        }
        let mut rules_of = vec![Vec::new(); first.states.len()];
        for rule in first.rules() {
            rules_of[rule.state].push(rule);
        }
        let mut pair = Item::new(0);
        while let Some(&(state, other)) = self.pairs.found.get(pair.index()) {
            for &rule in &rules_of[state] {
                // A hole of the result is a call of the first, read in a state of the second.
                let (mut dag, mut holes) = (Dag::default(), Items::default());
                let mut hole = |call: usize, state: State| {
                    Some(Symbol::placeholder(holes.number(state, call).index()))
                };
                let outputs =
                    self.run_second(&rule.right, Some(State::new(other)), &mut hole, &mut dag)?;
                for &output in outputs.get(&State::new(other)).into_iter().flatten() {
                    let (mut ops, mut calls) = (self.written_out(&dag, output)?, Vec::new());
                    for op in &mut ops {
                        let Some(hole) = op.symbol().and_then(Symbol::placeholder_index) else {
                            continue;
                        };
                        let (reader, call) = holes.found[hole];
                        let state = self.pairs.number(rule.calls[call].state, reader.index());
                        *op = Op::Symbol(Symbol::placeholder(calls.len()));
                        calls.push(Call { state, ..rule.calls[call] });
                    }
                    self.add(rule, pair, calls, ops);
                }
            }
            pair.0 += 1;
        }
        Ok(())
    }

    /// The rules of the second transducer that may read each node of a pattern. If it starts at the
    /// `root` in one state, those are few of the rules for the node's symbol.
    fn rules_at(&self, pattern: &Expression, root: Option<State>) -> Vec<Vec<usize>> {
        let mut rules = vec![Vec::new(); pattern.size()];
        let mut states = vec![BTreeSet::new(); pattern.size()];
        states[0].extend(root);
        for node in pattern.nodes() {
            let symbol = pattern.op(node).symbol().filter(|own| own.placeholder_index().is_none());
            let Some(symbol) = symbol.and_then(|own| self.symbols[own]) else { continue };
            if root.is_none() {
                rules[node].extend(self.second.rules_of(Some(symbol)));
                continue;
            }
            let children = Vec::from_iter(pattern.children(node));
            for state in std::mem::take(&mut states[node]) {
                rules[node].extend(self.by_left_side.get(&(state, symbol)).into_iter().flatten());
            }
            for call in rules[node].iter().flat_map(|&own: &usize| &self.second.rules()[own].calls)
            {
                states[children[call.argument]].insert(call.state);
            }
        }
        rules
    }

    /// Runs the second transducer on a right side of the first, from one state or from all.
    fn run_second(
        &self,
        pattern: &Expression,
        root: Option<State>,
        hole: Hole,
        dag: &mut Dag,
    ) -> Result<Outputs, Stop> {
        let (second, rules) = (self.second, self.rules_at(pattern, root));
        let mut outputs: Vec<Outputs> = vec![Outputs::new(); pattern.size()];
        let mut answers =
            |node: Node, state: State, outputs: &[Outputs], dag: &mut Dag| match pattern
                .op(node)
                .symbol()
                .and_then(Symbol::placeholder_index)
            {
                Some(call) => {
                    Vec::from_iter(hole(call, state).map(|own| dag.add(Op::Symbol(own), &[])))
                }
                None => outputs[node.index()].get(&state).cloned().unwrap_or_default(),
            };
        for node in pattern.nodes().rev() {
            let (children, mut found) = (Vec::from_iter(pattern.children(node)), BTreeSet::new());
            for rule in rules[node].iter().map(|&own| &second.rules()[own]) {
                self.budget.spend(8 + rule.calls.len())?;
                let mut choices = Vec::new();
                for (call, uses) in rule.calls.iter().zip(rule.uses()) {
                    let mut some = answers(children[call.argument], call.state, &outputs, dag);
                    some.truncate(if uses > 0 { usize::MAX } else { 1 });
                    choices.push(some);
                }
                let mut digits = vec![0; choices.len()];
                let mut has_next = choices.iter().all(|some| !some.is_empty());
                while has_next {
                    self.budget.spend(16 * rule.right.size())?;
                    self.budget.allow_words(
                        Limit::Rules,
                        4 * dag.words() as u64,
                        "the composition",
                    )?;
                    let output = rule.right.fold(
                        |call| choices[call][digits[call]],
                        |symbol, below| dag.add(Op::Symbol(symbol), below),
                    );
                    found.insert((rule.state, output));
                    has_next = next_tuple(&mut digits, |call| choices[call].len()).is_some();
                }
            }
            for (state, output) in found {
                outputs[node].entry(state).or_default().push(output);
            }
        }
        if pattern.size() > 1 || pattern.variables().next().is_none() {
            return Ok(outputs.swap_remove(0));
        }
        let states = root.into_iter().chain(State::range(if root.is_some() {
            0
        } else {
            second.states.len()
        }));
        let mut all: Outputs =
            states.map(|own| (own, answers(Expression::ROOT, own, &[], dag))).collect();
        all.retain(|_, some| !some.is_empty());
        Ok(all)
    }

    fn written_out(&mut self, dag: &Dag, output: Node) -> Result<Vec<Op>, Stop> {
        self.total_size = self.total_size.saturating_add(dag.size(output)).saturating_add(8);
        self.budget.allow(Limit::Nodes, self.total_size, "the size of the composition")?;
        Ok(dag.expand(output, Signature::of(&self.second.outputs)).ops().to_vec())
    }

    /// Adds a rule that reads what `rule` reads.
    fn add(&mut self, rule: &Rule, state: Item, calls: Vec<Call>, ops: Vec<Op>) {
        let right = Arc::new(Expression::from_preorder(Signature::of(&self.second.outputs), ops));
        // A variable must not have the name of a constant that the second brings in.
        let is_taken = |name: &String| self.second.outputs.find(name, 0).is_some();
        let variables = if rule.variables.iter().any(is_taken) { &[][..] } else { &rule.variables };
        self.rules.push(Rule {
            state,
            symbol: rule.symbol,
            calls,
            right,
            variables: variables.into(),
        });
    }

    fn finish(self) -> Transducer {
        let (first, second) = (self.first, self.second);
        let (mut states, mut roots) = (Names::default(), Vec::new());
        for &(state, other) in &self.pairs.found {
            let name = if other == UNREAD { "unread" } else { second.states.get(other) };
            let pair = states.intern_fresh(&format!("{}_{name}", first.states.get(state.index())));
            if first.is_root(state) && other != UNREAD && second.is_root(State::new(other)) {
                roots.push(State::new(pair));
            }
        }
        let alphabets = [&first.inputs, &second.outputs].map(Arc::clone);
        Transducer::new(first.direction, alphabets, states, roots, self.rules)
    }
}

/// Finds the pairs from the leaves up. The guide is the first's skeleton.
impl Computation for Composition<'_> {
    fn items(&self) -> &Items {
        &self.pairs
    }

    fn step(&mut self, side: Side, children: &[Item]) -> Result<bool, Stop> {
        let rule = &self.first.rules()[side.index()];
        let readers: Vec<usize> = children.iter().map(|&child| self.pairs.found[child].1).collect();
        let mut dag = Dag::default();
        let mut hole = |call: usize, state: State| {
            (readers[call] == state.index()).then_some(Symbol::placeholder(call))
        };
        let mut outputs = self.run_second(&rule.right, None, &mut hole, &mut dag)?;
        // A deterministic second reads what it can, so the composition makes no new choice. Any
        // other leaves unread just what is dropped.
        let mut dropped = readers.iter().zip(rule.uses()).filter(|&(_, uses)| uses == 0);
        if !self.is_deterministic && dropped.any(|(&reader, _)| reader != UNREAD) {
            outputs.clear();
        }
        let is_unread = match self.is_deterministic {
            true => outputs.is_empty(),
            false => readers.iter().all(|&reader| reader == UNREAD),
        };

        let call = |(argument, &state): (usize, &Item)| Call { state, argument };
        let calls: Vec<Call> = children.iter().enumerate().map(call).collect();
        for (reader, outputs) in outputs {
            for output in outputs {
                let (pair, ops) = (
                    self.pairs.number(rule.state, reader.index()),
                    self.written_out(&dag, output)?,
                );
                self.add(rule, pair, calls.clone(), ops);
            }
        }
        if let Some(constant) = any_constant(&self.second.outputs).filter(|_| is_unread) {
            let output = dag.add(Op::Symbol(constant), &[]);
            let (pair, ops) =
                (self.pairs.number(rule.state, UNREAD), self.written_out(&dag, output)?);
            self.add(rule, pair, calls, ops);
        }
        Ok(true)
    }
}

/// What is written where the output will be dropped. Without a constant there is no output at all.
fn any_constant(alphabet: &Alphabet) -> Option<Symbol> {
    alphabet.symbols().find(|&symbol| alphabet.rank(symbol) == 0)
}
