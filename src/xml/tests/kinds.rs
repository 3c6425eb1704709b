//! What a file is taken for, and how the others are refused.

use super::refusal;
use crate::xml::recognise::{FileKind, recognise};
use std::path::Path;

const XML_SCHEMA: &str = "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'/>";

#[test]
fn the_text_counts_before_the_name() {
    for (name, text, expected) in [
        ("a.rng", "<?xml version='1.0'?><!-- x --><!ENTITY % p ''>", Some(FileKind::Dtd)),
        (
            "a.dtd",
            "<r:empty xmlns:r='http://relaxng.org/ns/structure/1.0'/>",
            Some(FileKind::RelaxNg),
        ),
        ("a.xml", XML_SCHEMA, Some(FileKind::XmlSchema)),
        ("a.txt", "# x\ndefault namespace = 'u'", Some(FileKind::Compact)),
        ("a.rnc", "a = element a { empty }", Some(FileKind::Compact)),
        ("a.rng", "<!DOCTYPE a><a/>", Some(FileKind::Document)),
        ("a.rng", "<grammar", Some(FileKind::RelaxNg)),
        ("a.dtd", "Ops a:0\nAutomaton A", None),
    ] {
        assert_eq!(recognise(Path::new(name), text.as_bytes(), |_, _| false), expected, "{text}");
    }
}

#[test]
fn other_languages_are_refused_by_name() {
    assert!(refusal(&[("a.xsd", XML_SCHEMA)]).contains("W3C XML Schema (.xsd)"));
    assert!(refusal(&[("a.xml", "<a/>")]).contains("not a schema"));
}
