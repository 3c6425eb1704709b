//! The sets of characters that a pattern can name, such as `\d`, `\p{Lu}` and `\p{IsGreek}`.

use crate::xml::datatypes::chars::{NAME_REST, NAME_START, Ranges};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

pub type CharSet = ClassUnicode;

pub fn of_ranges(ranges: &Ranges) -> CharSet {
    CharSet::new(ranges.iter().map(|&(first, last)| ClassUnicodeRange::new(first, last)))
}

pub fn negated_if(negated: bool, mut set: CharSet) -> CharSet {
    if negated {
        set.negate();
    }
    set
}

pub fn has(set: &CharSet, c: char) -> bool {
    let ranges = set.ranges();
    ranges
        .get(ranges.partition_point(|range| range.end() < c))
        .is_some_and(|range| range.start() <= c)
}

/// The set of `\s`, `\i`, `\c`, `\d` or `\w`. A capital means the complement.
pub fn of_escape(letter: char) -> Option<CharSet> {
    let set = match letter.to_ascii_lowercase() {
        's' => of_ranges(&[('\t', '\n'), ('\r', '\r'), (' ', ' ')]),
        'i' => of_ranges(NAME_START),
        'c' => of_ranges(&[NAME_START, NAME_REST].concat()),
        'd' => of_property("Nd")?,
        'w' => look_up(r"[^\p{P}\p{Z}\p{C}]")?,
        _ => return None,
    };
    Some(negated_if(letter.is_ascii_uppercase(), set))
}

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po \
                          Z Zs Zl Zp S Sm Sc Sk So C Cc Cf Co Cn";

/// The set of `\p{name}`: a general category, or `Is` and a block.
pub fn of_property(name: &str) -> Option<CharSet> {
    match name.strip_prefix("Is") {
        Some(block) => of_block(block),
        None if CATEGORIES.split(' ').any(|known| known == name) => {
            look_up(&format!(r"\p{{gc={name}}}"))
        }
        None => None,
    }
}

/// Gets a set from the Unicode tables of `regex_syntax`. The tables are private, so the only way in
/// is to have that crate parse a pattern.
fn look_up(class: &str) -> Option<CharSet> {
    match regex_syntax::parse(class).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(set)) => Some(set),
        HirKind::Literal(only) => {
            str::from_utf8(&only.0).ok()?.parse().ok().map(|c| of_ranges(&[(c, c)]))
        }
        _ => None,
    }
}

fn of_block(name: &str) -> Option<CharSet> {
    // XML Schema keeps the names of Unicode 3.1.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => return look_up(r"\p{Co}"),
        "HighSurrogates" | "HighPrivateUseSurrogates" | "LowSurrogates" => {
            return Some(CharSet::empty());
        }
        name => name,
    };
    // Every block starts at a multiple of 16.
    let starts = (0..=char::MAX.into()).step_by(16).filter_map(char::from_u32);
    let block = starts
        .filter_map(unicode_blocks::find_unicode_block)
        .find(|block| block.name().chars().filter(|&c| c != ' ').eq(name.chars()))?;
    Some(of_ranges(&[(char::from_u32(block.start())?, char::from_u32(block.end())?)]))
}
