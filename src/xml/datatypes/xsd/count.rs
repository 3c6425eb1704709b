//! The facets that count something: `length` and its bounds, `totalDigits` and `fractionDigits`.
//!
//! A finite automaton can count up to a bound, but needs a state for each number. So a machine
//! stops counting at a horizon, and leaves the outcome open for longer strings.

use super::outcomes::Outcomes;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Alphabet, Machine};

/// The longest example that is made up to pass a length.
const MAX_EXAMPLE: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Chars,
    Words,
    /// The characters of Base64 that carry bits.
    Sextets,
    /// The digits from the first that is not zero. As in jing, trailing zeros count.
    Digits,
    FractionDigits,
}

impl Unit {
    /// Adds `c` to the count. The flag remembers, depending on the unit, whether a word is open,
    /// whether a nonzero digit has been seen, or whether the point has.
    #[inline]
    fn read(self, (count, flag): (u64, bool), c: char) -> (u64, bool) {
        let (counts, flag) = match self {
            Unit::Chars => (true, false),
            Unit::Words => (c != ' ' && !flag, c != ' '),
            Unit::Sextets => (c != ' ' && c != '=', false),
            Unit::Digits if matches!(c, '1'..='9') => (true, true),
            Unit::Digits => (flag && c == '0', flag),
            Unit::FractionDigits => (flag, flag || c == '.'),
        };
        (count + u64::from(counts), flag)
    }

    pub fn count(self, text: &str) -> u64 {
        text.chars().fold((0, false), |state, c| self.read(state, c)).0
    }

    /// Builds the machine that compares a string's count with `bound`.
    pub fn machine(
        self,
        bound: u64,
        horizon: u64,
        budget: &Budget,
    ) -> Result<Machine<Outcomes>, Stop> {
        let signs = match self {
            Unit::Chars => "",
            Unit::Words | Unit::Sextets => " =",
            Unit::Digits | Unit::FractionDigits => ".0123456789",
        };
        // The count sticks at `last`, which stands for all counts from there up.
        let last = bound.min(horizon) + 1;
        let step = |state, c| self.read(state, c).min((last, false));
        let output = |(count, _): (u64, bool)| match count.cmp(&bound) {
            order if count < last || order.is_gt() => order.into(),
            order if order.is_eq() => Outcomes::AT_LEAST,
            _ => Outcomes::ORDERED,
        };
        Machine::of_fold(Alphabet::of(signs.chars()), (0, false), step, output, budget)
    }

    /// Lengthens `text` to counts around `bound`, by repeating its middle or by adding spaces.
    pub fn candidates(self, bound: u64, text: &str) -> Vec<String> {
        let (head, tail) = text.split_at(text.floor_char_boundary(text.len() / 2));
        let pump: String = tail.chars().take(if self == Unit::Words { 2 } else { 1 }).collect();
        let counts =
            [bound.saturating_sub(1), bound, bound.saturating_add(1), bound.saturating_add(4)];
        let missing = counts.into_iter().filter_map(|count| count.checked_sub(self.count(text)));
        let longer =
            |more| [[head, &pump.repeat(more), tail].concat(), text.to_owned() + &" ".repeat(more)];
        missing.filter(|&more| more <= MAX_EXAMPLE).flat_map(|more| longer(more as usize)).collect()
    }
}
