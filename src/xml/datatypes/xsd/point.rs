//! Floats, dates and durations: the ordered values that the machines cannot compare exactly.
//!
//! A single string is simply read and compared. For all strings at once, a machine rules out what
//! it can, and [`Point::implies`] rules out combinations of outcomes that contradict each other.

use super::float::{self, Precision};
use super::lexical;
use super::outcomes::Outcomes;
use super::time::{self, Calendar, Duration, Moment};
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Machine, Pattern};
use std::sync::LazyLock;

/// A partially ordered value space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Scale {
    Float(Precision),
    Calendar(Calendar),
    Duration,
}

impl Scale {
    pub fn lexical(self) -> &'static Pattern {
        match self {
            Scale::Float(_) => &lexical::FLOAT,
            Scale::Calendar(calendar) => calendar.layout().0,
            Scale::Duration => &lexical::DURATION,
        }
    }

    /// The value of a string in the lexical space.
    pub fn read(self, text: &str) -> Point {
        match self {
            Scale::Float(precision) => Point::Float(precision, precision.read(text).to_bits()),
            Scale::Calendar(calendar) => Point::Moment(calendar, Moment::read(calendar, text)),
            Scale::Duration => Point::Duration(Duration::read(text)),
        }
    }
}

/// A value on a scale. A float is kept as its bits, so that points can be hashed. The derived order
/// only serves for sorting, and `compare` gives the order of the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Point {
    Float(Precision, u64),
    Moment(Calendar, Moment),
    Duration(Duration),
}

static ZONED: lexical::Lexical = LazyLock::new(|| Pattern::fixed(r".*(Z|[+\-]..:..)"));

impl Point {
    pub fn scale(self) -> Scale {
        match self {
            Point::Float(precision, _) => Scale::Float(precision),
            Point::Moment(calendar, _) => Scale::Calendar(calendar),
            Point::Duration(_) => Scale::Duration,
        }
    }

    /// Compares two points, or returns `None` if they are on different scales.
    pub fn compare(self, other: Point) -> Option<Outcomes> {
        match (self, other) {
            _ if self.scale() != other.scale() => None,
            (Point::Float(_, a), Point::Float(_, b)) => {
                Some(float::compare(f64::from_bits(a), f64::from_bits(b)))
            }
            (Point::Moment(_, a), Point::Moment(_, b)) => Some(a.compare(b)),
            (Point::Duration(a), Point::Duration(b)) => Some(a.compare(b)),
            _ => None,
        }
    }

    /// How a value may compare with `other`, given how it compares with this point.
    pub fn implies(self, outcome: Outcomes, other: Point) -> Outcomes {
        match (self, other, self.compare(other)) {
            (_, _, None) => Outcomes::ANY,
            (Point::Moment(_, a), Point::Moment(_, b), Some(order))
                if outcome == Outcomes::UNORDERED && a.is_far_from(b) =>
            {
                order
            }
            (_, _, Some(order)) => outcome.then(order),
        }
    }

    /// Builds the machine that tells how a string may compare with this point.
    pub fn machine(self, budget: &Budget) -> Result<Machine<Outcomes>, Stop> {
        let machine = match (self, ZONED.machine()) {
            (Point::Float(precision, bits), _) => {
                return precision.machine(f64::from_bits(bits), budget);
            }
            // Two moments can be equal only if both have a zone or neither has, and can be
            // unordered only otherwise.
            (Point::Moment(_, moment), Some(zones)) => zones.map(|&zoned| {
                let strict = Outcomes::LESS.or(Outcomes::GREATER);
                strict.or(if zoned == moment.zoned { Outcomes::EQUAL } else { Outcomes::UNORDERED })
            }),
            _ => Machine::constant(Outcomes::ANY),
        };
        lexical::confine(&machine, self.scale().lexical(), budget)
    }

    /// Returns strings with values near this point. `literal` is how the point was written.
    pub fn candidates(self, literal: &str) -> Vec<String> {
        match self {
            Point::Float(precision, bits) => precision.candidates(f64::from_bits(bits)),
            _ => time::candidates(literal),
        }
    }
}
