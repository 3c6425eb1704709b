//! The preimage of a language: the trees that have some output in it.
//!
//! The automaton of the language is run on the right sides. Take the rule `g(r(x)) -> q(f(x, a))`.
//! Whenever `f(x, a)` reaches `p` with `s` for `x`, the result gets the rule `g((r, s)) -> (q, p)`.
//! So a tree reaches `(q, p)` if `q` has an output for it that reaches `p`.
//!
//! That gives each child one state, so it will not do if a rule calls an argument twice. Such a
//! transducer is followed in all its states at once, as `behaviour` explains.

use super::behaviour::{Behaviours, Keep};
use super::rules::{Direction, Transducer};
use crate::automaton::{Automaton, Builder, Draft, PatternMatcher, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::Alphabet;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

impl Transducer {
    /// The result is over `alphabet`, which must have all the input symbols. Its other symbols can
    /// stand only in a subtree that a top-down rule deletes.
    pub fn preimage(
        &self,
        language: &Automaton,
        alphabet: &Arc<Alphabet>,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let automaton = match (self.copying(), self.direction) {
            (None, _) => language.trim(budget)?,
            // Copies of one output must agree on its state, which only determinism guarantees.
            (Some(_), Direction::BottomUp) => Cow::Owned(language.trimmed_deterministic(budget)?),
            (Some(_), Direction::TopDown) => {
                return self.preimage_by_behaviours(&*language.trim(budget)?, alphabet, budget);
            }
        };
        self.preimage_by_pairs(&automaton, alphabet, budget)
    }

    fn preimage_by_pairs(
        &self,
        automaton: &Automaton,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let mut pairs = Pairs::default();
        pairs.draft.alphabet = alphabet.clone();
        for &root in &self.roots {
            for state in automaton.states().filter(|&own| root.0 == 0 || automaton.is_final(own)) {
                let pair = pairs.state(root, Some(state));
                if automaton.is_final(state) {
                    pairs.draft.set_final(pair);
                }
            }
        }
        // Every tree reaches this state, so it stands for the arguments that are not called.
        let any = pairs.draft.fresh_state();
        if self.direction == Direction::TopDown {
            for symbol in alphabet.symbols() {
                pairs.draft.rule(symbol, &vec![any; alphabet.rank(symbol)], any);
            }
        }

        let mut matcher = PatternMatcher::new(automaton, &self.outputs, budget)?;
        let (symbols, mut total_rank) = (self.inputs.translate(alphabet), 0);
        for rule in self.rules() {
            let Some(symbol) = symbols[rule.symbol] else { continue };
            let mut children = vec![any; alphabet.rank(symbol)];
            for call in &rule.calls {
                children[call.argument] = pairs.state(call.state, None);
            }
            let target = pairs.state(rule.state, None);
            pairs.draft.rule(symbol, &children, target);

            let matches = matcher.matches(&rule.right)?;
            for (reached, values) in matches.iter() {
                budget.spend(4 * children.len())?;
                for (&call, &value) in matches.variables.iter().zip(values) {
                    let call = rule.calls[call];
                    children[call.argument] = pairs.state(call.state, Some(value));
                }
                let target = pairs.state(rule.state, Some(reached));
                pairs.draft.rule(symbol, &children, target);
                total_rank += children.len() as u64;
                budget.allow_words(Limit::Rules, total_rank, "the total rank of the rules")?;
            }
            budget.allow(Limit::Rules, pairs.draft.rule_count() as u64, "the preimage")?;
        }
        pairs.draft.finish_trimmed(budget)
    }

    /// The deterministic automaton whose states are behaviours.
    fn preimage_by_behaviours(
        &self,
        language: &Automaton,
        alphabet: &Arc<Alphabet>,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let all = Automaton::universal(alphabet, budget)?;
        let mut behaviours = Behaviours::new(self, [&all, language], Keep::Union, budget)?;
        let (mut builder, mut state_count) = (Builder::new(alphabet, budget), 0);
        behaviours.explore(&mut |behaviours, side, children, item| {
            if item.index() == state_count {
                builder.state_with(behaviours.root_output(item, true).is_some());
                state_count += 1;
            }
            let side = builder.fresh_side(all.symbol(side), children);
            builder.rule(side, item).map(|()| true)
        })?;
        builder.finish().trimmed(budget)
    }
}

/// The preimage in the making.
#[derive(Default)]
struct Pairs {
    draft: Draft,
    numbers: FxHashMap<(State, Option<State>), State>,
}

impl Pairs {
    /// The state of the trees for which `state` has an output that reaches `reached`. Without that,
    /// any output will do, as for an answer that a bottom-up rule drops.
    fn state(&mut self, state: State, reached: Option<State>) -> State {
        *self.numbers.entry((state, reached)).or_insert_with(|| self.draft.fresh_state())
    }
}
