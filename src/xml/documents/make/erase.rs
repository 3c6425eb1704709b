//! `without-attribute`: the documents of a language, with one attribute erased.
//!
//! Each step of the automaton that reads the attribute becomes an ε-rule. Such a step may only be
//! taken where the attribute would stand, so the automaton is first kept to the order around it.

use crate::automaton::Draft;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::{Alphabet, Symbol};
use crate::unranked::{LabelClasses, Stepwise};
use crate::xml::classes::{Classes, Listing, Reading, Test};
use crate::xml::documents::language::{Documents, Made};
use crate::xml::documents::order::{self, Role};

impl Documents {
    /// Returns its documents with the attribute erased, and whether any had it. Under a DTD the
    /// name is taken as it is written, and otherwise as a pattern takes it.
    pub fn without_attribute(
        &self,
        name: &str,
        budget: &Budget,
    ) -> Result<(Documents, bool), Refusal> {
        let is_dtd = self.classes().reading.is_dtd();
        let label = format!("@{}", name.trim_start_matches('@'));
        let test = Test::of_label(&label, is_dtd.then_some(Listing::Dtd))?;
        let atom = match &test {
            Test::Attribute(atom, values) if atom.local.is_some() && values.is_any() => atom,
            _ => {
                return Err(Refusal::Said(
                    format!("`{name}` is not the name of one attribute"),
                    "write `without-attribute(L, \"version\")`",
                ));
            }
        };
        let namespaced =
            Some(atom.clone()).filter(|atom| atom.is_namespaced() && name.contains('{'));
        let reading = Reading { namespaced, ..self.classes().reading.clone() };
        let classes = Classes::new(reading, Vec::new(), &[self.classes()], &[&test], budget)?;
        let automaton = self.trees.over(&classes, budget)?;

        // Only three places matter for an attribute: before the erased ones, among them, and after.
        let erased = classes.matching(&test);
        let role = |class: Symbol| match Role::of(&classes, class) {
            Role::Attribute(..) if erased.first() > Some(&class) => Some(Role::Attribute(0, 0)),
            Role::Attribute(rank, next) if erased.last() >= Some(&class) => {
                Some(Role::Attribute(rank + 1, next + 1))
            }
            Role::Attribute(..) => Some(Role::Attribute(u32::MAX, u32::MAX)),
            role => Some(role),
        };
        let order = order::automaton(classes.alphabet(), &role, budget)?;
        let ordered = automaton.intersect(&order, budget)?.trimmed(budget)?;

        let mut is_erased = vec![false; ordered.state_count()];
        for &side in erased.iter().flat_map(|&class| ordered.sides_of(class)) {
            for &state in ordered.targets(side) {
                is_erased[state] = true;
            }
        }
        let mut draft = Draft::default();
        draft.alphabet = Alphabet::clone(classes.alphabet());
        for state in ordered.states() {
            draft.fresh_state();
            if ordered.is_final(state) && !is_erased[state] {
                draft.set_final(state);
            }
        }
        for &(side, target) in ordered.rules() {
            match *ordered.children(side) {
                [parent, child] if is_erased[child] => draft.epsilon_rule(parent, target),
                _ => draft.rule(ordered.symbol(side), ordered.children(side), target),
            }
        }
        let trees = Stepwise::new(draft.finish_trimmed(budget)?, classes);
        let made = self.made.max(Made::ByIntersection);
        Ok((Documents { trees, checked: self.checked.clone(), made }, is_erased.contains(&true)))
    }
}
