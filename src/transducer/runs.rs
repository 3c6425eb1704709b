//! The runs of a transducer on the trees of a language.
//!
//! A run is a tree of rules, in which the children of a rule are the runs that answer its calls.
//! The runs form a regular language. A state of its automaton is a state of the transducer, with the
//! trees that it is given to read: those of one state of the language.
//!
//! That is not enough for a top-down rule that calls an argument twice, since both calls must read
//! the *same* tree. So the trees of such an argument are listed, and each is given on its own.

use super::rules::Transducer;
use crate::automaton::{Automaton, Builder, State, next_tuple};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Lists};
use crate::term::{Dag, Node, Op, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// Why a language has no image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImageFailure {
    Stopped(Stop),
    /// The language is infinite and this rule copies an argument, so the image need not be regular.
    Copies {
        rule: usize,
        argument: usize,
    },
}

impl From<Stop> for ImageFailure {
    fn from(stop: Stop) -> ImageFailure {
        ImageFailure::Stopped(stop)
    }
}

/// What a state of the transducer is given to read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Input {
    Trees(State),
    Tree(Node),
}

struct Runs<'a> {
    transducer: &'a Transducer,
    language: &'a Automaton,
    /// What each symbol of the language is to the transducer.
    symbols: Vec<Option<Symbol>>,
    listing: Listing<'a>,
    states: Vec<(State, Input)>,
    numbers: FxHashMap<(State, Input), State>,
    /// Each rule as its place in the order, its symbol, its target and the number of its children.
    rules: Vec<(usize, Symbol, State, usize)>,
    children: Lists<usize, State>,
    budget: &'a Budget,
}

impl Transducer {
    /// The trimmed automaton of its runs on a trimmed `language`. Each symbol is a rule's number.
    pub(super) fn runs_on(
        &self,
        language: &Automaton,
        budget: &Budget,
    ) -> Result<Automaton, ImageFailure> {
        let mut runs = Runs {
            transducer: self,
            language,
            symbols: language.alphabet().translate(&self.inputs),
            listing: Listing { language, dag: Dag::default(), lists: Vec::new(), budget },
            states: Vec::new(),
            numbers: FxHashMap::default(),
            rules: Vec::new(),
            children: Lists::default(),
            budget,
        };
        // With one state, the image has the states and the rules of the language, in their order.
        let starts =
            language.states().filter(|&own| self.states.len() == 1 || language.is_final(own));
        for start in starts {
            for &root in &self.roots {
                runs.number(root, Input::Trees(start));
            }
        }
        let targets = language.rules().iter().enumerate().map(|(place, rule)| (rule.1, place));
        let rules_into = Lists::<State, usize>::grouped(language.state_count(), targets);
        let mut next = 0;
        while let Some(&(_, input)) = runs.states.get(next) {
            let target = State::new(next);
            match input {
                Input::Trees(state) => {
                    for &place in &rules_into[state] {
                        let side = language.rules()[place].0;
                        let children = language.children(side).iter().map(|&own| Input::Trees(own));
                        runs.read(target, language.symbol(side), children.collect(), place)?;
                    }
                }
                Input::Tree(node) => {
                    let dag = &runs.listing.dag;
                    let symbol = dag.op(node).symbol().unwrap_or_default();
                    let children = dag.children(node).map(Input::Tree).collect();
                    runs.read(target, symbol, children, usize::MAX)?;
                }
            }
            next += 1;
        }
        Ok(runs.finish()?)
    }
}

impl Runs<'_> {
    fn number(&mut self, state: State, input: Input) -> State {
        *self.numbers.entry((state, input)).or_insert_with(|| {
            self.states.push((state, input));
            State::new(self.states.len() - 1)
        })
    }

    /// Adds the rules by which `target` reads a `symbol` over these `arguments`.
    fn read(
        &mut self,
        target: State,
        symbol: Symbol,
        arguments: Vec<Input>,
        place: usize,
    ) -> Result<(), ImageFailure> {
        let transducer = self.transducer;
        self.budget.spend(4 + arguments.len())?;
        for &number in transducer.rules_for(self.states[target].0, self.symbols[symbol]) {
            let rule = &transducer.rules()[number];
            let mut choices: Vec<Vec<Input>> = vec![Vec::new(); arguments.len()];
            for call in &rule.calls {
                let is_copy = !choices[call.argument].is_empty();
                choices[call.argument] = match arguments[call.argument] {
                    Input::Trees(state) if is_copy => self
                        .listing
                        .trees(state)?
                        .ok_or(ImageFailure::Copies { rule: number, argument: call.argument })?,
                    input => vec![input],
                };
            }
            let mut digits = vec![0; choices.len()];
            loop {
                let mut children = Vec::with_capacity(rule.calls.len());
                for call in &rule.calls {
                    let input = choices[call.argument][digits[call.argument]];
                    children.push(self.number(call.state, input));
                }
                self.rules.push((place, Symbol::new(number), target, self.children.len()));
                self.children.push(children);
                self.budget.spend(16 + 8 * rule.calls.len())?;
                let words = 8 * (self.rules.len() + self.states.len()) + self.children.total();
                self.budget.allow_words(Limit::Rules, words as u64, "the image")?;
                if next_tuple(&mut digits, |argument| choices[argument].len().max(1)).is_none() {
                    break;
                }
            }
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Automaton, Stop> {
        let mut builder = Builder::new(&self.transducer.rule_alphabet(), self.budget);
        for &(state, input) in &self.states {
            let is_whole = matches!(input, Input::Trees(own) if self.language.is_final(own));
            builder.state_with(is_whole && self.transducer.is_root(state));
        }
        self.rules.sort_by_key(|&(place, ..)| place);
        let mut rules = Vec::with_capacity(self.rules.len());
        for &(_, symbol, target, children) in &self.rules {
            rules.push((builder.side(symbol, &self.children[children]), target));
        }
        builder.distinct_rules(&rules)?;
        builder.finish().trimmed(self.budget)
    }
}

/// The trees of those states of a trimmed language that have been asked for.
struct Listing<'a> {
    language: &'a Automaton,
    dag: Dag,
    /// It is empty until the first question.
    lists: Vec<List>,
    budget: &'a Budget,
}

#[derive(Clone)]
enum List {
    Infinite,
    Unlisted,
    Listed(Vec<Node>),
}

impl Listing<'_> {
    /// The trees of a state, unless they are infinitely many.
    fn trees(&mut self, state: State) -> Result<Option<Vec<Input>>, Stop> {
        let language = self.language;
        if self.lists.is_empty() {
            self.lists = vec![List::Infinite; language.state_count()];
            for finite in language.acyclic_states(self.budget)? {
                self.lists[finite] = List::Unlisted;
            }
        }
        // A state comes up twice: before its children, and after them.
        let mut pending = vec![(state, false)];
        while let Some((next, is_ready)) = pending.pop() {
            if !matches!(self.lists[next], List::Unlisted) {
                continue;
            } else if is_ready {
                self.lists[next] = List::Listed(self.list(next)?);
                continue;
            }
            pending.push((next, true));
            for &side in language.sides_into(next) {
                pending.extend(language.children(side).iter().map(|&child| (child, false)));
            }
        }
        let List::Listed(trees) = &self.lists[state] else { return Ok(None) };
        Ok(Some(trees.iter().copied().map(Input::Tree).collect()))
    }

    /// Lists the trees of a state whose children are listed.
    fn list(&mut self, state: State) -> Result<Vec<Node>, Stop> {
        const WHAT: &str = "the list of the trees that are copied";
        let (mut trees, mut seen) = (Vec::new(), FxHashSet::default());
        for &side in self.language.sides_into(state) {
            let mut choices: Vec<&[Node]> = Vec::new();
            for &child in self.language.children(side) {
                if let List::Listed(trees) = &self.lists[child] {
                    choices.push(trees);
                }
            }
            let count = choices.iter().fold(16, |n: u64, own| n.saturating_mul(own.len() as u64));
            self.budget.allow_words(
                Limit::Rules,
                count.saturating_add(self.dag.words() as u64),
                WHAT,
            )?;
            let mut digits = vec![0; choices.len()];
            loop {
                self.budget.spend(8 + digits.len())?;
                let below: Vec<Node> =
                    choices.iter().zip(&digits).map(|(own, &at)| own[at]).collect();
                let tree = self.dag.add(Op::Symbol(self.language.symbol(side)), &below);
                if seen.insert(tree) {
                    trees.push(tree);
                }
                if next_tuple(&mut digits, |place| choices[place].len()).is_none() {
                    break;
                }
            }
        }
        Ok(trees)
    }
}
