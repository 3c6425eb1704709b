//! The expected values are those of XML 1.0 (fifth edition) and Namespaces in XML 1.0.

use super::{Event, Position, Reader};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use crate::xml::schema::{Entities, Entity};
use std::io::Read;

/// Gives one byte at a time, so that every token is cut off somewhere.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

/// The events in short: `(a b=c`, `'text'` or `"escaped text"`, and `)` or `/)` if void.
fn events(bytes: impl Read, entities: Option<&Entities>) -> Result<String, Diagnostic> {
    let budget = Budget::new(&Limits::default());
    let (mut reader, mut shown) =
        (Reader::new(bytes, "doc.xml", entities, &budget)?, String::new());
    while let Some(event) = reader.next()? {
        match event {
            Event::Start => {
                reader.check_namespaces()?;
                let attributes = reader
                    .attributes()
                    .filter(|attribute| attribute.name.declared_prefix().is_none());
                let named = attributes
                    .map(|attribute| (" ", attribute.name, format!("={}", attribute.value)));
                for (before, name, after) in
                    [("(", reader.name(), String::new())].into_iter().chain(named)
                {
                    let uri =
                        name.uri.filter(|uri| !uri.is_empty()).map(|uri| format!("{{{uri}}}"));
                    shown += &format!("{before}{}{}{after}", uri.unwrap_or_default(), name.local);
                }
            }
            Event::Text { is_escaped: false } => shown += &format!("'{}'", reader.text()),
            Event::Text { is_escaped: true } => shown += &format!("\"{}\"", reader.text()),
            Event::End { is_void } => shown += if is_void { "/)" } else { ")" },
        }
    }
    Ok(shown)
}

fn outcome(bytes: impl Read) -> String {
    events(bytes, None).unwrap_or_else(|error| {
        let place = error.place().map(|(_, place)| format!("{}:{} ", place.line, place.column));
        place.unwrap_or_default() + &error.message
    })
}

/// The outcome, which must not depend on how the bytes arrive.
#[track_caller]
fn read(document: impl AsRef<[u8]>) -> String {
    let whole = outcome(document.as_ref());
    assert_eq!(outcome(Trickle(document.as_ref())), whole);
    whole
}

/// The document after a first line so long that the rest is past what is read at once.
fn padded(document: &str) -> String {
    format!("<!--{}-->\n{document}", "-x".repeat(1000))
}

#[test]
fn well_formed_documents_give_their_events() {
    for (document, expected) in [
        ("<a><b/><c></c><d><!----></d><e><?p?></e></a>", "(a(b/)(c/)(d)(e))"),
        ("<a>x<!-- y -->z<?p q?>&lt;]]</a >", "(a'xz<]]')"),
        ("<a>x<![CDATA[<&]]]]>y</a>", "(a\"x<&]]y\")"),
        ("<a><![CDATA[]]></a>", "(a\"\")"),
        ("<a>&#32;&#x1F600;&#13;</a>", "(a\" 😀\r\")"),
        ("<a>1\r\n2\r3\r\r\n</a>", "(a'1\n2\n3\n\n')"),
        ("<é b = 'x\r\n\ty&#10;\"' c=\">\"/>", "(é b=x  y\n\" c=>/)"),
        (
            "<a xmlns='u' xmlns:p='v' b='' p:b=''><p:c xmlns:p='w'/><p:c/><d xmlns=''/><d/></a>",
            "({u}a b= {v}b=({w}c/)({v}c/)(d/)({u}d/))",
        ),
        (
            "<!DOCTYPE a [<!ENTITY e 'x<b>&f;</b>'><!ENTITY f 'y'><!ENTITY f 'z'>]><a>w&e;w</a>",
            "(a'wx'(b'y')'w')",
        ),
        ("<!DOCTYPE a [<!ENTITY e ''>]><a>&e;</a>", "(a)"),
        (
            "<!DOCTYPE a [<!ENTITY e 'x'><!ENTITY % p SYSTEM 'p'>%p;%q;<!ATTLIST a b CDATA '1'>]><a>&e;</a>",
            "(a'x')",
        ),
        (
            "<!DOCTYPE a PUBLIC 'p' 'nowhere.dtd' [<!-- ]> --><?p ]>?><!NOTATION n PUBLIC 'n'>]><a/>",
            "(a/)",
        ),
        (
            "<!DOCTYPE a [<!ATTLIST a b NMTOKENS #IMPLIED c CDATA ' 1 ' c CDATA '2' xmlns CDATA #FIXED 'u'>]>\
          <a b=' x  y '/>",
            "({u}a b=x y c= 1 /)",
        ),
        // Section 3.3.3.
        (
            "<!DOCTYPE a [<!ENTITY d '&#xD;'><!ENTITY n '&#xA;'>]><a b='&d;&d;A&n;&#x20;&n;B&#xD;'/>",
            "(a b=  A   B\r/)",
        ),
        // Appendix D.
        (
            "<!DOCTYPE a [<!ENTITY % xx '&#37;zz;'><!ENTITY % zz '&#60;!ENTITY tricky \"error-prone\" >' >%xx;]>\
          <a>&tricky;</a>",
            "(a'error-prone')",
        ),
        (
            "<!DOCTYPE a [<!ENTITY e '(&#38;#38;) (&#38;#38;#38;) (&amp;amp;)'>]><a>&e;</a>",
            "(a\"(&) (&#38;) (&amp;)\")",
        ),
    ] {
        assert_eq!(read(document), expected);
        assert_eq!(read(padded(document)), expected);
    }
}

#[test]
fn a_fatal_error_has_its_line_and_column() {
    for (document, column, message) in [
        ("", 1, "expected the root element"),
        ("<é>é</b>", 5, "expected `</é>`"),
        ("<a></ab>", 4, "but found `</ab>`"),
        ("<a>x", 5, "ends before `</a>`"),
        ("<a/><a/>", 5, "goes on after"),
        ("<a b='1' b='2'/>", 10, "given twice"),
        ("<a b='1'c='2'/>", 9, "a space and an attribute"),
        ("<a b='<'/>", 7, "may not hold `<`"),
        ("<a b='/>", 6, "never closed"),
        ("<a>]]></a>", 4, "`]]>`"),
        ("<a>x & y</a>", 6, "starts no reference"),
        ("<a>&#0;</a>", 4, "no character"),
        ("<a>&#xD800;</a>", 4, "no character"),
        ("<a>\u{fffe}</a>", 4, "U+FFFE"),
        ("<a>\u{c}</a>", 4, "U+000C"),
        ("<a><!-- x -- y --></a>", 13, "`--`"),
        ("<a><?p   x</a>", 7, "never closed"),
        ("<a><![CDATA[x</a>", 13, "never closed"),
        (" <?xml version='1.0'?><a/>", 2, "very start"),
        ("<a>&e;</a>", 4, "not declared"),
        ("<!DOCTYPE a [<!ENTITY e '' -- x -->]><a/>", 28, "SGML"),
        ("<p:a/>", 1, "no `xmlns:` declares"),
        ("<a xmlns:p=''/>", 1, "no namespace"),
        ("<a xmlns:p='u' xmlns:q='u' p:b='' q:b=''/>", 1, "another prefix"),
        ("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>", 36, "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY e '<b>'>]><a>&e;</b></a>", 36, "entity ends before"),
        ("<!DOCTYPE a [<!ENTITY e '</a>'>]><a>&e;", 37, "starts outside"),
        ("<!DOCTYPE a [<!ENTITY e '&#60;'>]><a b='&e;'/>", 41, "may not hold `<`"),
        ("<!DOCTYPE a [<!ENTITY % p 'ANY'><!ELEMENT a %p;>]><a/>", 45, "only between declarations"),
        ("<!DOCTYPE a [<!ELEMENT a (b,c|d)>]><a/>", 30, "expected `,` or `)`"),
        ("<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]><a>&e;</a>", 45, "external files are off"),
        (
            "<!DOCTYPE a [<!ENTITY % e SYSTEM 'e.ent'>%e;<!ENTITY f ''>]><a>&f;</a>",
            64,
            "may come from",
        ),
        ("<!DOCTYPE a [<!ENTITY e SYSTEM 'e.xml'>]><a b='&e;'/>", 48, "attribute's value"),
        ("<!DOCTYPE a SYSTEM 'a.dtd'><a>&e;</a>", 31, "is not read"),
    ] {
        for (line, outcome) in [(1, read(document)), (2, read(padded(document)))] {
            let is_right =
                outcome.starts_with(&format!("{line}:{column} ")) && outcome.contains(message);
            assert!(is_right, "{document}: {outcome}");
        }
    }
}

#[test]
fn the_declared_encoding_is_the_one_read() {
    let declared = |encoding: &str, text: &[u8]| {
        read(
            [format!("<?xml version='1.0' encoding='{encoding}'?>\n<a>").as_bytes(), text, b"</a>"]
                .concat(),
        )
    };
    assert_eq!(declared("ISO-8859-1", b"\xe9\x80"), "(a'é\u{80}')");
    assert_eq!(declared("windows-1252", b"\xe9\x80"), "(a'é€')");
    assert_eq!(declared("Shift_JIS", b"\x93\xfa"), "(a'日')");
    assert_eq!(declared("US-ASCII", b"x\xe9"), "2:5 this is not US-ASCII");
    assert_eq!(declared("UTF-8", b"x\xe9"), "2:5 this is not UTF-8");
    assert!(declared("UTF-16", b"").contains("declares UTF-16"));
    assert!(declared("ISO-8859-1 ", b"").contains("does not allow"));
    let late = format!("<?xml version='1.0'{}encoding='ISO-8859-1'?><a>é</a>", " ".repeat(2000));
    assert!(read(late).contains("does not end"));
    assert!(declared("Klingon", b"").contains("not known"));
    let units = || "\u{feff}<?xml version='1.0' encoding='UTF-16'?><a>😀</a>".encode_utf16();
    assert_eq!(read(Vec::from_iter(units().flat_map(u16::to_le_bytes))), "(a'😀')");
    assert_eq!(read(Vec::from_iter(units().flat_map(u16::to_be_bytes))), "(a'😀')");
    assert_eq!(read("\u{feff}<a/>"), "(a/)");
}

#[test]
fn the_internal_subset_overrides_a_dtd() {
    let entities =
        Entities::from_iter(["e", "f"].map(|name| (name.into(), Entity::Internal("outer".into()))));
    let document = "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY e 'inner'>]><a>&e; &f;</a>";
    assert_eq!(events(document.as_bytes(), Some(&entities)).unwrap(), "(a'inner outer')");
}

#[test]
fn the_prolog_names_the_root_and_unparsed_entities() {
    let budget = Budget::new(&Limits::default());
    let document = "<!DOCTYPE a [<!ENTITY logo SYSTEM 'logo.png' NDATA png><!ENTITY e 'x'>]><a/>";
    let reader = Reader::new(document.as_bytes(), "doc.xml", None, &budget).unwrap();
    assert_eq!(Vec::from_iter(reader.unparsed_entities()), ["logo"]);
}

#[test]
fn positions_survive_the_text_that_they_were_in() {
    let budget = Budget::new(&Limits::default());
    let document = format!("<a>\n<b>{}</b></a>", "é".repeat(200_000));
    let (mut reader, mut positions) =
        (Reader::new(document.as_bytes(), "", None, &budget).unwrap(), vec![]);
    while reader.next().unwrap().is_some() {
        positions.push(reader.position());
    }
    let expected = [(1, 1), (1, 4), (2, 1), (2, 4), (2, 200_004), (2, 200_008)];
    assert_eq!(positions, expected.map(|(line, column)| Position { line, column }));
    for position in positions {
        let error = reader.locate(Diagnostic::error(""), position, "");
        let (_, place) = error.place().unwrap();
        assert_eq!((place.line, place.column), (position.line, position.column));
    }
}

#[test]
fn an_error_far_into_one_line_keeps_its_column() {
    let document = format!("<a>{}]]></a>", "x".repeat(5_000_000));
    assert!(outcome(document.as_bytes()).contains("doc.xml, line 1, column 5000004"));
}

#[test]
fn depth_needs_no_stack() {
    let document = "<a>".repeat(200_000) + &"</a>".repeat(200_000);
    assert!(events(document.as_bytes(), None).is_ok());
}

#[test]
fn what_multiplies_memory_ends_at_a_limit() {
    let laughs: String = (1..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10)))
        .collect();
    let long = "x".repeat(100_000);
    for document in [
        format!("<!DOCTYPE a [<!ENTITY e0 ''>{laughs}]><a>&e11;</a>"),
        format!("<!DOCTYPE a [<!ENTITY e0 'ha'>{laughs}]><a b='&e11;'/>"),
        format!("<!DOCTYPE a [<!ENTITY e '{long}'>]><a>{}</a>", "&e;".repeat(100_000)),
        format!("<!DOCTYPE a [<!ATTLIST b c CDATA '{long}'>]><a>{}</a>", "<b/>".repeat(100_000)),
        format!("<!DOCTYPE a [<!ELEMENT a ({}a)>]><a/>", "a,".repeat(3_000_000)),
        format!("<a{}/>", " b=''".repeat(2_100_000)),
    ] {
        assert!(events(document.as_bytes(), None).unwrap_err().stop.is_some());
    }
}
