//! The image of a language under a linear homomorphism, and its preimage under any.

use super::Homomorphism;
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Alphabet, Symbol};
use std::borrow::Cow;

impl Automaton {
    /// A symbol of some rule whose image has a variable twice, and that variable.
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
        let mut draft = Draft::default();
        draft.alphabet = homomorphism.image_alphabet(self.alphabet());
        let (sources, kept) = (
            self.alphabet().translate(&homomorphism.sources),
            self.alphabet().translate(&draft.alphabet),
        );
        self.states().for_each(|_| _ = draft.fresh_state());
        self.finals().for_each(|state| draft.set_final(state));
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

    /// The trees over `alphabet` whose image is accepted. A tree reaches the states that its image does.
    pub fn preimage_under(
        &self,
        homomorphism: &Homomorphism,
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Result<Automaton, Stop> {
        // Copies of a subtree must agree on one state, which only determinism guarantees.
        let automaton =
            match homomorphism.images.iter().any(|image| image.copied_variable().is_some()) {
                true => Cow::Owned(self.trimmed_deterministic(budget)?),
                false => self.trim(budget)?,
            };
        let mut draft = Draft::default();
        draft.alphabet = alphabet.clone();
        automaton.states().for_each(|_| _ = draft.fresh_state());
        automaton.finals().for_each(|state| draft.set_final(state));
        // For the arguments that a right side drops.
        let any = draft.fresh_state();
        for symbol in alphabet.symbols() {
            let (name, rank) = (alphabet.name(symbol), alphabet.rank(symbol));
            draft.rule(symbol, &vec![any; rank], any);
            let Some(image) = homomorphism.image_of(name, rank) else {
                for &side in automaton
                    .alphabet()
                    .find(name, rank)
                    .map_or(&[][..], |same| automaton.sides_of(same))
                {
                    automaton
                        .targets(side)
                        .iter()
                        .for_each(|&target| draft.rule(symbol, automaton.children(side), target));
                }
                continue;
            };
            let mut reached: Vec<_> = automaton.match_pattern(image, budget)?.into_iter().collect();
            reached.sort_unstable();
            for (target, assignment) in
                reached.iter().flat_map(|(target, all)| all.iter().map(move |one| (target, one)))
            {
                draft.rule(
                    symbol,
                    &assignment.iter().map(|state| state.unwrap_or(any)).collect::<Vec<State>>(),
                    *target,
                );
            }
            budget.allow(Limit::Rules, draft.rule_count() as u64, "the preimage")?;
        }
        draft.finish_trimmed(budget)
    }
}
