//! What all the states of a transducer make of one tree, as far as an automaton can tell.
//!
//! An output matters only by the set of states that it reaches in that automaton, the *judge*. The
//! *behaviour* of an input lists those sets for each state of the transducer. It follows from the
//! behaviours of the children, however often a rule calls each of them, and there are finitely many
//! behaviours. So they are the states of a deterministic automaton on the inputs.
//!
//! Only the behaviours of the trees of a *guide* are built, and in each only the states that can be
//! called there. Each keeps one input that has it, with an output for each set.

use super::rules::{Rule, Transducer};
use super::saturation::{Computation, Item, Items, saturate};
use crate::automaton::{Automaton, Powerset, Side, State, Subset, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner, Lists, is_sorted_subset};
use crate::term::{Dag, Node, Op, Symbol};
use rustc_hash::FxHashSet;

/// Which of a state's sets a behaviour keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// Their union, which tells whether some output is accepted. That is right only if no answer is
    /// used twice, and the outputs that are kept with it mean nothing.
    Union,
    /// The least ones, which tell whether some output is rejected.
    Least,
}

/// An output of a state, and the states of the judge that it reaches.
#[derive(Clone, Copy)]
struct Entry {
    state: State,
    reached: Subset,
    output: Node,
}

pub struct Behaviours<'a> {
    transducer: &'a Transducer,
    guide: &'a Automaton,
    powerset: Powerset<'a>,
    keep: Keep,
    /// What the guide's symbols are to the transducer, and what its outputs are to the judge.
    symbols: [Vec<Option<Symbol>>; 2],
    /// For each state of the guide, the states that can be called on its trees, sorted.
    called: Vec<Vec<State>>,
    items: Items,
    distinct: Interner<usize, (State, Subset)>,
    /// For each item, one input that has it, and the entries of that input, sorted by state.
    pub inputs: Vec<Node>,
    entries: Lists<Item, Entry>,
    pub input_trees: Dag,
    pub output_trees: Dag,
    budget: &'a Budget,
}

/// Hears of each side of the guide, the items under it and the item that they make. It returns
/// whether to go on.
type Visit<'v> = &'v mut dyn FnMut(&Behaviours, Side, &[Item], Item) -> Result<bool, Stop>;

struct Exploration<'a, 'v> {
    behaviours: &'v mut Behaviours<'a>,
    visit: Visit<'v>,
}

impl<'a> Behaviours<'a> {
    pub fn new(
        transducer: &'a Transducer,
        [guide, judge]: [&'a Automaton; 2],
        keep: Keep,
        budget: &'a Budget,
    ) -> Result<Behaviours<'a>, Stop> {
        judge.index_uses(budget)?;
        let read = guide.alphabet().translate(&transducer.inputs);
        Ok(Behaviours {
            transducer,
            guide,
            powerset: Powerset::new(judge),
            keep,
            called: called_states(transducer, guide, &read, budget)?,
            symbols: [read, transducer.outputs.translate(judge.alphabet())],
            items: Items::default(),
            distinct: Interner::default(),
            inputs: Vec::new(),
            entries: Lists::default(),
            input_trees: Dag::default(),
            output_trees: Dag::default(),
            budget,
        })
    }

    pub fn explore(&mut self, visit: Visit) -> Result<(), Stop> {
        let (guide, budget) = (self.guide, self.budget);
        saturate(guide, &mut Exploration { behaviours: self, visit }, budget)
    }

    /// If an item is that of a whole input, finds an output that the judge accepts, or rejects.
    pub fn root_output(&self, item: Item, is_accepted: bool) -> Option<Node> {
        let is_whole = self.guide.is_final(self.items.found[item].0);
        let is_wanted = |entry: &&Entry| {
            self.transducer.is_root(entry.state)
                && self.powerset.is_accepting(entry.reached) == is_accepted
        };
        self.entries[item].iter().find(is_wanted).filter(|_| is_whole).map(|entry| entry.output)
    }

    /// The item that the rule `side -> target` makes of these children.
    fn item(&mut self, side: Side, children: &[Item], target: State) -> Result<Item, Stop> {
        let (transducer, symbol) = (self.transducer, self.guide.symbol(side));
        let mut entries = Vec::new();
        for place in 0..self.called[target].len() {
            let mut own = Vec::new();
            for &rule in transducer.rules_for(self.called[target][place], self.symbols[0][symbol]) {
                self.apply(&transducer.rules()[rule], children, &mut own)?;
            }
            own.sort_by_key(|entry| entry.reached);
            entries.extend(own);
        }
        let key: Vec<_> = entries.iter().map(|entry| (entry.state, entry.reached)).collect();
        let item = self.items.number(target, self.distinct.intern(&key));
        if self.items.found.len() > self.inputs.len() {
            let below: Vec<Node> = children.iter().map(|&child| self.inputs[child]).collect();
            self.inputs.push(self.input_trees.add(Op::Symbol(symbol), &below));
            self.entries.push(entries);
        }
        const WHAT: &str = "the number of ways in which the transducer treats a tree";
        self.budget.spend(16 + self.called[target].len())?;
        self.budget.allow(Limit::Subsets, self.inputs.len() as u64, WHAT)?;
        let words = 5 * self.entries.total() + self.output_trees.words();
        self.budget.allow_words(Limit::Subsets, words as u64, WHAT)?;
        Ok(item)
    }

    /// Adds what a rule gives to the entries that its state has so far.
    fn apply(&mut self, rule: &Rule, children: &[Item], kept: &mut Vec<Entry>) -> Result<(), Stop> {
        let mut choices: Vec<Vec<Entry>> = Vec::new();
        for (call, uses) in rule.calls.iter().zip(rule.uses()) {
            let all = &self.entries[children[call.argument]];
            let rest = &all[all.partition_point(|entry| entry.state < call.state)..];
            let own = &rest[..rest.partition_point(|entry| entry.state == call.state)];
            if own.is_empty() {
                return Ok(());
            }
            choices.push(own[..if uses > 0 { own.len() } else { 1 }].to_vec());
        }
        let mut digits = vec![0; choices.len()];
        loop {
            let chosen = |call: usize| choices[call][digits[call]];
            let reached = rule.right.fold(
                |call| chosen(call).reached,
                |symbol, below| self.powerset.step(self.symbols[1][symbol], below.iter().copied()),
            );
            self.budget.spend(4 * rule.right.size() + kept.len())?;
            self.powerset.charge_and_limit(self.budget)?;
            if let Some(reached) = self.make_room(reached, kept) {
                let output = match self.keep {
                    Keep::Union => Node::default(),
                    Keep::Least => rule.right.fold(
                        |call| chosen(call).output,
                        |symbol, below| self.output_trees.add(Op::Symbol(symbol), below),
                    ),
                };
                kept.push(Entry { state: rule.state, reached, output });
            }
            if next_tuple(&mut digits, |call| choices[call].len()).is_none() {
                return Ok(());
            }
        }
    }

    /// Drops the entries that a new set makes needless. Returns the set to keep, if there is one.
    fn make_room(&mut self, reached: Subset, kept: &mut Vec<Entry>) -> Option<Subset> {
        let members = self.powerset.members(reached);
        let of = |entry: &Entry| self.powerset.members(entry.reached);
        match self.keep {
            Keep::Union if members.is_empty() => None,
            Keep::Union => {
                let mut union = [members, kept.pop().as_ref().map_or(&[], of)].concat();
                union.sort_unstable();
                union.dedup();
                Some(self.powerset.subset(&union))
            }
            Keep::Least if kept.iter().any(|entry| is_sorted_subset(of(entry), members)) => None,
            Keep::Least => {
                kept.retain(|entry| !is_sorted_subset(members, of(entry)));
                Some(reached)
            }
        }
    }
}

impl Computation for Exploration<'_, '_> {
    fn items(&self) -> &Items {
        &self.behaviours.items
    }

    fn step(&mut self, side: Side, children: &[Item]) -> Result<bool, Stop> {
        for &target in self.behaviours.guide.targets(side) {
            let item = self.behaviours.item(side, children, target)?;
            if !(self.visit)(self.behaviours, side, children, item)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Follows the calls down from the root, along the rules of the guide.
fn called_states(
    transducer: &Transducer,
    guide: &Automaton,
    symbols: &[Option<Symbol>],
    budget: &Budget,
) -> Result<Vec<Vec<State>>, Stop> {
    let mut pending: Vec<(State, State)> = Vec::new();
    for trees in guide.finals() {
        pending.extend(transducer.roots.iter().map(|&root| (trees, root)));
    }
    let mut seen: FxHashSet<(State, State)> = pending.iter().copied().collect();
    let mut called = vec![Vec::new(); guide.state_count()];
    while let Some((trees, state)) = pending.pop() {
        called[trees].push(state);
        budget.allow(Limit::Rules, seen.len() as u64, "the number of pairs of states")?;
        for &side in guide.sides_into(trees) {
            let rules = transducer.rules_for(state, symbols[guide.symbol(side).index()]);
            budget.spend(4 + 8 * rules.len())?;
            for call in rules.iter().flat_map(|&rule| &transducer.rules()[rule].calls) {
                let pair = (guide.children(side)[call.argument], call.state);
                if seen.insert(pair) {
                    pending.push(pair);
                }
            }
        }
    }
    for states in &mut called {
        states.sort_unstable();
    }
    Ok(called)
}
