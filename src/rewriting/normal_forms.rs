//! The instances of left sides, the terms that hold one, and the terms that hold none.
//!
//! All three start from an automaton with a state for each subterm of a left side. A variable
//! becomes the state `any`, which every term reaches. For the left side `f(g(x), y)`:
//!
//! ```text
//! g(any) -> q     f(q, any) -> redex
//! ```
//!
//! The reducible terms pass `redex` up to the root. For the normal forms, the automaton is made
//! deterministic, and every set of states with `redex` in it is dropped.

use super::failure::Failure;
use super::system::{Rule, Rules, System, require_constant};
use crate::automaton::{Automaton, Builder, Draft, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::Alphabet;

/// An automaton in the making, with a state for each subterm of a left side.
struct LeftSides {
    draft: Draft,
    /// Every term reaches it, so it stands for every variable. That is right for linear patterns
    /// only.
    any: State,
    /// The final state, which the instances reach.
    redex: State,
}

impl Rules {
    /// The ground instances of the left sides.
    pub fn instances(&self, budget: &Budget) -> Result<Automaton, Failure> {
        Ok(self.left_sides(budget)?.draft.finish_trimmed(budget)?)
    }

    fn left_sides(&self, budget: &Budget) -> Result<LeftSides, Failure> {
        self.refuse(Rule::not_left_linear)?;
        require_constant(self.alphabet())?;
        let (alphabet, mut draft) = (self.alphabet(), Draft::default());
        draft.alphabet = Alphabet::clone(alphabet);
        let (any, redex) = (draft.fresh_state(), draft.fresh_state());
        draft.set_final(redex);
        allow_ranks(alphabet, 1, budget)?;
        for symbol in alphabet.symbols() {
            draft.rule(symbol, &vec![any; alphabet.rank(symbol)], any);
        }
        for Rule { left, .. } in self.rules() {
            budget.spend(16 * left.size())?;
            budget.allow_words(
                Limit::Rules,
                16 * (draft.rule_count() + left.size()) as u64,
                "the automaton",
            )?;
            let top = left.fold(|_| any, |symbol, below| draft.nested(symbol, below));
            draft.epsilon_rule(top, redex);
        }
        Ok(LeftSides { draft, any, redex })
    }
}

impl System {
    /// The ground terms with a redex. The automaton guesses where it is.
    pub fn reducible(&self, budget: &Budget) -> Result<Automaton, Failure> {
        let LeftSides { mut draft, any, redex } = self.left_sides(budget)?;
        pass_upwards(&mut draft, redex, any, self.alphabet(), budget)?;
        Ok(draft.finish_trimmed(budget)?)
    }

    /// The ground normal forms, as a deterministic automaton. Complementing `reducible` would give
    /// the same language, but would first build many needless sets for the terms above a redex.
    pub fn irreducible(&self, budget: &Budget) -> Result<Automaton, Failure> {
        let LeftSides { draft, any, redex } = self.left_sides(budget)?;
        let all = draft.finish(budget)?;
        // The state of a whole left side only says which rule fits. Kept, it would give each rule a
        // set of its own, with a transition for every symbol.
        let matters = |state: State| state == any || state == redex || !all.uses(state).is_empty();
        let left_sides = all.restricted(matters, budget)?;
        let normal_forms =
            left_sides.determinize(budget).and_then(|all| avoiding_finals(all, budget));
        normal_forms.map_err(|stop| match stop {
            Stop::Exceeded { .. } => Failure::ManyNormalForms(stop),
            _ => Failure::Stop(stop),
        })
    }
}

/// Lets a term reach `marked` if one of its children does, and the others reach `plain`.
pub(super) fn pass_upwards(
    draft: &mut Draft,
    marked: State,
    plain: State,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Result<(), Stop> {
    allow_ranks(alphabet, 2, budget)?;
    for symbol in alphabet.symbols() {
        let mut children = vec![plain; alphabet.rank(symbol)];
        for place in 0..children.len() {
            budget.spend(children.len())?;
            children[place] = marked;
            draft.rule(symbol, &children, marked);
            children[place] = plain;
        }
    }
    Ok(())
}

/// Checks that there is room for the children of new rules, if a symbol needs its rank to this
/// power.
fn allow_ranks(alphabet: &Alphabet, power: u32, budget: &Budget) -> Result<(), Stop> {
    let children = alphabet.symbols().map(|symbol| (alphabet.rank(symbol) as u64).pow(power)).sum();
    budget.allow_words(Limit::Rules, children, "the total rank of the rules")
}

/// The trees whose run in a complete deterministic automaton meets no final state.
fn avoiding_finals(automaton: Automaton, budget: &Budget) -> Result<Automaton, Stop> {
    let mut builder = Builder::new(automaton.alphabet(), budget);
    let mut kept = vec![None; automaton.state_count()];
    for state in automaton.states().filter(|&state| !automaton.is_final(state)) {
        kept[state] = Some(builder.state_with(true));
    }
    let mut children = Vec::new();
    for &(side, target) in automaton.rules() {
        budget.spend(1)?;
        children.clear();
        children.extend(automaton.children(side).iter().map_while(|&child| kept[child]));
        if let Some(target) =
            kept[target].filter(|_| children.len() == automaton.children(side).len())
        {
            let side = builder.fresh_side(automaton.symbol(side), &children);
            builder.rule(side, target)?;
        }
    }
    drop(automaton);
    let avoiding = builder.finish();
    // All states are final, so all are useful if they are productive, which is far cheaper to see.
    if avoiding.productive(budget)?.contains(&false) {
        return Ok(avoiding.trim(budget)?.into_owned().without_names());
    }
    Ok(avoiding)
}
