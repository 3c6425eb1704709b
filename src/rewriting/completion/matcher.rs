//! Matching patterns against a growing automaton, in the manner of Rete.
//!
//! Each round of completion adds little, so matching everything again would be wasteful. Instead,
//! the matcher remembers *facts*, such as "`g(x)` reaches q with p for `x`". A new transition is
//! joined with the known facts about its children. A new fact is joined with the known transitions
//! above it. Both give further facts, and those about a whole pattern are reported.
//!
//! A variable gets only the very state that a transition has in its place. A state that is linked
//! to that one has fewer terms, so a match with it would say nothing more.

use super::growing::{Growing, Transition};
use crate::automaton::State;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner, id};
use crate::term::{Dag, Expression, Node, Op, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

id! {
    /// The states of the variables that a subpattern keeps, from left to right.
    Binding
}

/// Variables have no names here, so that more subpatterns are equal. A variable is `DROPPED` if the
/// caller does not need its state, and then matches that differ only there count as one.
const KEPT: Op = Op::Symbol(Symbol::placeholder(0));
const DROPPED: Op = Op::Symbol(Symbol::placeholder(1));

/// A subpattern reaches a state.
type Fact = (Node, State, Binding);

/// The child of a subpattern that the fewest others share, with its place. A transition can fit the
/// subpattern only if that child reaches its state there. A variable reaches every state, so a
/// subpattern with only variables below it has no anchor.
type Anchor = Option<(Node, usize)>;

/// A look-up by anchor costs about as much as trying this many subpatterns.
const FEW: usize = 8;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    /// Patterns count in the order of their arrival.
    pub pattern: usize,
    /// The state of each variable. That of a dropped one means nothing.
    pub values: Vec<State>,
    /// The target of the transition at the top, before any link is followed.
    pub target: State,
}

struct Pattern {
    /// The variable of each entry of a binding.
    kept: Vec<usize>,
    variable_count: usize,
}

#[derive(Default)]
pub struct Matcher {
    follows_links: bool,
    patterns: Vec<Pattern>,
    subpatterns: Dag,
    /// The subpatterns with each top symbol.
    with_top: FxHashMap<Symbol, Vec<Node>>,
    /// The same, filed under their top symbol and their [`Anchor`].
    anchored: FxHashMap<(Symbol, Anchor), Vec<Node>>,
    /// For each subpattern, those that have it as a child, and at which place.
    parents: Vec<Vec<(Node, usize)>>,
    /// For each subpattern, the patterns that are just that.
    whole: Vec<Vec<usize>>,
    bindings: Interner<Binding, State>,
    /// The facts about subpatterns that have a parent: as a set, by subpattern and state, and by
    /// state.
    facts: FxHashSet<Fact>,
    by_subpattern: FxHashMap<(Node, State), Vec<Binding>>,
    by_state: Vec<Vec<(Node, Binding)>>,
    /// For each state, the distinct subpatterns that reach it.
    reaching: Vec<Vec<Node>>,
    unjoined: Vec<Fact>,
    reported: FxHashSet<Fact>,
    unreported: Vec<Fact>,
    /// How many states, links and transitions have been looked at.
    seen: (usize, usize, usize),
}

impl Matcher {
    pub fn following_links() -> Matcher {
        Matcher { follows_links: true, ..Matcher::default() }
    }

    /// Adds a pattern, which must be done before any matching. `symbols` translates its symbols to
    /// the automaton's. `keeps` must hold for each variable that occurs twice.
    pub fn add(&mut self, pattern: &Expression, symbols: &[Symbol], keeps: impl Fn(usize) -> bool) {
        let [kept, dropped] = [KEPT, DROPPED].map(|op| self.subpattern(op, &[]));
        let root = pattern.fold(
            |variable| if keeps(variable) { kept } else { dropped },
            |symbol, children| self.subpattern(Op::Symbol(symbols[symbol.index()]), children),
        );
        self.whole[root].push(self.patterns.len());
        let kept = pattern.variables().filter(|&variable| keeps(variable)).collect();
        self.patterns
            .push(Pattern { kept, variable_count: pattern.signature().placeholders.len() });
    }

    fn subpattern(&mut self, op: Op, children: &[Node]) -> Node {
        let node = self.subpatterns.add(op, children);
        if node.index() == self.parents.len() {
            self.parents.push(Vec::new());
            self.whole.push(Vec::new());
            self.with_top.entry(op.symbol().unwrap_or_default()).or_default().push(node);
            for (place, &child) in children.iter().enumerate() {
                self.parents[child].push((node, place));
            }
            // Only the parents so far are counted. Still, few subpatterns are filed under a common
            // child: it soon has more parents than its siblings.
            let anchor = (children.iter().copied().zip(0..))
                .filter(|&(child, _)| !self.is_variable(child))
                .min_by_key(|&(child, _)| self.parents[child].len());
            self.anchored.entry((op.symbol().unwrap_or_default(), anchor)).or_default().push(node);
        }
        node
    }

    fn is_variable(&self, node: Node) -> bool {
        matches!(self.subpatterns.op(node), KEPT | DROPPED)
    }

    /// Returns some subpatterns, among them all that fit a transition by the facts so far.
    fn candidates(
        &self,
        symbol: Symbol,
        children: &[State],
        budget: &Budget,
    ) -> Result<Vec<Node>, Stop> {
        let Some(all) = self.with_top.get(&symbol) else { return Ok(Vec::new()) };
        let anchors: usize = children.iter().map(|&child| self.reaching[child].len()).sum();
        budget.spend(children.len() + all.len().min(FEW + anchors))?;
        if all.len() <= FEW + anchors {
            return Ok(all.clone());
        }
        let mut found = self.anchored.get(&(symbol, None)).cloned().unwrap_or_default();
        for (place, &state) in children.iter().enumerate() {
            for &child in &self.reaching[state] {
                found.extend(
                    self.anchored.get(&(symbol, Some((child, place)))).into_iter().flatten(),
                );
            }
        }
        Ok(found)
    }

    /// The matches that no earlier call gave, sorted.
    pub fn news(&mut self, automaton: &Growing, budget: &Budget) -> Result<Vec<Match>, Stop> {
        if self.patterns.is_empty() {
            return Ok(Vec::new());
        }
        let now = (automaton.state_count(), automaton.links().len(), automaton.transition_count());
        let (states, links, transitions) = std::mem::replace(&mut self.seen, now);
        self.by_state.resize_with(now.0, Vec::new);
        self.reaching.resize_with(now.0, Vec::new);
        for state in (states..now.0).map(State::new) {
            // A pattern that is a variable matches every state.
            for (op, values) in [(KEPT, &[state][..]), (DROPPED, &[])] {
                let fact = (self.subpattern(op, &[]), state, self.bindings.intern(values));
                self.report(fact);
            }
        }
        for &(from, to) in if self.follows_links { &automaton.links()[links..] } else { &[] } {
            for index in 0..self.by_state[from].len() {
                let (node, binding) = self.by_state[from][index];
                self.learn((node, to, binding), automaton, budget)?;
            }
        }
        for transition in (transitions..now.2).map(Transition::new) {
            let Some((symbol, children, _)) = automaton.transition(transition) else { continue };
            for node in self.candidates(symbol, children, budget)? {
                self.join(node, transition, None, automaton, budget)?;
            }
        }
        while let Some(fact) = self.unjoined.pop() {
            self.spread(fact, automaton, budget)?;
        }
        self.take_matches(budget)
    }

    /// Takes a new fact along the links, and up into each parent.
    fn spread(
        &mut self,
        (node, state, binding): Fact,
        automaton: &Growing,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if self.follows_links {
            for next in automaton.successors(state) {
                self.learn((node, next, binding), automaton, budget)?;
            }
        }
        for (parent, place, transition) in self.joins_above(node, state, automaton, budget)? {
            self.join(parent, transition, Some((place, binding)), automaton, budget)?;
        }
        Ok(())
    }

    /// Pairs the parents of `node` with the transitions that have `state` in the same place.
    fn joins_above(
        &self,
        node: Node,
        state: State,
        automaton: &Growing,
        budget: &Budget,
    ) -> Result<Vec<(Node, usize, Transition)>, Stop> {
        let (parents, mentions) = (&self.parents[node], automaton.mentions(state));
        let uses = |&(parent, place): &(Node, usize)| {
            automaton.uses(state, self.subpatterns.op(parent).symbol().unwrap_or_default(), place)
        };
        // Usually it is cheapest to go through the parents. But the `a` of many rules `f(a, cᵢ)`
        // would meet every transition `f(q, qⱼ)` once for each rule. Then the transitions are gone
        // through.
        let affordable = FEW * mentions.len();
        let mut joins = Vec::new();
        if parents.len() <= affordable
            && parents.iter().map(|parent| uses(parent).len()).sum::<usize>() <= affordable
        {
            budget.spend(parents.len())?;
            for parent in parents {
                joins.extend(uses(parent).iter().map(|&found| (parent.0, parent.1, found)));
            }
            return Ok(joins);
        }
        // The repeats of a transition are next to each other.
        for repeats in mentions.chunk_by(|x, y| x == y) {
            budget.spend(repeats.len())?;
            let Some((symbol, children, _)) = automaton.transition(repeats[0]) else { continue };
            if !children.contains(&state) {
                continue;
            }
            for parent in self.candidates(symbol, children, budget)? {
                budget.spend(children.len())?;
                for (place, child) in self.subpatterns.children(parent).enumerate() {
                    if child == node && children[place] == state {
                        joins.push((parent, place, repeats[0]));
                    }
                }
            }
        }
        Ok(joins)
    }

    /// Matches a subpattern with a transition at its top. The binding of one child may be `given`.
    fn join(
        &mut self,
        node: Node,
        transition: Transition,
        given: Option<(usize, Binding)>,
        automaton: &Growing,
        budget: &Budget,
    ) -> Result<(), Stop> {
        budget.spend(4 + self.subpatterns.operands(node).len())?;
        let Some((_, states, target)) = automaton.transition(transition) else { return Ok(()) };
        let children = || self.subpatterns.children(node).zip(states.iter().copied());
        let fits = |child: (Node, State)| {
            self.is_variable(child.0) || self.by_subpattern.contains_key(&child)
        };
        if !children().all(fits) {
            return Ok(());
        }
        let mut joined: Vec<Vec<State>> = vec![Vec::new()];
        for (place, (child, state)) in children().enumerate() {
            let bindings = match (self.subpatterns.op(child), &given) {
                (KEPT, _) => {
                    for values in &mut joined {
                        values.push(state);
                    }
                    continue;
                }
                (DROPPED, _) => continue,
                (_, Some((at, binding))) if *at == place => std::slice::from_ref(binding),
                _ => &self.by_subpattern[&(child, state)],
            };
            let width = joined.first().map_or(0, Vec::len) + self.bindings[bindings[0]].len();
            self.charge(
                joined.len().saturating_mul(bindings.len()).saturating_mul(12 + width),
                budget,
            )?;
            let tails = bindings.iter().map(|&binding| &self.bindings[binding]);
            let tails = tails.filter(|tail| automaton.are_live(tail));
            joined = tails
                .flat_map(|tail| joined.iter().map(move |head| [head, tail].concat()))
                .collect();
        }
        for values in joined {
            let fact = (node, target, self.bindings.intern(&values));
            self.report(fact);
            self.learn(fact, automaton, budget)?;
        }
        Ok(())
    }

    fn report(&mut self, fact: Fact) {
        if !self.whole[fact.0].is_empty() && self.reported.insert(fact) {
            self.unreported.push(fact);
        }
    }

    /// Remembers a fact. One with a state that was merged away is skipped, since it will come again
    /// with the state that stayed.
    fn learn(&mut self, fact: Fact, automaton: &Growing, budget: &Budget) -> Result<(), Stop> {
        let (node, state, binding) = fact;
        let is_live = automaton.is_live(state) && automaton.are_live(&self.bindings[binding]);
        if is_live && !self.parents[node].is_empty() && self.facts.insert(fact) {
            let bindings = self.by_subpattern.entry((node, state)).or_default();
            if bindings.is_empty() {
                self.reaching[state].push(node);
            }
            bindings.push(binding);
            self.by_state[state].push((node, binding));
            self.unjoined.push(fact);
        }
        self.charge(8, budget)
    }

    /// Spends the time to write so many `words`, and checks that they fit beside all that is held.
    fn charge(&self, words: usize, budget: &Budget) -> Result<(), Stop> {
        budget.spend(words)?;
        let held = self.bindings.words()
            + 16 * (self.facts.len()
                + self.by_subpattern.len()
                + self.reported.len()
                + self.unreported.len());
        budget.allow_words(
            Limit::Rules,
            2 * held.saturating_add(words).min(1 << 40) as u64,
            "the number of matches",
        )
    }

    /// The unreported facts in which each repeated variable has one state.
    fn take_matches(&mut self, budget: &Budget) -> Result<Vec<Match>, Stop> {
        let (mut matches, mut words) = (Vec::new(), 0);
        for (node, target, binding) in std::mem::take(&mut self.unreported) {
            for &pattern in &self.whole[node] {
                let Pattern { kept, variable_count } = &self.patterns[pattern];
                let entries = || kept.iter().zip(&self.bindings[binding]);
                let mut values = vec![State::default(); *variable_count];
                for (&variable, &state) in entries() {
                    values[variable] = state;
                }
                if entries().all(|(&variable, &state)| values[variable] == state) {
                    matches.push(Match { pattern, target, values });
                }
                words += 16 + variable_count;
                budget.spend(16 + variable_count)?;
                budget.allow_words(Limit::Rules, words as u64, "the number of matches")?;
            }
        }
        matches.sort_unstable();
        Ok(matches)
    }
}
