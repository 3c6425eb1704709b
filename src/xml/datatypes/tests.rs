//! Expected values are those of XML Schema part 2.

use super::chars::is_nmtoken;
use super::*;
use crate::base::limits::{Budget, Limits, Stop};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

fn set(notation: &str) -> Values {
    Values::parse(notation).unwrap_or_else(|error| panic!("{notation}: {error}"))
}

fn namespaces(prefix: &str) -> Option<&'static str> {
    matches!(prefix, "a" | "b").then_some("urn:a")
}

fn cells(sets: &[&str]) -> Result<Vec<Cell>, Stop> {
    partition(
        &Vec::from_iter(sets.iter().map(|notation| set(notation))),
        &Budget::new(&Limits::default()),
    )
}

/// A set, strings in it, and strings outside it.
#[rustfmt::skip]
const MEMBERS: &[(&str, &[&str], &[&str])] = &[
    ("blank", &["", " \t\r\n"], &["a", "\u{A0}"]),
    ("'a b' | 'c'", &[" a \n b", "c "], &["ab", ""]),
    ("string 'a b'", &["a b"], &["a  b", " a b"]),
    ("normalizedString 'a b.'", &["a\tb."], &["a  b.", "a bc"]),
    ("NMTOKEN - 'a'", &["1", " a:é "], &["a", " a", "", "a b"]),
    ("ID", &["_a-1"], &["1", "a:b"]),
    ("tokenized{list{Name+}}", &[" a:  b "], &["a\tb", "", "a 1"]),
    ("NMTOKENS{length='2'}", &["a  b"], &["a", "a b c"]),
    ("language", &["en-US"], &["1", "abcdefghi"]),
    ("anyURI", &["", "a b", "%41", "http://[::1]:80/?[#x"], &["%4g", "a#b#c", ":", "a:", "//", "//[x]"]),
    ("boolean '1'", &["true", "1"], &["0", "True"]),
    ("byte", &["-128", "+0127"], &["128", "1.0", ""]),
    ("nonNegativeInteger", &["-0", "99999999999999999999999"], &["-1"]),
    ("decimal{minExclusive='-1.5' maxInclusive='0.25'}", &["-1.49", ".250", "0."], &["-1.50", "0.2501", "."]),
    ("decimal '-0.50'", &["-.5", "-00.500"], &["0.5", "-0.05"]),
    ("integer '0'", &["-0", "+00"], &["", "0.0", "10"]),
    ("decimal{totalDigits='2' fractionDigits='1'}", &["001.5", "10", "1.500", "10.0"], &["100", "0.15", "10.5"]),
    ("decimal{totalDigits='3'}", &["7.2500", "-0.001", "+000.0000"], &["0.0001", "1000", "1.001"]),
    ("float{minInclusive='0' maxExclusive='1'}", &["-0", "-1e-50", "5E-1"], &["NaN", "0.999999999", "1e0"]),
    ("double", &["-INF", "NaN", "1.e1"], &["+INF", "inf", "1e"]),
    ("double 'NaN' | float{minExclusive='3e38'}", &["NaN", "INF", "1e99"], &["0", "-INF"]),
    ("hexBinary '0a' | hexBinary{length='2'}", &["0A", "abcd"], &["0b", "abc"]),
    ("base64Binary{length='1'} | base64Binary 'QU JD'", &["Q Q = =", "QUJD"], &["QR==", "QUI="]),
    ("date", &["2000-02-29", "-0001-02-29", "2001-12-31+14:00"], &["1900-02-29", "0000-01-01", "2001-04-31"]),
    ("date{minInclusive='2000-01-01'}", &["2000-01-01", "2000-01-02Z"], &["2000-01-01Z", "-2001-01-01"]),
    ("date{maxExclusive='2000-01-03Z'}", &["2000-01-02", "2000-01-03+00:01"], &["2000-01-03"]),
    ("dateTime '2000-03-01T00:30:00Z'", &["2000-02-29T23:30:00.0-01:00"], &["2000-03-01T00:30:00"]),
    ("time | gMonthDay | gDay | gMonth", &["24:00:00.0", "--02-29", "---31-14:00", "--12"], &["23:59:60", "24:00:01", "01:00:00.", "--12-14:01", "--02-30"]),
    ("time '00:00:00' | dateTime '2000-01-01T00:00:00'", &["24:00:00", "1999-12-31T24:00:00"], &["2000-01-01T24:00:00"]),
    ("duration{minInclusive='P1M'}", &["P1M", "P32D", "P1YT0.5S"], &["P31D", "-P1Y", "P", "P1YT", "P1YT.5S"]),
    ("duration 'P1D' | duration{minInclusive='P1Y'}", &["PT24H", "PT86400.0S", "P12M"], &["PT25H", "P366D"]),
    ("QName{length='1'}", &["a:long"], &["1"]),
    ("QName", &["x", "a:x", "xml:x"], &["c:x", "a:"]),
    ("QName '{urn:a}x'", &["a:x", " b:x"], &["x", "a:y"]),
    (r"string{pattern='[\i-[a-c]]\d{1,2}' pattern='.1.*'}", &["d1", "é1٣"], &["a1", "d2", "d111", " d1"]),
    (r"token{pattern='^\p{Lu} \P{IsGreek}[+-]$'}", &[" ^Ä  a-$"], &["^a a-$", "^A α-$"]),
    ("string{minLength='2' maxLength='45'}", &["é "], &["é"]),
    ("list{'a'?, (integer, float{maxInclusive='1'})*}", &["", "a", "a 2 1e0\n3 0"], &["a a", "1", "1 2"]),
];

#[test]
fn sets_hold_what_the_standards_say() {
    for &(notation, inside, outside) in MEMBERS {
        let set = set(notation);
        for text in inside.iter().chain(outside) {
            assert_eq!(
                set.contains(text, &namespaces),
                inside.contains(text),
                "{text:?} in {notation}"
            );
        }
    }
}

#[test]
fn the_name_predicates_agree_with_the_datatypes() {
    let (name, ncname, nmtoken) = (set("Name"), set("NCName"), set("NMTOKEN"));
    for c in ('!'..='\u{FFFD}').chain(['\u{EFFFF}', '\u{F0000}']) {
        for text in [c.to_string(), format!("a{c}")] {
            let expected = [&name, &ncname, &nmtoken].map(|set| set.contains(&text, &namespaces));
            assert_eq!([is_name(&text), is_ncname(&text), is_nmtoken(&text)], expected, "{text:?}");
        }
    }
}

#[test]
fn an_incorrect_datatype_names_its_parameter() {
    let fault =
        |library, name, params: &[_]| Datatype::new(library, name, params).unwrap_err().param;
    assert_eq!(fault("", "integer", &[]), None);
    assert_eq!(fault("urn:other", "string", &[]), None);
    assert_eq!(fault(XSD, "anySimpleType", &[]), None);
    assert_eq!(fault("", "token", &[("length", "1")]), Some(0));
    for param in [
        ("length", "1"),
        ("maxInclusive", "300"),
        ("maxInclusive", "2"),
        ("totalDigits", "0"),
        ("enumeration", "4"),
    ] {
        assert_eq!(fault(XSD, "byte", &[("minInclusive", "3"), param]), Some(1), "{param:?}");
    }
    for pattern in [
        "a{",
        "a{2,1}",
        "a**",
        "[]",
        "[b-a]",
        "[a-c-e]",
        r"\$",
        r"\p{Letter}",
        "(",
        ")",
        "(a{1,999}){999}",
    ] {
        assert_eq!(fault(XSD, "string", &[("pattern", pattern)]), Some(0), "{pattern}");
    }
    assert_eq!(Datatype::new(XSD, "IDREFS", &[]).unwrap().identity(), Some(Identity::References));
}

#[test]
fn facets_combine_as_the_standard_says_in_either_order() {
    for (name, one, other, is_correct) in [
        ("string", ("length", "2"), ("maxLength", "3"), false),
        ("string", ("minLength", "10"), ("maxLength", "9"), false),
        ("string", ("maxLength", "3"), ("maxLength", "3"), false),
        ("string", ("pattern", "a*"), ("pattern", ".."), true),
        ("decimal", ("fractionDigits", "3"), ("totalDigits", "2"), false),
        ("decimal", ("fractionDigits", "2"), ("totalDigits", "2"), true),
        ("int", ("fractionDigits", "1"), ("totalDigits", "2"), false),
        ("int", ("minInclusive", "1"), ("minExclusive", "2"), false),
        ("int", ("minInclusive", "1"), ("maxExclusive", "1"), false),
        ("int", ("minExclusive", "1"), ("maxExclusive", "1"), true),
        ("int", ("totalDigits", "2"), ("maxExclusive", "100"), true),
        ("int", ("pattern", "..."), ("minInclusive", "1"), true),
        ("duration", ("minInclusive", "P1M"), ("maxInclusive", "P30D"), true),
        ("date", ("minInclusive", "2001-01-01"), ("maxInclusive", "2000-01-01"), false),
    ] {
        for params in [[one, other], [other, one]] {
            assert_eq!(Datatype::new(XSD, name, &params).is_ok(), is_correct, "{params:?}");
        }
    }
}

/// Each cell as its sets and its example.
#[track_caller]
fn assert_cells(sets: &[&str], expected: &[(&[u32], Option<&str>)]) {
    let cells = cells(sets).unwrap();
    assert_eq!(
        Vec::from_iter(cells.iter().map(|cell| (&cell.inside[..], cell.example.as_deref()))),
        expected
    );
}

#[test]
fn cells_have_plain_examples() {
    assert_cells(&[], &[(&[], Some("a"))]);
    assert_cells(&["NMTOKEN", "ID"], &[(&[], Some("/")), (&[0], Some("1")), (&[0, 1], Some("a"))]);
    assert_cells(
        &["'a'", "string 'a'"],
        &[(&[], Some("b")), (&[0], Some(" a")), (&[0, 1], Some("a"))],
    );
    assert_cells(&["blank"], &[(&[], Some("a")), (&[0], Some(""))]);
    assert_cells(&["QName '{urn:a}x'"], &[(&[], Some("a")), (&[0], None)]);
}

#[test]
fn proper_inclusions_are_proved() {
    for (smaller, larger) in [
        ("positiveInteger", "decimal{minExclusive='0.5'}"),
        ("unsignedByte", "float{minInclusive='0' maxInclusive='255'}"),
        ("double{minExclusive='1'}", "double{minInclusive='1'}"),
        ("date{minInclusive='2000-01-01'}", "date{minExclusive='1999-06-30'}"),
        ("gYear", "gYear{minInclusive='2000'} | gYear{maxInclusive='2010'} | 'a'"),
        ("'2000-02-29'", "date{maxInclusive='2001-01-01'}"),
        ("duration{minInclusive='P1Y'}", "duration{minExclusive='P364D'}"),
        ("anyURI{maxLength='255'}", "anyURI{maxLength='2048'}"),
        ("string{pattern='.{0,300}'}", "string{maxLength='300'}"),
        ("IDREFS", "list{NMTOKEN+}"),
        ("NCName", "QName"),
    ] {
        let cells = cells(&[smaller, larger]).unwrap();
        let found =
            Vec::from_iter(cells.iter().map(|cell| (&cell.inside[..], cell.example.is_some())));
        assert_eq!(
            found,
            [(&[][..], true), (&[0, 1], true), (&[1], true)],
            "{smaller} in {larger}"
        );
    }
}

#[test]
fn cells_know_their_sizes() {
    let cells = cells(&["string 'a'", "string{pattern='[a-c]'}", "'d'"]).unwrap();
    let sizes = Vec::from_iter(cells.iter().map(|cell| cell.size));
    assert_eq!(sizes, [Size::Infinite, Size::One, Size::Many, Size::Infinite]);
}

#[test]
fn a_pattern_that_is_too_large_to_determinize_still_matches() {
    let notation = "string{pattern='[ab]*a[ab]{30}'}";
    assert!(set(notation).contains(&"ba".repeat(20)[..32], &namespaces));
    assert!(!set(notation).contains(&"ab".repeat(20), &namespaces));
    assert_eq!(cells(&[notation, notation]).unwrap().len(), 2);
}

#[test]
fn large_inputs_are_refused() {
    let sets = Vec::from_iter(('a'..='z').map(|c| set(&format!("string{{pattern='.*{c}.*'}}"))));
    let budget = Budget::new(&Limits { max_subsets: 10_000, ..Limits::default() });
    assert!(matches!(partition(&sets, &budget), Err(Stop::Exceeded { .. })));
    for opening in ["(", "list{"] {
        assert!(Values::parse(&opening.repeat(100_000)).unwrap_err().contains("deep"));
    }
    for opening in ["(", "[a-"] {
        let error =
            Datatype::new(XSD, "string", &[("pattern", &opening.repeat(100_000))]).unwrap_err();
        assert!(error.message.contains("deep"));
    }
    let doubled = |set: Values| Values::except(Values::tokenized(set.clone()), set).shallow();
    assert!((0..30).try_fold(Values::blank(), |set, _| doubled(set)).is_err());
}

#[test]
fn the_notation_is_kept() {
    for notation in [
        "text",
        "notAllowed",
        r"integer{minInclusive='0' pattern='\d+'}",
        "'note' | 'tip' | (NMTOKEN - 'a')",
        "list{('a' | 'b')*, integer+, ID?}",
        r"string '\x{27}\x{22}\x{A}\x{5C}x{'",
    ] {
        assert_eq!(set(notation).to_string(), notation);
    }
    for notation in
        ["", "'a", "'a' | 'b' - 'c'", "integer+", "integer 'a'", "ID{", r"'\x{D800}'", "text text"]
    {
        assert!(Values::parse(notation).is_err(), "{notation}");
    }
}

struct Random(ChaCha8Rng);

impl Random {
    fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// A set built from `leaves`.
    fn set(&mut self, leaves: &[&str], depth: u32) -> Values {
        match if depth == 0 { 0 } else { self.below(9) } {
            0..3 => set(self.pick(leaves)),
            3 => Values::union([self.set(leaves, depth - 1), self.set(leaves, depth - 1)]),
            4 => Values::intersection([self.set(leaves, depth - 1), self.set(leaves, depth - 1)]),
            5 => Values::except(self.set(leaves, depth - 1), self.set(leaves, depth - 1)),
            6 => Values::tokenized(self.set(leaves, depth - 1)),
            7 => Values::list(self.words(leaves, depth)),
            _ => self.pick(&[
                Values::any,
                Values::none,
                || Values::exactly("1"),
                || Values::token("1e0"),
            ])(),
        }
    }

    fn words(&mut self, leaves: &[&str], depth: u32) -> Words {
        match if depth == 0 { 0 } else { self.below(5) } {
            0 => Words::Word(self.set(leaves, depth.saturating_sub(1))),
            1 => Words::Empty,
            2 => {
                Words::Sequence(vec![self.words(leaves, depth - 1), self.words(leaves, depth - 1)])
            }
            3 => Words::Choice(vec![self.words(leaves, depth - 1), self.words(leaves, depth - 1)]),
            _ => Words::OneOrMore(Box::new(self.words(leaves, depth - 1))),
        }
    }

    /// One of `seeds`, after up to two edits.
    fn text(&mut self, seeds: &[&str]) -> String {
        let mut text = self.pick(seeds).to_owned();
        for _ in 0..self.below(3) {
            let start = text.floor_char_boundary(self.below(text.len() + 1));
            let end = text.ceil_char_boundary(start + self.below(2));
            let pieces = [
                "",
                " ",
                "\t",
                "0",
                "1",
                "9",
                "-",
                ".",
                "e",
                "Z",
                ":",
                "é",
                " 1",
                self.pick(seeds),
            ];
            text.replace_range(start..end, self.pick(&pieces));
        }
        text
    }
}

#[test]
fn the_notation_round_trips() {
    let mut random = Random(ChaCha8Rng::seed_from_u64(1));
    let leaves = Vec::from_iter(MEMBERS.iter().map(|row| row.0));
    for _ in 0..2_000 {
        let values = random.set(&leaves, 4);
        assert_eq!(set(&values.to_string()), values, "{values}");
    }
}

#[test]
fn every_string_falls_in_a_cell() {
    let mut random = Random(ChaCha8Rng::seed_from_u64(2));
    for _ in 0..150 {
        // Neighbouring rows are of related types, so their sets overlap.
        let rows = &MEMBERS[random.below(MEMBERS.len() - 2)..][..3];
        let rows = [rows, &[random.pick(MEMBERS)]].concat();
        let leaves = Vec::from_iter(rows.iter().map(|row| row.0));
        let seeds = Vec::from_iter(rows.iter().flat_map(|row| row.1.iter().chain(row.2).copied()));
        let sets = Vec::from_iter((0..3).map(|depth| random.set(&leaves, depth)));
        let inside = |text: &str, namespaces: &Namespaces| {
            Vec::from_iter((0..3).filter(|&index| sets[index as usize].contains(text, namespaces)))
        };
        let shown = Vec::from_iter(sets.iter().map(Values::to_string));
        let cells = partition(&sets, &Budget::new(&Limits::default()))
            .unwrap_or_else(|stop| panic!("{shown:?}: {stop}"));
        for cell in &cells {
            assert!(cell.example.iter().all(|example| inside(example, &|_| None) == cell.inside));
        }
        for _ in 0..300 {
            let text = random.text(&seeds);
            let found = inside(&text, &namespaces);
            let cell = cells.iter().find(|cell| cell.inside == found);
            let fits = cell
                .is_some_and(|cell| cell.size != Size::One || cell.example.as_ref() == Some(&text));
            assert!(fits, "{text:?} in {shown:?}");
        }
    }
}
