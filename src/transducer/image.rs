//! The image of a language: all outputs of all its trees.
//!
//! An output is what a run spells when each rule is replaced by its right side. So the image keeps
//! the states of the automaton of the runs, and changes its rules. If the rule `r` has the right
//! side `f(□, a)`, then `r(p) -> q` becomes `f(p, a) -> q`, with a new state for the inner `a`.

use super::finite;
use super::rules::Transducer;
use super::runs::ImageFailure;
use crate::automaton::Automaton;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;

impl Transducer {
    /// If the trees of `language` need a rule that copies, there must be finitely many of them.
    pub fn image(&self, language: &Automaton, budget: &Budget) -> Result<Automaton, ImageFailure> {
        let runs = self.runs_on(&*language.trim(budget)?, budget)?;
        let Some(failure) = self.copied_output(&runs) else {
            return Ok(self.spelled_by(&runs, budget)?);
        };
        let order = runs.bottom_up_order(budget)?.ok_or(failure)?;
        Ok(finite::image(self, &runs, &order, budget)?)
    }

    /// Finds a rule of the runs that uses an answer twice.
    fn copied_output(&self, runs: &Automaton) -> Option<ImageFailure> {
        let mut used = runs.alphabet().symbols().filter(|&own| !runs.sides_of(own).is_empty());
        used.find_map(|symbol| {
            let rule = &self.rules()[symbol.index()];
            let call = rule.uses().into_iter().position(|uses| uses > 1)?;
            Some(ImageFailure::Copies { rule: symbol.index(), argument: rule.calls[call].argument })
        })
    }

    /// The runs must be trimmed, since an answer that is dropped must still exist.
    fn spelled_by(&self, runs: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
        let mut draft = runs.draft_of_states(&self.outputs);
        for &(side, target) in runs.rules() {
            let (right, children) =
                (&self.rules()[runs.symbol(side).index()].right, runs.children(side));
            budget.spend(16 * right.size())?;
            let words = 16 * (draft.rule_count() + right.size()) as u64;
            budget.allow_words(Limit::Rules, words, "the image")?;
            let top =
                right.fold(|call| children[call], |symbol, below| draft.nested(symbol, below));
            draft.epsilon_rule(top, target);
        }
        draft.finish_trimmed(budget)
    }
}
