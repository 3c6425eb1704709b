//! The image of a language under a linear homomorphism, and its preimage under any.
//!
//! Both keep the states of the automaton, and change its rules. Take `g(x) -> f(x, a)`.
//!
//! For the image, a rule `g(p) -> q` becomes `f(p, a) -> q`, with a new state for the inner `a`.
//!
//! For the preimage, the automaton is run on the right side. Whenever `f(x, a)` reaches `q` with
//! `p` for `x`, the result gets the rule `g(p) -> q`. So a tree reaches the states that its image
//! does.

use super::{Homomorphism, finite};
use crate::automaton::{Automaton, Draft, PatternMatcher};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Alphabet, Symbol};
use std::borrow::Cow;

/// Why a language has no image.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImageFailure {
    Stopped(Stop),
    /// The language is infinite and the rule for `symbol` copies `variable`, so the image need not
    /// be regular.
    Copies {
        symbol: String,
        variable: String,
    },
}

impl From<Stop> for ImageFailure {
    fn from(stop: Stop) -> ImageFailure {
        ImageFailure::Stopped(stop)
    }
}

impl Homomorphism {
    /// The images of all trees of `automaton`, over [`Homomorphism::image_alphabet`]. If those
    /// trees need a rule that copies a variable, there must be finitely many of them.
    pub fn image_of_language(
        &self,
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<Automaton, ImageFailure> {
        let language = automaton.trim(budget)?;
        let Some((symbol, variable)) = language.copying_symbol(self) else {
            return Ok(language.image_under(self, budget)?);
        };
        match language.bottom_up_order(budget)? {
            Some(order) => Ok(finite::image(self, &language, &order, budget)?),
            None => Err(ImageFailure::Copies {
                symbol: language.alphabet().name(symbol).to_owned(),
                variable: variable.to_owned(),
            }),
        }
    }
}

impl Automaton {
    /// A draft over `alphabet` with the same states and final states, and no rules yet.
    pub(super) fn draft_of_states(&self, alphabet: Alphabet) -> Draft {
        let mut draft = Draft::default();
        draft.alphabet = alphabet;
        for _ in self.states() {
            draft.fresh_state();
        }
        for state in self.finals() {
            draft.set_final(state);
        }
        draft
    }

    /// Finds a symbol in use whose right side has a variable twice, and returns it with that
    /// variable.
    pub fn copying_symbol<'h>(&self, homomorphism: &'h Homomorphism) -> Option<(Symbol, &'h str)> {
        let mut used =
            self.alphabet().symbols().filter(|&symbol| !self.sides_of(symbol).is_empty());
        used.find_map(|symbol| {
            Some((
                symbol,
                homomorphism
                    .image_of(self.alphabet().name(symbol), self.alphabet().rank(symbol))?
                    .copied_variable()?,
            ))
        })
    }

    /// Each rule becomes its symbol's right side, over the rule's children. The automaton must be
    /// trimmed, since a child may be dropped, and have no [`Automaton::copying_symbol`].
    pub fn image_under(
        &self,
        homomorphism: &Homomorphism,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        let mut draft = self.draft_of_states(homomorphism.image_alphabet(self.alphabet()));
        let (sources, kept) = (
            self.alphabet().translate(&homomorphism.sources),
            self.alphabet().translate(&draft.alphabet),
        );
        for &(side, target) in self.rules() {
            let (symbol, children) = (self.symbol(side), self.children(side));
            let Some(image) = sources[symbol].map(|source| &homomorphism.images[source]) else {
                draft.rule(kept[symbol].unwrap_or_default(), children, target);
                continue;
            };
            budget.spend(16 * image.size())?;
            budget.allow_words(
                Limit::Rules,
                16 * (draft.rule_count() + image.size()) as u64,
                "the image",
            )?;
            let top = image
                .fold(|variable| children[variable], |symbol, below| draft.nested(symbol, below));
            draft.epsilon_rule(top, target);
        }
        draft.finish_trimmed(budget)
    }

    /// Builds the language of the trees over `alphabet` whose image is accepted.
    pub fn preimage_under(
        &self,
        homomorphism: &Homomorphism,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        // Copies of a subtree must agree on one state, which only determinism guarantees.
        let copies = homomorphism.images.iter().any(|image| image.copied_variable().is_some());
        let automaton = if copies {
            Cow::Owned(self.trimmed_deterministic(budget)?)
        } else {
            self.trim(budget)?
        };
        let mut draft = automaton.draft_of_states(alphabet.clone());
        let mut matcher = PatternMatcher::new(&automaton, &homomorphism.targets, budget)?;
        // Every tree reaches this state, so it stands for the arguments that a right side drops.
        let any = draft.fresh_state();
        let mut total_rank = 0;
        for symbol in alphabet.symbols() {
            let (name, rank) = (alphabet.name(symbol), alphabet.rank(symbol));
            let mut children = vec![any; rank];
            draft.rule(symbol, &children, any);
            if let Some(image) = homomorphism.image_of(name, rank) {
                let matches = matcher.matches(image)?;
                for (target, values) in matches.iter() {
                    budget.spend(rank)?;
                    for (&variable, &state) in matches.variables.iter().zip(values) {
                        children[variable] = state;
                    }
                    draft.rule(symbol, &children, target);
                    total_rank += rank as u64;
                    budget.allow_words(Limit::Rules, total_rank, "the total rank of the rules")?;
                }
            } else if let Some(same) = automaton.alphabet().find(name, rank) {
                for &side in automaton.sides_of(same) {
                    for &target in automaton.targets(side) {
                        draft.rule(symbol, automaton.children(side), target);
                    }
                }
            }
            budget.allow(Limit::Rules, draft.rule_count() as u64, "the preimage")?;
        }
        draft.finish_trimmed(budget)
    }
}
