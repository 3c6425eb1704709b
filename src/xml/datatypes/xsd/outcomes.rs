//! What may come of comparing a string with a bound, or of asking whether it matches.

use std::cmp::Ordering;

/// A set of outcomes. One with several members says that the outcome is not known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outcomes(u8);

impl Outcomes {
    pub const LESS: Outcomes = Outcomes(1);
    pub const EQUAL: Outcomes = Outcomes(2);
    pub const GREATER: Outcomes = Outcomes(4);
    pub const UNORDERED: Outcomes = Outcomes(8);
    pub const AT_MOST: Outcomes = Outcomes::LESS.or(Outcomes::EQUAL);
    pub const AT_LEAST: Outcomes = Outcomes::GREATER.or(Outcomes::EQUAL);
    pub const ORDERED: Outcomes = Outcomes::AT_MOST.or(Outcomes::GREATER);
    pub const ANY: Outcomes = Outcomes::ORDERED.or(Outcomes::UNORDERED);

    // A question of yes or no is a comparison in the discrete order.
    pub const YES: Outcomes = Outcomes::EQUAL;
    pub const NO: Outcomes = Outcomes::UNORDERED;
    pub const MAYBE: Outcomes = Outcomes::YES.or(Outcomes::NO);

    pub const fn or(self, other: Outcomes) -> Outcomes {
        Outcomes(self.0 | other.0)
    }

    pub fn meets(self, other: Outcomes) -> bool {
        self.0 & other.0 != 0
    }

    pub fn is_within(self, other: Outcomes) -> bool {
        self.or(other) == other
    }

    pub fn is_known(self) -> bool {
        self.0.is_power_of_two()
    }

    pub fn members(self) -> impl Iterator<Item = Outcomes> {
        (0..4).map(|bit| Outcomes(1 << bit)).filter(move |member| member.meets(self))
    }

    /// How `x` may compare with `z` in a partial order, if `self` is how it compares with `y`,
    /// and `next` how `y` compares with `z`.
    pub fn then(self, next: Outcomes) -> Outcomes {
        match (self, next) {
            (Outcomes::EQUAL, other) | (other, Outcomes::EQUAL) => other,
            (Outcomes::UNORDERED, Outcomes::UNORDERED) => Outcomes::ANY,
            (Outcomes::UNORDERED, other) | (other, Outcomes::UNORDERED) => {
                other.or(Outcomes::UNORDERED)
            }
            _ if self == next => self,
            _ => Outcomes::ANY,
        }
    }
}

impl From<Ordering> for Outcomes {
    fn from(ordering: Ordering) -> Outcomes {
        match ordering {
            Ordering::Less => Outcomes::LESS,
            Ordering::Equal => Outcomes::EQUAL,
            Ordering::Greater => Outcomes::GREATER,
        }
    }
}

impl From<Option<Ordering>> for Outcomes {
    fn from(ordering: Option<Ordering>) -> Outcomes {
        ordering.map_or(Outcomes::UNORDERED, Outcomes::from)
    }
}

impl From<bool> for Outcomes {
    fn from(yes: bool) -> Outcomes {
        if yes { Outcomes::YES } else { Outcomes::NO }
    }
}
