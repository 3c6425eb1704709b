//! The language of all trees, and that of the trees with a given subtree.
//!
//! Both have a state `any`, which every tree reaches. To find a subtree, a second state `found` is
//! reached by the given language, and is passed upwards through any one child:
//!
//! ```text
//! f(any, any) -> any     f(found, any) -> found     f(any, found) -> found
//! ```

use crate::automaton::{Automaton, Builder, Draft};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Alphabet;
use std::sync::Arc;

impl Automaton {
    pub fn universal(alphabet: &Arc<Alphabet>, budget: &Budget) -> Result<Automaton, Stop> {
        let mut builder = Builder::new(alphabet, budget);
        let all = builder.state_with(true);
        for symbol in alphabet.symbols() {
            let side = builder.fresh_side(symbol, &vec![all; alphabet.rank(symbol)]);
            builder.rule(side, all)?;
        }
        Ok(builder.finish())
    }

    /// The trees over `range` that have a subtree in the language.
    pub fn has_subtree(&self, range: &Alphabet, budget: &Budget) -> Result<Automaton, Stop> {
        let children = range.symbols().map(|symbol| (range.rank(symbol) as u64).pow(2)).sum();
        budget.allow_words(Limit::Rules, children, "the total rank of the rules")?;
        let mut draft = Draft::default();
        draft.alphabet = range.clone();
        let (found, any) = (draft.fresh_state(), draft.fresh_state());
        draft.set_final(found);
        for symbol in range.symbols() {
            let mut children = vec![any; range.rank(symbol)];
            draft.rule(symbol, &children, any);
            for place in 0..children.len() {
                children[place] = found;
                draft.rule(symbol, &children, found);
                children[place] = any;
            }
        }
        draft.embed(self, found, |_| None, budget)?;
        draft.finish_trimmed(budget)
    }
}
