//! `without-attribute`: each step that takes the attribute becomes an ε-rule.

use super::order::{self, Kind};
use crate::automaton::Draft;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::{Alphabet, Symbol};
use crate::unranked::labels::{Labels, Test};
use crate::unranked::language::Language;
use crate::xml::classes::{self as schema, Reading};

impl Language {
    /// Its documents with the attribute erased, and whether any had it.
    pub fn without_attribute(
        &self,
        name: &str,
        budget: &Budget,
    ) -> Result<(Language, bool), Refusal> {
        let test = schema::Test::parse(&format!("@{}", name.trim_start_matches('@')))?;
        if !matches!(&test, schema::Test::Attribute(atom, values) if atom.local.is_some() && values.is_any())
        {
            return Err(Refusal::Said(
                format!("`{name}` is not the name of one attribute"),
                "write `without-attribute(L, \"version\")`",
            ));
        }
        let labels = Labels::for_documents(
            Reading::Pattern,
            None,
            &[&self.labels],
            &[&Test::Document(test.clone())],
            budget,
        )?;
        let language = self.refined(labels, budget)?;
        let Some(classes) = &language.labels.documents else { return Ok((language, false)) };
        // The step may be taken only where the attribute would stand, so the order is kept around it.
        let erased = classes.matching(&test);
        let is_erased = |class: Symbol| erased.binary_search(&class).is_ok();
        let kind = |class: Symbol| match Kind::of(classes, class) {
            Kind::Attribute(rank, next) if is_erased(class) => {
                Some(Kind::Attribute(rank + 1, next + 1))
            }
            Kind::Attribute(..) if erased.first() > Some(&class) => Some(Kind::Attribute(0, 0)),
            Kind::Attribute(..) => Some(Kind::Attribute(u32::MAX, u32::MAX)),
            kind => Some(kind),
        };
        let ordered = language
            .automaton
            .intersect(&order::automaton(language.labels.alphabet(), kind, budget)?, budget)?;
        let ordered = ordered.trimmed(budget)?;
        let mut draft = Draft::default();
        draft.alphabet = Alphabet::clone(language.labels.alphabet());
        ordered.states().for_each(|_| _ = draft.fresh_state());
        ordered.finals().for_each(|state| draft.set_final(state));
        let mut is_erasable = vec![false; ordered.state_count()];
        for &side in erased.iter().flat_map(|&class| ordered.sides_of(class)) {
            ordered.targets(side).iter().for_each(|&state| is_erasable[state] = true);
        }
        for &(side, target) in ordered.rules() {
            match *ordered.children(side) {
                [father, child] if is_erasable[child] => draft.epsilon_rule(father, target),
                _ => draft.rule(ordered.symbol(side), ordered.children(side), target),
            }
        }
        Ok((language.map(|_| draft.finish_trimmed(budget))?, is_erasable.contains(&true)))
    }
}
