//! Chooses the one length that a product leaves out of its states, to be treated as a number.
//!
//! Strings have several lengths: with their white space or collapsed, in words, or in the signs of
//! Base64. The sets that meet at one place nearly always ask for just one.

use super::formula::Question;
use crate::xml::datatypes::chars::{WhiteSpace, is_space};
use crate::xml::datatypes::xsd::{Probe, Unit};

// Where the reading stands among the words of a string. Collapsing drops white space at both ends,
// so a gap is passed on as a space only once a word follows it.
pub const BEFORE_WORDS: u32 = 0;
pub const IN_WORD: u32 = 1;
pub const IN_GAP: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Collapsed,
    Raw,
    Words,
    Sextets,
}

impl Measure {
    /// The length that a question asks about, and the bound that it compares it with.
    pub fn asked_by(question: Question) -> Option<(Measure, u64)> {
        let Question::Probe(white_space, &Probe::Count(unit, bound)) = question else {
            return None;
        };
        let measure = match unit {
            Unit::Chars if white_space == WhiteSpace::Collapse => Measure::Collapsed,
            Unit::Chars => Measure::Raw,
            Unit::Words => Measure::Words,
            Unit::Sextets => Measure::Sextets,
            Unit::Digits | Unit::FractionDigits => return None,
        };
        Some((measure, bound))
    }

    /// Chooses the length with the greatest bound, which would take the most states.
    pub fn choose(questions: &[Question]) -> Option<Measure> {
        let asked = questions.iter().filter_map(|&question| Measure::asked_by(question));
        asked.max_by_key(|&(measure, bound)| (bound, measure)).map(|(measure, _)| measure)
    }

    /// The bound of a question, if it asks about this length.
    pub fn bound(self, question: Question) -> Option<u64> {
        Measure::asked_by(question).filter(|&(measure, _)| measure == self).map(|(_, bound)| bound)
    }

    /// What `c` adds to the length, when it is read at `place`. It is at most 2.
    pub fn weight(self, place: u32, c: char) -> u8 {
        match self {
            Measure::Raw => 1,
            _ if is_space(c) => 0,
            Measure::Collapsed => 1 + u8::from(place == IN_GAP),
            Measure::Words => u8::from(place != IN_WORD),
            Measure::Sextets => u8::from(c != '='),
        }
    }
}
