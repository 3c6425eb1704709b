//! Knows the strings on which jing or xmllint departs from the standard.
//!
//! A witness is meant to be confirmed with one of those tools. So a cell takes such a string as its
//! example only if it finds no other. A mistake here can make an example less plain, but never
//! wrong.

use super::count::Unit;
use super::lexical::{self, Lexical};
use super::outcomes::Outcomes;
use super::point::Point;
use super::probe::Probe;
use super::time::{Calendar, split_zone};
use crate::xml::datatypes::regular::Pattern;
use std::sync::LazyLock;

/// jing refuses the end of a day and the zones west of -13:00, and accepts second 60 and a point
/// without digits. The tools also differ on the leap years before year 1.
static ODD_MOMENT: Lexical = LazyLock::new(|| {
    Pattern::fixed(r"(.*T)?(24:00:00.*|..:..:60.*|..:..:..\.([^0-9].*)?)|.*-1[34]:..|-.*-02-29.*")
});
/// Both tools accept a point that lacks digits on one side.
static ODD_DURATION: Lexical = LazyLock::new(|| Pattern::fixed(r".*([^0-9]\..*|\.S)"));

impl Probe {
    /// Whether a tool may answer this question wrongly for `text`, which has no outer white space.
    pub fn is_disputed(&self, text: &str) -> bool {
        match self {
            // jing counts trailing zeros, and does not count the zeros in `0.001`.
            Probe::Count(unit @ (Unit::Digits | Unit::FractionDigits), _) => {
                let hides_zeros = text.trim_start_matches(['+', '-', '0']).starts_with(".0");
                (text.contains('.') && text.ends_with('0'))
                    || (*unit == Unit::Digits && hides_zeros)
            }
            // xmllint allows no sign in the unsigned types.
            Probe::Decimal(_) => text.starts_with('+') || text == "-0",
            Probe::Point(bound, literal) => is_disputed_beside(text, *bound, literal),
            Probe::Match(pattern) if *pattern == *lexical::DURATION => ODD_DURATION.matches(text),
            Probe::Match(pattern) if *pattern == *lexical::ANY_URI => text.ends_with(':'),
            Probe::Match(pattern) => {
                Calendar::ALL.iter().any(|calendar| calendar.layout().0 == pattern)
                    && ODD_MOMENT.matches(text)
            }
            Probe::Count(..) | Probe::Declared | Probe::Name { .. } => false,
        }
    }
}

/// Whether a tool may compare `text` wrongly with `bound`, which is written as `literal`.
fn is_disputed_beside(text: &str, bound: Point, literal: &str) -> bool {
    if !bound.scale().lexical().matches(text) {
        return false;
    }
    let (zone, own_zone) = (split_zone(text).1, split_zone(literal).1);
    match bound {
        // xmllint takes `NaN` for the greatest number.
        Point::Float(..) => text == "NaN",
        // xmllint moves a time between zones in its own way, and orders some that are unordered.
        Point::Moment(Calendar::Time, _) => zone != own_zone,
        Point::Moment(..) => zone.is_empty() != own_zone.is_empty(),
        // To jing, `PT24H` is not `P1D`.
        Point::Duration(_) => {
            text != literal && bound.scale().read(text).compare(bound) == Some(Outcomes::EQUAL)
        }
    }
}
