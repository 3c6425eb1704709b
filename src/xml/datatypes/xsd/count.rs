//! The facets that count something: `length` and its bounds, `totalDigits` and `fractionDigits`.
//!
//! A finite automaton can count up to a bound, but needs a state for each number. So a machine
//! stops counting at a horizon, and leaves the outcome open for longer strings.
//!
//! The digits are those of the value, so `007.2500` has three, of which two are in its fraction. A
//! zero after the point therefore counts only once another digit follows it.

use super::outcomes::Outcomes;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Alphabet, Machine};

/// The longest example that is made up to pass a length.
pub const MAX_EXAMPLE: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Unit {
    Chars,
    Words,
    /// The characters of Base64 that carry bits.
    Sextets,
    /// The digits of the whole part and of the fraction together, so `0.001` has three.
    Digits,
    FractionDigits,
}

/// What is known after a prefix of a string.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Reading {
    /// The count so far, with the zeros that may yet turn out to be trailing.
    seen: u64,
    /// Whether a word is open, or for digits whether the point has been read.
    flag: bool,
}

impl Unit {
    /// Reads `c`, and says whether all that has been seen now counts.
    #[inline]
    fn read(self, reading: &mut Reading, c: char) -> bool {
        let is_seen = match self {
            Unit::Chars => true,
            Unit::Words => !std::mem::replace(&mut reading.flag, c != ' ') && c != ' ',
            Unit::Sextets => c != ' ' && c != '=',
            Unit::Digits | Unit::FractionDigits if reading.flag => {
                reading.seen += 1;
                return c != '0';
            }
            Unit::Digits | Unit::FractionDigits => {
                reading.flag = c == '.';
                self == Unit::Digits && (matches!(c, '1'..='9') || (c == '0' && reading.seen > 0))
            }
        };
        reading.seen += u64::from(is_seen);
        is_seen
    }

    pub fn count(self, text: &str) -> u64 {
        if self == Unit::Chars {
            return text.chars().count() as u64;
        }
        let (mut reading, mut count) = (Reading::default(), 0);
        for c in text.chars() {
            if self.read(&mut reading, c) {
                count = reading.seen;
            }
        }
        count
    }

    /// Builds the machine that compares a string's count with `bound`. For digits, its output
    /// means nothing unless the string is a numeral.
    pub fn machine(
        self,
        bound: u64,
        horizon: u64,
        budget: &Budget,
    ) -> Result<Machine<Outcomes>, Stop> {
        let is_numeric = matches!(self, Unit::Digits | Unit::FractionDigits);
        let alphabet = match self {
            Unit::Chars => Alphabet::of([]),
            Unit::Words | Unit::Sextets => Alphabet::of([' ', '=']),
            Unit::Digits | Unit::FractionDigits => Alphabet::of_numerals(&[]),
        };
        // The count sticks at `last`, which stands for all counts from there up.
        let last = bound.min(horizon) + 1;
        let outcome = |count: u64| match count.cmp(&bound) {
            order if count < last || order.is_gt() => order.into(),
            order if order.is_eq() => Outcomes::AT_LEAST,
            _ => Outcomes::ORDERED,
        };
        // `None` is the state after which nothing changes the outcome.
        let step = |state: Option<(Reading, Outcomes)>, c: char| {
            let (mut reading, before) = state?;
            let is_start = reading == Reading::default();
            let fits = c.is_ascii_digit()
                || (c == '.' && !reading.flag)
                || (matches!(c, '+' | '-') && is_start);
            let counts = self.read(&mut reading, c);
            reading.seen = reading.seen.min(last);
            if (is_numeric && !fits) || (counts && reading.seen == last) {
                return None;
            }
            Some((reading, if counts { outcome(reading.seen) } else { before }))
        };
        let output = |state: Option<(_, Outcomes)>| state.map_or(outcome(last), |(_, own)| own);
        Machine::of_fold(alphabet, Some((Reading::default(), outcome(0))), step, output, budget)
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
