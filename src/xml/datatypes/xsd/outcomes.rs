//! The outcomes of comparing a string with a bound, or of asking whether it matches.
//!
//! There are four: less, equal, greater and unordered. A set of them serves two purposes. It says
//! which outcomes pass a test, as `AT_LEAST` does for `minInclusive`. And it says which are still
//! possible when a machine cannot tell.

use std::cmp::Ordering;

/// A set of outcomes, with a bit for each.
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

    // Yes and no need no bits of their own: they are "equal" and "unordered" in an order where no
    // two different things compare.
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

    /// Applies transitivity in a partial order. If `self` is how `x` compares with `y`, and `next`
    /// is how `y` compares with `z`, it returns how `x` may compare with `z`. Both must be single
    /// outcomes.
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

impl From<Outcomes> for u32 {
    fn from(outcomes: Outcomes) -> u32 {
        outcomes.0.into()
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
