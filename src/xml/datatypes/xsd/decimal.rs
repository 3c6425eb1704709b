//! Compares decimal numerals with a fixed number, from left to right and in finite memory.
//!
//! Leading zeros aside, the longer whole part is the greater. If the lengths are equal, the first
//! digit that differs decides. So it is enough to remember that first difference, and to count
//! digits up to the length of the fixed number. Such a reading is a finite automaton, and is exact
//! for numerals of any length.

use super::outcomes::Outcomes;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Alphabet, Machine};
use std::cmp::Ordering;

/// A number, as its ASCII digits without leading or trailing zeros.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal {
    negative: bool,
    whole: Box<[u8]>,
    fraction: Box<[u8]>,
}

/// What is known of a numeral after a prefix of it has been read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reading {
    negative: bool,
    nonzero: bool,
    in_fraction: bool,
    /// How many digits of the current part have been compared. It is capped, to keep the states
    /// finitely many.
    digits: u32,
    /// How the numeral compares at the first difference so far.
    order: Ordering,
}

const START: Reading = Reading {
    negative: false,
    nonzero: false,
    in_fraction: false,
    digits: 0,
    order: Ordering::Equal,
};

impl Decimal {
    pub fn new(numeral: &str) -> Decimal {
        let unsigned = numeral.trim_start_matches(['+', '-', '0']);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let fraction = fraction.trim_end_matches('0');
        Decimal {
            negative: numeral.starts_with('-'),
            whole: whole.as_bytes().into(),
            fraction: fraction.as_bytes().into(),
        }
    }

    /// How `numeral` compares with this number.
    pub fn place(&self, numeral: &str) -> Outcomes {
        self.finish(numeral.chars().fold(START, |reading, c| self.read(reading, c)))
    }

    /// Builds the machine that computes `place`. Its output means nothing for a string that is no
    /// numeral.
    pub fn machine(&self, budget: &Budget) -> Result<Machine<Outcomes>, Stop> {
        const SIGNS: &str = "+-.0123456789";
        let step = |reading: Option<Reading>, c| {
            Some(self.read(reading?, c)).filter(|_| SIGNS.contains(c))
        };
        let output = |reading: Option<Reading>| {
            reading.map_or(Outcomes::UNORDERED, |reading| self.finish(reading))
        };
        let alphabet = Alphabet::of_numerals(&[&*self.whole, &*self.fraction].concat());
        Machine::of_fold(alphabet, Some(START), step, output, budget)
    }

    /// Returns a pattern for the numerals of this number. Unlike `machine`, a pattern sends all
    /// other numerals to one dead state, which keeps the product of a long enumeration small.
    pub fn pattern(&self) -> String {
        let [whole, fraction] =
            [&self.whole, &self.fraction].map(|digits| String::from_utf8_lossy(digits));
        let sign = match self.negative {
            _ if whole.is_empty() && fraction.is_empty() => r"[+\-]?",
            true => "-",
            false => r"\+?",
        };
        format!(r"{sign}0*{whole}(\.{fraction}0*){}", if fraction.is_empty() { "?" } else { "" })
    }

    #[inline]
    fn read(&self, mut reading: Reading, c: char) -> Reading {
        reading.nonzero |= matches!(c, '1'..='9');
        let against =
            |digits: &[u8]| (c as u8).cmp(digits.get(reading.digits as usize).unwrap_or(&b'0'));
        match c {
            '-' if reading == START => Reading { negative: true, ..reading },
            '.' => self.end_whole(reading),
            '0'..='9' if reading.in_fraction => {
                let order = reading.order.then_with(|| against(&self.fraction));
                let digits = if order.is_eq() {
                    (reading.digits + 1).min(self.fraction.len() as u32)
                } else {
                    0
                };
                Reading { order, digits, ..reading }
            }
            '0'..='9' if reading.nonzero => {
                let order = reading.order.then_with(|| against(&self.whole));
                Reading {
                    order,
                    digits: (reading.digits + 1).min(self.whole.len() as u32 + 1),
                    ..reading
                }
            }
            _ => reading,
        }
    }

    fn end_whole(&self, reading: Reading) -> Reading {
        if reading.in_fraction {
            return reading;
        }
        let order = (reading.digits as usize).cmp(&self.whole.len()).then(reading.order);
        Reading { in_fraction: true, digits: 0, order, ..reading }
    }

    fn finish(&self, reading: Reading) -> Outcomes {
        let reading = self.end_whole(reading);
        let magnitude = reading.order.then((reading.digits as usize).cmp(&self.fraction.len()));
        let sign = |nonzero: bool, negative: bool| {
            if negative { -i8::from(nonzero) } else { i8::from(nonzero) }
        };
        let own = sign(self.whole.len() + self.fraction.len() > 0, self.negative);
        let signed = if reading.negative { magnitude.reverse() } else { magnitude };
        sign(reading.nonzero, reading.negative).cmp(&own).then(signed).into()
    }
}
