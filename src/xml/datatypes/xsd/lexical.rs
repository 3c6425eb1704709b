//! The lexical spaces of the built-in types: which strings spell a value at all.
//!
//! Each is a pattern on strings whose white space is collapsed. Even the dates are regular, since
//! the last four digits of a year tell whether it has a 29 February.

use super::outcomes::Outcomes;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::{Machine, Pattern};
use std::sync::LazyLock;

pub type Lexical = LazyLock<Pattern>;

macro_rules! lexical {
    ($($name:ident = $source:literal $(, $argument:expr)*;)*) => {
        $(pub static $name: Lexical = LazyLock::new(|| Pattern::fixed(&format!($source $(, $argument)*)));)*
    };
}

lexical! {
    NAME = r"\i\c*";
    NCNAME = "{PART}";
    NCNAMES = "{PART}( {PART})*";
    QNAME = "({PART}:)?{PART}";
    NMTOKEN = r"\c+";
    NMTOKENS = r"\c+( \c+)*";
    LANGUAGE = "[a-zA-Z]{{1,8}}(-[a-zA-Z0-9]{{1,8}})*";
    BOOLEAN = "true|false|1|0";
    INTEGER = r"[+\-]?[0-9]+";
    DECIMAL = r"[+\-]?{UNSIGNED}";
    FLOAT = r"[+\-]?{UNSIGNED}([eE][+\-]?[0-9]+)?|-?INF|NaN";
    HEX_BINARY = "({HEX}{HEX})*";
    BASE64_BINARY = "({SEXTET}{{4}})*({SEXTET}{{2}}[AEIMQUYcgkosw048] ?=|{SEXTET}[AQgw] ?= ?=)?";
    ANY_URI = "{}", uri_reference();
    DURATION = "{}", duration();
    DATE_TIME = "{}T{CLOCK}{ZONE}", date();
    DATE = "{}{ZONE}", date();
    TIME = "{CLOCK}{ZONE}";
    YEAR_MONTH = "{YYYY}-{MM}{ZONE}";
    YEAR = "{YYYY}{ZONE}";
    MONTH_DAY = "--({MM_DD}|02-29){ZONE}";
    MONTH = "--{MM}{ZONE}";
    DAY = "---(0[1-9]|[12][0-9]|3[01]){ZONE}";
}

/// A name without a colon.
const PART: &str = r"[\i-[:]][\c-[:]]*";
const UNSIGNED: &str = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)";
const HEX: &str = "[0-9a-fA-F]";
const SEXTET: &str = "([A-Za-z0-9+/] ?)";

const YYYY: &str = "-?([1-9][0-9]{3,}|0[1-9][0-9]{2}|00[1-9][0-9]|000[1-9])";
const MM: &str = "(0[1-9]|1[0-2])";
/// The days of a common year.
const MM_DD: &str =
    "((0[1-9]|1[0-2])-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)";
/// A minute has no second 60, and a day may end at `24:00:00`.
const CLOCK: &str = r"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)";
const ZONE: &str = r"(Z|[+\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?";

fn date() -> String {
    let (high, fourth) = ("([1-9][0-9]*)?", "(0[48]|[2468][048]|[13579][26])");
    let leap = format!("{high}([0-9][0-9]{fourth}|{fourth}00)|[1-9][0-9]*0000");
    // There is no year 0, so the leap years before it are -1, -5 and so on.
    let early_leap = format!("-{high}([0-9][0-9](0[59]|[2468][159]|[13579][37])|({fourth}|00)01)");
    format!("({YYYY}-{MM_DD}|({leap}|{early_leap})-02-29)")
}

fn duration() -> String {
    let some_of = |a: &str, b: &str, c: &str| format!("({a}({b})?({c})?|{b}({c})?|{c})");
    let days = some_of("[0-9]+Y", "[0-9]+M", "[0-9]+D");
    let time = some_of("[0-9]+H", "[0-9]+M", r"[0-9]+(\.[0-9]+)?S");
    format!("-?P({days}(T{time})?|T{time})")
}

/// Returns the pattern of a URI reference by RFC 2396, with the IPv6 addresses of RFC 2732. A
/// character that XLink would escape, such as a space, is accepted as it is.
fn uri_reference() -> String {
    let but = |signs: &str| format!("([^%#{signs}]|%{HEX}{HEX})");
    let (any, in_segment, in_user) = (but(""), but(r"/?\[\]"), but(r"/?\[\]@"));
    let (query, fragment) = (format!(r"(\?{any}*)"), format!("(#{any}*)"));
    let segments = format!("(/{in_segment}*)");
    let authority = format!(r"({in_segment}+|({in_user}*@)?\[{}\](:[0-9]*)?)", ipv6_address());
    let rooted = format!(
        "(//{authority}{segments}*|//{segments}+|/({in_segment}+{segments}*)?){query}?|//{query}"
    );
    let relative = format!("({}+{segments}*)?{query}?", but(r"/?\[\]:"));
    let (scheme, opaque) = (r"([a-zA-Z][a-zA-Z0-9+.\-]*:)", format!("{}{any}*", but("/")));
    format!("({scheme}?({rooted})|{scheme}{opaque}|{relative}){fragment}?|{scheme}?//{fragment}")
}

fn ipv6_address() -> String {
    let (group, octet) = (format!("{HEX}{{1,4}}"), "([01]?[0-9]?[0-9]|2[0-4][0-9]|25[0-5])");
    let ipv4 = format!(r"{octet}(\.{octet}){{3}}");
    // `::` stands for at least one of the eight groups, and an IPv4 address for the last two.
    let (mut hex_only, mut before_ipv4) =
        (format!("({group}:){{7}}{group}"), format!("({group}:){{6}}"));
    for before in 0..=7 {
        let head = if before == 0 { "::".to_owned() } else { format!("({group}:){{{before}}}:") };
        hex_only += &format!("|{head}");
        if before <= 6 {
            hex_only += &format!("|{head}({group}:){{0,{}}}{group}", 6 - before);
        }
        if before <= 5 {
            before_ipv4 += &format!("|{head}({group}:){{0,{}}}", 5 - before);
        }
    }
    format!("({hex_only}|({before_ipv4}){ipv4})")
}

/// Restricts `machine` to the strings of `lexical`. Every other string comes out as unordered.
pub fn confine(
    machine: &Machine<Outcomes>,
    lexical: &Pattern,
    budget: &Budget,
) -> Result<Machine<Outcomes>, Stop> {
    match lexical.machine() {
        Some(valid) => {
            machine.zip(valid, |outcome, valid| if valid { outcome } else { Outcomes::NO }, budget)
        }
        None => Ok(Machine::constant(Outcomes::ANY)),
    }
}
