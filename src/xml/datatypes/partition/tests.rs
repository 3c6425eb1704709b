//! Bounds as numbers, and the choice of examples.

use super::classes::classes;
use super::formula::Survey;
use super::product::Product;
use super::{Cell, partition};
use crate::base::limits::{Budget, Limits};
use crate::xml::datatypes::Values;
use crate::xml::datatypes::regular::Pattern;
use std::collections::BTreeMap;

fn sets(notations: &[&str]) -> Vec<Values> {
    notations.iter().map(|notation| Values::parse(notation).unwrap()).collect()
}

/// The limit leaves no room for a state for each number.
fn cells(notations: &[&str]) -> Vec<Cell> {
    let budget = Budget::new(&Limits { max_subsets: 10_000, ..Limits::default() });
    partition(&sets(notations), &budget).unwrap_or_else(|stop| panic!("{notations:?}: {stop}"))
}

#[test]
fn a_narrowed_bound_is_proved_narrower_with_examples() {
    for (smaller, larger) in [
        ("string{minLength='1' maxLength='2047'}", "string{minLength='1' maxLength='2048'}"),
        ("anyURI{maxLength='2047'}", "anyURI{maxLength='2048'}"),
        ("string{maxLength='2048'}", "token{maxLength='2048'}"),
        ("token{maxLength='255'} & string{maxLength='2048'}", "string{maxLength='2048'}"),
        ("string{pattern='.{0,254}'}", "string{pattern='.{0,255}'}"),
        ("string{pattern='.{0,255}'}", "string{maxLength='255'}"),
        ("token{pattern='[a-z](-[0-9]){1,4000}'}", "NCName{maxLength='8001'}"),
        ("hexBinary{maxLength='999'}", "hexBinary{maxLength='1000'}"),
        ("base64Binary{maxLength='999'}", "base64Binary{maxLength='1000'}"),
        ("NMTOKENS{maxLength='999'}", "NMTOKENS{maxLength='1000'}"),
        ("decimal{totalDigits='17'}", "decimal{totalDigits='18' fractionDigits='17'}"),
        (
            "decimal{totalDigits='17' fractionDigits='5' minInclusive='0'}",
            "decimal{totalDigits='18' fractionDigits='5' minInclusive='0'}",
        ),
    ] {
        let cells = cells(&[smaller, larger]);
        let found =
            Vec::from_iter(cells.iter().map(|own| (&own.inside[..], own.example.is_some())));
        assert_eq!(found, [(&[][..], true), (&[0, 1], true), (&[1], true)], "{smaller}");
    }
}

#[test]
fn a_length_that_no_string_has_makes_no_cell() {
    let cells = cells(&["string{pattern='(aa)*'}", "string{length='1000000001'}"]);
    assert!(cells.iter().all(|cell| cell.inside != [0, 1]));
}

#[test]
fn measuring_and_counting_find_the_same_classes() {
    let bounded = [
        "string{minLength='2' maxLength='13'}",
        "token{length='9'}",
        "NMTOKENS{maxLength='3'}",
        "base64Binary{length='4'}",
    ];
    let others = [
        "text",
        "string{pattern='a(bcd)*|(e )*'}",
        "token{pattern='(ab|c d)+'}",
        "string 'a b ' | 'abcdefghi'",
        "list{integer, boolean*}",
        "normalizedString{maxLength='2'}",
    ];
    let budget = Budget::new(&Limits::default());
    for pair in bounded.iter().flat_map(|&one| others.map(|other| [one, other])) {
        let sets = sets(&pair);
        let [measured, counted] = [true, false].map(|may_measure| {
            let product = Product::new(Survey::default(), &sets, 40, may_measure, &budget).unwrap();
            let mut sizes = BTreeMap::new();
            for class in classes(&product, &budget).unwrap() {
                let (answers, example) = (class.answers, class.example.unwrap());
                let inside =
                    Vec::from_iter(sets.iter().map(|set| set.contains(&example, &|_| None)));
                sizes.insert(
                    (answers.outcomes, answers.exactly, answers.token),
                    (class.size, inside),
                );
            }
            sizes
        });
        assert_eq!(measured, counted, "{pair:?}");
    }
}

#[test]
fn a_count_as_a_length_matches_as_it_does_written_out() {
    for source in ["a{41,43}", "b(a[ab]){0,41}", "(a{42})b?", "a{45,}b", "(a|bb){41}", "a*a{41}b"] {
        let (set, written_out) = (format!("string{{pattern='{source}'}}"), Pattern::fixed(source));
        let set = Values::parse(&set).unwrap();
        for count in 0..90 {
            for (before, after) in [("", ""), ("b", ""), ("", "b"), ("bb", "")] {
                let text = [before, &"a".repeat(count), after].concat();
                assert_eq!(set.contains(&text, &|_| None), written_out.matches(&text), "{source}");
            }
        }
    }
}

#[test]
fn an_example_avoids_what_validators_dispute() {
    for (larger, smaller, disputed) in [
        ("float", "float{minInclusive='-1000'}", "NaN"),
        ("duration{minInclusive='P0Y0M1D'}", "duration{minExclusive='P0Y0M1D'}", "PT24H|P1D"),
        ("time{maxInclusive='12:00:00Z'}", "time{maxExclusive='12:00:00Z'}", ".*[^Z]"),
        ("date", "date{minInclusive='2000-01-01Z'}", ".{10}"),
        ("decimal{totalDigits='3'}", "decimal{totalDigits='2'}", r".*\.(0.*|.*0)"),
    ] {
        let cells = cells(&[larger, smaller]);
        let between = cells.iter().find(|cell| cell.inside == [0]).unwrap();
        let example = between.example.as_ref().unwrap();
        assert!(!Pattern::fixed(disputed).matches(example), "{example} in {larger}");
    }
}
