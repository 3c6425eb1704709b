//! The rules on which facets may stand together (XML Schema part 2, section 4.3).
//!
//! The parameters of one `data` are one step of restriction, so their order does not matter.
//!
//! ```text
//! length='3' maxLength='5'             one of them is enough
//! minInclusive='5' maxExclusive='5'    no value is left
//! ```

use super::outcomes::Outcomes;

/// The facets that exclude each other.
const RIVALS: [(&str, &str); 4] = [
    ("length", "minLength"),
    ("length", "maxLength"),
    ("minInclusive", "minExclusive"),
    ("maxInclusive", "maxExclusive"),
];

/// Two facets, and how the first may not compare with the second.
const ORDERS: [(&str, &str, Outcomes); 6] = [
    ("minLength", "maxLength", Outcomes::GREATER),
    ("fractionDigits", "totalDigits", Outcomes::GREATER),
    ("minInclusive", "maxInclusive", Outcomes::GREATER),
    ("minExclusive", "maxExclusive", Outcomes::GREATER),
    ("minInclusive", "maxExclusive", Outcomes::AT_LEAST),
    ("minExclusive", "maxInclusive", Outcomes::AT_LEAST),
];

/// Says why two facets may not stand together, if they may not. `order` is how the value of the
/// first compares with that of the second.
pub fn clash(first: &str, second: &str, order: Outcomes) -> Option<String> {
    if first == second {
        return Some(format!("`{first}` is given twice"));
    }
    if RIVALS.contains(&(first, second)) {
        return Some(format!("`{first}` and `{second}` may not both be given"));
    }
    let (.., forbidden) = ORDERS.iter().find(|rule| (rule.0, rule.1) == (first, second))?;
    let needed = if *forbidden == Outcomes::GREATER { "at most" } else { "less than" };
    order.meets(*forbidden).then(|| format!("`{first}` must be {needed} `{second}`"))
}
