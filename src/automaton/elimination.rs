//! From an automaton back to an expression, by state elimination.
//!
//! Each state has an equation, which says that its trees are those of the sides that lead to it.
//! The children are written as placeholders, the unknowns of the system:
//!
//! ```text
//! rules       a -> q     f(q, q) -> q
//! equation    @q = f(@q, @q) + a
//! solution    f(@q, @q)*@q .@q a
//! ```
//!
//! In general, if R is the part that mentions `@q` and B is the rest, the solution is `R*@q .@q B`.
//! It is put into the other equations, and so the unknowns go one by one, the cheapest first.
//!
//! Three things keep the result small:
//!
//! - A state that is used only once needs no unknown, and is written in place.
//! - A product replaces all occurrences of a placeholder at once. So a solution is copied once for
//!   each equation, and not for each occurrence.
//! - A solution is never put back into equations that are already solved. It is chained after them,
//!   as in `root .@1 X₁ .@2 X₂`, so an automaton without cycles needs no copy at all.

use super::{Automaton, Side, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Names};
use crate::term::{Dag, Expression, Node, Op, Signature, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// The record of one elimination. Its terms share one graph.
#[derive(Default)]
pub struct Elimination {
    pub signature: Signature,
    pub dag: Dag,
    /// The automaton after `reduce`.
    pub reduced: Option<Automaton>,
    /// Each state that is an unknown, with its placeholder and the right side of its equation.
    pub equations: Vec<(State, Node, Node)>,
    /// The whole language, before any state goes.
    pub start: Node,
    /// For each step: the placeholder that goes, its solution, and the whole language afterwards.
    pub steps: Vec<[Node; 3]>,
}

impl Automaton {
    pub fn to_expression(&self, budget: &Budget) -> Result<Expression, Stop> {
        self.to_expression_recording(None, budget)
    }

    pub fn to_expression_recording(
        &self,
        mut record: Option<&mut Elimination>,
        budget: &Budget,
    ) -> Result<Expression, Stop> {
        let automaton = self.reduce(budget)?;
        let mut system = EquationSystem::new(&automaton, budget)?;
        let mut root = system.root(&automaton);
        if let Some(record) = &mut record {
            for state in system.unknowns().collect::<Vec<State>>() {
                let summands = system.equations[state].summands.iter().flatten();
                let right = system.union(summands.map(|summand| summand.term).collect());
                record.equations.push((state, system.terms[state], right));
            }
            record.start = root.term;
        }
        let mut queue: BTreeSet<(u64, State)> =
            system.unknowns().map(|state| (system.cost(state), state)).collect();
        while let Some((_, state)) = queue.pop_first() {
            // The costs of the neighbours change, so they leave the queue and enter it again.
            let Equation { users, summands, .. } = &system.equations[state];
            let mut neighbours: BTreeSet<State> = users.keys().copied().collect();
            neighbours.extend(summands.iter().flatten().flat_map(|summand| &summand.free));
            neighbours.remove(&state);
            for &other in &neighbours {
                queue.remove(&(system.cost(other), other));
            }
            let solution = system.eliminate(state, budget)?;
            queue.extend(neighbours.iter().map(|&other| (system.cost(other), other)));
            if root.free.contains(&state) {
                root = system.substitute(root, state, &solution);
            }
            if let Some(record) = &mut record {
                record.steps.push([system.terms[state], solution.term, root.term]);
            }
            let size = system.dag.size(root.term).max(system.dag.size(solution.term));
            budget.allow(Limit::Nodes, size, "the expression")?;
        }
        budget.allow(Limit::Nodes, system.dag.size(root.term), "the expression")?;
        let signature =
            Signature { alphabet: self.alphabet.clone(), placeholders: system.placeholders };
        let expression = system.dag.expand(root.term, signature);
        if let Some(record) = record {
            (record.signature, record.dag, record.reduced) =
                (expression.signature().clone(), system.dag, Some(automaton));
        }
        Ok(expression)
    }
}

/// A term, and the states whose placeholders are free in it.
struct OpenTerm {
    term: Node,
    free: BTreeSet<State>,
}

#[derive(Default)]
struct Equation {
    /// `None` for a state that is written in place.
    placeholder: Option<Symbol>,
    /// A summand that is taken out leaves a gap, so that the others keep their indexes.
    summands: Vec<Option<OpenTerm>>,
    size: u64,
    /// The other unsolved equations that mention this state, each with the indexes of the summands
    /// that do or did. So a wide equation is not searched once for each of its summands.
    users: BTreeMap<State, Vec<usize>>,
}

struct EquationSystem {
    dag: Dag,
    placeholders: Names,
    equations: Vec<Equation>,
    /// What stands for each state: its placeholder, or all of its own term.
    terms: Vec<Node>,
}

impl EquationSystem {
    fn new(automaton: &Automaton, budget: &Budget) -> Result<EquationSystem, Stop> {
        let mut uses = vec![0usize; automaton.state_count()];
        let children =
            automaton.rules.iter().flat_map(|&(side, _)| automaton.children(side).iter().copied());
        for state in children.chain(automaton.finals()) {
            uses[state] += 1;
        }
        let mut system = EquationSystem {
            dag: Dag::default(),
            placeholders: Names::default(),
            equations: automaton.states().map(|_| Equation::default()).collect(),
            terms: vec![Node(0); automaton.state_count()],
        };
        // Every cycle has a state with two uses, so those written in place form a forest.
        let mut in_place = Vec::new();
        for state in automaton.states() {
            let sides = automaton.sides_into(state);
            let is_constant = matches!(sides, &[side] if automaton.children(side).is_empty());
            if uses[state] > 1 && !is_constant {
                let name = format!("@{}", system.placeholders.len() + 1);
                let placeholder = Symbol::placeholder(system.placeholders.intern(&name));
                system.equations[state].placeholder = Some(placeholder);
                system.terms[state] = system.dag.add(Op::Symbol(placeholder), &[]);
            }
        }
        let unknowns: Vec<State> = system.unknowns().collect();
        let sides = unknowns.iter().flat_map(|&state| automaton.sides_into(state));
        let tops = sides
            .flat_map(|&side| automaton.children(side).iter().copied())
            .chain(automaton.finals());
        system.descend(automaton, tops.collect(), |state| in_place.push(state));
        for &state in in_place.iter().rev() {
            budget.spend(8)?;
            let terms: Vec<Node> = automaton
                .sides_into(state)
                .iter()
                .map(|&side| system.apply(automaton, side))
                .collect();
            system.terms[state] = system.union(terms);
        }
        for state in unknowns {
            for &side in automaton.sides_into(state) {
                budget.spend(16)?;
                let free = system.descend(automaton, automaton.children(side).to_vec(), |_| {});
                let summand = OpenTerm { term: system.apply(automaton, side), free };
                system.add(state, summand);
            }
        }
        Ok(system)
    }

    fn unknowns(&self) -> impl Iterator<Item = State> {
        State::range(self.equations.len())
            .filter(|&state| self.equations[state].placeholder.is_some())
    }

    /// Visits the states written in place from `pending` down, and returns the unknowns met there.
    fn descend(
        &self,
        automaton: &Automaton,
        mut pending: Vec<State>,
        mut visit: impl FnMut(State),
    ) -> BTreeSet<State> {
        let mut free = BTreeSet::new();
        while let Some(state) = pending.pop() {
            if self.equations[state].placeholder.is_some() {
                free.insert(state);
            } else {
                visit(state);
                pending.extend(
                    automaton.sides_into(state).iter().flat_map(|&side| automaton.children(side)),
                );
            }
        }
        free
    }

    fn root(&mut self, automaton: &Automaton) -> OpenTerm {
        let terms: Vec<Node> = automaton.finals().map(|state| self.terms[state]).collect();
        OpenTerm {
            term: self.union(terms),
            free: self.descend(automaton, automaton.finals().collect(), |_| {}),
        }
    }

    fn apply(&mut self, automaton: &Automaton, side: Side) -> Node {
        let children: Vec<Node> =
            automaton.children(side).iter().map(|&child| self.terms[child]).collect();
        self.dag.add(Op::Symbol(automaton.symbol(side)), &children)
    }

    fn union(&mut self, terms: Vec<Node>) -> Node {
        let union = terms.into_iter().reduce(|left, right| self.dag.add(Op::Union, &[left, right]));
        union.unwrap_or_else(|| self.dag.add(Op::Empty, &[]))
    }

    fn sum(&mut self, summands: Vec<OpenTerm>) -> OpenTerm {
        let term = self.union(summands.iter().map(|summand| summand.term).collect());
        OpenTerm { term, free: summands.into_iter().flat_map(|summand| summand.free).collect() }
    }

    fn add(&mut self, state: State, summand: OpenTerm) {
        let mut summands = std::mem::take(&mut self.equations[state].summands);
        for &other in summand.free.iter().filter(|&&other| other != state) {
            let indexes = self.equations[other].users.entry(state).or_default();
            // A new summand often replaces the last one, whose index would otherwise pile up here.
            indexes.pop_if(|&mut last| summands[last].is_none());
            indexes.push(summands.len());
        }
        let equation = &mut self.equations[state];
        equation.size = equation.size.saturating_add(self.dag.size(summand.term));
        summands.push(Some(summand));
        equation.summands = summands;
    }

    /// How much eliminating a state would copy.
    fn cost(&self, state: State) -> u64 {
        self.equations[state].size.saturating_mul(self.equations[state].users.len() as u64)
    }

    /// Takes out of an equation those of the given summands that it still has.
    fn take_summands(&mut self, state: State, indexes: &[usize]) -> Vec<OpenTerm> {
        let equation = &mut self.equations[state];
        let taken: Vec<OpenTerm> =
            indexes.iter().filter_map(|&index| equation.summands[index].take()).collect();
        for summand in &taken {
            equation.size = equation.size.saturating_sub(self.dag.size(summand.term));
        }
        taken
    }

    fn substitute(&mut self, mut open: OpenTerm, state: State, value: &OpenTerm) -> OpenTerm {
        let placeholder = self.equations[state].placeholder.unwrap_or_default();
        open.free.remove(&state);
        open.free.extend(&value.free);
        let is_alone = open.term == self.terms[state];
        let term = if is_alone {
            value.term
        } else {
            self.dag.add(Op::Product(placeholder), &[open.term, value.term])
        };
        OpenTerm { term, free: open.free }
    }

    /// Solves a state's equation, and puts the solution into those that are still unsolved.
    fn eliminate(&mut self, state: State, budget: &Budget) -> Result<OpenTerm, Stop> {
        let summands = std::mem::take(&mut self.equations[state].summands).into_iter().flatten();
        let (recursive, base): (Vec<OpenTerm>, Vec<OpenTerm>) =
            summands.partition(|summand| summand.free.contains(&state));
        let mut solution = self.sum(base);
        if !recursive.is_empty() {
            let mut closure = self.sum(recursive);
            let placeholder = self.equations[state].placeholder.unwrap_or_default();
            closure.term = self.dag.add(Op::Closure(placeholder), &[closure.term]);
            solution = self.substitute(closure, state, &solution);
        }
        for &other in &solution.free {
            self.equations[other].users.remove(&state);
        }
        for (user, indexes) in std::mem::take(&mut self.equations[state].users) {
            budget.spend(indexes.len() + 16 * solution.free.len())?;
            let mentions = self.take_summands(user, &indexes);
            let mentions = self.sum(mentions);
            let summand = self.substitute(mentions, state, &solution);
            self.add(user, summand);
        }
        Ok(solution)
    }
}
