//! A language of documents as a ranked automaton that a script can hold, and back.

use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::Alphabet;
use crate::unranked::{LabelClasses, Stepwise, relabel};
use crate::xml::classes::Classes;
use crate::xml::documents::language::{Documents, Made};
use std::sync::Arc;

const MADE: [(&str, Made); 2] =
    [("made by-intersection", Made::ByIntersection), ("made by-negation", Made::ByNegation)];

impl Documents {
    /// Its stepwise automaton, over an alphabet that also says what the classes are.
    pub fn to_stepwise(&self) -> Automaton {
        let mut alphabet = Alphabet::clone(self.classes().alphabet());
        for line in self.classes().declarations(self.checked.as_ref()) {
            alphabet.add(&line, 1);
        }
        for (line, made) in MADE {
            if made == self.made {
                alphabet.add(line, 1);
            }
        }
        self.trees.automaton.over(&Arc::new(alphabet))
    }

    /// Takes back what [`Documents::to_stepwise`] gave. The result is `None` for any other
    /// automaton.
    pub fn from_stepwise(saved: &Automaton, budget: &Budget) -> Result<Option<Documents>, Refusal> {
        let alphabet = saved.alphabet();
        let Some(restored) = Classes::restore(alphabet, budget)? else { return Ok(None) };
        let source = |class| restored.constants.get(&class).copied();
        let automaton = relabel(saved, restored.classes.alphabet(), &source, budget)?;
        let made = MADE.iter().find(|(line, _)| alphabet.find(line, 1).is_some());
        Ok(Some(Documents {
            trees: Stepwise::new(automaton, restored.classes),
            checked: restored.checked,
            made: made.map_or(Made::Directly, |&(_, made)| made),
        }))
    }
}
